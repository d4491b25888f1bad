"""Saving and restoring a model: exactly, or not at all."""

import io
import pickle
import random
import sys
import types
from typing import Any, Iterator, Optional

from google.protobuf.message import Message

from ._model import Member, Model

_CODE = (type, types.ModuleType, types.CodeType)
_DECLARATIONS = (*_CODE, types.FunctionType, property, staticmethod, classmethod, Member)


class CannotSave(Exception):
    """The message is a clause about the model, such as "its attribute log cannot be copied"."""


class SavedState:
    """The attributes of a model and of its host, both of which keep their identity."""

    def __init__(self, model: Model, host: object, session: object) -> None:
        """The session is referred to, but not saved."""
        self._model = model
        self._owners = [model, model._zloop, host]
        if any(vars(base).get("__slots__") for base in type(model).__mro__):
            raise CannotSave("its class has __slots__")
        shared = [value for _, value in _shared_values(model)]
        shared.append(getattr(random.random, "__self__"))
        self._kept = {id(value): value for value in (*self._owners, session, *shared)}
        self._shared = self._fingerprints()
        self._generators = [(put_back, get()) for put_back, get in _global_generators()]
        try:
            self._attributes = _dump([dict(vars(owner)) for owner in self._owners], self._kept)
        except Exception as error:
            raise CannotSave(f"{self._culprit()} cannot be copied ({error})") from None

    def restore(self) -> None:
        for name, fingerprint in self._fingerprints().items():
            if fingerprint != self._shared.get(name):
                raise RuntimeError(
                    f"{name} has changed since the model was saved, and only the model's own"
                    " attributes are restored; keep the value in self"
                )
        saved = _Unpickler(self._attributes, self._kept).load()
        for owner, attributes in zip(self._owners, saved):
            vars(owner).clear()
            vars(owner).update(attributes)
        for put_back, state in self._generators:
            put_back(state)

    def _fingerprints(self) -> dict[str, bytes]:
        fingerprints = {}
        for name, value in _shared_values(self._model):
            if not isinstance(value, _DECLARATIONS):
                try:
                    fingerprints[name] = _dump(value, {id(each): each for each in self._owners})
                except Exception:  # A file or a lock, which holds nothing that could be compared.
                    continue
        return fingerprints

    def _culprit(self) -> str:
        for name, value in vars(self._model).items():
            try:
                _dump(value, self._kept)
            except Exception:
                return f"its attribute {name}"
        return "an action that waits for its time"


def _shared_values(model: Model) -> Iterator[tuple[str, Any]]:
    """The attributes of the user's classes, and the globals of the modules that define them."""
    for base in type(model).__mro__:
        if base.__module__.partition(".")[0] in (__package__, "builtins", "abc", "typing"):
            continue
        module = getattr(sys.modules.get(base.__module__), "__dict__", {})
        for prefix, values in ((f"{base.__name__}.", vars(base)), ("the global ", module)):
            for name, value in list(values.items()):
                if not name.startswith("__"):
                    yield prefix + name, value


def _global_generators() -> Iterator[tuple[Any, Any]]:
    """The setter and getter of the state behind random.gauss() and its like."""
    yield random.setstate, random.getstate
    numpy = sys.modules.get("numpy.random")
    if numpy is not None:
        yield numpy.set_state, numpy.get_state


def _dump(value: Any, kept: dict[int, Any]) -> bytes:
    file = io.BytesIO()
    _Pickler(file, kept).dump(value)
    return file.getvalue()


class _Pickler(pickle.Pickler):
    """Leaves code where it is, and copies what closures have captured, as deepcopy does not."""

    def __init__(self, file: io.BytesIO, kept: dict[int, Any]) -> None:
        super().__init__(file, pickle.HIGHEST_PROTOCOL)
        self._kept = kept

    def persistent_id(self, value: Any) -> Optional[int]:
        if isinstance(value, types.FunctionType):
            stays = "<locals>" not in value.__qualname__
        else:
            stays = isinstance(value, (*_CODE, Message, Member)) or type(value) is object
        if stays:
            self._kept[id(value)] = value
        return id(value) if id(value) in self._kept else None

    def reducer_override(self, value: Any) -> Any:
        if isinstance(value, types.FunctionType):
            self._kept[id(value.__globals__)] = value.__globals__
            parts = (value.__code__, value.__globals__, None, value.__defaults__, value.__closure__)
            state = (value.__kwdefaults__, dict(vars(value)), value.__qualname__)
            return types.FunctionType, parts, state, None, None, _fill_function
        if isinstance(value, types.CellType):
            try:
                return types.CellType, (), (value.cell_contents,), None, None, _fill_cell
            except ValueError:
                return types.CellType, ()
        if isinstance(value, types.MethodType):
            self._kept[id(value.__func__)] = value.__func__
            return types.MethodType, (value.__func__, value.__self__)
        return NotImplemented


def _fill_function(function: Any, state: tuple[Any, Any, str]) -> None:
    function.__kwdefaults__, function.__dict__, function.__qualname__ = state


def _fill_cell(cell: Any, state: tuple[Any]) -> None:
    cell.cell_contents = state[0]


class _Unpickler(pickle.Unpickler):
    def __init__(self, data: bytes, kept: dict[int, Any]) -> None:
        super().__init__(io.BytesIO(data))
        self._kept = kept

    def persistent_load(self, key: int) -> Any:
        return self._kept[key]
