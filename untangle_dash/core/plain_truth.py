"""Find the columns that plainly hold the true labels."""

import re

import numpy as np
import pandas as pd

from untangle_dash.core.arrays import Floats
from untangle_dash.core.classes import folded
from untangle_dash.core.truth import Labelled, Truth, of_column, tick_columns

_SAYS_SO = r"true|truth|actual|gold|\bgt\b|expected|given|\by test\b"
_PREDICTED = r"pred|argmax|\btop\b|dominant|best|guess|assign|cluster|topic|output|\bmax\b|hat\b"
_MOST_COLUMNS = 60
_LEAST_KAPPA = 0.25
_FEW_ITEMS = 30


def plain_truth(data: Labelled, facts: pd.DataFrame, values: Floats) -> tuple[str, ...]:
    """Take a column that names labels, if its name says that it is true, or if it agrees with the
    top labels well beyond chance but not always. `facts` and `values` may be a sample."""
    said = facts[[name for name in facts if re.search(_SAYS_SO, folded(name))]]
    if ticked := tick_columns(data, said, by_order=False):
        return tuple(ticked)
    best: dict[str, tuple[float, str]] = {}
    for name, column in facts.iloc[:, :_MOST_COLUMNS].items():
        is_sure = name in said
        is_varied = column.nunique() > 2 * len(data.labels) + _FEW_ITEMS
        if is_sure or not (is_varied or re.search(_PREDICTED, folded(name))):
            for truth in of_column(data, column):
                merit = _merit(truth, values, is_sure or folded(name) == folded(truth.group))
                if merit > best.get(truth.group, (0, ""))[0]:
                    best[truth.group] = merit, name
    return tuple(dict.fromkeys(name for _, name in best.values()))


def _merit(truth: Truth, values: Floats, is_sure: bool) -> float:
    lost = sum(count for _, count in truth.strangers)
    if not truth.known.any() or lost > (0.5 if is_sure else 0.1) * truth.given.sum():
        return 0
    if is_sure or truth.classes is None:
        return 2 * is_sure
    classes, top = truth.classes[truth.known], values[truth.known][:, truth.labels].argmax(axis=1)
    shares = (np.bincount(each, minlength=len(truth.labels)) / len(top) for each in (classes, top))
    right, chance = (classes == top).mean(), np.dot(*shares)
    is_beyond = right - chance > max(_LEAST_KAPPA * (1 - chance), 1.5 / np.sqrt(len(top)))
    # Of several, the one nearest to the top labels is likelier to be another model's answer.
    return float(1.5 - right) if is_beyond and right < 1 else 0
