"""The mixing search, against plain Python and against trying everything."""

import math
from collections import Counter
from itertools import combinations, permutations

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import untangle_dash as ud
from benchmarks.evidence import dataset
from benchmarks.measure import topic_mixtures
from benchmarks.mixing import mistakes_on_an_edge
from tests.trimap import plain
from untangle_dash.core import threads
from untangle_dash.trimap import lattice
from untangle_dash.trimap.mesh import Mesh
from untangle_dash.trimap.mixing import mixing_shares, pair_weights
from untangle_dash.trimap.search import fill, repeat
from untangle_dash.trimap.search.patch import neighbours_of, patch

TOPICS = dataset(topic_mixtures(600, 14).astype(float))
_WORD = 2**64 - 1


def weighed(labels, seed=0):
    values = np.random.default_rng(seed).dirichlet(np.full(labels, 0.3), 50)
    mixing = mixing_shares(values, np.arange(50))
    return repeat.Weighed(mixing, pair_weights(mixing, np.corrcoef(values.T)))


def plain_weight(at, weights):
    """Each pair of different neighbours once, and each label beside itself every time."""
    edges = [
        (a, at[there]) for slot, a in at.items() for there in plain.around(slot)[:3] if there in at
    ]
    once = {frozenset(edge) for edge in edges if edge[0] != edge[1]}
    return sum(weights[tuple(pair)] for pair in once) + sum(
        weights[a, b] for a, b in edges if a == b
    )


