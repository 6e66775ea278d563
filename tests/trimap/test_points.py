import numpy as np
import pytest

from untangle_dash.analysis.engine import Engine
from untangle_dash.core.dataset import Dataset
from untangle_dash.trimap.mesh import Mesh
from untangle_dash.trimap.points import item_points
from untangle_dash.trimap.relevance import Relevance

RHOMBUS = Mesh.of({(0, 0): 0, (1, 0): 1, (0, 1): 2, (1, 1): 3})
HEIGHT = 3**0.5 / 2


def scene_of(values, mesh=RHOMBUS):
    engine = Engine(Dataset.build(np.array(values), list("abcd")))
    return engine.scene(mesh, "pearson", Relevance(0.01))


def test_an_item_is_at_its_weighted_mean_in_each_triangle_that_shows_it():
    scene = scene_of([[0.5, 0.25, 0, 0.25], [0.995, 0, 0, 0.005]])
    points = item_points(scene, scene.rows, 100)
    found = sorted(np.column_stack([points.rows, points.xy, points.joint]).tolist())
    expected = [[0, 1 / 3, 0, 0.75], [0, 1.25, HEIGHT / 2, 0.5], [1, 0, 0, 0.995]]
    np.testing.assert_allclose(found, expected)
    assert points.items == 2


def test_a_sample_keeps_to_its_size_and_draws_each_item_in_all_its_triangles():
    scene = scene_of(np.random.default_rng(0).dirichlet([5] * 4, 2000))
    points = item_points(scene, scene.rows, 301)
    assert points.items == 151
    assert set(np.bincount(points.rows)) == {0, 2}
    assert np.ptp(points.rows) > 1500


def test_a_map_with_no_triangle_has_no_points():
    scene = scene_of(np.eye(4), Mesh.of({(0, 0): 0}))
    assert len(item_points(scene, scene.rows, 10).xy) == 0
    assert scene.locate(0, 0) is None


def test_a_place_on_the_map_gives_its_triangle_and_shares():
    scene = scene_of(np.eye(4))
    triangle, shares = scene.locate(1.125, HEIGHT * 0.75)
    assert scene.mesh.triples[triangle].tolist() == [1, 2, 3]
    assert shares == pytest.approx([0.25, 0.25, 0.5])
    assert scene.locate(0, 0.5) is None
