"""A classifier against its true labels."""

from typing import Any

from untangle_dash.analysis.evaluation.document import Evaluation
from untangle_dash.analysis.evaluation.verdicts import THRESHOLD
from untangle_dash.api.data import as_dataset, load


def evaluate(data: Any, *, truth: Any = None, threshold: float = THRESHOLD) -> Evaluation:
    """Return the scores of a Dataset or a source, with `.to_frame()` and `.to_dict()`.

    `truth` is as for `load`, if the data does not have it yet. Under a multi-label truth, an item
    is given each label that reaches `threshold`.
    """
    return Evaluation(as_dataset(data) if truth is None else load(data, truth=truth), threshold)
