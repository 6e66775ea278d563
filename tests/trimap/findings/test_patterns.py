import re

import numpy as np
import pytest

from benchmarks.planted import (
    HEXAGON,
    NOISES,
    TRIANGLE,
    has_false_pattern,
    is_named,
    patterns_of,
    planted,
)
from untangle_dash.trimap.findings.examples import example
from untangle_dash.trimap.findings.zones import OF_TRIANGLES, OF_VERTICES, Pattern, shapes
from untangle_dash.trimap.ternary import DEEPEST, cells_of


def named(shares):
    return patterns_of(np.asarray(shares, float), TRIANGLE).of_triangle(0)


@pytest.mark.parametrize("pattern", [*OF_TRIANGLES, *OF_VERTICES])
def test_planted_patterns_are_named_over_sizes_and_noises(pattern):
    random = np.random.default_rng(2016)
    trials = [
        is_named(pattern, noise, items, random)
        for items in (30, 60, 200, 3000)
        for noise in NOISES
        for _ in range(6)
    ]
    assert np.mean(trials) >= 0.95


@pytest.mark.parametrize(("labels", "items"), [(3, 20), (3, 40), (3, 2000), (7, 20), (20, 25)])
def test_uniform_items_seldom_get_a_pattern_anywhere_on_the_map(labels, items):
    random = np.random.default_rng(2014)
    assert np.mean([has_false_pattern(labels, items, random) for _ in range(100)]) <= 0.05


def test_a_slight_lean_is_no_pattern_however_many_items_show_it():
    shares = np.random.default_rng(0).dirichlet([1.3, 1, 1], 200_000)
    assert named(shares).pattern == Pattern.UNCLEAR


def test_a_round_heap_off_the_centre_is_no_line():
    shares = np.random.default_rng(0).dirichlet([46, 36, 20], 2000)
    assert named(shares).pattern not in (Pattern.CONSTANT, Pattern.BALANCED_FLOW)


@pytest.mark.parametrize(
    ("rows", "pattern", "corner"),
    [
        ([[1, 0, 0]], Pattern.UNI_DOMINANT, 0),
        ([[1, 1, 1]], Pattern.NON_DOMINANT, None),
        ([[1, 0, 1]], Pattern.BI_DOMINANT, 1),
        ([[1, 0, 0], [0, 1, 0]], Pattern.BI_DOMINANT, 2),
        ([[1, 0, 0], [0, 1, 0], [0, 0, 1]], Pattern.THREE_CORNER, None),
        ([[1, 1, 0], [0, 1, 1], [1, 0, 1]], Pattern.THREE_EDGE, None),
        ([[1, 0, 0]] * 9 + [[0, 1, 0]], Pattern.UNI_DOMINANT, 0),
    ],
)
def test_zeros_and_ones_on_the_borders_of_cells(rows, pattern, corner):
    found = named(rows * 60)
    assert (found.pattern, found.shape.corner) == (pattern, corner)


def test_a_corner_and_the_opposite_midpoint_are_no_flow():
    assert named([[1, 0, 0]] * 45 + [[0, 1, 1]] * 55).pattern != Pattern.BALANCED_FLOW


def test_only_items_above_the_threshold_count_towards_enough():
    faint = [[0.001, 0, 0]] * 100
    assert named([[1, 0, 0]] * 19 + faint).pattern == Pattern.TOO_FEW
    assert named([[1, 0, 0]] * 20 + faint).pattern == Pattern.UNI_DOMINANT


def test_the_count_in_a_zone_is_what_its_words_say():
    shares = np.random.default_rng(1).dirichlet([9, 1, 1], 500)
    found = named(shares)
    least = float(re.fullmatch(r"\{0\} has over (.*)%", found.shape.words)[1]) / 100
    assert found.inside == (shares[:, 0] > least).sum()


def test_zones_are_the_same_from_every_corner():
    shares = np.random.default_rng(0).dirichlet(np.ones(3), 3000)

    def members(order):
        cells = cells_of(shares, np.array(order), 0, DEEPEST)
        return {(shape.pattern, shape.cells[cells].tobytes()) for shape in shapes()}

    assert members([0, 1, 2]) == members([1, 2, 0]) == members([1, 0, 2])


def test_the_neighbours_of_a_dominant_label_are_not_isolated():
    shares = planted(Pattern.GLOBALLY_DOMINANT, "dirichlet", 500, np.random.default_rng(0))
    patterns = patterns_of(shares, HEXAGON)
    assert len(patterns.of_vertex(0).agreeing) == 6
    assert {patterns.of_vertex(vertex).pattern for vertex in range(1, 7)} == {Pattern.UNCLEAR}


def test_a_vertex_needs_two_triangles_and_enough_items():
    assert patterns_of(np.eye(3)[[0] * 50], TRIANGLE).of_vertex(0).pattern == Pattern.UNCLEAR
    assert patterns_of(np.eye(7), HEXAGON).of_vertex(0).pattern == Pattern.TOO_FEW


@pytest.mark.parametrize("pattern", Pattern)
def test_each_example_of_the_guide_gets_its_own_name(pattern):
    data, mesh = example(pattern)
    patterns = patterns_of(data.values, mesh)
    found = patterns.of_vertex(0) if pattern in OF_VERTICES else patterns.of_triangle(0)
    assert found.pattern == pattern
