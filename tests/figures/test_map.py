"""What `map_figure` draws: its coordinates, colours and texts."""

import numpy as np
import pandas as pd
import pytest
from plotly.colors import hex_to_rgb

import untangle_dash as ud
from untangle_dash.figures.theme import THEMES

LIGHT = THEMES["light"]
# Eight items at the first label's corner, two in the middle and one on the far side.
ROWS = [[1, 0, 0]] * 8 + [[0.3, 0.3, 0.4]] * 2 + [[0, 0.08, 0.02]]
NAMES = ["<b>a", "b&c", "%{x}"]


@pytest.fixture(scope="module")
def data():
    metadata = pd.DataFrame({"kind": ["pure"] * 8 + ["mixed"] * 3})
    return ud.Dataset.build(np.array(ROWS), NAMES, metadata=metadata)


@pytest.fixture(scope="module")
def layout(data):
    return ud.layout(data, method="single")


@pytest.fixture(scope="module")
def corners(layout):
    return np.array([(p.q + p.r / 2, p.r * 3**0.5 / 2) for p in layout.placements])


@pytest.fixture
def draw(data, layout):
    return lambda **options: ud.map_figure(
        data, layout, **{"detail": "rough", "corners": True} | options
    )


def drawn(figure, name):
    return [trace for trace in figure.data if trace.name == name and trace.hoverinfo == "skip"]


def xy(trace):
    return np.column_stack([trace.x, trace.y])


def shapes(trace, points):
    return xy(trace).reshape(-1, points + 1, 2)[:, :points]


def place_on(ramp, colour):
    """Where a colour is on a ramp, from 0 to 1."""
    places, stops = np.linspace(0, 1, 501), np.array([*map(hex_to_rgb, ramp)])
    fine = np.transpose([np.interp(places, np.linspace(0, 1, len(ramp)), c) for c in stops.T])
    misses = np.abs(fine - hex_to_rgb(colour)).max(axis=1)
    assert misses.min() < 2
    return places[misses.argmin()]


def ticks(figure):
    bars = (trace.marker.colorbar for trace in figure.data if trace.type == "scatter")
    return {bar.title.text: bar.ticktext for bar in bars if bar.title.text}


def test_labels_and_their_names_are_on_their_slots(draw, corners):
    figure = draw()
    np.testing.assert_allclose(xy(*drawn(figure, "Labels")), corners)
    names = figure.layout.annotations
    np.testing.assert_allclose([(name.x, name.y) for name in names], corners)
    assert [name.text for name in names] == ["&lt;b&gt;a", "b&amp;c", "%{x}"]
    assert all(name.visible for name in names)


def test_the_whole_map_is_in_view_with_equal_units(draw, corners):
    axes = draw().layout
    for (low, high), values in zip((axes.xaxis.range, axes.yaxis.range), corners.T, strict=True):
        assert low < values.min() < values.max() < high
    assert axes.yaxis.scaleanchor == "x"


@pytest.mark.parametrize("theme", THEMES)
def test_each_cell_with_items_is_shaded_by_the_root_of_its_count(draw, corners, theme):
    figure = draw(theme=theme)
    cells = sorted(
        (place_on(THEMES[theme].density, trace.fillcolor), *shape.mean(axis=0))
        for trace in drawn(figure, "Heatmap")
        for shape in shapes(trace, 3)
    )
    centres = np.array([(1, 4, 1), (2, 2, 2), (4, 1, 1)]) / 6 @ corners
    np.testing.assert_allclose(np.array(cells)[:, 0], np.sqrt([1 / 8, 2 / 8, 1]), atol=0.03)
    np.testing.assert_allclose(np.array(cells)[:, 1:], centres, atol=1e-6)
    assert ticks(figure)["Items in a cell"] == ("0", "2", "8")
    assert figure.layout.paper_bgcolor == THEMES[theme].paper


@pytest.mark.parametrize(("detail", "side"), [("rough", 1 / 2), ("medium", 1 / 4), ("fine", 1 / 8)])
def test_detail_sets_the_size_of_the_cells(draw, detail, side):
    a, b, _ = shapes(drawn(draw(detail=detail), "Heatmap")[0], 3)[0]
    assert np.linalg.norm(a - b) == pytest.approx(side, abs=1e-6)


