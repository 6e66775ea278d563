"""All that one browser tab knows. It goes with each request, and a saved view holds it."""

from typing import Annotated, Literal

from pydantic import Field

from untangle_dash.core.columns import Columns
from untangle_dash.core.model import Model, Name, Row
from untangle_dash.core.relabelling import UNCHANGED, Relabelling
from untangle_dash.core.selection import Mode, Selection
from untangle_dash.state.compare import CompareState
from untangle_dash.state.data import DataState
from untangle_dash.state.evaluate import EvaluateState
from untangle_dash.state.findings import FindingsState
from untangle_dash.state.gbc import GbcState
from untangle_dash.state.map import MapState
from untangle_dash.state.metadata import MetadataState
from untangle_dash.state.radviz import RadvizState
from untangle_dash.state.screen import Screen

PageName = Literal["map", "metadata", "evaluate", "compare", "radviz", "gbc", "data"]


class Table(Model):
    """The item table below every page."""

    open: bool = False
    shows: Literal["table", "both", "cards"] = "both"
    search: Annotated[str, Field(max_length=200)] = ""
    only_selected: bool = True
    ticking: bool = False
    """Whether the selection is being ticked together, so that the other rows must stay listed."""
    tab: Literal["summary", "item", "select"] = "summary"
    item: Row | None = None
    column: Name | None = None
    """The metadata column offered for selecting."""


class Waiting(Model):
    """Long work that the view needs. The browser runs it as a job, once for each `key`."""

    title: Name
    key: Name


class View(Model):
    dataset: Name = ""
    edition: Name = ""
    """Changes when the dataset is read anew."""
    page: PageName = "map"
    relabelling: Relabelling = UNCHANGED
    selection: Selection = Selection()
    cleared: Selection = Selection()
    """The selection last cleared, which can be restored."""
    mode: Mode = "replace"
    tool: Literal["pan", "box", "lasso", "labels"] = "pan"
    only: Selection = Selection()
    """If not empty, the pages show these items alone."""
    side: bool = True
    """Whether the side panel is unfolded."""
    primer: bool = True
    """Whether the worked triangle is shown."""
    table: Table = Table()
    columns: Columns = Columns()
    waiting: Waiting | None = None
    screen: Screen = Screen()
    map: MapState = MapState()
    findings: FindingsState = FindingsState()
    metadata: MetadataState = MetadataState()
    evaluate: EvaluateState = EvaluateState()
    compare: CompareState = CompareState()
    radviz: RadvizState = RadvizState()
    gbc: GbcState = GbcState()
    data: DataState = DataState()
