import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from untangle_dash.figures import radial, spokes
from untangle_dash.figures.drawing import Drawing
from untangle_dash.figures.names import LINE_HEIGHT
from untangle_dash.figures.standalone import Size, standalone
from untangle_dash.figures.theme import THEMES
from untangle_dash.radial.anchors import TURN, arcs

crowded = st.one_of(st.floats(-7, 7), st.sampled_from([0, 0.01, 3, TURN - 0.01]))


def named(angles, radius=250, strengths=None):
    strengths = np.ones(len(angles)) if strengths is None else strengths
    return spokes.outward_names(["name"] * len(angles), np.array(angles), strengths, radius)


@given(st.lists(crowded, min_size=2, max_size=80), st.floats(10, 300))
def test_names_never_overlap(angles, radius):
    apart = arcs(np.array([name.angle for name in named(angles, radius)]))
    np.fill_diagonal(apart, np.pi)
    assert 2 * (radius + spokes.NAME_GAP) * np.tan(apart.min() / 2) >= LINE_HEIGHT


def test_names_with_room_stay_at_their_anchors():
    np.testing.assert_allclose([name.angle for name in named([5, 1, 3])], [5, 1, 3])


def test_aligned_names_fan_out_round_their_anchors():
    low, middle, high, alone = (name.angle for name in named([1, 1, 1, 4]))
    np.testing.assert_allclose([middle, (low + high) / 2, alone], [1, 1, 4])
    assert 0 < high - low < 0.15


def test_of_a_thousand_names_the_strongest_stay_near_their_anchors():
    angles, strengths = np.arange(1000) * TURN / 1000, np.random.default_rng(0).random(1000)
    names = named(angles, strengths=strengths)
    assert 100 < len(names) < 130
    assert set(np.argsort(-strengths)[:4]) <= {name.anchor for name in names}
    assert all(arcs(np.array([name.angle, angles[name.anchor]])).max() < 0.25 for name in names)


def test_names_run_outward_upright_and_as_text():
    angles = np.arange(12) * TURN / 12 + 0.1
    names = spokes.outward_names(["<b>"] * 12, angles, np.ones(12), 250)
    drawing = Drawing([], (-1, 1, -1, 1), THEMES["light"], texts=[n.written(1) for n in names])
    for angle, note in zip(
        angles, standalone(drawing, Size.of(500, 500)).layout.annotations, strict=True
    ):
        assert abs(note["textangle"]) <= 90
        assert abs(np.sin(angle + np.radians(note["textangle"]))) < 1e-9
        assert note["x"] * note["xshift"] + note["y"] * note["yshift"] > spokes.NAME_GAP
        assert note["text"] == "&lt;b&gt;"


def test_a_long_name_keeps_both_ends():
    assert spokes.one_line("a very long name\nof topic 17") == "a very long…pic 17"


def test_a_crowd_is_darker_than_a_stray_point():
    points = np.vstack([np.full((50, 2), 0.5), [[-0.5, 0]]])
    colouring = radial.colour_by_density(points, THEMES["light"])
    assert colouring.codes[[0, -1]].tolist() == [len(colouring.palette) - 1, 0]
