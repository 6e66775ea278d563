from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from untangle_dash.figures.drawing import Drawing
from untangle_dash.figures.findings.outlines import loops_around, with_outlines
from untangle_dash.figures.marks import Text
from untangle_dash.figures.names import place_names, text_width
from untangle_dash.figures.theme import THEMES
from untangle_dash.trimap import lattice
from untangle_dash.trimap.findings.clusters import NO_CLUSTER
from untangle_dash.trimap.mesh import Mesh

BLANK = Drawing([], (0, 1, 0, 1), THEMES["light"])
GRID = [(q, r) for q in range(5) for r in range(5)]


def winding(loop, point):
    turn = (loop - point) @ (1, 1j)
    return np.angle(np.roll(turn, -1) / turn).sum() / (2 * np.pi)


@given(st.sets(st.sampled_from(GRID)))
def test_the_loops_enclose_the_slots_of_the_cluster_and_no_other(slots):
    loops = list(loops_around(slots, 0.46))
    for slot in GRID:
        turns = sum(winding(loop, lattice.positions(slot)) for loop in loops)
        assert round(turns) == (slot in slots)


def test_each_piece_bears_its_number_and_a_hole_bears_none():
    ring = dict(zip(lattice.STEPS, range(6), strict=True))
    mesh = Mesh.of(ring | {(0, 0): 6, (5, 0): 7, (9, 0): 8})
    numbers = np.array([0] * 6 + [NO_CLUSTER, 1, 1])
    drawing = with_outlines(BLANK, mesh, numbers)
    assert [tag.lines[0] for tag in drawing.texts] == ["#1", "#2", "#2"]
    assert np.allclose([tag.x for tag in drawing.texts[1:]], [5, 9], atol=0.5)
    assert np.isnan(drawing.traces[0]["x"][:-1]).sum() == 4


@pytest.mark.parametrize("seed", range(3))
def test_a_number_that_is_shown_covers_no_name_and_no_other_number(seed):
    random = np.random.default_rng(seed)
    mesh = Mesh(np.arange(25), np.array(GRID))
    words = ["m" * size for size in random.integers(1, 30, 25)]
    names = [
        Text(x, y, name.lines, dy=-name.rise, width=name.width)
        for name, (x, y) in zip(
            place_names(words, mesh.positions, np.ones(25)), mesh.positions, strict=True
        )
    ]
    texts = with_outlines(replace(BLANK, texts=names), mesh, random.integers(0, 4, 25)).texts
    sizes = np.array([(max(map(text_width, t.lines)), 11 * len(t.lines)) for t in texts])
    assert len(texts) > 28
    for at, tag in enumerate(texts[25:], 25):
        for scale in tag.from_scale * np.array([1, 1.2, 2, 5]):
            middles = np.array([(t.x * scale, t.y * scale - t.dy) for t in texts])
            clear = abs(middles[:at] - middles[at]) >= (sizes[:at] + sizes[at]) / 2
            assert clear.any(axis=1).all()


def test_no_clusters_draw_nothing():
    mesh = Mesh.of({(0, 0): 0})
    assert with_outlines(BLANK, mesh, np.array([NO_CLUSTER])) is BLANK
