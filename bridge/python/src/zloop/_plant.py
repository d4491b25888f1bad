"""Plants: models with ports and no registers, which advance in steps."""

import difflib
from typing import Any, Callable, Optional, Sequence

from ._model import Model, hooks, refuse_hidden_names
from ._protocol import messages
from ._time import SECOND, Duration, picoseconds
from ._values import Change, decode

_LIKENESS_OF_A_TYPO = 0.85


class Plant(Model):
    """Declare Inputs and Outputs in the class, and override step."""

    default_step: Optional[Duration] = None
    """The step to use if the bench file gives none."""

    early_return = False
    """Whether step may stop short. Such a plant runs ahead of the firmware."""

    edges: Sequence[Change] = ()
    """In a step, the messages and the changes of inputs that are delivered as edges, in order."""

    def start(self) -> None:
        """Called before the first step, when the inputs have their values."""

    def step(self, dt: float) -> Optional[float]:
        """Advances by dt seconds. With early_return, may return how many it advanced instead."""
        raise NotImplementedError(f"{type(self).__name__} needs a method step(self, dt)")


class PlantHost:
    """Answers zloop's requests for one plant."""

    def __init__(self, build: Callable[[], Plant]) -> None:
        self._build = build
        self._has_started = False
        self.model = build()
        self.handlers = {"reset": self._reset, "step": self._step}

    def describe(self) -> Any:
        plant = self.model
        refuse_hidden_names(type(plant), Plant)
        if hooks(type(plant)):
            raise TypeError("on_change is for peripherals; a plant finds changes in self.edges")
        return messages.Description(
            kind="MODEL_KIND_PLANT",
            step=picoseconds(plant.default_step or 0),
            early_return=plant.early_return,
        )

    def _reset(self, request: Any) -> Any:
        if self._has_started:
            # A new instance cannot carry anything over from the earlier run.
            self.model.close()
            self.model = self._build()
            self.model._zloop.time = request.time
            self.model._zloop.resend_signals()
        self._has_started = True
        for change in request.reset.inputs:
            self.model._zloop.take(change)
        self.model.start()
        return self.model._zloop.reply()

    def _step(self, request: Any) -> Any:
        plant, state, step = self.model, self.model._zloop, request.step
        for change in step.inputs:
            state.take(change)
        plant.edges = [
            Change(edge.time, state.inputs[edge.port].name, decode(edge.value))
            for edge in step.edges
        ]
        dt = (step.end - request.time) / SECOND
        known = len(vars(plant))
        advanced = plant.step(dt)
        if len(vars(plant)) > known:
            _warn_of_typos(plant, list(vars(plant))[known:])
        if advanced is None:
            state.time = step.end
        elif not plant.early_return:
            raise TypeError(
                f"step returned {advanced!r}, but only a plant with early_return = True returns"
                " a time; an output is set by assigning to it"
            )
        elif 0 <= advanced <= dt:
            reached = request.time + picoseconds(advanced)
            state.time = step.end if advanced == dt else min(step.end, reached)
        else:
            raise ValueError(f"step returned {advanced!r}, which is not from 0 to dt = {dt}")
        return state.reply()


def _warn_of_typos(plant: Plant, new_attributes: Sequence[str]) -> None:
    """Assigning to a misspelt output is no error in Python, and leaves the output as it was."""
    untouched = {port.attribute.lower(): port for port in plant._zloop.untouched_signals()}
    for name in new_attributes:
        near = difflib.get_close_matches(name.lower(), untouched, 1, _LIKENESS_OF_A_TYPO)
        if near and not name.startswith("_"):
            output = untouched[near[0]].attribute
            plant.warn(f'step set self.{name}, which is no port; did you mean "{output}"?')
