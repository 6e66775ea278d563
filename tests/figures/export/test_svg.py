"""The SVG holds the same shapes as the Plotly figure, as vectors, and text as text."""

from itertools import combinations

import numpy as np
import pandas as pd
import pytest
from plotly.colors import hex_to_rgb

import untangle_dash as ud
from tests.figures.export.reading import AWKWARD, Picture, placing
from untangle_dash.analysis.engine import Engine
from untangle_dash.cli.export.radial import radial_sheet
from untangle_dash.cli.export.wish import Wish
from untangle_dash.figures.export.map import map_sheet
from untangle_dash.figures.export.svg import svg_of
from untangle_dash.figures.map.layers import Layers
from untangle_dash.figures.theme import THEMES

LIGHT = THEMES["light"]


def dataset(labels, items=60):
    values = np.random.default_rng(1).dirichlet([0.6] * len(labels), items)
    kinds = pd.DataFrame({"<kind>": np.array(["x&y", "z"])[np.arange(items) % 2]})
    return ud.Dataset.build(values, labels, metadata=kinds)


DATA = dataset(list("abcdefg"))


def scene_of(data):
    return Engine(data).scene(ud.layout(data, method="single").mesh(data), "spearman")


COLOURED = {"dominance": "local", "edge_colours": True, "corners": True}


def drawn(scene, layers=None, **options):
    sheet = map_sheet(scene, Layers(**COLOURED | (layers or {})), LIGHT, **options)
    return Picture(svg_of(sheet, "title").markup)


def xy(trace):
    return np.column_stack([trace["x"], trace["y"]])


@pytest.fixture(scope="module")
def scene():
    return scene_of(DATA)


@pytest.mark.parametrize(("layer", "corners"), [("Heatmap", 3), ("Edges", 2)])
def test_each_shape_has_the_figures_place_and_colour(scene, layer, corners):
    picture = drawn(scene, {"detail": "medium"})
    to_pixels = placing(scene.mesh.positions, picture.dots("labels"))
    figure = ud.map_figure(DATA, ud.layout(DATA, method="single"), detail="medium", corners=True)
    expected = [
        (to_pixels(shape[:corners]), trace.fillcolor or trace.line.color)
        for trace in figure.data
        if trace.name == layer and trace.hoverinfo == "skip"
        for shape in xy(trace).reshape(-1, corners + 1, 2)
    ]
    found = picture.shapes(layer.lower())
    assert len(found) == len(expected) > 10
    for (shape, path), (wanted, colour) in zip(found, expected, strict=True):
        np.testing.assert_allclose(shape, wanted, atol=0.03)
        assert path.get("stroke", path.get("fill")) == colour


def test_each_name_stands_just_above_or_below_its_label(scene):
    picture = drawn(scene)
    for vertex, dot in enumerate(picture.dots("labels")):
        offset = picture.names[scene.name(vertex)] - dot
        assert offset[0] == pytest.approx(0, abs=0.02)
        assert 8 < abs(offset[1]) < 16


def test_legends_are_there_and_layer_switches_are_not(scene):
    picture = drawn(scene)
    titles = {"Items in a cell", "Edge: Spearman correlation", "Label: local dominance"}
    assert titles | {f"{scene.heatmap.cells(3).max():.0f}"} <= set(picture.keys)
    assert not {"Heatmap", "Triangles", "Edges"} & set(picture.keys)
    ramp = picture.root.find(".//linearGradient")
    assert tuple(stop.get("stop-color") for stop in ramp) == LIGHT.density


def test_items_are_circles_in_their_legends_colours(scene):
    picture = drawn(scene, {"items": True, "colour_by": "<kind>"})
    to_pixels = placing(scene.mesh.positions, picture.dots("labels"))
    dots, circles = picture.dots("items"), picture.layer("items", "circle")
    swatches = [each.get("fill") for each in picture.root.findall(".//g[@id='legends']//circle")]
    assert {"<kind>", "x&y", "z"} <= set(picture.keys)
    held = DATA.values[:, scene.mesh.triples[0]].max(axis=1)
    for row in np.flatnonzero(held > DATA.values.max(axis=1) / 2)[:6]:
        weights = DATA.values[row, scene.mesh.triples[0]]
        place = to_pixels(weights / weights.sum() @ scene.mesh.corners[0])
        misses = np.linalg.norm(dots - place, axis=1)
        assert misses.min() < 0.05
        assert circles[misses.argmin()].get("fill") == swatches[row % 2]
    assert not {"image", "script", "foreignObject"} & {each.tag for each in picture.root.iter()}


