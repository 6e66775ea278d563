import numpy as np
import pandas as pd
import pytest

from tests.trimap import plain
from tests.web.client import Client
from tests.web.pages.compare.samples import (
    LABELS,
    downloaded,
    first_model,
    second_model,
    traces,
    words,
)
from untangle_dash.actions.compare.group_results import group_results
from untangle_dash.core.dataset import Dataset
from untangle_dash.figures.theme import THEMES
from untangle_dash.storage.workspace import Workspace
from untangle_dash.trimap import lattice

pytestmark = pytest.mark.usefixtures("papers_layout")

DATA = first_model()
YEAR = DATA.metadata["year"]
SPLIT = "compare.groups.split"
STAGES = ("compare-group-a", "compare-group-b", "compare-difference")


@pytest.fixture(scope="module")
def workspace(tmp_path_factory):
    thrice = Dataset.build(np.tile(DATA.values, (3, 1)), LABELS, name="Thrice")
    alien = Dataset.build(DATA.values[:, :4], ["c", "d", "u", "v"], name="Alien")
    panel = Dataset.build(
        np.array([[1, 0, 0], [0, 1, 0], [0, 1, 0], [0.2, 0, 0.8], [0, 0, 1]]),
        list("abc"),
        name="Panel",
        ids=["north", "south", "south", "north", "west"],
        metadata=pd.DataFrame({"year": [2011, 2011, 2013, 2013, 2013]}),
    )
    return Workspace(tmp_path_factory.mktemp("store"), [DATA, second_model(), thrice, alien, panel])


@pytest.fixture
def client(workspace):
    return Client(workspace, "compare").set("compare.mode", "groups")


def key(client, title):
    return next(entry.key for entry in client.workspace.entries() if entry.title == title)


def against(client, title):
    return client.set(f"{SPLIT}.by", "dataset").set("compare.other_dataset", key(client, title))


def problem(client):
    return client.view["compare"]["groups"]["problem"]


def titles(client):
    return [words(client.panel(f"{stage}-title"))[1:] for stage in STAGES[:2]]


def placed(client):
    return client.view["compare"]["groups"]["plan"]["placed"]


def test_the_first_groups_are_the_outer_thirds_of_a_numeric_column_or_two_common_values(client):
    assert titles(client) == [["year up to 1940", "82 items"], ["year from 1979", "82 items"]]
    client.set(f"{SPLIT}.column", "kind").set(f"{SPLIT}.a.value", "<z>")
    assert titles(client)[0] == ["kind: <z>", "60 items"]
    assert titles(client.set(f"{SPLIT}.b.value", None))[1] == ["any other kind", "180 items"]


def test_labels_are_ranked_by_the_change_in_their_means(client):
    client.set(f"{SPLIT}.a", {"high": 1919}).set(f"{SPLIT}.b", {"low": 1980})
    expected = DATA.values[YEAR >= 1980].mean(axis=0) - DATA.values[YEAR <= 1919].mean(axis=0)
    table = downloaded(client, "labels")
    assert table["change"].to_numpy() == pytest.approx(sorted(expected, key=abs, reverse=True))
    assert table["low"][0] > 0
    assert "'=b" in set(table["label"])
    shown = words(client.panel("compare-changes"))
    assert shown[0].startswith(f"{(table['low'] * table['high'] > 0).sum()} of 8 labels differ")
    assert shown[2:4] == ["c", f"{expected[2]:+.2f}"]


def test_cells_are_shares_of_each_group_on_one_scale(client):
    client.set(f"{SPLIT}.a", {"high": 1919}).set(f"{SPLIT}.b", {"low": 1980})
    results = group_results(client.context)
    for shares, rows in zip(results.shares(1), (YEAR <= 1919, YEAR >= 1980), strict=True):
        for found, triple in zip(shares, results.scene.mesh.triples, strict=True):
            held = (
                item[triple] for item in DATA.values[rows] if item[triple].max() > item.max() / 2
            )
            cells = [plain.cell(weights, 1) for weights in held]
            assert found == pytest.approx(np.bincount(cells, None, 4) / rows.sum())
    assert client.panel(STAGES[0])["legends"] == client.panel(STAGES[1])["legends"]


def test_the_difference_has_bs_colour_at_the_label_that_b_has_more_of(client):
    client.set("map.layers.corners", True)
    picture = client.set(f"{SPLIT}.b", {"low": 1980}).panel(STAGES[2])
    vertex, of_b = picture["data"]["labels"].index("c"), THEMES["light"].correlation[-1]
    (labels,), deepest = traces(picture, "Labels"), traces(picture, "Heatmap")[-1]
    assert labels["marker"]["color"][vertex] == of_b
    assert deepest["fillcolor"][1:3] > deepest["fillcolor"][5:7]
    gaps = np.hypot(deepest["x"] - labels["x"][vertex], deepest["y"] - labels["y"][vertex])
    assert np.nanmin(gaps) < 1e-5


@pytest.mark.parametrize("other", [None, "First", "Thrice"])
def test_a_group_against_itself_shows_no_change_whatever_its_size(client, other):
    if other:
        against(client, other)
    else:
        client.set(f"{SPLIT}.a", {"low": 1950}).set(f"{SPLIT}.b", {"low": 1950})
    assert traces(client.panel(STAGES[0]), "Heatmap")
    assert not traces(client.panel(STAGES[2]), "Heatmap")
    assert words(client.panel("compare-changes"))[0] == "No label's mean value differs."


