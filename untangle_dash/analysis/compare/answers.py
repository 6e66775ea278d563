"""The items to which two models give different answers, and which of them is right."""

from dataclasses import dataclass, replace
from typing import Literal

import numpy as np
from scipy.special import bdtr

from untangle_dash.analysis.compare.names import by_name
from untangle_dash.analysis.evaluation.verdicts import verdicts_of
from untangle_dash.core.arrays import Ints, Mask, top_labels
from untangle_dash.core.classes import UNKNOWN
from untangle_dash.core.dataset import Dataset
from untangle_dash.core.errors import counted
from untangle_dash.core.numbers import fine_percent
from untangle_dash.core.truth import Truth

Outcome = Literal["fixed", "broken", "both_right", "both_wrong"]

_CHANCE = 0.05


@dataclass(frozen=True, eq=False)
class Outcomes:
    """Of the shared items that have a truth, as rows of A. B fixes what A has wrong."""

    group: str
    rows: dict[Outcome, Ints]

    @property
    def counts(self) -> dict[Outcome, int]:
        return {outcome: len(rows) for outcome, rows in self.rows.items()}

    @property
    def p_value(self) -> float:
        """McNemar's exact test, two-sided."""
        differing = self.counts["fixed"], self.counts["broken"]
        return min(1.0, 2 * float(bdtr(min(differing), sum(differing), 0.5)))

    @property
    def verdict(self) -> str:
        counts, p = self.counts, self.p_value
        items = sum(counts.values())
        a, b = (
            fine_percent((counts["both_right"] + counts[own]) / items)
            for own in ("broken", "fixed")
        )
        better = "B" if counts["fixed"] > counts["broken"] else "A"
        claim = (
            f"{better} is better beyond chance" if p < _CHANCE else "No difference is established"
        )
        test = "p < 0.0001" if p < 0.0001 else f"p = {p:.2g}"
        return (
            f"A is right for {a} and B for {b} of {counted(items, 'item')}. {claim} "
            f"(McNemar's test, {test})."
        )


def top_changed(a: Dataset, b: Dataset, labels: Ints, items: Ints) -> Ints:
    """Return the rows of A whose top label, in any group, is not the partner of B's top label.

    Where labels tie for the top, any of them will do.
    """
    tops_b = [top_labels(b.values, np.array(block))[1][items[1]] for block in b.blocks]
    block_of = {label: at for at, block in enumerate(b.blocks) for label in block}
    changed = np.zeros(items.shape[1], bool)
    for block in a.blocks:
        tops = top_labels(a.values, np.array(block))[1][items[0]]
        own = labels[:, np.isin(labels[0], block)]
        same = np.full(len(changed), not own.size)
        for i, j in own.T.tolist():
            is_top_in_b = b.values[:, j][items[1]] == tops_b[block_of[j]]
            same |= (a.values[:, i][items[0]] == tops) & is_top_in_b
        changed |= ~same
    return np.asarray(items[0, changed])


def outcomes_of(a: Dataset, b: Dataset, labels: Ints, items: Ints) -> list[Outcomes]:
    """Return them for each group. A model with no truth is judged by the other's."""
    found = []
    is_turned = not a.truths
    (first, second), turn = (
        (b, a) if is_turned else (a, b),
        slice(None, None, -1 if is_turned else 1),
    )
    # Where partners have different numbers, a class number means another label in each model.
    named, numbered = by_name(a, b, False), by_name(a, b, True)
    shuffled = any(i not in named and numbered.get(i, j) != j for i, j in labels.T.tolist())
    for truth in first.truths:
        other = _counterpart(truth, second, labels[turn], items[turn], shuffled)
        if other is None:
            continue
        sides = [verdicts_of(first, truth), verdicts_of(second, other)][turn]
        known = sides[0].truth.known[items[0]] & sides[1].truth.known[items[1]]
        wrong_a, wrong_b = (
            each.wrong[rows[known]] for each, rows in zip(sides, items, strict=True)
        )
        masks: dict[Outcome, Mask] = {
            "fixed": wrong_a & ~wrong_b,
            "broken": ~wrong_a & wrong_b,
            "both_right": ~wrong_a & ~wrong_b,
            "both_wrong": wrong_a & wrong_b,
        }
        if known.any():
            found.append(Outcomes(truth.group, {k: items[0, known][m] for k, m in masks.items()}))
    return found


def _counterpart(
    truth: Truth, other: Dataset, labels: Ints, items: Ints, shuffled: bool
) -> Truth | None:
    """Return the other model's truth for the same labels: its own, or this one carried over."""
    own, partners = labels[:, np.isin(labels[0], truth.labels)]
    if not len(own):
        return None
    theirs = next((each for each in other.truths if partners[0] in each.labels), None)
    if theirs and not shuffled:
        return theirs
    block = np.array(next(each for each in other.blocks if partners[0] in each))
    heirs = np.full(len(truth.labels) + 1, UNKNOWN)
    for label, partner in zip(own, partners, strict=True):
        heirs[np.flatnonzero(truth.labels == label)] = next(
            iter(np.flatnonzero(block == partner)), UNKNOWN
        )
    given = np.zeros(len(other), bool)
    given[items[1]] = truth.given[items[0]]
    carried = replace(truth, labels=block, given=given)
    if truth.ticks is not None:
        ticks, kept = np.zeros((len(other), len(block)), bool), np.flatnonzero(heirs >= 0)
        ticks[np.ix_(items[1], heirs[kept])] = truth.ticks[np.ix_(items[0], kept)]
        return replace(carried, ticks=ticks)
    assert truth.classes is not None
    classes = np.full(len(other), UNKNOWN)
    classes[items[1]] = heirs[truth.classes[items[0]]]
    return replace(carried, classes=classes)
