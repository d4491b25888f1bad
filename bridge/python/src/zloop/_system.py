"""What differs between Windows and other systems."""

import os
import signal
import subprocess
import sys
import time
from typing import Any, Callable

_POLL_SECONDS = 0.1
_CREATE_NEW_PROCESS_GROUP = 0x200


def own_group(platform: str = sys.platform) -> dict[str, Any]:
    """The arguments of Popen that keep the terminal's Ctrl-C from a child."""
    if platform == "win32":
        return {"creationflags": _CREATE_NEW_PROCESS_GROUP}
    return {"start_new_session": True}


def kill_group(process: "subprocess.Popen[str]") -> None:
    """Kills a process that was started in its own group, with all that it has started."""
    if hasattr(os, "killpg"):
        os.killpg(process.pid, signal.SIGKILL)
        return
    try:
        # The process may be a launcher script, whose JVM would outlive it.
        subprocess.run(["taskkill", "/F", "/T", "/PID", str(process.pid)], capture_output=True)
    except OSError:
        pass
    process.terminate()  # On Windows this is as final as a kill.


def await_end_of_pipe(descriptor: int) -> None:
    """On Windows a read that blocks would also block any import of a DLL that uses the handle."""
    if sys.platform == "win32":
        import _winapi
        import msvcrt

        handle = msvcrt.get_osfhandle(descriptor)
        poll_until_closed(descriptor, lambda: _winapi.PeekNamedPipe(handle, 0)[-2])
    else:
        while os.read(descriptor, 4096):
            pass


def poll_until_closed(descriptor: int, waiting: Callable[[], int]) -> None:
    """Reads only what is `waiting`, which raises OSError once the other end has closed."""
    while True:
        count = waiting()
        if count:
            os.read(descriptor, count)
        else:
            time.sleep(_POLL_SECONDS)
