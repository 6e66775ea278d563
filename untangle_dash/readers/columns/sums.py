"""Evidence from arithmetic: columns that add up to a constant, or to another column."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from untangle_dash.core.arrays import Floats, Mask

_ROWS = 400
_AGREEING = 0.85
_EDGE = 5
_LATEST_START = 20
_MEASURED = 4
"""How far from 100 a sum of measured percentages may be."""


@dataclass(frozen=True)
class Run:
    """Consecutive columns whose rows sum to `total`, give or take `slack`."""

    columns: Sequence[int]
    total: float
    slack: float
    exact: bool = True


def spread_rows(values: NDArray[Any], most: int = _ROWS) -> Floats:
    rows = np.linspace(0, len(values) - 1, min(most, len(values))).astype(int)
    return np.asarray(values[rows], np.float64)


def rounding_steps(values: Floats) -> Floats:
    """Return the unit of each column's last decimal place; 0 if it has more than six."""
    steps = np.zeros(values.shape[1])
    for places in range(6, -1, -1):
        steps[np.isclose(values, values.round(places), rtol=2e-7, atol=0).all(axis=0)] = 10**-places
    return steps


def _slack(step: Any, count: Any, total: float) -> Any:
    """Return how far rounding can take the sum of `count` values from their true total."""
    if total not in (1, 100):
        return np.where(step < 1, step * count / 2, 0) + 1e-6 * total
    return np.clip(step * count / 2, 0.002 * total, 0.06 * total)


def find_runs(values: Floats, doubtful: Mask, total: float) -> list[Run]:
    """Return the runs that sum to `total`. A `doubtful` column ends one only if it must."""
    values = spread_rows(values)
    steps = rounding_steps(values)
    probe = spread_rows(values, 12)
    runs, start = [], 0
    while len(values) and start < values.shape[1] - 1:
        run = None
        # A dozen rows rule out most starts at little cost.
        near = np.abs(probe[:, start:].cumsum(axis=1) - total) <= 0.06 * total
        if near.sum(axis=0).max() >= 0.3 * len(probe):
            run = _run_from(values, steps, doubtful, start, total)
        runs += [run] if run else []
        start = run.columns[-1] + 1 if run else start + 1
    return runs


def _run_from(
    values: Floats, steps: Floats, doubtful: Mask, start: int, total: float
) -> Run | None:
    stop = start + _reach(values[:, start:], steps[start:], doubtful[start:], total)
    if stop == start:
        return None
    back = np.arange(start, stop)[::-1]
    start = stop - _reach(values[:, back], steps[back], doubtful[back], total)
    part = values[:, start:stop]
    # A column of totals beside one of near zeros is constant too.
    if stop - start < 2 or (part > 0.06 * total).any(axis=0).sum() == 1:
        return None
    slack = _slack(steps[start:stop].min(), stop - start, total)
    return Run(range(start, stop), total, float(slack))


def _reach(values: Floats, steps: Floats, doubtful: Mask, total: float) -> int:
    """Return how many of the first columns sum best to `total`; 0 if none do."""
    sums = values.cumsum(axis=1)
    slack = _slack(np.minimum.accumulate(steps), np.arange(1, len(steps) + 1), total)
    misses = np.where(sums == 0, 0, np.abs(sums - total))
    used = (sums != 0).sum(axis=0)
    fits = ((misses > slack).sum(axis=0) <= (1 - _AGREEING) * used) & (used >= 0.6 * len(sums))
    fits &= np.logical_and.accumulate((values < 0).mean(axis=0) <= 1 - _AGREEING)
    if not fits.any():
        return 0
    # The longest that is about as good as the best, so that zeros and tiny tails stay labels.
    error = np.minimum(misses, 0.1 * total).mean(axis=0)
    good = np.flatnonzero(fits & (error <= 1.2 * error[fits].min() + 1e-6 * total))
    end = int(good[-1])
    while doubtful[end] and end - 1 in good:
        end -= 1
    return end + 1


def constant_total(values: Floats) -> float | None:
    """Return a sum that some consecutive columns have in every row: a count of votes, say."""
    values = spread_rows(values)
    for start in range(min(values.shape[1] - 2, _LATEST_START) if len(values) >= 5 else 0):
        sums = values[:, start:].cumsum(axis=1)
        steady = np.ptp(sums, axis=0) <= 1e-6 * sums[0]
        steady &= ((np.ptp(values[:, start:], axis=0) > 0).cumsum() >= 3) & (sums[0] > 1)
        if steady.any():
            return float(sums[0, steady.argmax()])
    return None