def test_a_crowd_of_items_is_drawn_smaller_than_a_few(scene):
    def radius(scene):
        circles = drawn(scene, {"items": True}).layer("items", "circle")
        return max(float(circle.get("r")) for circle in circles)

    assert radius(scene_of(dataset(list("abcdefg"), 8000))) < 0.6 * radius(scene)


def test_users_text_stays_text_even_with_characters_that_xml_forbids():
    sheet = map_sheet(scene_of(dataset(AWKWARD)), Layers(), LIGHT).noted("<i>" + "long " * 300)
    picture = Picture(svg_of(sheet, "<a>&\0").markup)
    assert {name.replace(" ", "") for name in picture.names} == {
        name.replace(" ", "").replace("\x07", "�") for name in AWKWARD
    }
    assert picture.root.find("title").text == "<a>&�"
    assert " ".join(picture.keys).count("long") == 300
    assert max(map(len, picture.keys)) < 160


def test_the_picture_grows_until_all_names_fit_or_says_how_many_do_not():
    wide = scene_of(dataset([f"Long name {number}" for number in range(70)]))
    assert len(drawn(wide).names) == 70
    narrow = drawn(wide, width=400)
    assert abs(float(narrow.root.get("width")) - 400) < 40
    assert f"{70 - len(narrow.names)} names left out, for lack of room." in narrow.keys
    for a, b in combinations(narrow.names.values(), 2):
        assert abs(a[0] - b[0]) > 40 or abs(a[1] - b[1]) >= 22


def test_a_zoom_crops_the_picture_and_leaves_out_what_is_beyond(scene):
    x, y = scene.mesh.positions[0]
    whole = drawn(scene, depth=3)
    part = drawn(scene, depth=3, box=(x - 0.5, x + 0.5, y - 0.3, y + 0.3))
    assert list(part.names) == [scene.name(0)]
    assert 0 < len(part.shapes("heatmap")) < len(whole.shapes("heatmap")) / 2
    assert part.root.find("g/g").get("clip-path") == "url(#window)"
    for box in [(-50, 50, -50, 50), (1, 1, 0, 0)]:
        assert len(drawn(scene, box=box).names) == 7
    assert not drawn(scene, box=(90, 91, 90, 91)).shapes("triangles")


def test_the_relief_raises_a_cell_by_its_shade_and_paints_near_cells_last():
    data = ud.Dataset.build(np.array([[1, 0, 0]] * 16 + [[0, 1, 0]] * 4 + [[0, 0, 1]]), list("abc"))
    picture = drawn(scene_of(data), {"relief": True, "detail": "rough"})
    walls = [(s, path) for s, path in picture.shapes("heatmap") if len(s) == 4]
    heights = np.unique([round(wall[0, 1] - wall[3, 1], 1) for wall, _ in walls])
    np.testing.assert_allclose(heights / heights.max(), [1 / 4, 1 / 2, 1], atol=0.01)
    feet = [wall[:2, 1].max() for wall, _ in walls]
    assert (np.diff(feet) > -0.02).all()
    assert feet[0] < feet[-1]
    _, path = max(walls, key=lambda each: each[0][0, 1] - each[0][3, 1])
    assert sum(hex_to_rgb(path.get("fill"))) < sum(hex_to_rgb(LIGHT.density[-1]))
    assert set(picture.names) == set("abc")
    assert not any("Drag" in key for key in picture.keys)


@pytest.mark.parametrize("view", ["radviz", "gbc"])
def test_a_radial_sheet_keeps_its_points_names_legend_and_theme(view):
    wish = Wish(view, "svg", {"colour_by": "<kind>", "arrange": "spread"})
    sheet = radial_sheet(wish, dataset(AWKWARD[:4]), THEMES["dark"])
    picture = Picture(svg_of(sheet, "").markup)
    traces = {trace["name"]: trace for trace in sheet.drawing.traces}
    to_pixels = placing(xy(traces["Items"]), picture.dots("items"))
    anchors, middle = picture.dots("anchors"), to_pixels([0, 0])
    np.testing.assert_allclose(anchors, to_pixels(xy(traces["Anchors"])), atol=0.3)
    assert picture.paper == THEMES["dark"].paper
    assert picture.keys[:3] == ["<kind>", "x&y", "z"]
    assert set(picture.names) == set(AWKWARD[:4])
    for text in picture.root.findall(".//g[@id='names']/text"):
        angle, *pivot = map(float, text.get("transform", "rotate(0 0 0)")[7:-1].split())
        offset = complex(*picture.names["".join(text.itertext())] - pivot)
        place = complex(*pivot) + offset * np.exp(1j * np.radians(angle)) - complex(*middle)
        beyond = place / ((anchors - middle) @ [1, 1j])
        assert ((np.abs(np.angle(beyond)) < 0.1) & (np.abs(beyond) > 1.05)).any()
