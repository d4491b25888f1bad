"""One stream of the model protocol, which is the life of one model."""

import functools
import os
import traceback
from typing import Any, Callable, Iterator, Sequence, Union

import grpc

from . import _settings
from ._errors import InputError, hint
from ._model import Model
from ._peripheral import Peripheral, PeripheralHost
from ._plant import PlantHost
from ._protocol import VERSION, messages
from ._saving import CannotSave, SavedState

# zloop shows the first 4,000 characters of a failure.
_LONGEST_SUMMARY = 500
_LONGEST_TRACEBACK = 3000


class _Dropped(BaseException):
    """The stream has ended. Not an Exception, so that a model's own handlers let it pass."""


class Session:
    def __init__(
        self, models: Sequence[type[Model]], requests: Iterator[Any], send: Callable[[Any], None]
    ) -> None:
        self._models = {model.__name__.lower(): model for model in models}
        self._requests = requests
        self._send = send
        self._host: Union[PlantHost, PeripheralHost, None] = None
        self._time = 0
        self._states: dict[int, SavedState] = {}

    def run(self) -> None:
        try:
            self._send(self._greet(self._receive()))
            while (request := self._receive()).WhichOneof("kind") != "end":
                self._send(self._answer_unnested(request))
            assert self._host is not None
            model, self._host = self._host.model, None
            model._zloop.time = self._time
            model.close()
            self._send(messages.Reply(time=self._time))
        except _Dropped:
            pass
        except BaseException as error:  # sys.exit() in a model is a failure like any other
            bad_input = isinstance(error, InputError) and self._host is None
            text = str(error) if bad_input else _explain(error)
            failure = messages.Failure(message=text.encode(errors="replace"), bad_input=bad_input)
            self._send(messages.Reply(time=self._time, failure=failure))
        finally:
            if self._host is not None:
                self._host.model.close()

    def _receive(self) -> Any:
        try:
            request = next(self._requests)
        except (StopIteration, grpc.RpcError):
            raise _Dropped from None
        self._time = request.time
        return request

    def _greet(self, request: Any) -> Any:
        hello = request.hello
        if not request.HasField("hello"):
            raise RuntimeError("the first request must be a hello")
        if hello.version != VERSION:
            raise RuntimeError(
                f"zloop speaks protocol version {hello.version},"
                f" but this Python package speaks version {VERSION}"
            )
        model = self._choose(hello.type)
        build = functools.partial(_build, model, list(hello.settings), request.time)
        host: Union[PlantHost, PeripheralHost] = (
            PeripheralHost(build(), self._pause)
            if issubclass(model, Peripheral)
            else PlantHost(build)
        )
        self._host = host
        state = host.model._zloop
        description = host.describe()
        description.version = VERSION
        description.type = hello.type or model.__name__
        description.can_save = bool(host.model.can_be_saved)
        description.inputs.extend(port.describe() for port in state.inputs)
        description.outputs.extend(port.describe() for port in state.outputs)
        return state.reply(description=description)

    def _choose(self, wanted: str) -> type[Model]:
        names = [model.__name__ for model in self._models.values()]
        if not wanted and len(names) > 1:
            raise InputError(f'give the model a "type": one of {", ".join(names)}')
        model = self._models.get((wanted or names[0]).lower())
        if model is None:
            raise InputError(f'this process has no type "{wanted}"' + hint(wanted, names))
        return model

    def _answer_unnested(self, request: Any) -> Any:
        assert self._host is not None
        if request.HasField("save"):
            try:
                self._states[request.save] = SavedState(self._host.model, self._host, self)
            except CannotSave as cause:
                return messages.Reply(time=self._time, refusal=str(cause)[:_LONGEST_SUMMARY])
        elif request.HasField("restore"):
            if request.restore not in self._states:
                raise RuntimeError(f"there is no saved state {request.restore}")
            self._states[request.restore].restore()
        else:
            return self._answer(request)
        return messages.Reply(time=self._time)

    def _answer(self, request: Any) -> Any:
        assert self._host is not None
        kind = request.WhichOneof("kind")
        if kind not in self._host.handlers:
            raise RuntimeError(f"this model does not know the request {kind or 'that zloop sent'}")
        self._host.model._zloop.time = request.time
        return self._host.handlers[kind](request)

    def _pause(self, reply: Any) -> Any:
        self._send(reply)
        while not (request := self._receive()).HasField("resume"):
            self._send(self._answer(request))
        return request.resume


def _build(model: type[Model], settings: Any, time: int) -> Any:
    arguments = _settings.arguments(model, _settings.tree(settings))
    instance = model.__new__(model)
    instance._zloop.is_connected = True
    instance._zloop.time = time
    instance.__init__(**arguments)
    return instance


def _explain(error: BaseException) -> str:
    """The exception, and then its traceback without this package's frames."""
    report = traceback.TracebackException.from_exception(error)
    summary = f"{type(error).__name__}: {report}"[:_LONGEST_SUMMARY]
    package = os.path.dirname(__file__)
    report.stack[:] = [f for f in report.stack if os.path.dirname(f.filename) != package]
    if not report.stack:
        return summary
    text = "".join(line[:_LONGEST_SUMMARY * 2] for line in report.format()).rstrip()
    if len(text) > _LONGEST_TRACEBACK:
        text = "..." + text[-_LONGEST_TRACEBACK:]
    return f"{summary}\n{text}"
