"""Both sides of what differs on Windows, as far as they can run here."""

import os
import subprocess
import sys

import pytest

from zloop import _system


def test_each_system_has_its_way_to_a_process_group() -> None:
    assert _system.own_group("win32") == {"creationflags": 0x200}
    assert _system.own_group("linux") == {"start_new_session": True}


@pytest.mark.parametrize("has_groups", [True, False])
def test_a_process_is_killed(monkeypatch: pytest.MonkeyPatch, has_groups: bool) -> None:
    if not has_groups:
        monkeypatch.delattr(os, "killpg")
    command = [sys.executable, "-c", "import time; time.sleep(60)"]
    process = subprocess.Popen(command, text=True, **_system.own_group())
    _system.kill_group(process)
    assert process.wait(10) != 0


def test_polling_reads_only_what_is_waiting() -> None:
    source, sink = os.pipe()
    os.write(sink, b"abc")
    counts = [2, 0]

    def waiting() -> int:
        if not counts:
            raise BrokenPipeError
        return counts.pop(0)

    with pytest.raises(BrokenPipeError):
        _system.poll_until_closed(source, waiting)
    assert os.read(source, 9) == b"c"
    os.close(source)
    os.close(sink)