def plain_fill(labels, slots, weights, partners, free, may_replace, moves, hot, cold, state):
    """The kernel's twin: the same moves, each judged by weighing the whole map afresh."""

    def draw():
        nonlocal state
        bits = state = state + 0x9E3779B97F4A7C15 & _WORD
        bits = (bits ^ bits >> 30) * 0xBF58476D1CE4E5B9 & _WORD
        bits = (bits ^ bits >> 27) * 0x94D049BB133111EB & _WORD
        return (bits ^ bits >> 31) >> 1

    def weight(labels):
        return plain_weight(dict(zip(slots, labels, strict=True)), weights)

    best, home = labels, {labels[slot]: slot for slot in free}
    for move in range(moves):
        temperature, bits = hot * (cold / hot) ** (move // 256 * 256 / moves), draw()
        slot, pick = free[(bits & 0xFFFF) * len(free) >> 16], bits >> 32 & 0xFFFF
        beside = plain.around(slots[slot])[(bits >> 16 & 0xFF) * 6 >> 8]
        is_guided = bits >> 24 & 0xFF < 200 and beside in slots
        choices = partners[labels[slots.index(beside)]] if is_guided else range(len(weights))
        old, new = labels[slot], choices[pick * len(choices) >> 16]
        other, home[old] = home.get(new), slot
        replaces = may_replace and labels.count(old) > 1 and bits >> 48 & 0xFF < 128
        if new == old or not (replaces or (other is not None and labels[other] == new)):
            continue
        changes = {slot: new} if replaces else {slot: new, other: old}
        tried = [changes.get(at, label) for at, label in enumerate(labels)]
        gain = weight(tried) - weight(labels)
        if gain >= 0 or (
            -gain < 12 * temperature and draw() & 0xFFFFFF < 2**24 * math.exp(gain / temperature)
        ):
            labels = tried
            home |= {label: at for at, label in changes.items()}
            best = labels if weight(labels) > weight(best) else best
    return best, weight(best)


@pytest.mark.parametrize(("seed", "may_replace"), [(0, True), (1, True), (2, False)])
def test_the_kernel_equals_its_twin(seed, may_replace):
    problem, slots = weighed(8, seed), patch(13)
    # In 64ths, so that sums are exact in any order.
    weights, labels, free = (
        np.round(problem.stakes * 64) / 64,
        np.arange(13) % 8,
        np.arange(seed, 13),
    )
    filling = fill.Filling(labels.copy(), neighbours_of(slots), weights, np.zeros((8, 8), np.int16))
    options = may_replace, 1500, 0.5, 0.03, seed
    value = fill.fill(filling, problem.partners, free, *options)
    expected = plain_fill(
        labels.tolist(), [*map(tuple, slots.tolist())], weights, problem.partners, free, *options
    )
    assert (filling.label_at.tolist(), value) == expected
    assert filling.label_at[:seed].tolist() == labels[:seed].tolist()


def test_the_best_of_all_orders_is_found():
    problem, slots = weighed(7), patch(7)
    places = [*map(tuple, slots.tolist())]
    best = max(
        plain_weight(dict(zip(places, order, strict=True)), problem.weights)
        for order in permutations(range(7))
    )
    found = repeat.swap_unpinned(
        problem, Mesh(np.arange(7), slots), np.zeros(7, bool), np.random.default_rng(0), print
    )
    assert plain_weight(found.label_at, problem.weights) == pytest.approx(best)


@pytest.mark.parametrize("count", [*range(3, 24), 45, 187])
def test_a_patch_is_whole_compact_and_no_higher_than_wide(count):
    at = {slot: n for n, slot in enumerate(map(tuple, lattice.landscape(patch(count)).tolist()))}
    assert not plain.faults(at, range(count))
    # Harborth's formula gives the most edges that so many slots can have.
    assert len(plain.cliques(at, 2)) >= 0.92 * math.floor(3 * count - math.sqrt(12 * count - 3))
    width, height = np.ptp(lattice.positions(list(at)), axis=0)
    assert width >= height * (1.3 if count > 20 else 1)


@settings(max_examples=25)
@given(st.integers(3, 12), st.integers(0, 99), st.sampled_from([0, 0.3, 1, 3, "auto"]))
def test_every_label_is_there_within_the_share_and_none_beside_itself(labels, seed, repeats):
    data = dataset(
        np.random.default_rng(seed).dirichlet(np.full(labels, 0.2), 40).round(seed % 3 + 1)
    )
    layout = ud.layout(data, objective="mixing", repeats=repeats, seed=seed, method="single")
    at = {(each.q, each.r): each.label for each in layout.placements}
    assert set(at.values()) == set(data.labels)
    assert len(layout.placements) == len(at) <= labels * (2 if repeats == "auto" else 1 + repeats)
    assert all(at.get(there) != label for slot, label in at.items() for there in plain.around(slot))
    assert not plain.faults({slot: n for n, slot in enumerate(at)}, range(len(at)))


@pytest.mark.parametrize("options", [{}, {"objective": "mixing", "repeats": 0.5}])
def test_the_mixing_shown_follows_its_definition(options):
    layout = ud.layout(TOPICS, method="single", **options)
    at = {(each.q, each.r): TOPICS.labels.index(each.label) for each in layout.placements}
    shares = TOPICS.values / TOPICS.values.sum(axis=1, keepdims=True)
    mixing = shares.T @ shares
    expected = plain_weight(at, mixing) / sum(mixing[pair] for pair in combinations(range(14), 2))
    assert layout.to_dict()["mixing_shown"] == pytest.approx(expected)


def test_one_seed_gives_one_layout_on_any_number_of_threads(monkeypatch):
    def lay_out(seed):
        return ud.layout(TOPICS, objective="mixing", repeats="auto", seed=seed)

    first = lay_out(1)
    monkeypatch.setattr(threads, "cores", lambda: 1)
    assert lay_out(1) == first != lay_out(2)


def test_auto_repeats_a_hub_and_nothing_where_a_copy_shows_too_little():
    values = np.zeros((1600, 17))
    values[:, 0], values[np.arange(1600), np.arange(1600) % 16 + 1] = 1, 1
    layout = ud.layout(dataset(values), objective="mixing", repeats="auto")
    copies = Counter(each.label for each in layout.placements)
    assert copies["L0"] >= 3 and layout.mixing_shown > 0.9
    assert copies.total() - 17 <= 6
    even = dataset(np.random.default_rng(0).dirichlet(np.ones(40), 500))
    assert len(ud.layout(even, objective="mixing", repeats="auto").placements) == 40


def test_no_copy_stays_that_shows_nothing():
    layout = ud.layout(dataset(TOPICS.values[:, :4] + 0.01), objective="mixing", repeats=3)
    assert layout.mixing_shown == pytest.approx(1) and len(layout.placements) < 8


@pytest.mark.parametrize(
    "options",
    [{"repeats": 0.5}, *({"objective": "mixing", "repeats": r} for r in (-1, 4, "many", math.nan))],
)
def test_repeats_that_cannot_be_are_refused(options):
    with pytest.raises(ud.InputError, match="repeats"):
        ud.layout(TOPICS, **options)


def test_most_of_a_real_classifiers_mistakes_lie_on_an_edge(real_data):
    data = ud.load(real_data / "classifiers" / "newsgroups.npy")
    layout = ud.layout(data, objective="mixing", repeats=0.5)
    truth = np.load(real_data / "classifiers" / "newsgroups_truth.npy")
    assert layout.mixing_shown >= 0.57
    assert mistakes_on_an_edge(layout.mesh(data), data, truth) >= 0.75
