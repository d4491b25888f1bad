"""The control client: a test owns virtual time, and reads and writes the chip in between."""

from __future__ import annotations

import contextlib
import functools
import os
import re
from typing import Any, NamedTuple, Optional, Union

from . import _values
from ._connection import Connection
from ._errors import BridgeError, ExpectationError, InputError, RunError, ZloopError
from ._network import File
from ._process import ServerProcess, find_command
from ._protocol import VERSION
from ._subscription import Subscription
from ._time import SECOND, Duration, picoseconds

Place = Union[str, int]
"""A symbol, a register's name, an address, "main.c:42" or a C path such as "table[3].state"."""

_CHECK_FAILED = 1


class Status(NamedTuple):
    time_ps: int
    stop: str
    """Why the last run ended, as in the report: "time", "until", "fault"..."""
    detail: str
    pc: int
    instructions: int
    part: str

    @property
    def time(self) -> float:
        """In seconds."""
        return self.time_ps / SECOND


class Port(NamedTuple):
    name: str
    kind: str
    unit: str
    is_input: bool


class Bench:
    """A `zloop serve`, from Bench.start or Bench.connect. Use it in a `with` statement.

    A time is text such as "10ms", or a number of seconds. A `timeout` is in seconds of wall time,
    and applies to every call but a run. A run fails if the server ignores a ping for that long.
    """

    def __init__(
        self, connection: Connection, timeout: float, process: Optional[ServerProcess] = None
    ) -> None:
        self._connection = connection
        self._timeout = timeout
        self._process = process
        self.warnings: list[str] = []
        """What zloop has warned of so far, such as registers that are not modelled."""
        try:
            self.status()
        except BaseException:
            connection.close()
            raise

    @classmethod
    def start(
        cls,
        *arguments: File,
        command: Optional[File] = None,
        timeout: float = 30,
        start_timeout: float = 600,
    ) -> Bench:
        """Starts `zloop serve` with these files and flags. A first start also builds zloop."""
        words = [command or find_command(), "serve", *arguments]
        process = ServerProcess([os.fspath(word) for word in words])
        try:
            address = process.await_address(start_timeout)
            return cls(Connection(address, process.token, False, timeout), timeout, process)
        except BaseException:
            process.end(timeout=0)
            raise

    @classmethod
    def connect(
        cls,
        address: Union[str, int],
        *,
        token: Optional[str] = None,
        tls: Union[bool, File] = False,
        timeout: float = 30,
    ) -> Bench:
        """Joins a running server. `tls` is True to trust the usual authorities, or a PEM file."""
        return cls(Connection(str(address), token, tls, timeout), timeout)

    def close(self) -> None:
        """Ends a server that start began, and raises if the bench file's expectations failed.

        A server that connect joined goes on.
        """
        process, self._process = self._process, None
        is_leaving = False
        try:
            if process is not None:
                with contextlib.suppress(BridgeError):
                    self.shutdown()
                    is_leaving = True
        finally:
            self._connection.close()
            status = 0 if process is None else process.end(is_leaving=is_leaving)
        if process is not None and status != 0:
            if status == _CHECK_FAILED:
                raise ExpectationError(process.errors())
            raise process.failure(status)

    def shutdown(self) -> Status:
        """Ends the server, whoever started it, with its outputs whole."""
        return self._change("Shutdown")

    def __enter__(self) -> Bench:
        return self

    def __exit__(self, failure: Optional[type], *details: object) -> None:
        try:
            self.close()
        except ZloopError:
            # After a failure, whatever else went wrong would only hide the cause.
            if failure is None:
                raise

    def status(self, *, ecu: str = "") -> Status:
        """Of several ECUs, the PC is that of `ecu`, or of the one that stopped the last run."""
        return self._change("GetStatus", ecu=ecu)

    def run_for(self, duration: Duration, *, check: bool = True) -> Status:
        """With `check`, raises RunError if the run ends sooner, as by a crash."""
        return self._run("time", check, duration=picoseconds(duration))

    def run_to(self, time: Duration, *, check: bool = True) -> Status:
        """As run_for, up to a time counted from power-on, so that a series of runs cannot drift."""
        return self._run("time", check, end_time=picoseconds(time))

    def run_until(self, place: Place, *, within: Duration, check: bool = True) -> Status:
        """Runs until the PC is there. With `check`, raises RunError if it does not get there."""
        return self._run("until", check, until=_text(place), duration=picoseconds(within))

    def reset(self, *, power_on: bool = False, ecu: str = "") -> Status:
        """As by the RESET pin, or by power-on. Time goes on and memory stays."""
        return self._change("Reset", power_on=power_on, ecu=ecu)

    def address(self, name: str) -> int:
        """That of a place; of a source line with several, the lowest."""
        return int(self._call("ReadMemory", place=name, length=1).address)

    def read(self, place: Place, size: int = 0, *, signed: Optional[bool] = None) -> Any:
        """A number, with no side effect, and with the size, sign and bits of the variable's type.

        With `size` or `signed`, or without a type, it is big-endian and unsigned by default.
        """
        reply = self._call("ReadMemory", place=_text(place), length=size)
        kind = reply.WhichOneof("value")
        if kind and (reply.is_bit_field or (not size and signed is None)):
            return getattr(reply, kind)
        if reply.is_bit_field:
            raise InputError(f"{place} is a bit field, which has a size of its own")
        return int.from_bytes(reply.data, "big", signed=bool(signed))

    def read_text(self, place: Place) -> str:
        """The value as C shows it: an enum's name, a struct's members, a string."""
        return str(self._call("ReadMemory", place=_text(place)).text)

    def read_bytes(self, place: Place, length: int = 0) -> bytes:
        return bytes(self._call("ReadMemory", place=_text(place), length=length).data)

    def write(self, place: Place, value: Union[int, float, str, bytes], size: int = 0) -> None:
        """Writes bytes, an enum's constant, or a number of the variable's size or of `size`."""
        if isinstance(value, int) and not size:
            variable = self._call("ReadMemory", place=_text(place))
            size = len(variable.data)
            if variable.is_bit_field or variable.HasField("real"):
                value = str(int(value))
        if isinstance(value, (float, str)):
            self._change("WriteMemory", place=_text(place), value=str(value))
            return
        if isinstance(value, int):
            try:
                value = value.to_bytes(size, "big", signed=value < 0)
            except OverflowError:
                raise InputError(f"{value!r} does not fit {size} bytes at {_text(place)}") from None
        self._change("WriteMemory", place=_text(place), data=value)

    def registers(self, *, ecu: str = "") -> dict[str, int]:
        """The CPU's, named as in the report."""
        return dict(self._call("ReadRegisters", ecu=ecu).values)

    def write_registers(self, *, ecu: str = "", **values: int) -> None:
        self._change("WriteRegisters", values=values, ecu=ecu)

    def ports(self) -> list[Port]:
        reply = self._call("ListPorts")
        return [
            Port(port.name, _values.KINDS.get(port.kind, "unknown"), port.unit, is_input)
            for ports, is_input in ((reply.inputs, True), (reply.outputs, False))
            for port in ports
        ]

    def read_port(self, port: str) -> Any:
        """A pin's level, or the value of MODEL.port."""
        return _values.decode(self._call("ReadPort", port=port).value)

    def write_port(self, port: str, value: Any) -> None:
        """Drives a pin with True, False, "floating" or volts, or sets the input MODEL.port."""
        # A name that is not listed is a pin's alias, or a mistake that the server explains best.
        guess = "drive" if isinstance(value, str) else _values.KIND_OF_TYPE.get(type(value))
        kind = self._input_kinds.get(port.lower(), guess or "number")
        if _is_voltage(port, value):
            kind = "number"
        elif ("." not in port or kind == "drive") and value in (0, 1):
            kind = "level"
        try:
            encoded = _values.encode(port, kind, value)
        except ValueError as error:
            raise InputError(str(error)) from None
        self._change("WritePort", port=port, value=encoded)

    def send(self, uart: str, data: Union[bytes, str]) -> None:
        """Queues bytes or UTF-8 text, which arrive at the firmware's rate as time passes."""
        self._change("SendUart", uart=uart, data=data.encode() if isinstance(data, str) else data)

    def receive(self, uart: str) -> bytes:
        """What the firmware has sent since the last call."""
        received = bytearray()
        # The server tells of lost bytes in the call after the one that gave those it kept.
        while data := self._call("ReceiveUart", uart=uart).data:
            received += data
        return bytes(received)

    def subscribe(self, *ports: str) -> Subscription:
        """Collects every change of these pins and ports from now on."""
        return Subscription(
            self._connection, list(ports), lambda: self.status().time_ps, self._timeout
        )

    @functools.cached_property
    def _input_kinds(self) -> dict[str, str]:
        return {port.name.lower(): port.kind for port in self.ports() if port.is_input}

    def _call(self, method: str, **fields: Any) -> Any:
        return self._connection.call(method, None if method == "Run" else self._timeout, **fields)

    def _change(self, method: str, **fields: Any) -> Status:
        reply = self._call(method, **fields)
        if reply.version != VERSION:
            raise BridgeError(
                f"zloop speaks protocol version {reply.version},"
                f" but this Python package speaks version {VERSION}"
            )
        self.warnings += reply.messages
        return Status(
            reply.time, reply.stop, reply.detail, reply.pc, reply.instructions, reply.part
        )

    def _run(self, wanted: str, check: bool, **fields: Any) -> Status:
        status = self._change("Run", **fields)
        if check and status.stop != wanted:
            raise RunError(
                status.detail
                or f'the run stopped with "{status.stop}" at {status.time} s, PC 0x{status.pc:06X}'
            )
        return status


def _text(place: Place) -> str:
    return f"0x{place:X}" if isinstance(place, int) else place


def _is_voltage(port: str, value: Any) -> bool:
    """On a pad, the whole numbers 0 and 1 are levels."""
    if isinstance(value, (bool, str)):
        return False
    if re.fullmatch(r"(?i)PAD\d+", port):
        return isinstance(value, float) or value not in (0, 1)
    return re.fullmatch(r"(?i)AN[\d_]+", port) is not None
