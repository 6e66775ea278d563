import numpy as np
import pytest

from tests.radial.gbc import twin
from tests.radial.gbc.tables import laid_out
from untangle_dash.radial.anchors import TURN, directions
from untangle_dash.radial.gbc import fit as fitting
from untangle_dash.radial.gbc.errors import MOST_EXACT
from untangle_dash.radial.gbc.fit import fit
from untangle_dash.radial.gbc.polygon import polygon_of

RANDOM = np.random.default_rng(0)
ANGLES = {
    "triangle": np.array([0.3, 2.0, 4.0]),
    "even": np.arange(8) * TURN / 8,
    "uneven": RANDOM.uniform(0, TURN, 17),
    "half the circle": RANDOM.uniform(1, 3, 6),
    "shared corners": np.array([0, 1, 1, 2.5, 4, 4, 5]),
    "many corners in one sector": np.array([1, 1.001, 1.002, 1.003, 3, 5, TURN - 1e-4]),
}


def singly(monkeypatch):
    monkeypatch.setattr(fitting, "_fit_blocks", lambda points, *_: np.arange(len(points)))


def mixed(angles, items):
    """Return values, and the points that they place inside the polygon."""
    values = np.random.default_rng(1).dirichlet(np.ones(len(angles)), items)
    return values, values @ directions(angles)


@pytest.mark.parametrize("name", ANGLES)
def test_every_sum_equals_the_twin(name):
    angles = ANGLES[name]
    values, points = mixed(angles, 70)
    found = fit(points, 1 - values, polygon_of(angles))
    for ours, theirs in zip(found, twin.fit(values, angles, points), strict=True):
        np.testing.assert_allclose(ours, theirs, rtol=1e-5, atol=1e-5)


@pytest.mark.parametrize("angles", [*ANGLES.values(), np.zeros(3), np.array([0, 0, 2.0])])
def test_blocks_agree_with_single_rays_on_corners_chords_and_outside(angles, monkeypatch):
    corners, random = directions(angles), np.random.default_rng(2)
    chords = (0.3 * corners[:, None] + 0.7 * corners).reshape(-1, 2)
    anywhere = random.uniform(-1, 1, (500, 2))
    points = np.vstack([corners, chords, [[0, 0]], anywhere, mixed(angles, 3_000)[1]])
    far, polygon = random.random((len(points), len(angles))), polygon_of(angles)
    found = np.column_stack(fit(points, far, polygon))
    singly(monkeypatch)
    expected = np.column_stack(fit(points, far, polygon))
    np.testing.assert_allclose(found, expected, rtol=1e-8, atol=1e-8)


def test_ordinary_items_all_go_in_blocks():
    values, points = mixed(ANGLES["uneven"], 200)
    polygon, sums = polygon_of(ANGLES["uneven"]), np.empty((200, 11))
    assert not len(fitting._fit_blocks(points, 1 - values, polygon, sums))


@pytest.mark.parametrize("method", ["joint", "dif"])
def test_a_large_sparse_layout_is_that_of_single_rays(method, monkeypatch):
    """A saved lasso keeps no points, only how to lay them out again."""
    raw = np.random.default_rng(3).dirichlet(np.full(12, 0.1), MOST_EXACT + 100).round(2)
    found = laid_out(raw, method=method)
    singly(monkeypatch)
    expected = laid_out(raw, method=method)
    np.testing.assert_allclose(found.points, expected.points, atol=1e-6)
    assert found.errors == pytest.approx(expected.errors)
