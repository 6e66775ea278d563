"""Where there are true labels: the accuracy and the main confusions, as findings."""

from untangle_dash.analysis.evaluation.scores import Pair, Scores
from untangle_dash.analysis.findings.evidence import (
    FEWEST_SHOWING,
    Evidence,
    Finding,
    any_of,
    joined,
)
from untangle_dash.core.errors import counted
from untangle_dash.core.numbers import fine_percent

_MOST_CONFUSIONS, _MOST_GROUPS = 2, 6
_PAIRS_TRIED = 200


def mistake_findings(evidence: Evidence) -> list[Finding]:
    data, rows = evidence.scene.data, evidence.scene.rows
    truths = [truth for truth in data.truths if truth.known[rows].sum() >= FEWEST_SHOWING]
    groups = [Scores.of(data, truth, rows) for truth in truths[:_MOST_GROUPS]]
    placed = set(evidence.scene.placed.tolist())
    pairs = [
        (scores, pair)
        for scores in groups
        for pair in scores.worst_pairs(_PAIRS_TRIED)
        if placed.issuperset(scores.verdicts.truth.labels[p] for p in (pair.true, pair.top))
    ]
    pairs.sort(key=lambda each: -each[1].count - each[1].back)
    found = [_confusion(evidence, *each) for each in pairs[:_MOST_CONFUSIONS]]
    common = [each for each in found if each.items >= FEWEST_SHOWING]
    return [_accuracy(evidence, groups), *common] if groups else []


def _accuracy(evidence: Evidence, groups: list[Scores]) -> Finding:
    """It selects the mistakes, unless they are too few to be a finding's items."""
    first, selection = groups[0], any_of(each.clause(verdict="wrong") for each in groups)
    mistakes = len(evidence.rows(selection))
    if len(groups) > 1:
        shares = [f"{fine_percent(g.accuracy)} in {g.verdicts.truth.group}" for g in groups]
        claim = f"The top label is right for {joined(shares)}"
    else:
        subject = "The top label is"
        if first.threshold is not None:
            subject = f"At a threshold of {first.threshold}, all labels are"
        where = f" in {first.verdicts.truth.group}" * bool(first.verdicts.truth.group)
        share = f"{fine_percent(first.accuracy)} of {counted(len(first.rows), 'item')}"
        claim = f"{subject} right{where} for {share}"
    sentence = (
        f"{claim}; {counted(mistakes, 'item')} {'has' if mistakes == 1 else 'have'} a mistake."
    )
    if mistakes < FEWEST_SHOWING:
        selection = any_of(each.clause() for each in groups)
    items = len(evidence.rows(selection))
    return Finding("accuracy", sentence, first.accuracy, items, selection, (), ())


def _confusion(evidence: Evidence, scores: Scores, pair: Pair) -> Finding:
    places, items = (pair.true, pair.top), pair.count + pair.back
    labels = tuple(int(scores.verdicts.truth.labels[place]) for place in places)
    true, top = map(evidence.named, labels)
    sentence = (
        f"{true} is taken for {top} in {counted(pair.count, 'item')}, and the other way round in "
        f"{pair.back:,}."
    )
    selection = any_of([scores.clause(places, places, verdict="wrong")])
    share = items / len(scores.mistakes)
    return Finding(
        "confusion", sentence, share, items, selection, labels, evidence.vertices(labels)
    )
