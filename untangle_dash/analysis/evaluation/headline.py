"""The few scores that come first, each explained in a line."""

from dataclasses import dataclass

import numpy as np
from scipy.special import entr

from untangle_dash.analysis.evaluation.scores import Scores
from untangle_dash.core.errors import counted
from untangle_dash.core.numbers import fine_percent, number


@dataclass(frozen=True)
class Score:
    name: str
    value: str
    meaning: str


def headline(scores: Scores) -> list[Score]:
    if scores.threshold is not None:
        return _of_many(scores)
    mistakes, items = len(scores.mistakes), len(scores.rows)
    commonest, reliability = scores.support.max() / items, scores.calibration
    excess = np.nansum((reliability.confidence - reliability.frequency) * reliability.counts)
    # A lean is named only if it is most of the error.
    leans = abs(excess) / items > max(reliability.error / 2, 1 / items**0.5)
    lean = (": too sure" if excess > 0 else ": not sure enough") * bool(leans)
    shares = scores.support[scores.support > 0] / items
    return [
        Score(
            *("Accuracy", fine_percent(scores.accuracy)),
            f"{counted(mistakes, 'mistake')} in {items:,}. The commonest label alone would get "
            f"{fine_percent(commonest)}.",
        ),
        Score(
            *("Balanced accuracy", fine_percent(scores.balanced_accuracy)),
            "The mean recall: rare labels count as much as common ones.",
        ),
        Score(
            *("Log loss", number(scores.log_loss)),
            "Punishes confident mistakes. 0 is best, and a guess has "
            f"{number(float(entr(shares).sum()))}.",
        ),
        Score(
            *("Brier score", number(scores.brier)),
            f"The squared error. 0 is best, and a guess has {number(float(1 - shares @ shares))}.",
        ),
        Score(
            *("Calibration error", fine_percent(reliability.error)),
            f"The mean gap between confidence and accuracy{lean}.",
        ),
    ]


def _of_many(scores: Scores) -> list[Score]:
    precision, recall, f1 = map(fine_percent, scores.pooled)
    ranked = scores.average_precision[scores.support > 0]
    return [
        Score("Precision", precision, "Of all the labels given, those that are true."),
        Score("Recall", recall, "Of all the true labels, those that were given."),
        Score("F1", f1, "The harmonic mean of the two."),
        Score(
            *("All labels right", fine_percent(scores.accuracy)),
            f"{len(scores.mistakes):,} of {counted(len(scores.rows), 'item')} have a mistake.",
        ),
        Score(
            *("Average precision", fine_percent(ranked.mean() if len(ranked) else np.nan)),
            "How well the mean label ranks the items, at any threshold.",
        ),
    ]
