from itertools import permutations

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays

import untangle_dash as ud
from tests.radial.gbc import twin
from tests.radial.gbc.tables import dataset, laid_out, measurements, problem
from untangle_dash.core.options import DISTANCES, FAMILIES, GBC_METHODS
from untangle_dash.radial.gbc.angles import least_gap
from untangle_dash.radial.gbc.course import STAGES
from untangle_dash.radial.gbc.errors import MOST_EXACT
from untangle_dash.radial.gbc.layout import lay_out
from untangle_dash.radial.gbc.settings import GbcSettings
from untangle_dash.radial.gbc.table import Table
from untangle_dash.readers.demos import demos

RAW = measurements()
VALUES = twin.min_max(RAW)
EVEN = np.arange(6) * np.pi / 3
ANCHORS = np.column_stack([np.cos(EVEN), np.sin(EVEN)])


def gaps(angles):
    return np.diff(np.sort(angles), append=angles.min() + 2 * np.pi)


def test_cars_reach_the_required_errors(real_data):
    cars = ud.load(real_data / "benchmarks" / "cars.csv", labels="mpg..origin", scale="columns")
    errors = {}
    for method in GBC_METHODS:
        layout = laid_out(cars, method=method)
        errors[method] = layout.errors
        assert layout.errors == pytest.approx(twin.errors(cars.raw, layout.angles, layout.points))
    assert errors["plain"][:3] == pytest.approx((0.653, 0.344, 0.290), abs=0.005)
    assert errors["d"].vv <= 0.34
    assert errors["i"].dv < errors["plain"].dv
    assert errors["f"].dd <= 0.23
    assert errors["dif"].overall <= 0.30
    assert errors["joint"].overall <= 0.24


@pytest.mark.parametrize("name", [*demos(), "bike_hours.csv"])
def test_joint_beats_dif(name, request):
    source = f"demo:{name}"
    if name not in demos():
        source = request.getfixturevalue("real_data") / "benchmarks" / name
    data = ud.load(source, scale="columns")
    joint = laid_out(data)
    assert joint.errors.overall < laid_out(data, method="dif").errors.overall
    assert twin.inside(joint.angles, joint.points).all()
    assert least_gap(len(data.labels)) - 1e-9 <= gaps(joint.angles).min()
    assert gaps(joint.angles).max() < np.pi


@settings(max_examples=25)
@given(
    st.integers(0, 999),
    st.integers(3, 7),
    st.tuples(*[st.integers(0, 8)] * 3).filter(any),
    st.sampled_from(["dif", "fid", "idf"]),
)
def test_joint_is_never_worse_than_dif(seed, variables, weights, order):
    raw, more = measurements(25, variables, seed), {"weights": weights, "order": order}
    assert (
        laid_out(raw, **more).errors.overall <= laid_out(raw, method="dif", **more).errors.overall
    )


def test_joint_does_not_pile_sparse_items_on_the_boundary():
    layout = laid_out(np.random.default_rng(0).dirichlet(np.full(30, 0.1), 300))
    assert twin.inside(layout.angles, layout.points / 0.95).mean() > 0.7
    assert gaps(layout.angles).max() < 1


def test_the_family_follows_its_formulas():
    strengths = np.array([3, 1, -2, 1, 1, 1])
    more = {"method": "plain", "strengths": (("v0", 3), ("v2", -2))}
    found = {family: laid_out(RAW, family=family, **more).points for family in FAMILIES}
    sums, held = VALUES @ ANCHORS, VALUES * strengths.clip(0)
    attraction = VALUES * strengths / (VALUES @ abs(strengths))[:, None]
    np.testing.assert_allclose(found["radviz"], sums / VALUES.sum(axis=1)[:, None])
    np.testing.assert_allclose(found["star"], sums / max(1, np.hypot(*sums.T).max()))
    np.testing.assert_allclose(found["gravi"], held @ ANCHORS / held.sum(axis=1)[:, None])
    np.testing.assert_allclose(found["magnet"], (attraction * VALUES) @ ANCHORS)


def test_d_spaces_a_shortest_tour_by_correlation():
    apart = 1 - np.corrcoef(RAW.T)
    angles = laid_out(RAW, method="d").angles
    legs = apart[np.argsort(angles), np.roll(np.argsort(angles), -1)]
    shortest = min(apart[tour, np.roll(tour, -1)].sum() for tour in permutations(range(6)))
    assert legs.sum() == pytest.approx(shortest)
    np.testing.assert_allclose(gaps(angles), 2 * np.pi * legs / shortest)


def test_a_step_of_i_goes_to_the_centre_of_the_error_polygon():
    start = laid_out(RAW, method="plain").points
    shown, due = twin.dv_lengths(VALUES, EVEN, start)
    vertices = ANCHORS + (start[:, None] - ANCHORS) * (due / shown)[..., None]
    moved = laid_out(RAW, method="i", iterations=1).points
    np.testing.assert_allclose(moved, vertices.mean(axis=1))


def test_each_stage_lowers_its_own_error():
    plain = laid_out(RAW, method="plain").errors
    for place, method in enumerate("dif"):
        assert laid_out(RAW, method=method).errors[place] < plain[place]


@pytest.mark.parametrize("order", ["".join(each) for each in permutations("dif")])
def test_stages_run_in_the_order_and_as_often_as_asked(order):
    layout = laid_out(RAW, method="dif", order=order, iterations=2)
    ran = "".join(STAGES[int(stage)] for stage in layout.history[1:, 0])
    assert ran == order.replace("i", "ii").replace("f", "ff")
    assert layout.errors == pytest.approx(twin.errors(RAW, layout.angles, layout.points))
    assert twin.inside(layout.angles, layout.points).all()


