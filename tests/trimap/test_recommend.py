from dataclasses import astuple
from itertools import product

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.trimap import plain
from tests.trimap.layouts import CORR, LABELS, crowded, edited, labels, slots
from tests.trimap.plain import COMBINES
from untangle_dash.trimap import recommend
from untangle_dash.trimap.mesh import Mesh
from untangle_dash.trimap.objective import Objective


def is_fresh(tally, at):
    return astuple(tally) == pytest.approx(plain.totals(at, CORR), abs=1e-9)


@settings(max_examples=150)
@given(crowded, st.lists(st.tuples(labels, st.none() | slots, st.none() | slots), max_size=8))
def test_a_drop_adds_moves_swaps_or_removes(at, drops):
    mesh = Mesh.of(at)
    for new_label, slot, target in drops:
        label, source = (at[slot], slot) if slot in at else (new_label, None)
        mesh = mesh.dropped(label, source, target)
        at.pop(source, None)
        if source and target in at:
            at[source] = at[target]
        if target:
            at[target] = label
        assert mesh.label_at == at


@given(edited | crowded, labels, slots, st.floats(0, 1), st.sampled_from(COMBINES))
def test_the_recommended_slot_is_the_best_of_all_that_close_a_triangle(
    at, new_label, slot, alpha, combine
):
    label, source = (at[slot], slot) if slot in at else (new_label, None)
    rest = {other: held for other, held in at.items() if other != source}
    tried = {to: rest | {to: label} for to in product(range(-3, 4), repeat=2) if to not in rest}
    closing = {
        to: after
        for to, after in tried.items()
        if any(to in triangle for triangle in plain.cliques(after, 3))
    }
    offered = recommend.slots_for(Mesh.of(at), CORR, label, source)
    assert offered.keys() == closing.keys()
    assert all(is_fresh(offered[to], closing[to]) for to in offered)
    if offered:
        scores = {to: plain.score(after, CORR, alpha, combine) for to, after in closing.items()}
        best = max(offered, key=lambda to: Objective(alpha, combine).value(offered[to]))
        assert scores[best] == pytest.approx(max(scores.values()))


@given(crowded, slots)
def test_an_empty_slot_is_offered_every_label_that_is_not_beside_it(at, slot):
    at.pop(slot, None)
    offered = recommend.labels_for(Mesh.of(at), CORR, slot)
    assert set(offered) == set(range(LABELS)) - {at.get(other) for other in plain.around(slot)}
    assert all(is_fresh(tally, at | {slot: label}) for label, tally in offered.items())


def test_a_label_is_not_its_own_partner_even_beside_its_double():
    corr = np.array([[1, 1, 0.2, 0.5], [1, 1, 0.2, 0.5], [0.2, 0.2, 1, 0], [0.5, 0.5, 0, 1]])
    assert recommend.strongest_partners(corr, 1, 2) == [0, 3]
