"""Tell a header that is all numbers (topics, classes, years) from a first row of values."""

from itertools import pairwise

import numpy as np


def is_sorted(row: list[str]) -> bool:
    return _values(row) == sorted(_values(row))


def counts_up(row: list[str]) -> bool:
    """Return whether a row holds -1, 0 or 1 and the next numbers, in any order."""
    values = sorted(_values(row))
    return (
        len(values) > 2
        and values[0] in (-1, 0, 1)
        and values[1] == values[0] + 1
        and _is_series(values)
    )


def is_unlike(row: list[str], below: list[list[str]]) -> bool:
    """Return whether a row holds distinct numbers of a kind that the rows below do not."""
    values, others = _values(row), [_values(other) for other in below[:20]]
    if len(values) < 3:
        return False
    # The first number may be an id.
    rest = [value for other in others for value in other[1:]]
    shares = bool(rest) and sum(0 <= value <= 1 for value in rest) > 0.8 * len(rest)
    if not all(value.is_integer() for value in values):
        return _is_series(values) and _breaks_sum(values, others)
    fractions = any(not value.is_integer() for value in rest)
    if shares and values == sorted(values):
        return values[-1] > 1 or (fractions and values[0] < 0)
    if shares:  # gensim's topics, in the order in which pandas first met them
        return fractions and (counts_up(row) or sum(v > 1 for v in values) > len(values) / 2)
    if any(_is_series(other) for other in others) or not _is_series(values):
        return False
    # 1, 2, 3 may well be the first of some rows of small counts.
    return fractions or values[0] == 0 or len(values) > 4 or values[0] > max(rest, default=0)


def _values(row: list[str]) -> list[float]:
    found = []
    for cell in row:
        try:
            found.append(float(cell.replace(",", ".")))
        except ValueError:
            continue
    return [value for value in found if np.isfinite(value)]


def _is_series(values: list[float]) -> bool:
    steps = {round(after - before, 9) for before, after in pairwise(values)}
    return len(steps) == 1 and min(steps) > 0


def _breaks_sum(values: list[float], others: list[list[float]]) -> bool:
    sums = np.array([sum(other) for other in others])
    return bool(len(sums) > 2 and np.ptp(sums) < 0.02 * sums[0] < abs(sum(values) - sums[0]) / 5)
