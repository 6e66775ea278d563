"""The map draws an item where it belongs, shows its evidence, and has the labels as they are."""

import numpy as np
import pandas as pd
import pytest

import untangle_dash as ud
from benchmarks.evidence import dataset
from benchmarks.nulls import null_table
from tests.browser.mapping import animals
from tests.web.client import Client
from untangle_dash.actions.compare.measure_results import MeasureResults
from untangle_dash.actions.findings.events import report_of
from untangle_dash.actions.map.results import MapResults
from untangle_dash.analysis.compare.names import by_name
from untangle_dash.analysis.metadata import mistaken
from untangle_dash.storage.cache import MemoryCache
from untangle_dash.storage.workspace import Workspace
from untangle_dash.trimap.points import item_points

ANIMALS = animals()


@pytest.fixture
def opened(tmp_path):
    return lambda data, page="map": Client(Workspace(tmp_path, [data], cache=MemoryCache()), page)


def on_map(client):
    return {label for label, _, _ in client.view["map"]["plan"]["placed"]}


def lines(client, name="map"):
    traces = [each for each in client.panel(name)["traces"] if "dges" in each["name"]]
    return [
        sum(len(t["x"]) // 3 for t in traces if ("dash" in t["line"]) == d) for d in (False, True)
    ]


@pytest.mark.parametrize(
    ("layers", "rule"),
    [
        ({}, lambda three, top: three.max(axis=2) > top / 2),
        ({"part": 0.2}, lambda three, top: three.max(axis=2) > top / 5),
        ({"part": 0}, lambda three, top: three.sum(axis=2) > 0.01),
        ({"threshold": 0.3}, lambda three, top: three.sum(axis=2) > 0.3),
    ],
)
def test_cells_points_hover_selections_and_compare_share_one_rule(opened, layers, rule):
    client = opened(ANIMALS).set("map.layers", layers)
    scene, values = MapResults(client.context).scene, ANIMALS.values
    taken = rule(values[:, scene.mesh.triples], values.max(axis=1, keepdims=True))
    assert scene.heatmap.items.tolist() == taken.sum(axis=0).tolist()
    assert (
        np.bincount(item_points(scene, scene.rows, 10**5).rows, None, 400).tolist()
        == taken.sum(axis=1).tolist()
    )
    x, y = scene.mesh.corners[0].mean(axis=0)
    tip = client.ask("map.probe", x=x, y=y, depth=0, scale=500).json["tip"]
    assert tip["title"].startswith(f"{taken[:, 0].sum()} items")
    expected = np.flatnonzero(taken[:, 0]).tolist()
    assert client.send("map.cell", x=x, y=y, depth=0).context.selected.tolist() == expected
    # A selection keeps its items when the rule changes.
    assert client.set("map.layers", {"threshold": 0.9}).context.selected.tolist() == expected
    client.set("map.layers", layers).send(
        "map.region", polygon=[[-9, -9], [9, -9], [9, 9], [-9, 9]]
    )
    assert client.context.selected.tolist() == np.flatnonzero(taken.any(axis=1)).tolist()
    compared = MeasureResults(client.set("page", "compare").context).scenes["b"]
    three = values[:, compared.mesh.triples]
    assert (
        compared.heatmap.items.tolist()
        == rule(three, values.max(axis=1, keepdims=True)).sum(axis=0).tolist()
    )


def test_the_rule_needs_no_scale_and_leaves_ticks_as_they_are(opened):
    def counts(values, **layers):
        client = opened(dataset(values)).set("map.layers", layers)
        return MapResults(client.context).scene.heatmap.cells(2).tolist()

    assert counts(ANIMALS.values / 1024) == counts(ANIMALS.values)
    ticks = np.vstack([null_table("ticks", 300, 8, 0), np.ones(8)])
    assert counts(ticks) == counts(ticks, part=0)


def test_no_triangle_takes_an_item_for_its_floor(opened):
    random = np.random.default_rng(0)
    counts = np.zeros((600, 12))
    counts[np.arange(500), random.integers(12, size=500)] = random.integers(1, 3, 500)
    client = opened(dataset((counts + 0.5) / (counts + 0.5).sum(axis=1, keepdims=True)))
    scene = MapResults(client.context).scene
    assert (
        scene.heatmap.items.tolist()
        == (counts[:, scene.mesh.triples].sum(axis=2) > 0).sum(axis=0).tolist()
    )
    assert "Not drawn: 100 items with the same value" in str(client.panel("map-caveats"))
    for part in (0.5, 0):
        report = report_of(MapResults(client.set("map.layers.part", part).context))
        assert all(report.evidence.rows(each.selection).max() < 500 for each in report.ranked)


def test_edges_that_are_not_established_are_dashed_and_counted(opened):
    client = opened(ANIMALS).set("map.settings.objective", "average")
    mesh = MapResults(client.context).mesh
    families = mesh.labels[mesh.edges] // 3
    within = int((families[:, 0] == families[:, 1]).sum())
    assert lines(client) == [within, len(mesh.edges) - within]
    assert ("Established", f"{within} of {len(mesh.edges)} pairs") in client.panel("map-status")
    assert "may be chance" not in str(client.panel("map-caveats"))
    assert lines(client.set("page", "compare"), "compare-a") == [within, len(mesh.edges) - within]
    assert lines(client.set("map.layers.evidence", False)) == [len(mesh.edges), 0]


@pytest.mark.parametrize("measure", ["auto", "spearman"])
def test_a_map_of_nothing_says_so_everywhere(opened, measure):
    data = dataset(null_table("smoothed topics", 500, 15, 0))
    client = opened(data).set("map.settings.measure", measure)
    found = ud.insights(data, measure=measure)
    exported = client.ask("export.picture", kind="svg").text
    for text in (
        client.panel("map-caveats"),
        found,
        exported,
        ud.map_figure(data).layout.title.text,
    ):
        assert "No edge is established, so this arrangement may be chance" in str(text)
    found = found.to_dict()
    assert found["established"] == found["clusters"] == found["apart"] == []
    [closest] = (each for each in found["answers"] if each["kind"] == "correlated")
    assert closest["sentence"].endswith("This is not established, and may be chance.")


def test_labels_that_no_shown_item_has_are_left_off_and_can_come_back(opened):
    values = ANIMALS.values.copy()
    values[:150, 6:] = 0
    client = opened(ud.load(values, labels=ANIMALS.labels))
    client.send("select", clause={"kind": "items", "rows": list(range(150))}).send("only.selected")
    assert on_map(client) == set(ANIMALS.labels[:6])
    assert "3 labels that no item has are left off" in str(client.panel("map-caveats"))
    assert "left off" in str(client.set("page", "compare").panel("compare-scores"))
    assert on_map(client.set("page", "map").set("map.absent", True)) == set(ANIMALS.labels)
    for panel in ("highlights", "clusters", "pairs", "standing", "given"):
        said = str(client.panel(f"findings-{panel}"))
        assert not any(f"'{label}'" in said.replace("\\", "") for label in ANIMALS.labels[6:])
    client.set("map.absent", False).send("map.lay_out").send("only.all")
    assert on_map(client) == set(ANIMALS.labels)


def test_too_few_labels_for_a_triangle_are_filled_up(opened):
    assert len(on_map(opened(dataset(np.eye(6)[[1, 4, 4]])))) == 3


def test_findings_are_about_the_labels_on_the_map(opened):
    client = opened(ANIMALS).send("map.lay_out", labels=ANIMALS.labels[3:])
    report = report_of(MapResults(client.context))
    assert {each.labels[0] // 3 for each in report.cluster_findings} == {1, 2}
    said = str([client.panel(f"findings-{panel}") for panel in ("highlights", "standing", "given")])
    assert not any(f"'{label}'" in said.replace("\\", "") for label in ANIMALS.labels[:3])


def test_an_arrays_columns_are_drawn_and_spoken_of_from_0(tmp_path):
    classes = ANIMALS.values.argmax(axis=1)
    np.savetxt(tmp_path / "plain.csv", ANIMALS.values, delimiter=",")
    for source in (ANIMALS.values, tmp_path / "plain.csv"):
        data = ud.load(source, metadata=pd.DataFrame({"y": classes, "from 1": classes + 1}))
        assert data.labels == tuple("123456789")
        assert [each.text for each in ud.map_figure(data).layout.annotations].count("[0]") == 1
        assert any("[0] is '1'" in sentence for sentence in data.assumptions)
        assert not mistaken(data, "y").any() and not mistaken(data, "from 1").any()
    [given] = (
        a for a in ud.insights(data, given="[3]").to_dict()["answers"] if a["kind"] == "given"
    )
    assert (given["labels"][0], given["sentence"][:11]) == ("4", "Given '[3]'")
    assert ud.load(ANIMALS.values, labels="2..4").display == ("[1]", "[2]", "[3]")
    assert ud.load(ANIMALS.values, labels=ANIMALS.labels).display == ANIMALS.labels
    numbered = ud.load(ANIMALS.values, labels=range(9))
    assert by_name(data, numbered, numbers=True) == {at: at for at in range(9)}


def test_few_whole_numbers_are_categories_until_the_user_says_otherwise(opened):
    grades = pd.Series(np.arange(400) % 12, dtype=float).where(np.arange(400) > 5)
    data = ud.load(
        ANIMALS.values, metadata=pd.DataFrame({"grade": grades, "year": np.arange(400) % 30})
    )
    client = opened(data).set("map.layers", {"items": True, "colour_by": "grade"})
    client.set("radviz.paint", ["metadata", "grade"]).set(
        "gbc.paint", {"colour": "metadata", "column": "grade"}
    )
    client.set("gbc.settings.method", "plain").set("compare.mode", "groups")

    def keys():
        for page in ("map", "radviz", "gbc"):
            legends = client.set("page", page).finish().panel(page)["legends"]
            yield next(legend for legend in legends if legend.title.startswith("grade"))

    for key in keys():
        assert key.ticks == (*map(str, range(12)), "missing")
        assert len(set(key.colours)) == 13
    assert client.set("page", "compare").view["compare"]["groups"]["split"]["a"]["value"]
    split = client.send("column.kind", column="grade", to="number").view["compare"]["groups"][
        "split"
    ]
    assert split["a"] == {"value": None, "low": None, "high": grades.quantile(1 / 3, "nearest")}
    assert all(key.is_ramp for key in keys())
    client.send("column.kind", column="year", to="category").set("map.layers.colour_by", "year")
    assert any("other" in key.ticks for key in client.set("page", "map").panel("map")["legends"])