def run_near_100(values: Floats) -> Run | None:
    """Return the longest run of measured percentages, whose sums miss 100 by a little."""
    values = spread_rows(values)
    values = values[values.any(axis=1)]
    found = []
    for start in range(min(values.shape[1] - 3, _LATEST_START) if len(values) >= 5 else 0):
        part = values[:, start:]
        sums = part.cumsum(axis=1)
        fits = (np.abs(sums - 100) <= _MEASURED).mean(axis=0) >= 0.75
        # Parts of a whole make up for each other. Columns that merely vary little do not.
        fits &= _spread(sums) < 0.6 * np.sqrt((_spread(part) ** 2).cumsum())
        fits &= (part > 0).any(axis=0).cumsum() >= 4
        fits &= np.logical_and.accumulate((part < 0).mean(axis=0) <= 1 - _AGREEING)
        if fits.any():
            found.append(range(start, start + int(np.flatnonzero(fits)[-1]) + 1))
    return Run(max(found, key=len), 100, 2 * _MEASURED, exact=False) if found else None


def _spread(values: Floats) -> Floats:
    low, high = np.percentile(values, [15, 85], axis=0)
    return np.asarray(high - low)


def are_wholes(sums: NDArray[Any]) -> bool:
    """Return whether nearly all these sums, zeros apart, are 1, or nearly all 100."""
    used = sums[sums != 0]
    return len(used) >= max(2, 0.6 * len(sums)) and any(
        (np.abs(used - total) <= 0.02 * total).mean() >= _AGREEING for total in (1, 100)
    )


def columns_are_items(array: NDArray[Any]) -> bool:
    """Return whether a matrix's columns sum to a whole while its rows do not."""
    by_column = np.nansum(spread_rows(array.T), axis=1)
    return are_wholes(by_column) and not are_wholes(np.nansum(spread_rows(array, 50), axis=1))


def summaries(values: Floats) -> Iterator[tuple[int, str]]:
    """Yield each column near an edge that is the sum, mean or maximum of those beside it."""
    values = spread_rows(values)
    steps = rounding_steps(values)
    kept = list(range(values.shape[1]))
    for column in dict.fromkeys(kept[-_EDGE:] + kept[:_EDGE][::-1]):
        target, at = values[:, [column]], kept.index(column)
        if len(kept) <= 3 or np.count_nonzero(target) < 5 or np.ptp(target) == 0:
            continue
        for side in (kept[:at][::-1], kept[at + 1 :]):
            if kind := _summary(target, values[:, side], steps[column]):
                kept.remove(column)
                yield column, kind
                break


def _summary(target: Floats, others: Floats, step: float) -> str | None:
    if others.shape[1] < 2:
        return None
    count = np.arange(1, others.shape[1] + 1)
    sums = others.cumsum(axis=1)
    # A copy of one label, with empty labels beside it, is no summary.
    copied = np.logical_or.accumulate((others == target).all(axis=0))
    slack = _summary_slack(target, step, count)
    found = {"sum": sums, "maximum": np.maximum.accumulate(others, axis=1), "mean": sums / count}
    if step == 1 and len(target) < 20:  # a few ratings have one that is never beaten
        del found["maximum"]
    for kind, results in found.items():
        if ((np.abs(results - target) <= slack).all(axis=0) & ~copied)[1:].any():
            return kind
    return None


def block_totals(values: Floats) -> dict[int, range]:
    """Return the columns that are the sum of three or more consecutive others, and those."""
    values = spread_rows(values)
    width = values.shape[1]
    if len(values) < 3 or (values < 0).any() or (len(values) < 20 and (values < 5).all()):
        return {}
    steps = rounding_steps(values)
    # The columns' own sums rule out nearly all blocks at little cost.
    ends = np.concatenate([[0], values.sum(axis=0).cumsum()])
    found = {}
    for total in range(width) if width <= 200 else [*range(_EDGE), *range(width - _EDGE, width)]:
        target, size = values[:, total], ends[total + 1] - ends[total]
        if np.count_nonzero(target) < 3 or np.ptp(target) == 0:
            continue
        stops = np.searchsorted(ends, ends[:-1] + size * 1.01, "right") - 1
        for start in np.flatnonzero(ends[stops] - ends[:-1] >= size * 0.99):
            stop = min(stops[start], total) if start < total else stops[start]
            part = values[:, start:stop]
            slack = _summary_slack(target, steps[total], stop - start)
            if start != total and (stop := start + _adding_up(part, target, slack)) > start:
                found[total] = range(start, stop)
                break
    return found


def _adding_up(part: Floats, target: Floats, slack: Floats) -> int:
    """Return the most leading columns that add up to `target`, if three or more are not empty."""
    fits = (np.abs(part.cumsum(axis=1) - target[:, None]) <= slack[:, None]).all(axis=0)
    fits &= part.any(axis=0).cumsum() >= 3
    return int(np.flatnonzero(fits)[-1]) + 1 if fits.any() else 0


def _summary_slack(target: Floats, step: float, count: Any) -> Floats:
    rounding = np.minimum(step * (step < 1) * count / 2, np.ptp(target) / 50)
    return np.asarray(1e-6 * np.abs(target) + rounding)
