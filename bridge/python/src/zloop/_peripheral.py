"""Peripherals: models with registers, ports and timers."""

from __future__ import annotations

import itertools
import operator
from typing import Any, Callable, Optional, overload

from ._model import Member, Method, Model, hooks, members, refuse_hidden_names
from ._protocol import messages
from ._time import Duration, picoseconds
from ._values import RESET_CAUSES

Action = Callable[[], object]

_WIDEST_ACCESS = 4
_MAX_TIMERS = 4096


def _ones(size: int) -> int:
    return (1 << 8 * size) - 1


class Register(Member):
    """A big-endian register of 1 to 4 bytes. On a model it reads and assigns as an int.

    Firmware can change the bits in the mask `writable`, and clears those in `write_1_to_clear`
    by writing 1 to them.
    """

    def __init__(
        self,
        offset: int,
        size: int = 1,
        *,
        reset: int = 0,
        writable: int = -1,
        write_1_to_clear: int = 0,
        name: Optional[str] = None,
    ) -> None:
        super().__init__(name)
        if offset < 0 or not 1 <= size <= _WIDEST_ACCESS:
            raise ValueError("a register has an offset from 0 up and a size of 1 to 4 bytes")
        if isinstance(writable, bool) and writable:
            raise ValueError("writable is a mask of bits; leave it out to make all writable")
        self.offset = offset
        self.size = size
        self.reset = self.checked(reset)
        self.writable = writable & ~write_1_to_clear
        self.write_1_to_clear = write_1_to_clear

    def checked(self, value: int) -> int:
        if not 0 <= operator.index(value) <= _ones(self.size):
            raise ValueError(f"{value} does not fit the {self.size}-byte register {self.name}")
        return operator.index(value)

    def on_write(self, method: Method) -> Method:
        """Decorates a method, to be called once a write has stored all of its bytes."""
        return self._mark("write", method)

    def on_read(self, method: Method) -> Method:
        """Decorates a method, to be called after firmware has read, but not after a debugger."""
        return self._mark("read", method)

    def computed(self, method: Method) -> Method:
        """Decorates a method that returns what the register reads as, with no side effect."""
        return self._mark("compute", method)

    @overload
    def __get__(self, model: None, owner: type) -> Register: ...

    @overload
    def __get__(self, model: Model, owner: type) -> int: ...

    def __get__(self, model: Optional[Model], owner: type) -> Any:
        return self if model is None else model._zloop.values.get(self, self.reset)

    def __set__(self, model: Model, value: int) -> None:
        model._zloop.values[self] = self.checked(value)


class Peripheral(Model):
    """Declare Registers, Inputs and Outputs in the class, and decorate methods to react."""

    _zloop_host: PeripheralHost

    def reset(self, cause: str) -> None:
        """Called at each reset, with registers and outputs as declared and no timer set."""

    def after(self, delay: Duration, action: Action) -> None:
        """Calls the action after "5us" or a number of seconds, and not at a time set before."""
        self.at_ps(self.time_ps + picoseconds(delay), action)

    def at_ps(self, time_ps: int, action: Action) -> None:
        """As after, at an exact time."""
        self._host().set_timer(time_ps, action)

    def cancel(self, action: Action) -> None:
        """Withdraws a call, if one is waiting."""
        self._host().cancel_timer(action)

    def read_memory(self, address: int, size: int = 1) -> Optional[int]:
        """Reads 1 to 4 bytes of RAM, EEPROM or P-flash; None if the chip refuses."""
        answer = self._host().reach("memory_read", address, size, 0)
        return None if answer.refused else int(answer.data)

    def write_memory(self, address: int, value: int, size: int = 1) -> bool:
        """Writes 1 to 4 bytes of RAM; False if the chip refuses."""
        return not self._host().reach("memory_write", address, size, value).refused

    def _host(self) -> PeripheralHost:
        if not hasattr(self, "_zloop_host"):
            raise RuntimeError("timers and memory are there from reset() on, not in __init__")
        return self._zloop_host


