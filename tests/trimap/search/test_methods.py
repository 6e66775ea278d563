import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.trimap import plain
from tests.trimap.layouts import CORR, crowded
from tests.trimap.plain import COMBINES
from untangle_dash.core import threads
from untangle_dash.core.errors import InputError
from untangle_dash.core.options import METHODS
from untangle_dash.trimap.mesh import Mesh
from untangle_dash.trimap.objective import Objective
from untangle_dash.trimap.search import Search, lay_out, rearrange, starts

each_method = pytest.mark.parametrize("method", METHODS)
each_combine = pytest.mark.parametrize("combine", COMBINES)


def with_constant_labels():
    corr = plain.random_corr(9)
    corr[::2] = corr[:, ::2] = 0
    np.fill_diagonal(corr, 1)
    return corr


AWKWARD = {
    "three labels": plain.random_corr(3),
    "four labels": plain.random_corr(4),
    "all negative": np.where(np.eye(8), 1, (plain.random_corr(8) - 1.1) / 2.1),
    "one-hot": np.where(np.eye(7), 1, -1 / 6),
    "some constant": with_constant_labels(),
    "all constant": np.eye(6),
    "all alike": np.ones((6, 6)),
    # Shedding triangles would raise the mean here.
    "triples apart": np.kron(np.eye(4), np.full((3, 3), 1.2)) - 0.2,
}


def laid_out(corr, method="refined", combine="average", alpha=0.5, seed=0):
    search = Search(Objective(alpha, combine), method, seed)
    return lay_out(corr, np.arange(len(corr)), search).label_at


@each_method
@each_combine
@pytest.mark.parametrize("case", AWKWARD)
def test_every_layout_is_whole(method, combine, case):
    corr = AWKWARD[case]
    assert not plain.faults(laid_out(corr, method, combine), range(len(corr)))


@settings(max_examples=10)
@given(st.integers(3, 14), st.integers(0, 999), st.floats(0, 1), st.sampled_from(COMBINES))
def test_refined_is_never_worse_than_greedy_nor_greedy_than_single(labels, seed, alpha, combine):
    corr = plain.random_corr(labels, seed)
    layouts = [laid_out(corr, m, combine, alpha, seed) for m in ("single", "greedy", "refined")]
    assert not any(plain.faults(at, range(labels)) for at in layouts)
    assert (np.diff([plain.score(at, corr, alpha, combine) for at in layouts]) > -1e-12).all()


@each_combine
def test_single_and_greedy_equal_the_plain_versions(combine):
    corr = plain.random_corr(14)
    grown = [plain.grow(corr, first, 0.5, combine) for first in range(14)]
    best = max(grown, key=lambda at: plain.score(at, corr, 0.5, combine))
    assert plain.neighbours(laid_out(corr, "single", combine)) == plain.neighbours(grown[0])
    assert plain.neighbours(laid_out(corr, "greedy", combine)) == plain.neighbours(best)


def test_mds_places_labels_that_lie_on_a_line_in_its_order():
    places = np.random.default_rng(0).random(12) ** 3
    corr = 1 - np.abs(np.subtract.outer(places, places))
    # On a line, sums of distances tie.
    corr += plain.random_corr(12) * 1e-6
    expected = plain.grow_in_order(corr, np.argsort(-places))
    assert plain.neighbours(laid_out(corr, "mds")) == plain.neighbours(expected)


def test_refined_finds_a_planted_mesh():
    slots = [(q, r) for q in range(4) for r in range(4)]
    planted = dict(zip(slots, np.random.default_rng(0).permutation(16).tolist(), strict=True))
    corr = np.eye(16)
    for a, b in plain.neighbours(planted):
        corr[a, b] = corr[b, a] = 0.5
    assert plain.neighbours(laid_out(corr, combine="total")) == plain.neighbours(planted)


@each_method
def test_one_seed_gives_one_layout_whatever_the_threads(method, monkeypatch):
    corr, layouts = plain.random_corr(18), []
    for cores in (1, 5):
        monkeypatch.setattr(threads, "cores", lambda cores=cores: cores)
        layouts.append(laid_out(corr, method, seed=3))
    assert layouts[0] == layouts[1]


@each_method
def test_the_last_bits_of_the_correlations_do_not_steer_the_search(method):
    corr = plain.random_corr(24).round(1)
    jitter = np.random.default_rng(0).normal(0, 1e-16, corr.shape)
    assert laid_out(corr + jitter + jitter.T, method) == laid_out(corr, method)


def test_another_seed_gives_another_layout():
    corr = plain.random_corr(60)
    assert laid_out(corr, "stochastic", seed=1) != laid_out(corr, "stochastic", seed=2)


def test_stochastic_steps_take_the_best_four_times_in_five():
    skips = starts.random_skips(np.random.default_rng(0), 20_000)
    assert np.bincount(skips) / 20_000 == pytest.approx([0.8, 0.1, 0.1], abs=0.01)


def test_every_start_is_tried_up_to_150_labels_and_fewer_above():
    assert starts.affordable(150) == list(range(150))
    assert 1 < len(set(starts.affordable(1000))) < len(set(starts.affordable(200))) < 150
    assert starts.affordable(1000)[0] == 0


def test_a_part_of_the_labels_is_laid_out_by_its_own_correlations():
    corr, part = plain.random_corr(12), np.array([9, 2, 5, 7, 11])
    at = lay_out(corr, part, Search(method="greedy")).label_at
    alone = laid_out(corr[np.ix_(part, part)], "greedy")
    assert at == {slot: part[label] for slot, label in alone.items()}


@pytest.mark.parametrize("method", ["refined", "greedy", "stochastic"])
def test_a_long_search_reports_and_can_be_cancelled(method):
    shares = []

    def cancel_halfway(share):
        shares.append(share)
        if share >= 0.5:
            raise InterruptedError

    with pytest.raises(InterruptedError):
        lay_out(CORR, np.arange(6), Search(method=method), cancel_halfway)
    assert len(shares) > 1
    assert shares == sorted(shares)


@settings(max_examples=12)
@given(crowded, st.sets(st.integers(0, 6), max_size=4))
def test_rearranging_keeps_the_pins_and_never_loses(at, pins):
    mesh, pinned = Mesh.of(at), np.isin(np.arange(len(at)), list(pins))
    moved = rearrange(mesh, pinned, CORR, Search())
    assert np.array_equal(moved.slots[pinned], mesh.slots[pinned])
    assert np.array_equal(moved.labels, mesh.labels)
    assert len(moved.label_at) == len(at)
    before, after = plain.score(at, CORR), plain.score(moved.label_at, CORR)
    assert (moved.wholeness(), after + 1e-9) >= (mesh.wholeness(), before)


@pytest.mark.parametrize("pins", [(), (3,)])
def test_rearranging_gathers_scattered_labels(pins):
    mesh = Mesh.of({(7 * label, -3 * label): label for label in range(6)})
    moved = rearrange(mesh, np.isin(np.arange(6), pins), CORR, Search())
    assert not plain.faults(moved.label_at, range(6))


def test_what_cannot_be_searched_is_refused():
    wide = Mesh.of({(0, 0): 0, (1, 0): 1, (10**5, 0): 2})
    with pytest.raises(InputError, match="at least three labels"):
        lay_out(CORR, np.arange(2), Search())
    with pytest.raises(InputError, match="Nothing can move"):
        rearrange(wide, np.ones(3, bool), CORR, Search())
    with pytest.raises(InputError, match="Bring them closer"):
        rearrange(wide, np.zeros(3, bool), CORR, Search())
