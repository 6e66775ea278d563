import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from untangle_dash.figures.findings.regions import (
    cluster_name,
    cluster_tints,
    loops_around,
    regions_of,
)
from untangle_dash.figures.marks import Text
from untangle_dash.figures.names import place_names, text_width
from untangle_dash.figures.theme import THEMES
from untangle_dash.trimap import lattice
from untangle_dash.trimap.findings.clusters import NO_CLUSTER
from untangle_dash.trimap.mesh import Mesh

LIGHT = THEMES["light"]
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


def test_a_cluster_has_its_ground_a_disc_for_each_label_and_one_name():
    ring = dict(zip(lattice.STEPS, range(6), strict=True))
    mesh = Mesh.of(ring | {(0, 0): 6, (5, 0): 7, (6, 0): 8, (12, 0): 7})
    names = [cluster_name(list("abcdef")), cluster_name(["g", "h"])]
    regions = regions_of(mesh, np.array([0] * 6 + [NO_CLUSTER, 1, 1]), names, [], LIGHT)
    assert [tag.lines for tag in regions.tags] == [("a, b and 4 more",), ("g, h",)]
    assert 4 < regions.tags[1].x < 7
    # The ring has a hole, and the lone copy no ground.
    assert [np.isnan(trace["x"][:-1]).sum() for trace in regions.grounds] == [2, 1]
    assert [np.isnan(trace["x"]).sum() for trace in regions.discs] == [6, 3]


@pytest.mark.parametrize("seed", range(3))
def test_a_name_that_is_shown_covers_no_other(seed):
    random = np.random.default_rng(seed)
    mesh = Mesh(np.arange(25), np.array(GRID))
    words = ["m" * size for size in random.integers(1, 30, 25)]
    names = [
        Text(x, y, name.lines, dy=-name.rise, width=name.width)
        for name, (x, y) in zip(
            place_names(words, mesh.positions, np.ones(25)), mesh.positions, strict=True
        )
    ]
    titles = [cluster_name(words[start:]) for start in range(4)]
    texts = [*names, *regions_of(mesh, random.integers(0, 4, 25), titles, names, LIGHT).tags]
    sizes = np.array([(max(map(text_width, t.lines)), 11 * len(t.lines)) for t in texts])
    assert len(texts) > 28
    for at, tag in enumerate(texts[25:], 25):
        for scale in tag.from_scale * np.array([1, 1.2, 2, 5]):
            middles = np.array([(t.x * scale, t.y * scale - t.dy) for t in texts])
            clear = abs(middles[:at] - middles[at]) >= (sizes[:at] + sizes[at]) / 2
            assert clear.any(axis=1).all()


def test_clusters_side_by_side_differ_in_tint_also_when_tints_run_out():
    mesh = Mesh(np.arange(25), np.array(GRID))
    tints = np.array(cluster_tints(mesh, np.arange(25), LIGHT))
    assert (tints[mesh.pairs[:, 0]] != tints[mesh.pairs[:, 1]]).all()
