"""What plants and peripherals share: ports, time and warnings."""

from __future__ import annotations

from typing import Any, Callable, Generic, Optional, TypeVar, Union, overload

from . import _values
from ._errors import hint
from ._protocol import enum_words, messages
from ._time import SECOND

T = TypeVar("T")
Method = TypeVar("Method", bound=Callable[..., Any])
Declared = TypeVar("Declared", bound="Member")

_DELIVERIES = enum_words("Delivery", "DELIVERY_")
_LONGEST_WARNING = 4000


class Member:
    """A port or a register, declared in the body of a model's class."""

    def __init__(self, name: Optional[str]) -> None:
        self.name = name or ""
        self.attribute = ""

    def __set_name__(self, owner: type, attribute: str) -> None:
        self.attribute = attribute
        self.name = self.name or attribute

    def _mark(self, event: str, method: Method) -> Method:
        # The mark is on the method, so that a subclass's hooks stay out of its base class.
        vars(method).setdefault("zloop_hooks", []).append((event, self))
        return method


class _Port(Member):
    def __init__(self, kind: Union[type, str], unit: str, initial: Any, name: Optional[str]):
        super().__init__(name)
        self.kind = _values.KIND_OF_TYPE.get(kind, "") if isinstance(kind, type) else kind
        if self.kind not in _values.KINDS.values():
            raise ValueError(
                f"a port's kind is bool, int, float or a name, not {kind!r}"
                + hint(str(kind), _values.KINDS.values())
            )
        self.is_signal = self.kind in _values.IDLE
        if unit and self.kind != "number":
            raise ValueError("only a port of kind float has a unit")
        if initial is not None and not self.is_signal:
            raise ValueError(f"a port of kind {kind} carries messages and has no initial value")
        self.unit = unit
        self.initial = _values.IDLE.get(self.kind) if initial is None else initial

    def encode(self, value: Any) -> Any:
        return _values.encode(self.name, self.kind, value)

    def describe(self) -> Any:
        return messages.PortInfo(
            name=self.name,
            kind=_values.number_of(self.kind, _values.KINDS),
            unit=self.unit,
            initial=self.encode(self.initial) if self.is_signal else None,
        )


class Input(_Port, Generic[T]):
    """An input port. On a model it reads as the present value, or as the last message.

    The kind is bool, int, float or the protocol's name for one, such as "spi_frame".
    A plant's input is delivered "sampled", as its "mean" over the step, or as "edges".
    """

    def __init__(
        self,
        kind: Union[type[T], str],
        unit: str = "",
        *,
        initial: Optional[T] = None,
        delivery: str = "sampled",
        name: Optional[str] = None,
    ) -> None:
        super().__init__(kind, unit, initial, name)
        self.delivery = _values.number_of(delivery, _DELIVERIES)

    def describe(self) -> Any:
        description = super().describe()
        description.delivery = self.delivery
        return description

    def on_change(self, method: Method) -> Method:
        """Decorates a peripheral's method, to be called after each change or message."""
        return self._mark("change", method)

    @overload
    def __get__(self, model: None, owner: type) -> Input[T]: ...

    @overload
    def __get__(self, model: Model, owner: type) -> T: ...

    def __get__(self, model: Optional[Model], owner: type) -> Any:
        return self if model is None else model._zloop.values[self]

    def __set__(self, model: Model, value: T) -> None:
        if model._zloop.is_connected:
            raise AttributeError(f"{self.name} is an input, so only zloop can set it")
        model._zloop.values[self] = value


class Output(_Port, Generic[T]):
    """An output port. Assigning to it on a model drives the signal, or sends the message."""

    def __init__(
        self,
        kind: Union[type[T], str],
        unit: str = "",
        *,
        initial: Optional[T] = None,
        name: Optional[str] = None,
    ) -> None:
        super().__init__(kind, unit, initial, name)

    @overload
    def __get__(self, model: None, owner: type) -> Output[T]: ...

    @overload
    def __get__(self, model: Model, owner: type) -> T: ...

    def __get__(self, model: Optional[Model], owner: type) -> Any:
        return self if model is None else model._zloop.values[self]

    def __set__(self, model: Model, value: T) -> None:
        model._zloop.drive(self, value)


