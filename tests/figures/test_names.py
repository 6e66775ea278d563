from itertools import combinations

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from untangle_dash.figures.names import LINE_HEIGHT, place_names, shorten, text_width
from untangle_dash.trimap import lattice

names = st.text("iWm _:語", max_size=40)
on_lattice = st.lists(
    st.tuples(st.integers(-3, 3), st.integers(-3, 3)), min_size=2, max_size=20, unique=True
).map(lattice.positions)
anywhere = st.lists(st.tuples(*[st.floats(-2, 2)] * 2), min_size=2, max_size=12).map(np.array)


def overlapping(placed, points, scale):
    shown = [
        (scale * x, scale * y + name.rise, name.width, LINE_HEIGHT * len(name.lines))
        for name, (x, y) in zip(placed, points, strict=True)
        if name.from_scale <= scale
    ]
    return [
        (a, b)
        for a, b in combinations(shown, 2)
        if abs(a[0] - b[0]) < (a[2] + b[2]) / 2 and abs(a[1] - b[1]) < (a[3] + b[3]) / 2
    ]


@given(on_lattice | anywhere, st.data())
def test_names_never_overlap_at_any_scale(points, data):
    texts = data.draw(st.lists(names, min_size=len(points), max_size=len(points)))
    placed = place_names(texts, points, np.arange(len(points)) % 5)
    appearances = [name.from_scale for name in placed if np.isfinite(name.from_scale)]
    for scale in [*np.geomspace(0.1, 1000, 40), *appearances]:
        assert not overlapping(placed, points, scale)


def test_the_strongest_name_always_shows_and_zooming_brings_the_rest():
    points = lattice.positions([(q, r) for q in range(6) for r in range(6)])
    strengths = np.random.default_rng(0).random(36)
    placed = place_names([f"a rather long name {n}" for n in range(36)], points, strengths)
    scales = np.array([name.from_scale for name in placed])
    assert scales[strengths.argmax()] == 0
    assert (scales <= 10).sum() < (scales <= 40).sum() < (scales <= 90).sum() == 36


@pytest.mark.parametrize(
    ("name", "lines"),
    [
        ("CVPR", ("CVPR",)),
        ("war peace treaty", ("war peace treaty",)),
        ("prediction.score.Monocytes_CD14", ("prediction.sc", "…nocytes_CD14")),
        ("", ("",)),
    ],
)
def test_a_long_name_keeps_its_start_and_its_end(name, lines):
    assert shorten(name) == lines


@given(st.text(max_size=80))
def test_any_name_fits_two_short_lines(name):
    lines = shorten(name)
    assert 1 <= len(lines) <= 2
    assert max(map(len, lines)) <= 16


def test_wide_letters_take_more_room():
    assert text_width("iii") < text_width("aaa") < text_width("AAA") < text_width("語語語")