class PeripheralHost:
    """Answers zloop's requests for one peripheral."""

    def __init__(self, model: Peripheral, pause: Callable[[Any], Any]) -> None:
        """`pause` sends a reply that leaves its request unfinished, and returns the Resume."""
        self.model = model
        model._zloop_host = self
        self._state = model._zloop
        self._pause = pause
        self._registers = members(type(model), Register)
        self._hooks = hooks(type(model))
        self._timers: dict[int, Action] = {}
        self.handlers = {
            "reset": self._reset,
            "read": self._read,
            "peek": self._peek,
            "write": self._write,
            "input": self._input,
            "wake": self._wake,
        }

    def describe(self) -> Any:
        refuse_hidden_names(type(self.model), Peripheral)
        registers = [
            messages.RegisterInfo(name=register.name, offset=register.offset, size=register.size)
            for register in self._registers
        ]
        return messages.Description(kind="MODEL_KIND_PERIPHERAL", registers=registers)

    def set_timer(self, time: int, action: Action) -> None:
        if time < self._state.time:
            raise ValueError(f"{time} ps is in the past; the time is {self._state.time} ps")
        number = self._number_of(action)
        if number is None:
            number = next(free for free in itertools.count() if free not in self._timers)
        if number >= _MAX_TIMERS:
            raise ValueError(f"at most {_MAX_TIMERS} actions can wait")
        self._timers[number] = action
        timer = messages.SetTimer(timer=number, time=time)
        self._state.effects.append(messages.Effect(set_timer=timer))

    def cancel_timer(self, action: Action) -> None:
        number = self._number_of(action)
        if number is not None:
            del self._timers[number]
            self._state.effects.append(messages.Effect(cancel_timer=number))

    def _number_of(self, action: Action) -> Optional[int]:
        return next((number for number, known in self._timers.items() if known == action), None)

    def reach(self, status: str, address: int, size: int, data: int) -> Any:
        if not (1 <= size <= _WIDEST_ACCESS and 0 <= data <= _ones(size)):
            raise ValueError(f"an access has 1 to 4 bytes that hold its value, not {size}")
        transfer = messages.Transfer(address=address, size=size, data=data)
        return self._pause(self._state.reply(**{status: transfer}))

    def _call(self, event: str, member: Member) -> list[Any]:
        names = self._hooks.get((event, member.attribute), ())
        return [getattr(self.model, name)() for name in names]

    def _reset(self, request: Any) -> Any:
        state = self._state
        self._timers.clear()
        state.is_holding = True
        for register in self._registers:
            state.values[register] = register.reset
        for port in state.outputs:
            if port.is_signal:
                state.drive(port, port.initial)
        self.model.reset(RESET_CAUSES[request.reset.cause])
        state.is_holding = False
        return state.reply()

    def _touched(self, transfer: Any) -> list[Register]:
        end = transfer.address + transfer.size
        return sorted(
            (r for r in self._registers if r.offset < end and transfer.address < r.offset + r.size),
            key=lambda register: register.offset,
        )

    def _contents(self, transfer: Any) -> int:
        data = 0
        for register in self._touched(transfer):
            computed = self._call("compute", register)
            value = computed[-1] if computed else getattr(self.model, register.attribute)
            data |= _shifted(register.checked(value), _bytes_after(register, transfer))
        return data & _ones(transfer.size)

    def _peek(self, request: Any) -> Any:
        return self._state.reply(data=self._contents(request.peek))

    def _read(self, request: Any) -> Any:
        data = self._contents(request.read)
        for register in self._touched(request.read):
            self._call("read", register)
        return self._state.reply(data=data)

    def _write(self, request: Any) -> Any:
        transfer = request.write
        touched = self._touched(transfer)
        for register in touched:
            shift = -_bytes_after(register, transfer)
            covered = _shifted(_ones(transfer.size), shift) & _ones(register.size)
            data = _shifted(transfer.data, shift) & covered
            replaced = (covered & register.writable) | (data & register.write_1_to_clear)
            kept = getattr(self.model, register.attribute) & ~replaced
            self._state.values[register] = kept | (data & register.writable)
        for register in touched:
            self._call("write", register)
        return self._state.reply()

    def _input(self, request: Any) -> Any:
        self._call("change", self._state.take(request.input))
        return self._state.reply()

    def _wake(self, request: Any) -> Any:
        self._timers.pop(request.wake)()
        return self._state.reply()


def _bytes_after(register: Register, transfer: Any) -> int:
    """How far the access reaches beyond the register's last byte; negative if it stops short."""
    return int(transfer.address + transfer.size - register.offset - register.size)


def _shifted(value: int, bytes_left: int) -> int:
    return value << 8 * bytes_left if bytes_left >= 0 else value >> -8 * bytes_left
