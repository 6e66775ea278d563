"""Time and peak memory of reading a CSV, against pandas in the same run.

Run as `python -m benchmarks.reading`. With `large`, it also reads 1,000,000 x 100 and
20,000 x 1,000 as CSV, Parquet and .npy, which takes a few minutes and 2 GB of disk.
"""

import sys
from contextlib import suppress
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.csv
import pyarrow.parquet

from benchmarks.measure import in_new_process, row, side_by_side, time_and_peak, topic_mixtures
from untangle_dash.core.errors import InputError
from untangle_dash.readers import read

LARGE = [(1_000_000, 100), (20_000, 1_000)]
DOCUMENTS = [(5, 6), (20, 15), (10, 100)]
ODD = {"Refusing 40 MB on one line": ("line", "rows"), "Refusing 5 x 200,000": ("wide", "tall")}
PLAIN_READERS = {".csv": pd.read_csv, ".parquet": pd.read_parquet, ".npy": np.load}


def write_sample(path: Path, items: int, labels: int) -> None:
    """Write topic mixtures to six decimals; in a table, with an id on each row."""
    shares = topic_mixtures(items, labels, dense=True)
    if path.suffix == ".npy":
        np.save(path, shares)
        return
    columns = {"id": [f"item-{item}" for item in range(items)]}
    columns |= {f"topic_{n}": column.astype(float).round(6) for n, column in enumerate(shares.T)}
    if path.suffix == ".parquet":
        pyarrow.parquet.write_table(pa.table(columns), path)
    else:
        options = pyarrow.csv.WriteOptions(quoting_style="none")
        pyarrow.csv.write_csv(pa.table(columns), path, options)


def measured(suffix: str, items: int, labels: int, repeats: int) -> tuple[float, float, int, int]:
    """Return the seconds of `read` and of the plain reader, the peak of `read`, and the size."""
    with TemporaryDirectory() as folder:
        path = Path(folder) / f"mixtures{suffix}"
        in_new_process(write_sample, path, items, labels)
        works = (lambda: read(path), lambda: PLAIN_READERS[suffix](path))
        ours, plain = side_by_side(*works, repeats=repeats, warm_up=False)
        return ours, plain, time_and_peak(read, path)[1], path.stat().st_size


def write_odd(folder: Path) -> None:
    """Write the same numbers as ordinary tables and in shapes that are hard on a reader."""
    numbers = np.random.default_rng(0).random(4_500_000).round(6)
    pd.DataFrame(numbers.reshape(-1, 50)).add_prefix("t").to_csv(folder / "rows", index=False)
    (folder / "line").write_text(",".join(map(str, numbers)))
    tall = pd.DataFrame(numbers[:1_000_000].reshape(-1, 5), columns=list("abcde"))
    tall.to_csv(folder / "tall")
    tall.T.to_csv(folder / "wide")


def write_documents(path: Path, labels: int, words: int) -> None:
    """Write 200,000 mixtures, each with a text that has line breaks, commas and quotes."""
    random = np.random.default_rng(0)
    table = pd.DataFrame(topic_mixtures(200_000, labels, dense=True)).add_prefix("topic_")
    vocabulary = np.array([*(f"word{n}" for n in range(40)), "so,", "end.\n", 'a "quote"', "café"])
    texts = map(" ".join, random.choice(vocabulary, (len(table), words)).tolist())
    table.insert(0, "text", [f"Subject {item}\n{text}" for item, text in enumerate(texts)])
    table.to_csv(path, index_label="id", float_format="%.5f")


def quoted_text() -> list[bool]:
    holds = []
    for labels, words in DOCUMENTS:
        with TemporaryDirectory() as folder:
            in_new_process(write_documents, path := Path(folder) / "documents.csv", labels, words)
            ours, plain = side_by_side(partial(read, path), partial(pd.read_csv, path))
            detail = f"{ours:.2f} s and {plain:.2f} s; {path.stat().st_size / 1e6:.0f} MB"
        work = f"Quoted line breaks, {labels} labels, {words} words: over pandas"
        holds.append(row(work, ours / plain, at_most=2, detail=detail))
    return holds


def answer(path: Path) -> None:
    with suppress(InputError):
        read(path)


def odd_shapes() -> list[bool]:
    holds = []
    with TemporaryDirectory() as name:
        in_new_process(write_odd, folder := Path(name))
        for work, files in ODD.items():
            odd, usual = side_by_side(*(partial(answer, folder / file) for file in files))
            peak = time_and_peak(answer, folder / files[0])[1]
            detail = f"{odd:.2f} s and {usual:.2f} s; {peak / 1e6:.0f} MB"
            holds.append(
                row(f"{work}: time over a usual table's", odd / usual, at_most=2, detail=detail)
            )
    return holds


def main(large: bool) -> bool:
    ours, plain, peak, size = measured(".csv", 112_000, 100, repeats=3)
    name, times = f"A {size / 1e6:.0f} MB CSV", f"{ours:.2f} s and {plain:.2f} s"
    holds = [
        row(f"{name}: time over pandas.read_csv's", ours / plain, at_most=1.5, detail=times),
        row(f"{name}: peak over its size", peak / size, at_most=3, detail=f"{peak / 1e6:.0f} MB"),
        *quoted_text(),
        *odd_shapes(),
    ]
    for items, labels in LARGE if large else ():
        for suffix, reader in PLAIN_READERS.items():
            ours, plain, peak, _ = measured(suffix, items, labels, repeats=1)
            work = f"{items:,} x {labels:,} {suffix}: peak over the float32 matrix"
            detail = f"{peak / 1e6:.0f} MB; {ours:.2f} s, {reader.__name__} {plain:.2f} s"
            holds.append(row(work, peak / (4 * items * labels), at_most=3, detail=detail))
    return all(holds)


if __name__ == "__main__":
    sys.exit(not main(large="large" in sys.argv[1:]))
