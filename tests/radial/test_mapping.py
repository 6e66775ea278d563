import numpy as np
import pytest

from untangle_dash.core.errors import InputError
from untangle_dash.radial.anchors import TURN, arcs, checked, spaced, wrapped
from untangle_dash.radial.chunks import cells, portion
from untangle_dash.radial.mapping import project, shares


def test_an_item_is_the_weighted_mean_of_the_anchors_in_every_chunk():
    rng = np.random.default_rng(0)
    pulls, angles = rng.random((9_000, 70)), rng.uniform(0, TURN, 70)
    points = project(lambda part: shares(pulls[part]), len(pulls), angles)
    expected = (pulls * np.exp(1j * angles)).sum(axis=1) / pulls.sum(axis=1)
    np.testing.assert_allclose(points[:, 0] + 1j * points[:, 1], expected, atol=1e-14)


def test_no_items_give_no_points():
    assert project(lambda part: np.zeros((0, 3)), 0, np.zeros(3)).shape == (0, 2)


def test_an_empty_row_has_no_shares():
    assert shares(np.array([[0.0, 0], [1, 3]])).tolist() == [[0, 0], [0.25, 0.75]]


def test_cells_are_a_double_precision_copy():
    values = np.asfortranarray(np.arange(12, dtype=np.float32).reshape(4, 3))
    taken = cells(values, np.array([3, 0]), np.array([2, 2, 1]))
    assert taken.dtype == np.float64
    assert taken.tolist() == [[11, 11, 10], [2, 2, 1]]


def test_a_portion_reports_its_part_of_the_whole():
    reported = []
    portion(reported.append, 0.5, 0.75)(0.5)
    assert reported == [0.625]


def test_anchors_go_round_in_order_with_arcs_in_proportion_to_the_gaps():
    order = np.array([2, 0, 1])
    np.testing.assert_allclose(spaced(order) / TURN, [1 / 3, 2 / 3, 0])
    np.testing.assert_allclose(spaced(order, np.array([2.0, 1, 1])) / TURN, [0.5, 0.75, 0])


def test_the_arc_between_anchors_is_the_shorter_one():
    assert arcs(np.array([0.1, TURN - 0.1]))[0, 1] == pytest.approx(0.2)


def test_a_tiny_negative_angle_stays_under_a_full_turn():
    assert wrapped(np.array([-1e-20])).tolist() == [0]


@pytest.mark.parametrize("angles", [[0, 1], [0, 1, np.nan]])
def test_wrong_angles_are_refused(angles):
    with pytest.raises(InputError, match="3 finite numbers"):
        checked(angles, 3)
