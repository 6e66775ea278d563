"""The steps that a page can undo and redo."""

from collections.abc import Callable, Iterable
from itertools import groupby
from typing import Annotated, Generic, Literal, Self, TypeVar

from pydantic import Field

from untangle_dash.core.model import Model

MOST_STEPS = 100
# The history travels with each event, so a large picture keeps fewer steps.
_MOST_CHARACTERS = 400_000

Step = TypeVar("Step", bound=Model)
Way = Literal["undo", "redo"]


class History(Model, Generic[Step]):
    past: Annotated[tuple[Step, ...], Field(max_length=MOST_STEPS)] = ()
    future: Annotated[tuple[Step, ...], Field(max_length=MOST_STEPS)] = ()

    def after(self, step: Step) -> Self:
        """Return the history once an edit has left `step` behind."""
        past, size = [step], len(step.model_dump_json())
        for earlier in self.past[:-MOST_STEPS:-1]:
            if (size := size + len(earlier.model_dump_json())) > _MOST_CHARACTERS:
                break
            past.append(earlier)
        return self.but(past=past[::-1], future=())

    def next(self, way: Way) -> Step | None:
        """Return the step that an undo or a redo leads to."""
        return next(reversed(self.past) if way == "undo" else iter(self.future), None)

    def travelled(self, way: Way, left: Step) -> Self:
        """Return the history after going to the `next` step from `left`."""
        if way == "undo":
            return self.but(past=self.past[:-1], future=(left, *self.future))
        return self.but(past=(*self.past, left), future=self.future[1:])

    def changed(self, change: Callable[[Step], Step], now: Step) -> Self:
        """Return the history with each step changed, less those that would then do nothing."""

        def onward(steps: Iterable[Step]) -> list[Step]:
            return [step for step, _ in groupby(map(change, [now, *steps]))][1:]

        return self.but(past=onward(reversed(self.past))[::-1], future=onward(self.future))