class State:
    """A model's side of the conversation, kept apart from the user's own attributes."""

    def __init__(self, model: type[Model]) -> None:
        self.is_connected = False
        self.time = 0
        self.effects: list[Any] = []
        self.inputs: list[Input[Any]] = members(model, Input)
        self.outputs: list[Output[Any]] = members(model, Output)
        self.values: dict[Member, Any] = {p: p.initial for p in (*self.inputs, *self.outputs)}
        # While this is set, only the last value given to a signal counts.
        self.is_holding = True
        self._held: dict[Output[Any], Any] = {}
        self._sent = {port: port.encode(port.initial) for port in self.outputs if port.is_signal}

    def drive(self, port: Output[Any], value: Any) -> None:
        encoded = port.encode(value)
        self.values[port] = _values.decode(encoded)
        if port.is_signal and self.is_holding:
            self._held[port] = encoded
        else:
            self._send(port, encoded)

    def _send(self, port: Output[Any], encoded: Any) -> None:
        if port.is_signal:
            if port in self._sent and self._sent[port] == encoded:
                return
            self._sent[port] = encoded
        change = messages.PortValue(port=self.outputs.index(port), value=encoded)
        self.effects.append(messages.Effect(output=change))

    def untouched_signals(self) -> list[Output[Any]]:
        """The outputs that a plant has not assigned to since the last reply."""
        return [port for port in self.outputs if port.is_signal and port not in self._held]

    def resend_signals(self) -> None:
        self._held = {port: port.encode(self.values[port]) for port in self._sent}
        self._sent.clear()

    def take(self, change: Any) -> Input[Any]:
        port: Input[Any] = self.inputs[change.port]
        self.values[port] = _values.decode(change.value)
        return port

    def reply(self, **fields: Any) -> Any:
        """A reply with the effects since the last one."""
        for port, encoded in self._held.items():
            self._send(port, encoded)
        self._held.clear()
        effects, self.effects = self.effects, []
        return messages.Reply(time=self.time, effects=effects, **fields)


class Model:
    """The bench file's settings arrive as the keyword arguments of __init__."""

    can_be_saved = True
    """Set it to False if the model has state beyond its attributes, such as in a device."""

    _zloop: State

    def __new__(cls, *arguments: Any, **settings: Any) -> Any:
        # Here rather than in __init__, so that a subclass need not call super().
        model = super().__new__(cls)
        model._zloop = State(cls)
        return model

    @property
    def time_ps(self) -> int:
        """Virtual time in picoseconds; in a step, the time at which the step starts."""
        return self._zloop.time

    @property
    def time(self) -> float:
        """The same in seconds."""
        return self._zloop.time / SECOND

    def warn(self, text: str) -> None:
        """Shows the text to zloop's user, once."""
        self._zloop.effects.append(messages.Effect(warning=text[:_LONGEST_WARNING]))

    def close(self) -> None:
        """Called last, also when the run fails."""


def members(model: type, sort: type[Declared]) -> list[Declared]:
    """Those of a class and its bases, in the order of their declaration."""
    attributes: dict[str, Any] = {}
    for base in reversed(model.__mro__):
        attributes.update(vars(base))
    return [value for value in attributes.values() if isinstance(value, sort)]


def hooks(model: type) -> dict[tuple[str, str], list[str]]:
    """The names of the methods that each event of each member's attribute calls."""
    found: dict[tuple[str, str], list[str]] = {}
    for base in reversed(model.__mro__):
        for name, method in vars(base).items():
            for event, member in getattr(method, "zloop_hooks", ()):
                if isinstance(getattr(model, name), Member):
                    raise TypeError(f"{name} is both a method and a port or register")
                names = found.setdefault((event, member.attribute), [])
                if name not in names:
                    names.append(name)
    return found


def refuse_hidden_names(model: type, base: type) -> None:
    for member in members(model, Member):
        if hasattr(base, member.attribute):
            raise TypeError(
                f"{model.__name__}.{member.attribute} hides {base.__name__}.{member.attribute};"
                f' call the attribute something else and give it name="{member.name}"'
            )