def test_joint_follows_the_weights():
    for_dv, for_dd = (laid_out(RAW, weights=weights).errors for weights in [(0, 1, 0), (0, 0, 1)])
    assert for_dv.dv < for_dd.dv
    assert for_dd.dd < for_dv.dd


@pytest.mark.parametrize("method", GBC_METHODS)
def test_placed_anchors_stay(method):
    layout = laid_out(RAW, method=method, angles=(("v1", -1.0), ("v4", 0.5)))
    assert layout.angles[[1, 4]] == pytest.approx([2 * np.pi - 1, 0.5])


AWKWARD = {
    "constant column": np.column_stack([RAW, np.full(60, 7)]),
    "one varying column": np.column_stack([RAW[:, 0], np.ones((60, 3))]),
    "twin columns": np.column_stack([RAW, 3 * RAW[:, 0] + 1]),
    "all columns alike": RAW[:, :1] * [1, 2, 3, 4],
    "two kinds of column": RAW[:, :1] * [1, -2, 3, -4],
    "item at every minimum": np.vstack([RAW, RAW.min(axis=0)]),
    "items on anchors": np.eye(4)[[0, 1, 2, 3, 3, 3]],
    "repeated items": np.repeat(RAW[:2], 5, axis=0),
    "one item": RAW[:1],
    "huge range": np.vstack([RAW, np.full(6, 1e300), np.full(6, -1e300)]),
}


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("name", AWKWARD)
@pytest.mark.parametrize("method", GBC_METHODS)
def test_awkward_tables_give_finite_results(name, method):
    layout = laid_out(AWKWARD[name], method=method, iterations=4)
    assert np.isfinite([*layout.errors, *layout.angles, *layout.history.ravel()]).all()
    assert (np.hypot(*layout.points.T) <= 1 + 1e-12).all()


def test_twin_columns_share_an_angle_under_d_but_not_under_joint():
    raw = AWKWARD["twin columns"]
    angles = laid_out(raw, method="d").angles
    assert angles[0] == pytest.approx(angles[6])
    assert gaps(laid_out(raw).angles).min() >= least_gap(7) - 1e-9


@pytest.mark.filterwarnings("error")
@given(
    arrays(
        float, st.tuples(st.integers(1, 8), st.integers(3, 5)), elements=st.integers(-1, 2)
    ).filter(np.ptp),
    st.sampled_from(GBC_METHODS),
    st.sampled_from(FAMILIES),
    st.tuples(*[st.sampled_from(DISTANCES)] * 3),
    st.lists(st.sampled_from([0.0, 1.0, -np.pi]), max_size=5),
)
def test_any_settings_give_finite_results(raw, method, family, distances, numbers):
    named = [(f"v{column}", number) for column, number in enumerate(numbers)]
    more = {"family": family, "distances": distances, "angles": named, "strengths": named}
    layout = laid_out(raw, method=method, iterations=3, **more)
    assert np.isfinite([*layout.errors, *layout.angles]).all()
    assert (np.hypot(*layout.points.T) <= 1 + 1e-12).all()


@pytest.mark.parametrize("method", ["joint", "dif"])
def test_a_large_table_follows_its_sample(method):
    raw = np.tile(measurements(MOST_EXACT // 2 + 100, 5), (2, 1))
    layout = laid_out(raw, method=method, order="ifd")
    np.testing.assert_allclose(*np.split(layout.points, 2), atol=1e-6)
    assert layout.history[-1, 1:] == pytest.approx(layout.errors, abs=0.02)
    np.testing.assert_array_equal(layout.points, laid_out(raw, method=method, order="ifd").points)


def test_progress_rises_to_one_and_can_cancel():
    large, seen = problem(measurements(MOST_EXACT + 1, 4), iterations=3), []
    lay_out(large, seen.append)
    assert seen == sorted(seen)
    assert seen[-1] == pytest.approx(1)

    def cancel(share):
        if share > 0.5:
            raise InterruptedError

    with pytest.raises(InterruptedError):
        lay_out(large, cancel)


def test_a_table_keeps_the_datasets_rows_and_leaves_flawed_ones_out():
    flawed = np.arange(60) == 7
    table = Table.of(dataset(abs(RAW), scale="rows", flawed=flawed), only=np.arange(60) < 30)
    assert table.rows.tolist() == [row for row in range(30) if row != 7]
    np.testing.assert_allclose(table.values(slice(None)), twin.min_max(abs(RAW)[table.rows]))


def test_log_probabilities_with_minus_infinity_are_read_as_probabilities():
    logs = np.array([[0, -np.inf, -np.inf], [0, 0, -np.inf], [-np.inf, 0, 0]])
    values = Table.of(dataset(logs, scale="softmax")).values(slice(None))
    np.testing.assert_allclose(values, [[1, 0, 0], [0.5, 1, 0], [0, 1, 1]])


def test_too_little_to_lay_out_is_refused():
    with pytest.raises(ud.InputError, match="at least three variables; got 'v0', 'v1'"):
        Table.of(dataset(RAW), columns=np.arange(2))
    with pytest.raises(ud.InputError, match="no items"):
        Table.of(dataset(RAW), only=np.zeros(60, bool))
    with pytest.raises(ud.InputError, match="weights must be above 0"):
        GbcSettings.checked(weights=(0, 0, 0))
