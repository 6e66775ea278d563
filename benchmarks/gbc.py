"""The errors of the GBC methods, and how their time and memory grow with the rows.

Run as `python -m benchmarks.gbc [errors] [growth] [command] [large]`; by default the first three.
"""

import json
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from unittest.mock import patch

import numpy as np
import pyarrow as pa
from pyarrow import csv

import untangle_dash as ud
from benchmarks.measure import real_file, row, side_by_side, time_and_peak, topic_mixtures
from untangle_dash.core.options import GbcMethod
from untangle_dash.radial.gbc import fit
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


def measurements(items: int, labels: int) -> np.ndarray:
    """Return noisy readings of four hidden quantities, in five clusters and with no zeros."""
    random = np.random.default_rng(0)
    hidden = 1.5 * random.normal(size=(5, 4))[random.integers(5, size=items)]
    readings = (hidden + random.normal(size=hidden.shape)) @ random.normal(size=(4, labels))
    readings += random.normal(size=readings.shape)
    return (readings - readings.min()).astype(np.float32)


def write(values: np.ndarray, path: Path) -> None:
    csv.write_csv(pa.table({f"v{j}": each.round(5) for j, each in enumerate(values.T)}), path)


def run(name: str, path: Path) -> None:
    """Run a command on the file, with its output in a file of the command's name."""
    with path.with_name(name).open("w") as output:
        words = [sys.executable, "-m", "untangle_dash", name, path]
        subprocess.run(words, stdout=output, stderr=subprocess.DEVNULL, check=True)


def against_single_rays(path: Path) -> None:
    """Compare what the command printed with a layout whose rays all go one at a time."""
    printed = json.loads(path.with_name("gbc").read_text())
    with patch.object(fit, "_fit_blocks", lambda points, *_: np.arange(len(points))):
        slow = laid_out(ud.load(path, scale="columns"))
    # Each error, as vv is so large with many variables that the overall error would hide the rest.
    off = max(abs(printed["errors"][name] / due - 1) for name, due in slow.errors._asdict().items())
    moved = np.hypot(*(printed["points"] - slow.points).T).max()
    detail = f"overall {slow.errors.overall:.4f}; no item is over {moved:.0e} apart"
    row("  its four errors, most % off those by single rays", 100 * off, at_most=2, detail=detail)


def command() -> None:
    mixtures = partial(topic_mixtures, dense=True)
    cases = (
        ("measurements", measurements, 300_000, 60),
        ("mixtures", mixtures, 300_000, 60),
        ("mixtures", mixtures, 1_000_000, 100),
    )
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "table.csv"
        commands = [partial(run, name, path) for name in ("gbc", "layout")]
        for done, (kind, make, items, labels) in enumerate(cases):
            write(make(items, labels), path)
            gbc, layout = side_by_side(*commands, repeats=1, warm_up=not done)
            work = f"gbc against layout, {items:,} x {labels} {kind}"
            row(work, gbc / layout, at_most=3, detail=f"{gbc:.1f} s against {layout:.1f} s")
            against_single_rays(path)


def from_mixtures(items: int, labels: int) -> None:
    laid_out(of_array(topic_mixtures(items, labels)))


def large() -> None:
    for items, labels in ((1_000_000, 100), (20_000, 1_000)):
        taken, peak = time_and_peak(from_mixtures, items, labels, prepare=warm_up)
        work = f"Peak of joint against the float32 matrix, {items:,} x {labels:,}"
        row(work, peak / (4 * items * labels), detail=f"{taken:.1f} s, with making the data")


if __name__ == "__main__":
    for part in sys.argv[1:] or ["errors", "growth", "command"]:
        {"errors": errors, "growth": growth, "command": command, "large": large}[part]()
