import numpy as np
import pandas as pd
import pytest
from scipy.spatial.distance import cdist

from tests.figures.export.reading import Picture
from tests.radial.gbc import twin
from tests.radial.gbc.tables import dataset, laid_out, measurements
from tests.web.client import PANELS, Client
from untangle_dash.actions.gbc.results import GbcResults
from untangle_dash.analysis import gbc as layouts
from untangle_dash.storage.cache import MemoryCache
from untangle_dash.storage.workspace import Workspace
from untangle_dash.web.exports.radial import radial_sheet
from untangle_dash.web.pages import gbc

RAW = abs(measurements())
VALUES = twin.min_max(RAW)
RIGHT = [(0, -2), (2, -2), (2, 2), (0, 2)]
UPPER = [(-2, -0.1), (2, -0.1), (2, 2), (-2, 2)]


@pytest.fixture
def opened(tmp_path):
    def opened(raw=RAW, method="plain", **more):
        # Not `columns`: the page must scale the values as written by itself.
        data = dataset(raw, **{"scale": "rows"} | more)
        client = Client(Workspace(tmp_path, [data], cache=MemoryCache()), page="gbc")
        return client.set("gbc.settings.method", method)

    return opened


def drawn(client):
    data = client.panel("gbc")["data"]
    return data["items"]["rows"], np.array(data["anchors"]["angles"]), data["items"]["xy"]


def selected(client):
    return client.context.selected.tolist()


def test_a_lasso_holds_the_datasets_rows_whatever_changes_afterwards(opened):
    client = opened(flawed=np.arange(60) == 3)
    kept = np.delete(np.arange(60), 3)
    expected = kept[laid_out(RAW[kept], method="plain").points[:, 0] > 0].tolist()
    assert selected(client.send("gbc.region", polygon=RIGHT)) == expected
    assert "1 item with a cell that is no number: left out." in client.panel("gbc")["notes"]
    client.set("gbc.settings.method", "dif").send("gbc.anchor", label="v0", degrees=170)
    assert selected(client.set("page", "map")) == expected


def test_refinements_nest_and_go_back(opened):
    client = opened().send("gbc.anchor", label="v1", degrees=45)
    whole = drawn(client)
    rows = selected(client.send("gbc.region", polygon=RIGHT))
    client.send("gbc.refine.items")
    some = drawn(client)
    assert some[0].tolist() == rows
    np.testing.assert_allclose(some[2], laid_out(RAW[rows], method="plain").points)
    client.send("gbc.refine.variables", polygon=UPPER)
    np.testing.assert_allclose(drawn(client)[2], laid_out(RAW[rows, :4], method="plain").points)
    client.send("gbc.refine.arc", first="v3", last="v1")
    assert client.view["gbc"]["variables"] == ["v0", "v1", "v3"]
    np.testing.assert_equal(drawn(client.send("gbc.back").send("gbc.back")), some)
    np.testing.assert_equal(drawn(client.send("gbc.back")), whole)
    assert selected(client) == rows


def test_the_way_back_survives_another_pages_choice_of_items(opened):
    client = opened().send("gbc.region", polygon=RIGHT).send("gbc.refine.items")
    client.send("gbc.refine.arc", first="v0", last="v2").send("only.all").send("gbc.back")
    rows, angles, _ = drawn(client)
    assert (len(rows), len(angles)) == (60, 6)


@pytest.mark.parametrize(
    ("kind", "fields", "message"),
    [
        ("gbc.refine.arc", {"first": "v0", "last": "v1"}, "at least three variables"),
        ("gbc.refine.arc", {"first": "v0", "last": "v5"}, "all the variables already"),
        ("gbc.refine.variables", {"polygon": [(0, 0), (0.1, 0), (0, 0.1)]}, "no anchors there"),
        ("gbc.refine.items", {}, "Select some items first"),
        ("gbc.move", {"angles": [0, 1]}, "6 finite numbers"),
        ("gbc.anchor", {"label": "v9", "degrees": 0}, "not in this layout"),
        ("gbc.strength", {"label": "v0", "strength": -1}, "Only a magnet can repel"),
        ("gbc.columns", {"low": 1.1, "high": 1.2}, "no items there"),
        ("set", {"path": "gbc.settings.weights", "value": [0, 0, 0]}, "must be above 0"),
    ],
)
def test_refusals_say_why_and_lose_nothing(opened, kind, fields, message):
    client = opened()
    before = client.view
    assert message in client.attempt(kind, **fields)[0]
    assert client.view == before


def test_a_strength_moves_the_items_and_the_drag_preview_is_the_result(opened):
    client = (
        opened().set("gbc.settings.family", "gravi").send("gbc.strength", label="v2", strength=3)
    )
    _, angles, points = drawn(client)
    expected = laid_out(RAW, method="plain", family="gravi", strengths=[("v2", 3)])
    np.testing.assert_allclose(points, expected.points)
    pulls = gbc.canvas.pull(client.context, gbc.canvas.Grip(first=2, last=2)).items
    moved = drawn(client.send("gbc.move", angles=(angles + np.pi * np.eye(6)[2]).tolist()))[2]
    np.testing.assert_allclose(moved, points - 2 * pulls, atol=1e-8)


