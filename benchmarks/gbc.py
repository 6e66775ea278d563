"""The errors of the GBC methods, and how their time and memory grow with the rows.

Run as `python -m benchmarks.gbc [errors] [growth] [large]`; without a word, the first two.
"""

import sys
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import numpy as np

import untangle_dash as ud
from benchmarks.measure import real_file, row, side_by_side, time_and_peak, topic_mixtures
from untangle_dash.core.options import GbcMethod
from untangle_dash.radial.gbc.layout import GbcLayout, lay_out, problem_of
from untangle_dash.radial.gbc.settings import GbcSettings
from untangle_dash.radial.gbc.table import Table
from untangle_dash.readers.demos import demos

FILES = {"cars.csv": "mpg..origin", "bike_hours.csv": "season..cnt"}
METHODS: tuple[GbcMethod, ...] = ("plain", "d", "i", "f", "dif", "joint")


def laid_out(data: ud.Dataset, method: GbcMethod = "joint") -> GbcLayout:
    return lay_out(problem_of(Table.of(data), GbcSettings(method=method)))


def of_array(values: np.ndarray) -> ud.Dataset:
    return ud.Dataset.build(values, [f"v{j}" for j in range(values.shape[1])], scale="columns")


def datasets() -> Iterator[tuple[str, ud.Dataset]]:
    for name, labels in FILES.items():
        if path := real_file(name):
            yield name, ud.load(path, labels=labels, scale="columns")
    for name in demos():
        yield f"demo:{name}", ud.load(f"demo:{name}", scale="columns")


def errors() -> None:
    for name, data in datasets():
        found = {method: laid_out(data, method).errors for method in METHODS}
        print(f"{name:16} {'vv':>7} {'dv':>7} {'dd':>7} overall")
        for method, four in found.items():
            print(f"  {method:14}", *(f"{error:7.3f}" for error in four))
        row("Overall error, joint against dif", found["joint"][3] / found["dif"][3], at_most=1)


def bike_hours(path: Path, times: int) -> ud.Dataset:
    raw = ud.load(path, labels=FILES[path.name], scale="columns").raw
    return of_array(np.tile(raw, (times, 1)))


def warm_up() -> None:
    laid_out(of_array(topic_mixtures(3_100, 6)))


def from_file(path: Path, times: int) -> None:
    laid_out(bike_hours(path, times))


def growth() -> None:
    if not (path := real_file("bike_hours.csv")):
        return
    small, large = bike_hours(path, 1), bike_hours(path, 10)
    for method in ("joint", "dif"):
        once, tenfold = side_by_side(*(partial(laid_out, data, method) for data in (small, large)))
        detail = f"{once:.2f} s for {len(small):,} rows, {tenfold:.2f} s for {len(large):,}"
        row(f"Time of {method}, 10 times the rows", tenfold / once, at_most=15, detail=detail)
    peaks = [time_and_peak(from_file, path, times, prepare=warm_up)[1] for times in (1, 10)]
    detail = f"{peaks[0] / 1e6:.0f} MB and {peaks[1] / 1e6:.0f} MB, with reading"
    row("Peak memory of joint, 10 times the rows", peaks[1] / peaks[0], at_most=10, detail=detail)


def from_mixtures(items: int, labels: int) -> None:
    laid_out(of_array(topic_mixtures(items, labels)))


def large() -> None:
    for items, labels in ((1_000_000, 100), (20_000, 1_000)):
        taken, peak = time_and_peak(from_mixtures, items, labels, prepare=warm_up)
        work = f"Peak of joint against the float32 matrix, {items:,} x {labels:,}"
        row(work, peak / (4 * items * labels), detail=f"{taken:.1f} s, with making the data")


if __name__ == "__main__":
    for part in sys.argv[1:] or ["errors", "growth"]:
        {"errors": errors, "growth": growth, "large": large}[part]()
