"""A `zloop serve` that this process has started, and that ends when this process does."""

import collections
import contextlib
import os
import queue
import secrets
import shutil
import subprocess
import sys
import threading
from pathlib import Path
from typing import IO, Optional, Sequence

from . import _network, _system
from ._errors import BridgeError, InputError, ZloopError

_KEPT_LINES = 200
_TIMEOUT_SECONDS = 10.0
_BAD_INPUT = 2


def find_command() -> str:
    """ZLOOP_COMMAND, or else the script of the checkout that holds this file, or else PATH's."""
    folders = list(Path(__file__).resolve().parents)
    checkout = str(folders[4] / "zloop") if folders[:4][-1].name == "bridge" else ""
    command = os.environ.get("ZLOOP_COMMAND") or shutil.which(checkout) or shutil.which("zloop")
    if not command:
        raise InputError("zloop is not on PATH; set ZLOOP_COMMAND to the checkout's zloop script")
    return command


class ServerProcess:
    def __init__(self, command: Sequence[str]) -> None:
        self.token = secrets.token_hex()
        self._errors: collections.deque[str] = collections.deque(maxlen=_KEPT_LINES)
        self._addresses: "queue.SimpleQueue[Optional[str]]" = queue.SimpleQueue()
        convention = {
            _network.LAUNCHED: "1",
            _network.LISTEN: _network.ANY_LOOPBACK_PORT,
            _network.TOKEN: self.token,
        }
        try:
            # Its input ends when we die, however we die, and that ends the server.
            self._process = subprocess.Popen(
                command,
                env={**os.environ, **convention},
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=subprocess.PIPE,
                encoding="utf-8",
                errors="replace",
                **_system.own_group(),
            )
        except OSError as error:
            raise InputError(f"cannot start {command[0]}: {error.strerror}") from None
        self._readers = [
            threading.Thread(target=self._read_output, args=[self._process.stdout], daemon=True),
            threading.Thread(target=self._read_errors, args=[self._process.stderr], daemon=True),
        ]
        for reader in self._readers:
            reader.start()

    def _read_output(self, stream: IO[str]) -> None:
        with stream:
            for line in stream:
                if line.startswith(_network.ANNOUNCEMENT):
                    self._addresses.put(line.removeprefix(_network.ANNOUNCEMENT).strip())
                else:
                    _echo(line, sys.stdout)
        self._addresses.put(None)

    def _read_errors(self, stream: IO[str]) -> None:
        with stream:
            for line in stream:
                self._errors.append(line)
                _echo(line, sys.stderr)

    def await_address(self, timeout: float) -> str:
        try:
            address = self._addresses.get(timeout=timeout)
        except queue.Empty:
            self.end(timeout=0)
            raise BridgeError(f"zloop did not start within {timeout} s\n{self.errors()}") from None
        if address is None:
            raise self.failure(self.end())
        return address

    def errors(self) -> str:
        """The last lines of its standard error."""
        return "".join(self._errors.copy()).rstrip()

    def failure(self, status: int) -> ZloopError:
        if status == _BAD_INPUT:
            return InputError(self.errors())
        return BridgeError(f"zloop ended with status {status}\n{self.errors()}")

    def end(self, timeout: float = _TIMEOUT_SECONDS, *, is_leaving: bool = False) -> int:
        """Returns the exit status. A server that `is_leaving` by itself is not interrupted."""
        assert self._process.stdin is not None
        try:
            if not is_leaving:
                self._process.stdin.close()
            with contextlib.suppress(subprocess.TimeoutExpired):
                self._process.wait(timeout)
        finally:
            if self._process.poll() is None:
                _system.kill_group(self._process)
            self._process.stdin.close()
        status = self._process.wait()
        for reader in self._readers:
            reader.join(1)
        return status


def _echo(line: str, stream: IO[str]) -> None:
    # The pipe has to be drained even if our own stream is closed or cannot encode the line.
    with contextlib.suppress(OSError, ValueError):
        stream.write(line)