def test_the_heatmaps_show_the_true_distances_and_the_errors(opened):
    client = opened(method="dif")
    results, (_, angles, points) = GbcResults(client.context), drawn(client)
    items, variables = results.rows.items, np.argsort(angles)
    assert (np.diff(results.rows.clusters) >= 0).all()
    values = VALUES[np.ix_(items, variables)]
    shown, due = twin.dv_lengths(VALUES, angles, points)
    errors = abs(shown - due)[np.ix_(items, variables)]
    blocks = [cdist(values, values), 1 - values, 1 - values.T, 1 - np.corrcoef(values.T), errors.T]
    traces = client.panel("gbc-distances")["traces"] + client.panel("gbc-errors")["traces"][:1]
    for trace, block in zip(traces, blocks, strict=True):
        np.testing.assert_allclose(trace["z"] / 255, block / block.max(), atol=0.003)
    means = [text.lines[0] for text in client.panel("gbc-errors")["texts"] if text.dx == 3]
    assert means[:6] == [f"{mean:.2f}" for mean in errors.mean(axis=0)]
    tip = client.ask("gbc.distance", x=0.001, y=-0.999, scale=1).json["tip"]
    assert float(tip["rows"][0][1]) == pytest.approx(blocks[0][0, -1], rel=0.01)
    assert selected(client.send("gbc.columns", low=-1, high=0.16)) == sorted(items[:10])


def test_a_hovered_item_shows_its_error_polygon(opened):
    client = opened()
    _, angles, points = drawn(client)
    shown, due = twin.dv_lengths(VALUES, angles, points)
    anchors = np.column_stack([np.cos(angles), np.sin(angles)])
    probe = gbc.canvas.probe(client.context, gbc.canvas.Pointer(x=0, y=0, scale=1, row=7))
    expected = anchors + (points[7] - anchors) * (due[7] / shown[7])[:, None]
    np.testing.assert_allclose(probe.marks["gbc"][0].xy[0], expected)


def test_long_work_shows_a_sample_until_a_job_has_done_it(opened, monkeypatch):
    monkeypatch.setattr(layouts, "_WORK_AT_ONCE", 0)
    monkeypatch.setattr(layouts, "_CELLS_AT_ONCE", 0)
    raw = abs(measurements(1_100, 4))
    client = opened(raw, "i")
    assert "all 1,100 items" in client.view["waiting"]["title"]
    assert len(drawn(client)[0]) == 1_000
    assert "a sample of 1,000 items" in client.panel("gbc")["notes"][0]
    assert "is a sample" in client.attempt("gbc.region", polygon=RIGHT)[0]
    np.testing.assert_allclose(drawn(client.finish())[2], laid_out(raw, method="i").points)
    results = GbcResults(client.context)
    assert results.sampled.errors().vv == results.exact.errors().vv
    assert "On a sample of 1,000" in str(client.panel("gbc-methods"))
    assert "every method" in client.set("gbc.compare_all", True).view["waiting"]["title"]
    table = str(client.finish().panel("gbc-methods"))
    assert "sample" not in table
    assert f"{laid_out(raw, method='f').errors.dd:.3f}" in table
    assert client.send("start").view["waiting"] is None


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    "raw",
    [RAW[:1], np.eye(3)[[0, 0, 1, 2]], RAW[:, :1] * [1, 2, 3], abs(measurements(30, 210))],
    ids=["one item", "on anchors", "all alike", "many variables"],
)
def test_every_display_draws_awkward_tables(opened, raw):
    client = opened(raw, "d", metadata=pd.DataFrame({"n": range(len(raw))}))
    client.set("gbc.settings.iterations", 1).set("gbc.signed", True).set("gbc.tab", "data")
    for colour in ("metadata", "error", "distance", "variable_error", "cluster"):
        legends = client.set("gbc.paint.colour", colour).panel("gbc")["legends"]
        assert sum(not legend.sizes for legend in legends) == 1
    assert all(client.panel(name) for name in PANELS if name.startswith("gbc"))
    for query in ("gbc.probe", "gbc.distance", "gbc.error"):
        assert client.ask(query, x=0.5, y=-0.5, scale=1, row=0).json["tip"]
    for panel in ("errors", "distances"):
        names = Picture(client.ask("export.picture", kind="svg", panel=panel).data).names
        assert len(set(names) & set(client.context.data.labels)) == min(raw.shape[1], 200)
    items = radial_sheet(client.set("gbc.counted", False).context, False, None).drawing.traces[-1]
    np.testing.assert_allclose(items["x"], drawn(client)[2][:, 0], atol=1e-6)


def test_a_selection_dims_the_other_parallel_lines(opened):
    client = opened()
    *coloured, _ = client.panel("gbc-lines")["marks"]
    grey, _ = client.send("gbc.region", polygon=RIGHT).panel("gbc-lines")["marks"]
    chosen = client.panel("gbc-lines-selected")["gbc-lines"][0]
    assert (len(coloured), grey.colour, len(grey.xy)) == (3, "muted", len(RAW))
    assert grey.opacity < min(coloured[0].opacity, chosen.opacity) / 2
