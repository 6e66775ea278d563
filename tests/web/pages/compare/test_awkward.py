"""Both halves of the page draw on awkward data."""

import numpy as np
import pandas as pd
import pytest

from tests.web.client import Client
from tests.web.test_panels import AWKWARD
from untangle_dash.core.dataset import Dataset
from untangle_dash.storage.cache import MemoryCache
from untangle_dash.storage.workspace import Workspace
from untangle_dash.web.encoding import encoded
from untangle_dash.web.pages import compare

pytestmark = pytest.mark.usefixtures("papers_layout")

COLUMNS = {
    "two numbers": [0, 0, 0, 0, 1],
    "numbers with gaps": [1.5, np.nan, np.inf, 2, 7],
    "nullable numbers": pd.array([1, None, 3, 4, 5], "Int64"),
    "flags": [True, False, True, False, True],
    "dates": pd.to_datetime(["2020-01-01", "2021-01-01", None, "2020-01-01", "2021-01-01"]),
    "one value and blanks": ["x", None, "x", "", "x"],
}
UNDIVIDED = {"one value": ["x"] * 5, "no number": [np.nan] * 5}


def opened(tmp_path, values, **options):
    data = Dataset.build(values, [f"label {n}" for n in range(values.shape[1])], **options)
    return Client(Workspace(tmp_path, [data], cache=MemoryCache()), "compare")


def drawn(client, *modules):
    return {panel.name: client.panel(panel.name) for each in modules for panel in each.part.panels}


@pytest.mark.filterwarnings("error::RuntimeWarning")
@pytest.mark.parametrize("values", AWKWARD.values(), ids=AWKWARD)
def test_every_panel_draws_every_label(tmp_path, values):
    client = opened(tmp_path, values).set("compare.measures.third", True).set("map.absent", True)
    client.send("select.row", row=0).send("table.inspect", row=0).set("compare.label", "label 0")
    panels = drawn(client, compare.measures, compare.matrices, compare.scores)
    client.set("compare.groups.split.by", "dataset").set("compare.mode", "groups")
    client.set("compare.other_dataset", client.view["dataset"])
    panels |= drawn(client, compare.choosing, compare.groups, compare.changes)
    for stage in ("compare-c", "compare-matrix-difference", "compare-difference"):
        assert len(encoded(panels[stage])["texts"]) == values.shape[1]


@pytest.mark.parametrize("name", COLUMNS | UNDIVIDED)
def test_any_column_gives_two_first_groups_or_a_message(tmp_path, name):
    metadata = pd.DataFrame({name: (COLUMNS | UNDIVIDED)[name]})
    client = opened(tmp_path, AWKWARD["three labels"][:5], metadata=metadata)
    client.set("compare.mode", "groups")
    problem = drawn(client, compare.choosing)["compare-problem"]
    if name in UNDIVIDED:
        assert "has no items" in problem
    else:
        assert problem is None
        assert drawn(client, compare.groups, compare.changes)["compare-difference"]["traces"]
