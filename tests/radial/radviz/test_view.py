import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from matplotlib.figure import Figure

import untangle_dash as ud
from tests.radial.radviz import twins
from untangle_dash.core.errors import InputError
from untangle_dash.radial.anchors import TURN, spaced
from untangle_dash.radial.radviz.rings import Ring, rings_of
from untangle_dash.radial.radviz.sigmoid import Sigmoid
from untangle_dash.radial.radviz.view import Radviz, placed_rows, positions, weights

DATA = twins.tasks([3, 2, 4], items=25, empty=0.4)
any_rings = st.lists(st.lists(st.integers(0, 8), unique=True), min_size=1, max_size=8).filter(any)


def view_of(rings, **more):
    return Radviz(tuple(Ring(str(k), tuple(ring)) for k, ring in enumerate(rings)), **more)


def some_angles(view):
    return np.random.default_rng(0).uniform(0, TURN, len(view.anchors))


def test_one_ring_on_scaled_columns_is_the_radviz_of_pandas():
    rng = np.random.default_rng(1)
    frame = pd.DataFrame(rng.normal(size=(200, 6)) * [1, 10, 100, 1, 5, 0.1], columns=[*"uvwxyz"])
    axes = pd.plotting.radviz(frame.assign(kind="all"), "kind", ax=Figure().subplots())
    data = ud.load(frame, scale="columns")
    ours = positions(data.values, Radviz(rings_of(data)), spaced(np.arange(6)))
    np.testing.assert_allclose(ours, axes.collections[0].get_offsets(), atol=1e-12)


@given(any_rings, st.sampled_from([0, 0.5, 3, 10]), st.floats(-1, 1))
def test_positions_follow_the_definition_on_mixed_shared_and_empty_rings(rings, scale, shift):
    view = view_of(rings, sigmoid=Sigmoid(scale, shift))
    angles = some_angles(view)
    expected = [twins.position(item, rings, angles, scale, shift) for item in DATA.values]
    placed = [row for row, place in enumerate(expected) if place is not None]
    points = positions(DATA.values, view, angles)
    assert placed_rows(DATA.values, view).tolist() == placed
    assert np.isnan(np.delete(points, placed, axis=0)).all()
    np.testing.assert_allclose(points[placed] @ [1, 1j], [expected[r] for r in placed], atol=1e-9)


@given(st.floats(0, 1e308), st.floats(-1, 1))
def test_no_sigmoid_setting_loses_an_item_or_puts_it_outside(scale, shift):
    values = np.vstack([DATA.values[DATA.active], np.full(9, 5e-324), np.full(9, 1e308)])
    view = Radviz(rings_of(DATA), Sigmoid(scale, shift))
    assert (np.hypot(*positions(values, view, some_angles(view)).T) <= 1 + 1e-12).all()


def test_an_item_with_nothing_in_one_group_is_placed_by_the_others():
    view = view_of([[0, 1], [2, 3]])
    point = positions(np.array([[0, 0, 0.3, 0]]), view, np.array([0, 1, TURN / 4, 3]))
    np.testing.assert_allclose(point, [[0, 1]], atol=1e-15)


def test_plain_radviz_has_each_label_once_and_weighs_values_as_they_are():
    view = view_of([[0, 1], [1, 2]], sigmoid=Sigmoid(20, -1), plain=True)
    np.testing.assert_allclose(weights(np.array([[0.1, 0.2, 0.7]]), view), [[0.1, 0.2, 0.7]])


def test_stretching_is_the_columns_scale():
    values = np.column_stack([DATA.values[:, :8] * np.arange(1, 9) + 2, np.full(len(DATA), 3)])
    extents = tuple(zip(values.min(axis=0), values.max(axis=0), strict=True))
    scaled = ud.Dataset.build(values, DATA.labels, scale="columns").values
    np.testing.assert_allclose(
        weights(values, Radviz(rings_of(DATA), extents=extents)),
        weights(scaled, Radviz(rings_of(DATA))),
    )


def test_labels_in_no_group_share_a_ring():
    data = ud.Dataset.build(np.eye(4), [*"wxyz"], groups={"other": ["x", "z"]})
    assert rings_of(data) == (Ring("other", (1, 3)), Ring("other labels", (0, 2)))


@pytest.mark.parametrize(
    ("groups", "message"),
    [
        (["a", "mood"], "no group 'mood'. The groups are 'a', 'b', 'c'"),
        ({"mine": ["pop"]}, "no label 'pop'. The labels are 'a:a0'"),
        ({"mine": ["a:a0", "a:a0"]}, "a label twice"),
        ({"mine": []}, "no labels on the rings"),
    ],
)
def test_wrong_groups_are_explained(groups, message):
    with pytest.raises(InputError, match=message):
        Radviz(rings_of(DATA, groups))


@pytest.mark.parametrize("pair", ["10", "a,b", "1,2,3", "-1,0", "5,2", "nan,0", "inf,0", 7])
def test_a_wrong_sigmoid_is_explained(pair):
    with pytest.raises(InputError, match="The sigmoid takes"):
        Sigmoid.of(pair)
