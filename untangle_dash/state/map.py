"""What the Map page remembers."""

from typing import Annotated, Literal

from pydantic import Field

from untangle_dash.analysis.effort import Effort
from untangle_dash.core.model import Model, Name, Share, digest_of
from untangle_dash.core.options import MOST_REPEATS, Combine, Measure, Method
from untangle_dash.core.relabelling import Relabelling
from untangle_dash.figures.map.layers import Layers
from untangle_dash.state.history import History
from untangle_dash.state.plan import Plan, SlotField
from untangle_dash.state.screen import Frame
from untangle_dash.trimap.objective import Objective
from untangle_dash.trimap.search import Search

MOST_PICKED = 8
# Above this many labels a new tab opens with the papers' layout, which keeps communities apart.
_MOST_LABELS_FOR_MIXING = 30


class Settings(Model):
    measure: Measure = "auto"
    alpha: Share = 0.5
    objective: Combine = "average"
    method: Method = "refined"
    repeats: Literal["auto"] | Annotated[float, Field(ge=0, le=MOST_REPEATS)] = "auto"

    @property
    def search(self) -> Search:
        if self.objective == "mixing":
            return Search(Objective(combine="mixing"), repeats=self.repeats)
        return Search(Objective(self.alpha, self.objective), self.method)

    def suited_to(self, labels: int) -> "Settings":
        """Return the settings with an objective for so many labels, unless one has been chosen."""
        if "objective" in self.model_fields_set:
            return self
        return self.but(objective="mixing" if labels <= _MOST_LABELS_FOR_MIXING else "average")

    def digest(self) -> str:
        """Saved plans name this digest, so it leaves out `repeats` where that has no effect."""
        unused = set() if self.objective == "mixing" else {"repeats"}
        return digest_of(self.model_dump_json(exclude=unused))


class Earlier(Plan):
    """A plan in the history, with the settings that it had."""

    settings: Settings | None = None
    relabelling: Relabelling | None = None
    """Given if the step from here changed the labels."""

    @property
    def plan(self) -> Plan:
        return Plan(**{name: value for name, value in self if name in Plan.model_fields})


class MapHistory(History[Earlier]):
    whole: Plan | None = None
    """The plan for all items, while only some are mapped."""


class Current(Model):
    """The label last clicked, on the map or in the inset."""

    label: Name
    slot: SlotField | None = None


class MapState(Model):
    settings: Settings = Settings()
    exact: bool = False
    """Whether the user has asked for correlations on all items, however long they take."""
    effort: Effort = "normal"
    """What the correlations now shown were made with."""
    absent: bool = False
    """Whether an automatic layout also places the labels that no shown item has."""
    plan: Plan = Plan()
    optimising: Name = ""
    """The digest of a plan whose unpinned labels are to be moved. Any edit makes it void."""
    history: MapHistory = MapHistory()
    items: Name = ""
    """A digest of the items that the plan is for; empty for all."""
    layers: Layers = Layers()
    frame: Frame = Frame()
    tab: Literal["findings", "labels", "plots", "layers"] = "findings"
    picked: Annotated[tuple[Name, ...], Field(max_length=MOST_PICKED)] = ()
    """The labels of the linked plots."""
    current: Current | None = None
    pair: tuple[Name, Name] | None = None
    """The edge last clicked. It has the card if no label is current."""
    relevance: Share = 1
    """How a card ranks terms: 1 by weight, 0 by how particular they are to the label."""

    @property
    def as_earlier(self) -> Earlier:
        return Earlier(**dict(self.plan), settings=self.settings)

    def edited(
        self, plan: Plan, refit: bool = False, relabelling: Relabelling | None = None
    ) -> "MapState":
        """Return the state with a new plan, in a step that can be undone.

        `relabelling` is the one to go back to, if the step changes that too.
        """
        return self.but(
            plan=plan,
            history=self.history.after(self.as_earlier.but(relabelling=relabelling)),
            frame=self.frame.next() if refit else self.frame,
        )
