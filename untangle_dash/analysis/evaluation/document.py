"""An evaluation as the `evaluate` command prints it: as plain data, or as text."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Literal, get_args

import numpy as np
import pandas as pd

from untangle_dash.analysis.evaluation.headline import headline
from untangle_dash.analysis.evaluation.scores import Scores
from untangle_dash.analysis.evaluation.slices import Slice, breakdowns, worst_slices
from untangle_dash.analysis.facets.survey import Survey
from untangle_dash.core.dataset import Dataset
from untangle_dash.core.errors import InputError, check_choice
from untangle_dash.core.numbers import fine_percent
from untangle_dash.core.sections import Readable, Section, Table

Part = Literal["labels", "mistakes", "slices"]

NO_TRUTH = (
    "There are no true labels to judge by. Name their column or file with --truth, or in Python "
    "give truth= an array of names, class numbers, lists of labels or rows of 0 and 1."
)

_OF_ONE_LABEL = ("accuracy", "balanced_accuracy", "log_loss", "brier", "ece", "confusion")
_MOST_PAIRS, _MOST_LABELS = 10, 100


@dataclass(frozen=True, eq=False, repr=False)
class Evaluation(Readable):
    """Printed, it is the text of the `evaluate` command."""

    _data: Dataset
    _threshold: float

    def __post_init__(self) -> None:
        if not self._data.truths:
            raise InputError(NO_TRUTH)
        if not 0 <= self._threshold <= 1:
            raise InputError(f"The threshold must be from 0 to 1; got {self._threshold}.")

    def to_dict(self) -> dict[str, Any]:
        """Return what `evaluate --json` prints. With several truths, `groups` has each one's."""
        groups = {each.verdicts.truth.group: _as_data(each) for each in self._scores}
        if len(groups) == 1:
            return next(iter(groups.values()))
        known = np.any([truth.known for truth in self._data.truths], axis=0)
        labels = [label for group in groups.values() for label in group["labels"]]
        whole = {"items": int(known.sum()), **dict.fromkeys(_OF_ONE_LABEL), "labels": labels}
        return whole | {"groups": groups}

    def to_frame(self, part: Part = "labels") -> pd.DataFrame:
        """Return each label's scores, the mistakes from the worst on, or the weak slices.

        The index of the mistakes is their row numbers. With several truths, `group` names each.
        """
        check_choice("part", part, get_args(Part))
        frames = [_FRAMES[part](each) for each in self._scores]
        if len(frames) == 1:
            return frames[0]
        groups = (each.verdicts.truth.group for each in self._scores)
        named = (frame.assign(group=group) for frame, group in zip(frames, groups, strict=True))
        return pd.concat(named, ignore_index=part != "mistakes")

    def _sections(self) -> list[Section]:
        return [section for each in self._scores for section in _as_sections(each)]

    @cached_property
    def _scores(self) -> list[Scores]:
        data = self._data
        return [
            Scores.of(data, each, np.arange(len(data)), self._threshold) for each in data.truths
        ]


def all_caveats(scores: Scores) -> list[str]:
    truth = scores.verdicts.truth
    found, lost = (
        truth.caveats(scores.verdicts.data.ids),
        int(truth.given.sum() - truth.known.sum()),
    )
    if lost and len(scores.rows) == truth.known.sum():
        accuracy = scores.accuracy * len(scores.rows) / truth.given.sum()
        found.append(f"With those as mistakes, the accuracy would be {fine_percent(accuracy)}.")
    return found + scores.caveats


def _slices(scores: Scores) -> list[Slice]:
    return worst_slices(breakdowns(scores, Survey(scores.verdicts.data, scores.rows)))


def _slice_frame(scores: Scores) -> pd.DataFrame:
    rows = [
        (s.facet.name, s.facet.words(s.first, s.last), s.items, s.accuracy, s.elsewhere)
        for s in _slices(scores)
    ]
    return pd.DataFrame(rows, columns=["column", "values", "items", "accuracy", "elsewhere"])


def _mistake_frame(scores: Scores) -> pd.DataFrame:
    verdicts, rows = scores.verdicts, scores.worst_first(scores.mistakes)
    true, given = np.array(scores.keys, object)[np.array(verdicts.mistakes(rows))]
    columns = {"true": true, "given": given, "wrong_by": verdicts.badness[rows]}
    return pd.DataFrame({"id": verdicts.data.ids[rows].array, **columns}, index=rows)


_FRAMES = {"labels": Scores.table, "mistakes": _mistake_frame, "slices": _slice_frame}


def confusions(scores: Scores) -> list[str]:
    names = scores.names
    return [
        f"'{names[pair.true]}' taken for '{names[pair.top]}': {pair.count:,}, and the other "
        f"way {pair.back:,}"
        for pair in scores.worst_pairs(_MOST_PAIRS)
    ]


def weak_slices(scores: Scores) -> list[str]:
    return [f"Where {each.where}: {each.against}" for each in _slices(scores)]


def _as_data(scores: Scores) -> dict[str, Any]:
    truth = scores.verdicts.truth
    overall: dict[str, Any] = dict.fromkeys(_OF_ONE_LABEL)
    if scores.threshold is None:
        numbers = scores.accuracy, scores.balanced_accuracy, scores.log_loss, scores.brier
        rest = scores.calibration.error, scores.confusion.toarray().tolist()
        overall = dict(zip(_OF_ONE_LABEL, (*numbers, *rest), strict=True))
    return {
        "items": len(scores.rows),
        **overall,
        "labels": scores.table().fillna(0).to_dict("records"),
        "mistakes": len(scores.mistakes),
        "threshold": scores.threshold,
        "no_truth": int((~truth.given).sum()),
        "no_column": dict(truth.strangers),
        "slices": _slice_frame(scores).to_dict("records"),
    }


def _as_sections(scores: Scores) -> list[Section]:
    names, group = scores.names, scores.verdicts.truth.group
    title = f"Scores of {group}" if group else "Scores"
    order: Sequence[int] = range(len(names))
    if len(names) > _MOST_LABELS:
        order = np.argsort(scores.recall, kind="stable")[:_MOST_LABELS].tolist()
    rates = np.transpose([scores.precision, scores.recall, scores.average_precision])
    rows = [(names[at], f"{scores.support[at]:,}", *map(fine_percent, rates[at])) for at in order]
    cut = f" (the {len(order)} of least recall; --json has all)" * (len(order) < len(names))
    sections: dict[str, Sequence[str] | Table] = {
        title + f" at a threshold of {scores.threshold}" * (scores.threshold is not None): [
            f"{each.name}: {each.value}. {each.meaning}" for each in headline(scores)
        ],
        "To know": all_caveats(scores),
        "Most confused": confusions(scores),
        "Worse beyond chance": weak_slices(scores),
        f"Labels{cut}": Table(("", "Items", "Precision", "Recall", "Average precision"), rows),
    }
    return list(sections.items())
