"""Time and peak memory of reading a clean CSV, against pandas in the same run.

Run as `python -m benchmarks.reading [ITEMS LABELS]`. The default file is about 100 MB.
"""

import multiprocessing
import resource
import sys
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.csv

from untangle_dash.readers import describe, read

REPEATS = 3


def write_sample(path: Path, items: int, labels: int) -> None:
    """Write topic mixtures to six decimals, with an id on each row."""
    random = np.random.default_rng(0)
    with path.open("wb") as file:
        file.write(",".join(["id", *(f"topic_{n}" for n in range(labels))]).encode() + b"\n")
        step = max(1, 1_000_000 // labels)
        for start in range(0, items, step):
            rows = range(start, min(start + step, items))
            shares = random.dirichlet(np.ones(labels), len(rows)).round(6)
            columns = [pa.array([f"item-{row}" for row in rows]), *map(pa.array, shares.T)]
            options = pyarrow.csv.WriteOptions(include_header=False, quoting_style="none")
            pyarrow.csv.write_csv(pa.table(columns, names=[""] * len(columns)), file, options)


def peak_bytes() -> int:
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return peak if sys.platform == "darwin" else peak * 1024


def measure(reader: Callable[[Path], Any], path: Path) -> tuple[float, int]:
    """Return the seconds taken, and the peak memory in bytes above the idle process."""
    idle, start = peak_bytes(), time.perf_counter()
    reader(path)
    return time.perf_counter() - start, peak_bytes() - idle


def in_new_process(work: Callable[..., Any], *arguments: Any) -> Any:
    # A process's peak never falls, so each measurement needs its own.
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        return pool.submit(work, *arguments).result()


def main(items: int = 112_000, labels: int = 100) -> None:
    readers = {"pandas.read_csv": pd.read_csv, "read": read, "describe": describe}
    with TemporaryDirectory() as folder:
        path = Path(folder) / "mixtures.csv"
        in_new_process(write_sample, path, items, labels)
        size = path.stat().st_size
        # Taken in turns, so that other work on the machine slows all alike.
        rounds = [
            [in_new_process(measure, reader, path) for reader in readers.values()]
            for _ in range(REPEATS if size < 150e6 else 1)
        ]
    seconds, peaks = np.min(rounds, axis=0)[:, 0], np.max(rounds, axis=0)[:, 1]
    print(f"{items:,} items x {labels:,} labels, {size / 1e6:.0f} MB")
    for name, taken, peak in zip(readers, seconds, peaks, strict=True):
        print(f"{name:16} {taken:6.2f} s {peak / 1e6:6.0f} MB")
    print(f"Time against pandas:             {seconds[1] / seconds[0]:.2f} (target 1.5)")
    print(f"Peak against the file:           {peaks[1] / size:.2f} (target 3)")
    print(f"Peak against the float32 matrix: {peaks[1] / (4 * items * labels):.2f}")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
