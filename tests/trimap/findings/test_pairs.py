from itertools import combinations

import numpy as np
import pytest

from untangle_dash.trimap import lattice
from untangle_dash.trimap.findings.pairs import Move, bring_together, pairs_apart
from untangle_dash.trimap.mesh import Mesh
from untangle_dash.trimap.objective import Objective
from untangle_dash.trimap.scoring import Scorer
from untangle_dash.trimap.search import Search, lay_out


def random_map(seed, labels=14):
    corr = np.corrcoef(np.random.default_rng(seed).normal(size=(labels, 8)))
    return lay_out(corr, np.arange(labels), Search(method="single")), corr


def neighbours(mesh):
    return {tuple(sorted(pair)) for pair in mesh.labels[mesh.edges].tolist()}


@pytest.mark.parametrize("seed", range(4))
def test_pairs_apart_are_the_strongest_of_those_with_no_edge(seed):
    mesh, corr = random_map(seed, 30)
    median = np.median([corr[pair] for pair in neighbours(mesh)])
    apart = set(combinations(range(30), 2)) - neighbours(mesh)
    expected = sorted((pair for pair in apart if corr[pair] > median), key=lambda p: -corr[p])
    assert expected
    assert pairs_apart(mesh, corr, corr < 1) == expected
    assert pairs_apart(mesh, corr, corr < corr[expected[0]]) == expected[1:]


def test_a_copy_next_to_the_partner_counts_and_a_label_off_the_map_does_not():
    corr = np.full((5, 5), 0.1)
    corr[[0, 3, 0, 4], [3, 0, 4, 0]] = 0.9
    placed = {(0, 0): 0, (1, 0): 1, (0, 1): 2, (1, 1): 3}
    assert pairs_apart(Mesh.of(placed), corr, corr > 0) == [(0, 3)]
    assert pairs_apart(Mesh.of(placed | {(2, 0): 0}), corr, corr > 0) == []
    assert pairs_apart(Mesh.of({}), corr, corr > 0) == []
    assert bring_together(Mesh.of(placed), Scorer(Objective(), corr, corr), 0, 4) is None


@pytest.mark.parametrize("seed", range(4))
def test_the_move_joins_the_pair_keeps_the_map_whole_and_scores_best(seed):
    mesh, corr = random_map(seed)
    objective, slot_of = Objective(0.3), {label: slot for slot, label in mesh.label_at.items()}
    for a, b in sorted(set(combinations(range(14), 2)) - neighbours(mesh))[::7]:
        move = bring_together(mesh, Scorer(objective, corr, corr), a, b)
        after = move.applied(mesh)
        assert (a, b) in neighbours(after)
        assert sorted(after.labels) == sorted(mesh.labels)
        assert after.wholeness() == mesh.wholeness()
        assert move.objective == pytest.approx(objective.score(after, corr))
        rivals = [
            Move(mover, slot_of[mover], target, 0).applied(mesh)
            for mover, stayer in ((a, b), (b, a))
            for target in lattice.around(slot_of[stayer])
        ]
        scores = [objective.score(r, corr) for r in rivals if r.wholeness() == mesh.wholeness()]
        assert move.objective == pytest.approx(max(scores))
