"""Direct answers to the questions that people bring to multi-label data."""

from collections.abc import Sequence

import numpy as np

from untangle_dash.analysis.findings.evidence import Evidence, Finding, joined
from untangle_dash.analysis.findings.sentences import of_pair
from untangle_dash.core.errors import InputError, counted
from untangle_dash.core.numbers import number, percent, rough
from untangle_dash.core.options import Measure
from untangle_dash.core.selection import Items, Selection, Step
from untangle_dash.trimap.heatmap import label_totals

DEFINITIONS = {
    "strongest": "The strongest label has the highest mean value of those on the map.",
    "weakest": "The weakest label has the lowest mean value of those on the map that any item has.",
    "decided": "One label decides an item if it holds more than half of the item's sum, "
    "within the label's group if there are groups.",
    "correlated": "The most correlated pair has the highest correlation under the map's measure.",
    "linear": "Linear correlation is Pearson's r. The most linear is the r furthest from 0.",
    "given": "Given some labels, take the items in which each of them is above its own mean, "
    "and rank the other labels by their mean value over those items.",
    "item": "An item's strongest and weakest labels have its highest and lowest values.",
}
_MOST_LISTED = 3


def standing(evidence: Evidence) -> list[Finding]:
    """Return the answers to the questions that name no label."""
    if not len(evidence.labels):
        return []
    measures = dict.fromkeys((evidence.scene.measure, "pearson"))
    pairs = [pair for measure in measures if (pair := _closest_pair(evidence, measure))]
    return [*extremes(evidence), *decided(evidence), *pairs]


def default_prior(evidence: Evidence) -> int:
    """Return the label to ask about if the user names none: the strongest on the map."""
    labels = evidence.labels if len(evidence.labels) else np.arange(len(evidence.scene.means))
    return int(labels[evidence.scene.means[labels].argmax()])


def about(evidence: Evidence, priors: Sequence[int]) -> list[Finding]:
    """Return the answers to the questions about one label or two."""
    priors = tuple(dict.fromkeys(priors))
    if not 1 <= len(priors) <= 2:
        raise InputError(f"Give one label or two as the condition; got {len(priors)}.")
    return [_given(evidence, priors), *(_most_linear(evidence, label) for label in priors)]


def extremes(evidence: Evidence) -> list[Finding]:
    """Return the strongest label and the weakest."""
    means, found = evidence.scene.means[evidence.labels], []
    on_map = " on the map" * (len(means) < len(evidence.scene.means))
    for kind, mean in (("strongest", means.max()), ("weakest", means.min())):
        label, *tied = evidence.labels[np.isclose(means, mean, rtol=1e-9, atol=0)].tolist()
        selection = evidence.having(label)
        items = evidence.count(selection)
        told = number if rough(mean) == rough(means.mean()) else rough
        tie = f" (tied with {evidence.named(*tied)})" if tied else ""
        sentence = (
            f"{evidence.named(label)} is the {kind} label{tie}, with a mean value of "
            f"{told(mean)} against {told(means.mean())} for all labels{on_map}; it is above "
            f"its own mean{evidence.and_floor} in {counted(items, 'item')}."
        )
        low, high = sorted((mean, means.mean()))
        place, strength = evidence.vertices([label]), 1 - low / high if high else 0
        found.append(
            Finding(kind, sentence, mean, items, selection, (label,), place, strength, items)
        )
    return found


def decided(evidence: Evidence) -> list[Finding]:
    """Return the share of the items that one label decides, for each group of labels."""
    data, total, found = evidence.scene.data, len(evidence.scene.rows), []
    scopes = [f" of the group '{group}'" for group in data.groups]
    scopes.append(" outside the groups" if scopes else "")
    for block, scope in zip(data.blocks, scopes, strict=False):
        if len(block) > 1:
            labels = block if data.groups else ()
            selection = evidence.majority(labels, together=False)
            items = evidence.count(selection)
            share, place = items / total, evidence.vertices(block)
            sentence = (
                f"One label{scope} decides {items:,} of {counted(total, 'item')} "
                f"({percent(share)}), by holding more than half."
            )
            strength = abs(2 * share - 1)
            found.append(
                Finding(
                    "decided", sentence, share, items, selection, labels, place, strength, items
                )
            )
    return found


