import numpy as np
import pandas as pd
import pytest

import untangle_dash as ud
from tests.radial.radviz import twins
from untangle_dash.figures import spokes
from untangle_dash.figures.radviz import items

DATA = twins.tasks([3, 2], items=60, empty=0.3)


def figure_of(data=DATA, **options):
    return ud.radviz_figure(data, arrange="spread", **options)


def markers(figure, name):
    return next(figure.select_traces({"name": name, "mode": "markers"}))


def texts(figure):
    return [note.text for note in figure.layout.annotations]


def test_items_are_where_the_drawn_anchors_pull_them():
    figure = figure_of(sigmoid=(10, -0.8), align=["a1", "b0"])
    anchors, points = (markers(figure, name) for name in ("Anchors", "Items"))
    places = anchors.x + 1j * anchors.y
    expected = [
        twins.position(item, DATA.blocks, np.angle(places), 10, -0.8)
        for item in DATA.values[DATA.active]
    ]
    np.testing.assert_allclose(points.x + 1j * points.y, expected, atol=1e-6)
    assert 1 < abs(places[0]) < abs(places[3])
    assert np.angle(places[1]) == pytest.approx(np.angle(places[3]))
    assert texts(figure)[:5] == ["a0", "a1", "a2", "b0", "b1"]
    assert f"{len(DATA) - len(DATA.active)} items with nothing" in texts(figure)[-1]
    assert "R-precision" in texts(figure)[-1]
    assert "Sigmoid s = 10, t = −0.8" in texts(figure)[-1]


def test_an_item_has_the_colour_of_its_top_labels_anchor():
    data = twins.tasks([4, 2], items=40)
    figure = figure_of(data)
    marker = markers(figure, "Items").marker
    anchors = markers(figure, "Anchors").marker.color
    assert [marker.colorscale[code][1] for code in marker.color] == [
        anchors[top] for top in data.values[:, :4].argmax(axis=1)
    ]
    assert [key.name for key in figure.data[-4:]] == texts(figure)[:4] == ["a0", "a1", "a2", "a3"]


def test_metadata_and_density_colours_have_legends():
    kinds = pd.DataFrame({"kind": ["odd", "even", "odd"]})
    data = ud.Dataset.build(np.eye(3), [*"xyz"], metadata=kinds)
    figure = figure_of(data, colour_by="kind")
    assert markers(figure, "Items").marker.color.tolist() == [1, 0, 1]
    assert [trace.name for trace in figure.data[-2:]] == ["even", "odd"]
    assert "nearby" in figure_of(data, colour="density").data[-1].marker.colorbar.title.text


def test_a_tooltip_tells_the_springs_and_keeps_names_as_text():
    data = ud.Dataset.build(np.array([[0.1, 0.3, 0]]), ["<i>x", "y", "z"], ids=["<a>"])
    assert markers(figure_of(data), "Items").hovertext[0].split("<br>") == [
        "<b>Item &lt;a&gt;</b>",
        "y: 75% of the pull (value 0.3)",
        "&lt;i&gt;x: 25% of the pull (value 0.1)",
    ]


def test_a_sample_is_said(monkeypatch):
    monkeypatch.setattr(items, "MOST_POINTS", 20)
    figure = figure_of(twins.tasks([3], 50))
    assert len(markers(figure, "Items").x) == 20
    assert "a sample of 20 of 50 items" in texts(figure)[-1]


def test_a_name_that_two_groups_share_is_drawn_whole():
    frame = pd.DataFrame(np.eye(4), columns=["x:yes", "x:no", "y:yes", "y:never"])
    assert texts(figure_of(frame))[:4] == ["x:yes", "no", "y:yes", "never"]


def test_long_names_fit_inside_the_figure():
    figure = figure_of(ud.Dataset.build(np.eye(3), ["W" * 40, "y", "z"]))
    low, high = figure.layout.yaxis.range
    scale = (figure.layout.height - figure.layout.margin.t - figure.layout.margin.b) / (high - low)
    ring = np.hypot(*(getattr(markers(figure, "Anchors"), axis)[0] for axis in "xy"))
    assert (high - ring) * scale >= spokes.name_room(["W" * 40]) - 1


@pytest.mark.parametrize("colour", ["label", "density"])
def test_rings_without_items_give_an_empty_picture_that_says_so(colour):
    data = ud.Dataset.build(np.eye(3)[:1], [*"xyz"])
    figure = figure_of(data, groups={"mine": ["y", "z"]}, colour=colour)
    assert texts(figure)[-1].endswith("1 item with nothing on these labels: not drawn.")


@pytest.mark.parametrize(
    "options",
    [{"colour_by": "kind"}, {"colour": "red"}, {"theme": "blue"}, {"seed": -1}, {"width": 20}],
)
def test_wrong_options_are_refused(options):
    with pytest.raises(ud.InputError, match=str(*options.values())):
        figure_of(**options)
