import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import approx_fprime
from scipy.spatial.distance import cdist

from tests.radial.gbc import twin
from tests.radial.gbc.tables import dataset, laid_out, measurements, problem
from untangle_dash.core.options import GBC_METHODS
from untangle_dash.radial.gbc import distances
from untangle_dash.radial.gbc.errors import MOST_EXACT, measure
from untangle_dash.radial.gbc.fit import fit
from untangle_dash.radial.gbc.polygon import confined, lengths, polygon_of
from untangle_dash.radial.gbc.springs import slopes, springs
from untangle_dash.radial.gbc.table import Table

seeds = st.integers(0, 2**32 - 1)


def scattered(seed, variables, items=12):
    """Anchors anywhere, and points anywhere in the circle, so that some rays miss."""
    random = np.random.default_rng(seed)
    points = np.sqrt(random.random(items)) * np.exp(2j * np.pi * random.random(items))
    angles = random.uniform(0, 2 * np.pi, variables)
    return random.random((items, variables)), angles, np.column_stack([points.real, points.imag])


@given(seeds, st.integers(3, 12))
def test_errors_of_any_picture_equal_the_twin(seed, variables):
    raw, angles, points = scattered(seed, variables)
    found = measure(problem(raw, weights=(1, 5, 3)), angles, points)
    assert found == pytest.approx(twin.errors(raw, angles, points, (1, 5, 3)))


@pytest.mark.parametrize("method", GBC_METHODS)
def test_errors_are_those_of_the_returned_positions(method):
    raw = measurements()
    layout = laid_out(raw, method=method)
    assert layout.errors == pytest.approx(twin.errors(raw, layout.angles, layout.points))
    assert layout.history[-1, 1:] == pytest.approx(layout.errors)


def test_rays_along_edges_through_corners_and_from_shared_corners():
    angles = np.array([0, 1, 1, 2, 3]) * np.pi / 2
    points = np.array([[0.5, 0.5], [0, 0], [1, 0], [0, 1], [-0.25, -0.75], [0.2, 0.1]])
    values = np.full((len(points), len(angles)), 0.25)
    found = lengths(points, 1 - values, polygon_of(angles))
    np.testing.assert_allclose(found, twin.dv_lengths(values, angles, points), atol=1e-9)


@given(seeds, st.integers(3, 12))
def test_confining_brings_points_inside_and_leaves_the_others(seed, variables):
    _, angles, points = scattered(seed, variables)
    polygon = polygon_of(angles)
    moved = confined(1.3 * points, polygon)
    assert twin.inside(angles, moved).all()
    deep = (moved + polygon.centre) / 2
    np.testing.assert_array_equal(confined(deep, polygon), deep)


def test_slopes_are_the_gradients_of_the_twins_sums():
    values, angles, points = scattered(3, 6)
    polygon, apart = polygon_of(angles), cdist(values, values)
    points = (confined(points, polygon) + polygon.centre) / 2

    def sums(flat):
        shown, due = twin.dv_lengths(values, angles, flat.reshape(-1, 2))
        misfit = np.subtract(*twin.dd_lengths(values, flat.reshape(-1, 2))) * len(values)
        return [((shown - due) ** 2).sum(), (due**2).sum(), (misfit**2).mean(axis=1).sum()]

    rays, own = fit(points, 1 - values, polygon), springs(points, *points.T, apart)
    slope, per_shown = slopes(points, own, apart)
    np.testing.assert_allclose(per_shown, 1 / cdist(points, points).mean(axis=1))
    found = np.reshape([rays.misfit_slope, rays.size_slope, slope], (3, -1))
    np.testing.assert_allclose(2 * found, approx_fprime(points.ravel(), sums), atol=1e-4)


def test_sampled_dd_is_close_to_the_exact_one():
    raw = measurements(MOST_EXACT + 200, 5)
    layout = laid_out(raw, method="f")
    assert layout.errors.dd == pytest.approx(twin.dd(twin.min_max(raw), layout.points), rel=0.02)


@pytest.mark.parametrize(
    ("name", "metric", "divisor"),
    [
        ("euclidean", "euclidean", 60**0.5),
        ("correlation", "correlation", 1),
        ("value", "cityblock", 60),
    ],
)
def test_distance_measures_equal_scipy(name, metric, divisor):
    raw = measurements()
    values = twin.min_max(raw)
    between = distances.between_variables(Table.of(dataset(raw)), name)
    np.testing.assert_allclose(between, cdist(values.T, values.T, metric) / divisor, atol=1e-9)
    apart = distances.between_items(values, values[:7], name)
    np.testing.assert_allclose(apart, cdist(values, values[:7], metric), atol=1e-9)
    corners = cdist(values, np.eye(6), metric)
    far = 1 - values if name == "value" else corners / corners.max(axis=1, keepdims=True)
    np.testing.assert_allclose(distances.to_variables(values, name), far, atol=1e-9)


@pytest.mark.parametrize("matrix", range(3))
def test_each_measure_changes_its_own_error_alone(matrix):
    measures = ["correlation", "value", "euclidean"]
    before = laid_out(measurements(), method="plain", distances=measures).errors
    measures[matrix] = measures[matrix - 1]
    after = laid_out(measurements(), method="plain", distances=measures).errors
    assert np.flatnonzero(~np.isclose(before[:3], after[:3])).tolist() == [matrix]


@pytest.mark.parametrize("variables", [3, 4, 9, 15])
@pytest.mark.parametrize(("name", "metric"), [("euclidean", "euclidean"), ("value", "cityblock")])
def test_distances_between_items_hold_for_any_number_of_variables(name, metric, variables):
    values = np.random.default_rng(0).random((19, variables))
    found = distances.between_items(values, values[:11], name)
    np.testing.assert_allclose(found, cdist(values, values[:11], metric))
