from dataclasses import replace
from itertools import permutations

import numpy as np
import pytest
from scipy.spatial.distance import pdist

import untangle_dash as ud
from tests.radial.radviz import twins
from untangle_dash.core import threads
from untangle_dash.radial.anchors import TURN, directions, spaced
from untangle_dash.radial.radviz import search
from untangle_dash.radial.radviz.arrange import arrange
from untangle_dash.radial.radviz.rings import rings_of
from untangle_dash.radial.radviz.scene import Scene, lay_out
from untangle_dash.radial.radviz.sigmoid import PRESETS
from untangle_dash.radial.radviz.view import Radviz


@pytest.fixture
def short_search(monkeypatch):
    monkeypatch.setattr(search, "_ROUNDS", [replace(each, moves=20) for each in search._ROUNDS])


def laid_out(data, method, **more):
    return lay_out(data, Radviz(rings_of(data)), method, **more)


def test_spread_puts_correlated_labels_side_by_side():
    rng = np.random.default_rng(0)
    places = rng.permutation(9)
    values = np.exp(2 * np.cos(rng.uniform(0, TURN, (300, 1)) - TURN * places / 9))
    order = np.argsort(laid_out(ud.Dataset.build(values, [*"abcdefghi"]), "spread").angles)
    assert set(np.diff(places[order]) % 9) in ({1}, {8})


@pytest.mark.parametrize("sizes", [(5, 2), (4, 6), (2, 2, 3), (3, 1, 4)])
def test_no_turn_of_a_ring_spreads_the_anchors_further(sizes):
    scene = laid_out(twins.tasks(sizes, 30), "spread")
    reached = pdist(directions(scene.angles)).sum()
    for circle in scene.view.circles:
        for turn in np.linspace(0, TURN, 97):
            turned = scene.angles.copy()
            turned[circle] += turn
            assert pdist(directions(turned)).sum() <= reached + 1e-3


def test_best_beats_spread_and_keeps_six_rings_evenly_spaced():
    data = twins.tasks([4, 2, 2, 3, 2, 2], 200)
    best = laid_out(data, "best")
    assert best.mean_precision > laid_out(data, "spread").mean_precision + 0.005
    for circle in best.view.circles:
        ring = np.sort(best.angles[circle])
        np.testing.assert_allclose(np.diff(ring), TURN / len(ring))


def test_best_finds_the_best_of_all_orders_of_a_small_ring():
    best = laid_out(twins.tasks([6], 100, seed=3), "best")
    every = [
        Scene(best.data, best.view, spaced(np.array([0, *rest])), best.rows).mean_precision
        for rest in permutations(range(1, 6))
    ]
    assert best.mean_precision == pytest.approx(max(every), abs=0.002)


def test_one_seed_gives_one_arrangement_on_any_number_of_threads(monkeypatch, short_search):
    data = twins.tasks([4, 3], 60)
    found = []
    for cores in (1, 3):
        monkeypatch.setattr(threads, "cores", lambda cores=cores: cores)
        found.append(laid_out(data, "best", seed=5).angles.tolist())
    assert found[0] == found[1]


def test_the_search_reports_steady_progress(short_search):
    data, reported = twins.tasks([3, 2], 40), []
    arrange(data.values, Radviz(rings_of(data)), data.active, "best", progress=reported.append)
    assert reported == sorted(reported)
    assert reported[-1] == pytest.approx(1)


def test_rings_that_no_item_has_a_value_on_are_still_arranged():
    data = ud.Dataset.build(np.eye(6)[:1], [*"uvwxyz"])
    scene = lay_out(data, Radviz(rings_of(data, {"p": "vw", "q": "xyz"})), "best", ["v"])
    assert np.isfinite(scene.angles).all()
    assert (len(scene.rows), scene.mean_precision, scene.ranking.r_precision) == (0, None, None)


# benchmarks/radviz.py has all twelve cells of the paper's table.
@pytest.mark.parametrize(
    ("groups", "preset", "papers"),
    [(1, "medium", 0.9787), (2, "strong", 0.911), (4, "off", 0.3921)],
)
def test_best_reaches_the_papers_map_on_the_faces(real_data, groups, preset, papers):
    data = ud.load(real_data / "benchmarks" / "mtfl_faces.csv")
    view = Radviz(rings_of(data)[:groups], PRESETS[preset])
    reached = lay_out(data, view, "best").mean_precision
    assert reached == pytest.approx(papers, abs=0.005) if groups == 1 else reached > papers