def test_the_threshold_leaves_faint_items_out(draw):
    assert sum(len(shapes(trace, 3)) for trace in drawn(draw(threshold=0.1), "Heatmap")) == 2


@pytest.mark.parametrize("measure", ["pearson", "kendall"])
def test_edges_are_coloured_by_the_chosen_measure(draw, corners, measure):
    figure, corr = draw(measure=measure), pd.DataFrame(ROWS).corr(measure).to_numpy()
    limit = float(ticks(figure)[f"Edge: {measure.capitalize()} correlation"][-1])
    found = {}
    for trace in drawn(figure, "Edges"):
        for ends in shapes(trace, 2):
            a, b = sorted(np.linalg.norm(corners - end, axis=1).argmin() for end in ends)
            found[a, b] = limit * (2 * place_on(LIGHT.correlation, trace.line.color) - 1)
    assert found == pytest.approx({e: corr[e] for e in [(0, 1), (0, 2), (1, 2)]}, abs=0.08)


def test_labels_are_coloured_by_local_or_global_dominance(draw):
    shares = (np.array(ROWS) / np.sum(ROWS, axis=1, keepdims=True)).mean(axis=0)
    colours = drawn(draw(), "Labels")[0].marker.color
    expected = np.interp(shares, [0, 1 / 3, 1], [0, 0.5, 1])
    assert [place_on(LIGHT.dominance, c) for c in colours] == pytest.approx(expected, abs=0.01)
    colours = drawn(draw(dominance="global"), "Labels")[0].marker.color
    expected = np.sqrt(np.mean(ROWS, axis=0) / np.mean(ROWS, axis=0).max())
    assert [place_on(LIGHT.dominance[2:], c) for c in colours] == pytest.approx(expected, abs=0.01)


def test_items_are_at_their_shares_and_grow_with_their_joint_value(draw, corners):
    (items,) = drawn(draw(colour_by="kind"), "Items")
    shares = np.array(ROWS) / np.sum(ROWS, axis=1, keepdims=True)
    rows = np.array([np.linalg.norm(shares @ corners - at, axis=1).argmin() for at in xy(items)])
    np.testing.assert_allclose(xy(items), shares[rows] @ corners, atol=1e-6)
    assert sorted(rows) == [0] * 8 + [8] * 2 + [10]
    assert rows[items.marker.size.argmin()] == rows[items.marker.opacity.argmin()] == 10
    assert len(set(zip(rows < 8, items.marker.color, strict=True))) == 2
    assert len(set(items.marker.color)) == 2


def test_grid_lines_are_lines_of_equal_share(draw, corners):
    ends = shapes(*drawn(draw(grid=True), "Grid"), 2)
    lift = np.linalg.inv(np.column_stack([corners, np.ones(3)]))
    shares = (np.dstack([ends, np.ones(ends.shape[:2])]) @ lift).round(5)
    lines = {
        (corner, a[corner]) for a, b in shares for corner in range(3) if a[corner] == b[corner]
    }
    assert lines == {(corner, eighth / 8) for corner in range(3) for eighth in range(1, 8)}


@pytest.mark.parametrize("layer", ["labels", "edges", "heatmap", "items", "grid"])
def test_each_layer_switches_on_and_off(draw, layer):
    assert drawn(draw(**{layer: True}), layer.capitalize())
    assert not drawn(draw(**{layer: False}), layer.capitalize())


def test_tooltips_give_the_numbers_and_keep_names_as_text(draw):
    tips = {trace.name: trace.hovertext for trace in draw().data if trace.hoverinfo == "text"}
    assert tips["Labels"][0].startswith("<b>&lt;b&gt;a</b><br>Mean value: 0.782 (rank 1 of 3)")
    assert "10 of 11" in tips["Labels"][0]
    assert tips["Heatmap"][0].startswith("<b>8 items of this triangle's 11</b>")
    assert "&lt;b&gt;a: 50% to 100%" in tips["Heatmap"][0]
    assert len(tips["Edges"]) == 3


def test_the_relief_raises_each_cell_by_its_shade(draw):
    (relief,) = drawn(draw(relief=True), "Heatmap")
    assert relief.type == "mesh3d"
    np.testing.assert_allclose(np.unique(relief.z), np.sqrt([0, 1 / 8, 2 / 8, 1]), atol=1e-6)