def _given(evidence: Evidence, priors: Sequence[int]) -> Finding:
    """Return which other labels are strongest in the items that have all of `priors`."""
    scene, selection = evidence.scene, evidence.having(*priors)
    rows = evidence.rows(selection)
    means = label_totals(scene.data.values, rows, 0)[0]
    ranked = evidence.labels[np.argsort(-means[evidence.labels], kind="stable")].tolist()
    top = [label for label in ranked if label not in priors and means[label] > 0][:_MOST_LISTED]
    listed = [
        f"{evidence.named(label)} (mean {rough(means[label])}, "
        f"against {rough(scene.means[label])} overall)"
        for label in top
    ]
    if top:
        answer = f"the strongest other label{'s are' if len(top) > 1 else ' is'} {joined(listed)}"
    else:
        answer = "no other label has any value" if len(rows) else "there is nothing to rank"
    sentence = f"Given {evidence.named(*priors)} ({counted(len(rows), 'item')}), {answer}."
    labels = (*priors, *top)
    best = float(means[top[0]]) if top else 0.0
    return Finding("given", sentence, best, len(rows), selection, labels, evidence.vertices(labels))


def _most_linear(evidence: Evidence, label: int) -> Finding:
    """Return the label whose Pearson correlation with `label` is furthest from 0."""
    row = evidence.engine.correlation("pearson")[label]
    others = evidence.labels[evidence.labels != label]
    if not row[others].any():
        sentence = f"No label is linearly correlated with {evidence.named(label)}."
        return Finding("linear", sentence, 0, 0, Selection(), (label,), evidence.vertices([label]))
    other = int(others[abs(row[others]).argmax()])
    claim = "{b} is the label most linearly correlated with {a}, at r = {r}"
    return of_pair(evidence, "linear", claim, label, other, float(row[other]))


def of_item(evidence: Evidence, row: int) -> Finding:
    """Return one item's strongest and weakest labels, and whether one label decides it."""
    data = evidence.scene.data
    values = data.values[row]
    top, bottom = (np.flatnonzero(values == end).tolist() for end in (values.max(), values.min()))
    is_decided = row in evidence.rows(evidence.majority((), together=False))
    sentence = (
        f"Item '{data.ids[row]}' is strongest in {evidence.named(*top)} ({number(values.max())}) "
        f"and weakest in {evidence.named(*bottom)} ({number(values.min())}); "
        f"{'one' if is_decided else 'no'} label decides it."
    )
    selection = Selection(steps=(Step(mode="replace", clause=Items(rows=(row,))),))
    place = evidence.vertices(top)
    return Finding("item", sentence, float(values.max()), 1, selection, tuple(top), place)


def _closest_pair(evidence: Evidence, measure: Measure) -> Finding | None:
    scene = evidence.scene
    corr = scene.corr if measure == scene.measure else evidence.engine.correlation(measure)
    is_linear = measure == "pearson"
    score = np.triu((abs(corr) if is_linear else corr)[np.ix_(evidence.labels, evidence.labels)], 1)
    if score.max() <= 0:
        return None
    a, b = evidence.labels[[*np.unravel_index(score.argmax(), score.shape)]].tolist()
    if is_linear:
        kind, claim = "linear", "{pair} are the most linearly correlated pair, at r = {r}"
    else:
        kind = "correlated"
        claim = f"{{pair}} are the most correlated pair, at {{r}} ({scene.basis.used.capitalize()})"
    return of_pair(evidence, kind, claim, a, b, float(corr[a, b]))
