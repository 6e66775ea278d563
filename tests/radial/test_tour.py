from itertools import combinations, permutations

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.spatial.distance import cdist

from untangle_dash.radial.tour import MOST_EXACT, legs, shortest_tour


def length(distances, tour):
    return sum(distances[a, b] for a, b in zip(tour, [*tour[1:], tour[0]], strict=True))


def random_distances(labels, seed):
    halves = np.triu(np.random.default_rng(seed).random((labels, labels)), 1)
    return halves + halves.T


@given(st.integers(1, 7), st.integers(0, 999))
def test_a_short_tour_is_the_shortest_of_all(labels, seed):
    distances = random_distances(labels, seed)
    tour = shortest_tour(distances)
    shortest = min(length(distances, [0, *rest]) for rest in permutations(range(1, labels)))
    assert tour[0] == 0
    assert sorted(tour) == list(range(labels))
    assert legs(distances, tour).sum() == pytest.approx(shortest)


def test_no_reversed_stretch_shortens_a_long_tour():
    distances = random_distances(MOST_EXACT + 9, seed=1)
    tour = shortest_tour(distances).tolist()
    assert sorted(tour) == list(range(len(distances)))
    for a, b in combinations(range(len(tour) + 1), 2):
        other = tour[:a] + tour[a:b][::-1] + tour[b:]
        assert length(distances, other) >= length(distances, tour) - 1e-9


@pytest.mark.parametrize("labels", [MOST_EXACT, 60])
def test_points_on_a_circle_are_visited_in_turn(labels):
    places = np.random.default_rng(0).permutation(labels)
    points = np.exp(2j * np.pi * places / labels).view(float).reshape(-1, 2)
    strides = np.diff(places[shortest_tour(cdist(points, points))]) % labels
    assert set(strides) in ({1}, {labels - 1})


@pytest.mark.parametrize("labels", [6, 30])
def test_equal_distances_still_give_a_whole_tour(labels):
    assert sorted(shortest_tour(np.zeros((labels, labels)))) == list(range(labels))