def test_the_selection_is_set_against_the_rest_of_the_items_shown(client):
    assert "Nothing is selected" in problem(client.set(f"{SPLIT}.by", "selection"))
    client.send("select.between", column="year", low=1970).send("only.selected")
    client.send("select.value", column="kind", value="y")
    assert titles(client) == [["the selection", "25 items"], ["the rest", "75 items"]]
    assert "Group B (the rest) has no items" in problem(
        client.send("select.between", column="year")
    )


def test_an_empty_group_gets_a_message_with_the_range_and_the_page_recovers(client):
    client.set(f"{SPLIT}.b.low", 3000)
    assert "Group B (year from 3000) has no items" in problem(client)
    assert "between 1900 and 2019" in problem(client)
    assert problem(client.set(f"{SPLIT}.b.low", 2019)) == ""


def test_what_cannot_be_compared_says_why(client):
    assert "Choose the dataset" in problem(client.set(f"{SPLIT}.by", "dataset"))
    assert "share only 'c', 'd'" in problem(against(client, "Alien"))
    assert problem(client.set("compare.other_dataset", "gone"))
    client.send("open", dataset=key(client, "Alien")).set("compare.mode", "groups")
    assert "no metadata" in problem(client)


def test_two_datasets_meet_on_their_shared_labels_and_name_the_rest(client):
    against(client, "Second")
    assert not plain.faults({(q, r): label for label, q, r in placed(client)}, LABELS[:7])
    assert words(client.panel("compare-changes"))[1:3] == [
        "1 label only in A, left out: 'h'.",
        "1 label only in B, left out: 'new'.",
    ]
    assert words(client.panel("compare-moves"))[:3] == [
        "239 items matched by id; the top label changed in 17 (7%). "
        "One with no partner counts as changed.",
        "1 item of A with no single match: 'i0'.",
        "1 item of B with no single match: 'stranger'.",
    ]
    assert downloaded(client, "unmatched")["name"].tolist() == ["h", "new", "i0", "stranger"]
    # One item moved, so a triangle's cells differ by one item out and one in, at most.
    counts = [heatmap.cells(4) for heatmap in group_results(client.context).heatmaps]
    assert 0 < np.abs(counts[1] - counts[0]).sum(axis=1).max() <= 2


def test_a_moved_item_is_listed_and_its_arrow_ends_where_it_went(client):
    assert against(client, "Second").panel("compare-arrows")["arrows"] == []
    before = DATA.values[7, :7]
    (move,) = downloaded(client, "items").itertuples()
    assert (move.id, move.gained) == ("i7", "g")
    assert move.distance == pytest.approx(np.abs(np.eye(7)[6] - before).sum() / 2)
    (arrow,) = client.send("select.row", row=7).panel("compare-arrows")["arrows"]
    slot = next((q, r) for label, q, r in placed(client) if label == "g")
    assert arrow["ends"][1] == pytest.approx(lattice.positions(slot))
    assert arrow["colour"] == "accent"


def test_items_left_out_of_a_are_left_out_of_the_other_dataset(client):
    against(client, "Second").send("select.value", column="kind", value="y").send("only.selected")
    assert titles(client) == [["First", "60 items"], ["Second, the same items", "60 items"]]


def test_an_id_is_followed_from_one_year_to_another(client):
    client.send("open", dataset=key(client, "Panel")).set("compare.mode", "groups")
    shown = words(client.set("compare.groups.tab", "items").panel("compare-moves"))
    assert shown[:2] == [
        "2 items matched by id; the top label changed in 1 (50%).",
        "1 item of B with no single match: 'west'.",
    ]
    assert shown[-4:-1] == ["north", "a → c", "0.8"]
    assert len(client.panel("compare-arrows")["arrows"]) == 1


def test_the_layout_is_the_map_pages_also_when_made_by_hand(client):
    automatic = placed(client)
    assert client.set("page", "map").view["map"]["plan"]["placed"] == automatic
    label, *slot = automatic[0]
    by_hand = client.send("map.drop", label=label, source=slot).view["map"]["plan"]["placed"]
    assert placed(client.set("page", "compare")) == by_hand != automatic
    assert client.panel(STAGES[2])["data"]["labels"] == [label for label, _, _ in by_hand]
    assert placed(client.send("map.clear")) == automatic


def test_the_speeches_before_1900_and_after_1980_differ_at_a_glance(tmp_path):
    client = Client(Workspace(tmp_path), "map").set("compare.mode", "groups").set("page", "compare")
    client.set(f"{SPLIT}.a", {"high": 1899}).set(f"{SPLIT}.b", {"low": 1981})
    table = downloaded(client, "labels")
    newer, older = (" ".join(table["label"][side]) for side in (table.low > 0, table.high < 0))
    assert all(word in newer for word in ("job", "nuclear", "health"))
    assert all(word in older for word in ("treaty", "indian", "silver"))
    # Whole regions of the map take one side: neighbours change the same way.
    results = group_results(client.context)
    assert (results.change[results.scene.mesh.edges].prod(axis=1) > 0).mean() > 0.75
