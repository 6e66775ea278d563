import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.radial.radviz import twins
from untangle_dash.core.dataset import Dataset
from untangle_dash.core.errors import InputError
from untangle_dash.radial.anchors import TURN, arcs
from untangle_dash.radial.radviz.precision import MAP_SAMPLE, exact_map, rough_map
from untangle_dash.radial.radviz.query import find_anchors
from untangle_dash.radial.radviz.rings import rings_of
from untangle_dash.radial.radviz.scene import lay_out
from untangle_dash.radial.radviz.view import Radviz

DATA = twins.tasks([3, 2, 4], items=90, empty=0.25)
VIEW = Radviz(rings_of(DATA))
on_a_grid = st.tuples(st.integers(-2, 2), st.integers(-2, 2), st.integers(0, 3))


@given(st.lists(on_a_grid, min_size=1, max_size=30))
def test_map_follows_the_definition_with_ties_and_lone_items(items):
    points, classes = np.array(items)[:, :2] / 3, np.array(items)[:, 2]
    expected = twins.mean_average_precision(points, classes)
    assert exact_map(points, classes) == (expected and pytest.approx(expected))


@pytest.mark.parametrize("spread", [0.3, 0.003])
def test_the_search_scores_near_the_true_map_at_any_size_of_cluster(spread):
    rng = np.random.default_rng(0)
    classes = rng.integers(4, size=600)
    points = spread * (rng.uniform(-1, 1, (4, 2))[classes] + rng.normal(0, 0.3, (600, 2)))
    x, y = np.ascontiguousarray(points.T, np.float32)
    rough = rough_map(x, y, classes, np.arange(600))
    assert rough == pytest.approx(exact_map(points, classes), abs=0.01)


def test_a_class_is_the_top_label_on_every_ring():
    scene = lay_out(DATA, VIEW, "spread")
    classes = [twins.class_of(item, DATA.blocks) for item in DATA.values[DATA.active]]
    expected = twins.mean_average_precision(scene.points(DATA.active), classes)
    assert scene.mean_precision == pytest.approx(expected)


def test_map_of_many_items_is_of_a_sample():
    data = twins.tasks([3], MAP_SAMPLE + 500)
    assert len(lay_out(data, Radviz(rings_of(data)), "spread").measured) == MAP_SAMPLE


def test_aligning_turns_whole_rings_and_leaves_the_others():
    before = lay_out(DATA, VIEW, "spread").angles
    after = lay_out(DATA, VIEW, "spread", ["a1", "c:c2"]).angles
    assert after[7] == after[1]
    np.testing.assert_allclose(after[:5], before[:5])
    np.testing.assert_allclose(arcs(after[5:]), arcs(before[5:]), atol=1e-12)


def test_on_plain_radviz_the_queried_anchors_move_alone():
    view = Radviz(VIEW.rings, plain=True)
    expected = lay_out(DATA, view, "spread").angles
    expected[7] = expected[1]
    np.testing.assert_allclose(lay_out(DATA, view, "spread", ["a1", "c2"]).angles, expected)


def test_r_precision_follows_the_definition():
    scene = lay_out(DATA, VIEW, "spread", ["a1", "b0"])
    point = np.exp(1j * scene.angles[1])
    places = {
        row: twins.position(DATA.values[row], DATA.blocks, scene.angles) for row in scene.rows
    }
    ranked = sorted(places, key=lambda row: abs(places[row] - point))
    matches = [twins.class_of(DATA.values[row], DATA.blocks)[:2] == (1, 3) for row in ranked]
    assert scene.ranking.rows.tolist() == ranked
    assert scene.ranking.r_precision == pytest.approx(np.mean(matches[: sum(matches)]))
    assert 0 < scene.ranking.r_precision < 1
    assert (scene.angles < TURN).all()


def test_without_company_or_matches_there_is_no_measure():
    data = Dataset.build(np.eye(3)[:2], [*"xyz"])
    scene = lay_out(data, Radviz(rings_of(data)), "best", ["z"])
    assert (scene.mean_precision, scene.ranking.r_precision) == (None, None)


def test_a_label_on_two_rings_is_taken_from_the_free_one():
    view = Radviz(rings_of(DATA, {"one": ["a:a0", "a:a1"], "two": ["a:a1", "b:b0"]}))
    assert find_anchors(DATA, view, ["a0", "a1"]) == (0, 2)
    assert find_anchors(DATA, view, ["a1", "a0"]) == (2, 0)


@pytest.mark.parametrize(
    ("labels", "message"),
    [
        (["pop"], "no label 'pop' on the rings. They have 'x:yes', 'x:no', 'y:yes'"),
        (["yes"], "could be 'x:yes', 'y:yes'"),
        (["x:yes", "no"], "Two labels to align are on ring 'x'"),
    ],
)
def test_a_wrong_query_is_explained(labels, message):
    groups = {"x": ["x:yes", "x:no"], "y": ["y:yes"]}
    data = Dataset.build(np.eye(3), ["x:yes", "x:no", "y:yes"], groups=groups)
    with pytest.raises(InputError, match=message):
        find_anchors(data, Radviz(rings_of(data)), labels)
