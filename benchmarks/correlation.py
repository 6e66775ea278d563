"""Rank correlation against pandas, and its peak memory at a million items."""

from functools import partial

import numpy as np
import pandas as pd

from benchmarks.measure import real_file, row, side_by_side, time_and_peak, topic_mixtures
from untangle_dash import load
from untangle_dash.core.arrays import Floats, as_matrix
from untangle_dash.core.correlation import correlation
from untangle_dash.core.options import MEASURES, Measure

_LARGE = (1_000_000, 100)
_held: list[Floats] = []


def against_pandas(work: str, values: Floats, measure: Measure, required: float) -> None:
    frame, rows = pd.DataFrame(values), np.arange(len(values))
    ours = partial(correlation, as_matrix(values), rows, measure)
    found, expected = ours(), []
    theirs, taken = side_by_side(
        lambda: expected.append(frame.corr(measure)),
        ours,
        repeats=1 if measure == "kendall" and len(values) > 10_000 else 3,
        warm_up=False,
    )
    error = np.nanmax(np.abs(found - expected[0].to_numpy()))
    detail = f"{taken:.3f} s against {theirs:.2f} s; differs by {error:.0e}"
    row(f"{work}: times faster than pandas", theirs / taken, at_least=required, detail=detail)


def _hold_large() -> None:
    values = np.empty(_LARGE, np.float32, order="F")
    # In parts, so that making the matrix leaves no peak above the one to be measured.
    for seed, part in enumerate(np.split(values, 20)):
        part[:] = topic_mixtures(*part.shape, seed, dense=True)
    _held.append(values)
    for measure in MEASURES:
        correlation(values, np.arange(100), measure)


def _correlate_large(measure: Measure) -> None:
    correlation(_held[0], np.arange(_LARGE[0]), measure)


def main() -> None:
    values = topic_mixtures(100_000, 50, dense=True)
    against_pandas("Spearman, 100,000 x 50", values, "spearman", 4)
    against_pandas("Kendall, exact, 100,000 x 50", values, "kendall", 10)
    if path := real_file("dblp_authors.csv"):
        data = load(path, scale="rows")
        against_pandas("Kendall on DBLP", data.values[data.active], "kendall", 10)
    taken, peak = time_and_peak(_correlate_large, "spearman", prepare=_hold_large)
    work = "Spearman, 1,000,000 x 100: peak over the float32 matrix"
    row(work, peak / (4 * np.prod(_LARGE)), detail=f"{taken:.1f} s")


if __name__ == "__main__":
    main()
