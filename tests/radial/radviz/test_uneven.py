"""The arrangements that space anchors unevenly: `free` and `query`."""

from dataclasses import replace
from itertools import permutations, product

import numpy as np
import pytest

import untangle_dash as ud
from tests.radial.radviz import twins
from untangle_dash.core import threads
from untangle_dash.radial.anchors import TURN, spaced
from untangle_dash.radial.radviz import query_search, search
from untangle_dash.radial.radviz.annealing import LEAST_GAP, respaced
from untangle_dash.radial.radviz.arrange import arrange
from untangle_dash.radial.radviz.rings import rings_of
from untangle_dash.radial.radviz.scene import lay_out
from untangle_dash.radial.radviz.sigmoid import PRESETS
from untangle_dash.radial.radviz.view import Radviz


@pytest.fixture(autouse=True)
def short_search(monkeypatch):
    monkeypatch.setattr(search, "_ROUNDS", [replace(each, moves=40) for each in search._ROUNDS])
    monkeypatch.setattr(query_search, "_HEATS", query_search._HEATS[::4])


def laid_out(data, method, labels=(), **more):
    return lay_out(data, Radviz(rings_of(data), **more), method, labels)


def narrowest(ring):
    """Return the least gap, as a share of an even one."""
    ring = np.sort(ring % TURN)
    return np.diff(ring, append=ring[0] + TURN).min() * len(ring) / TURN


def test_no_run_of_moves_crowds_a_ring():
    circles, rng = (slice(0, 1), slice(1, 3), slice(3, 10)), np.random.default_rng(0)
    angles, met = np.concatenate([spaced(np.arange(size)) for size in (1, 2, 7)]), []
    for _ in range(2_000):
        angles = respaced(circles, angles, rng)
        met.append([narrowest(angles[circle]) for circle in circles])
    assert np.min(met, axis=0) == pytest.approx([1, LEAST_GAP, LEAST_GAP])


def test_free_beats_best_also_on_other_items():
    def votes(seed):
        data = twins.tasks([3, 2, 2], 400, seed)
        return ud.Dataset.build((data.values * 4).round() / 4, data.labels, groups=data.members)

    found = [laid_out(votes(0), how, sigmoid=PRESETS["strong"]) for how in ("free", "best")]
    for data in (votes(0), votes(1)):
        free, best = (replace(scene, data=data).mean_precision for scene in found)
        assert free > best + 0.005


def test_query_beats_every_even_arrangement_also_on_other_items():
    data, rings, query = twins.tasks([4, 3], 300), [range(4), range(4, 7)], (0, 4)
    scene = laid_out(data, "query", ["a0", "b0"])
    assert scene.angles[0] == scene.angles[4]
    assert scene.ranking.r_precision == twins.r_precision(data.values, rings, scene.angles, query)
    even = [
        np.concatenate([spaced(np.array([0, *order])) for order in orders])
        for orders in product(permutations([1, 2, 3]), permutations([1, 2]))
    ]
    for items in (data.values, twins.tasks([4, 3], 300, seed=1).values):
        ours, *others = (twins.r_precision(items, rings, at, query) for at in [scene.angles, *even])
        assert ours > max(others)


@pytest.mark.parametrize("plain", [False, True])
@pytest.mark.parametrize(
    ("sizes", "labels"),
    [
        ([4, 3, 2], ["c1", "a2"]),
        ([1, 1], ["a0", "b0"]),
        ([2], ["a1"]),
        ([1], ["a0"]),
        ([1, 3], ["a0", "b2"]),
    ],
)
def test_query_is_aligned_and_no_worse_than_spread(sizes, labels, plain):
    data = twins.tasks([*sizes, 2], 80, empty=0.2)
    view = Radviz(rings_of(data)[:-1], plain=plain)
    found, spread = (lay_out(data, view, how, labels) for how in ("query", "spread"))
    assert len(set(found.angles[list(found.query)])) == 1
    assert found.ranking.r_precision >= spread.ranking.r_precision
    if not plain:
        assert min(narrowest(found.angles[each]) for each in found.view.circles) > LEAST_GAP - 1e-9


@pytest.mark.parametrize("most_matches", [40, 1_500])
def test_query_gains_when_it_must_leave_items_out(most_matches, monkeypatch):
    monkeypatch.setattr(query_search, "_MOST_MATCHES", most_matches)
    monkeypatch.setattr(query_search, "_MOST_RIVALS", 300)
    data = twins.tasks([6, 5], 6_000)
    found, spread = (laid_out(data, how, ["a0", "b0"]).ranking for how in ("query", "spread"))
    assert found.r_precision > spread.r_precision + 0.1


@pytest.mark.parametrize("method", ["free", "query"])
def test_one_seed_gives_one_result_with_steady_progress(method, monkeypatch):
    data, found = twins.tasks([4, 3], 60), []
    for cores in (1, 3):
        monkeypatch.setattr(threads, "cores", lambda cores=cores: cores)
        view, seen = Radviz(rings_of(data)), []
        found.append(arrange(data.values, view, data.active, method, 5, seen.append, (0, 4)))
        assert seen == sorted(seen)
        assert seen[-1] == pytest.approx(1)
    np.testing.assert_array_equal(*found)


def test_the_figure_is_arranged_for_its_query():
    data = twins.tasks([4, 3], 60)
    asked, spread = (
        ud.radviz_figure(data, arrange=how, align=["a0", "b0"]) for how in ("query", "spread")
    )
    assert asked.to_json() != spread.to_json()


def test_query_reaches_the_papers_r_precision_where_even_anchors_do_not(real_data):
    data = ud.load(real_data / "benchmarks" / "mtfl_faces.csv")
    scene = lay_out(data, Radviz(rings_of(data)[:2]), "query", ["left_profile", "male"])
    assert scene.ranking.r_precision >= 0.5416
