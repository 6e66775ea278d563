from dataclasses import astuple

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.trimap import plain
from tests.trimap.layouts import CORR, crowded, edited
from tests.trimap.plain import COMBINES
from untangle_dash.core.errors import InputError
from untangle_dash.trimap.mesh import Mesh
from untangle_dash.trimap.objective import Objective, Tally, separation

# Labels 0 to 2 make a triangle, and label 3 trails from it by one edge.
KITE = Mesh.of({(0, 0): 0, (1, 0): 1, (0, 1): 2, (2, 0): 3})
KNOWN = np.array([[1, 0.6, 0.3, -0.2], [0.6, 1, 0, 0.7], [0.3, 0, 1, 0.5], [-0.2, 0.7, 0.5, 1]])


def test_a_worked_example():
    assert Tally.of(KITE, KNOWN).edge_mean == pytest.approx(0.4)
    assert Objective(0.25).score(KITE, KNOWN) == pytest.approx(0.25 * 0.4 + 0.75 * 0.3)
    assert Objective(0.25, "total").score(KITE, KNOWN) == pytest.approx(0.25 * 1.6 + 0.75 * 0.3)


@given(edited | crowded, st.floats(0, 1), st.sampled_from(COMBINES))
def test_equals_the_plain_version(at, alpha, combine):
    mesh = Mesh.of(at)
    assert astuple(Tally.of(mesh, CORR)) == pytest.approx(plain.totals(at, CORR))
    expected = plain.score(at, CORR, alpha, combine)
    assert Objective(alpha, combine).score(mesh, CORR) == pytest.approx(expected)


def test_m2_weighs_labels_that_are_not_neighbours_by_their_nearness():
    row = Mesh.of({(q, 0): q for q in range(4)})
    assert separation(row, KNOWN) == pytest.approx((0.7 / 2 + 0.3 / 2 + 1.2 / 3) / (1 + 1 / 3))


def test_m2_is_0_where_all_are_neighbours():
    assert separation(Mesh.of({(0, 0): 0, (1, 0): 1, (0, 1): 2}), KNOWN) == 0


@pytest.mark.parametrize("alpha", [-0.1, 1.5, float("nan")])
def test_alpha_outside_0_to_1_is_refused(alpha):
    with pytest.raises(InputError, match="alpha must be between 0 and 1"):
        Objective(alpha)
