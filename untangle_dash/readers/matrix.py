"""The values of a source once their shape is known, before they become a Dataset."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from untangle_dash.core.arrays import Floats, Ints, Mask, empty_matrix
from untangle_dash.core.errors import InputError, counted
from untangle_dash.core.text import to_pandas
from untangle_dash.readers import cells
from untangle_dash.readers.limits import Limits
from untangle_dash.readers.report import Report

_CELLS_NAMED = 5


@dataclass(frozen=True)
class Matrix:
    values: Floats
    labels: Sequence[str]
    ids: pd.Index | None = None
    metadata: pd.DataFrame | None = None
    flawed: Mask | None = None
    runs: Sequence[Sequence[str]] = ()
    """The stretches of labels that each have a constant row sum."""
    named: bool = True
    """False if the labels are only numbered, so that the user may name them."""
    display: Sequence[str] | None = None
    positional: bool = False
    """Whether the labels end in numbers from 1 that the source did not give them."""
    descriptions: Mapping[str, str] = field(default_factory=dict)
    """What the source says about some of the labels, by their names."""


Loader = Callable[[], Matrix]
"""The costly half of a reading, which `describe` leaves undone."""


def numbered(count: int, first: int = 1) -> list[str]:
    return [str(number) for number in range(first, first + count)]


def ids_of(column: pa.Array | pa.ChunkedArray) -> pd.Index:
    return pd.Index(to_pandas(cells.joined(cells.text(column))))


def closed_up(values: Floats, kept: Mask) -> Floats:
    """Return some of the first rows of a matrix stored by column, closed up in its own memory."""
    items = int(kept.sum())
    rows = slice(items) if kept[:items].all() else np.flatnonzero(kept)
    if items == len(values):
        return values
    flat = values.reshape(-1, order="F")
    for label in range(values.shape[1]):
        flat[label * items : (label + 1) * items] = values[rows, label]
    return flat[: items * values.shape[1]].reshape((items, values.shape[1]), order="F")


def summed(items: Ints, labels: Ints, values: Floats, shape: Sequence[int], most: Limits) -> Floats:
    """Return the matrix of (item, label, value) triples: repeats add up, absent pairs are 0."""
    most.check_matrix(shape[0], shape[1])
    matrix = empty_matrix(shape[0], shape[1])
    matrix.fill(0)
    np.add.at(matrix, (items, labels), values)
    return matrix


def by_name(entries: pa.Array) -> tuple[Ints, list[str]]:
    """Return each entry's position among the distinct ones, and those, sorted."""
    distinct = pc.unique(entries).sort()
    return in_order(np.asarray(pc.index_in(entries, distinct)), distinct.to_pylist())


def in_order(codes: Ints, titles: list[str]) -> tuple[Ints, list[str]]:
    """Sort labels that are numbers: in a sparse table they first appear in no useful order."""
    if not all(title.removeprefix("-").isdecimal() for title in titles):
        return codes, [title or "(blank)" for title in titles]
    order = sorted(range(len(titles)), key=lambda code: int(titles[code]))
    return np.argsort(order).astype(codes.dtype)[codes], [titles[code] for code in order]


@dataclass
class Gaps:
    """Counts the cells that hold no number, as they are set to 0."""

    blanks: int = 0
    faults: int = 0
    named: list[str] = field(default_factory=list)

    def fill(self, found: cells.Numbers, name: Callable[[int, int], str]) -> tuple[Floats, Mask]:
        """Return the values with 0 in the gaps, and the rows with a faulty cell.

        `name` says in words which cell is at a row and a column.
        """
        missing = np.isnan(found.values)
        if not missing.any():
            return found.values, np.zeros(len(missing), bool)
        faulty = found.faulty
        self.blanks += int(found.blank.sum())
        self.faults += int(faulty.sum())
        for row, column in np.argwhere(faulty)[: _CELLS_NAMED - len(self.named)]:
            self.named.append(name(int(row), int(column)))
        return np.where(missing, 0, found.values), np.asarray(faulty.any(axis=1))

    def tell(self, report: Report) -> None:
        if self.blanks:
            report.assume(f"Blank cells count as 0; found {counted(self.blanks, 'such cell')}.")
        if self.faults:
            more = self.faults - len(self.named)
            report.warn(
                f"{counted(self.faults, 'cell')} with no number, counted as 0: "
                + "; ".join(self.named)
                + (f"; and {more:,} more" if more else "")
                + ". Under --scale columns their items are left out."
            )


def quoted(column: pa.Array, row: int) -> str:
    cell = cells.text(column[row : row + 1])[0].as_py()
    return f"'{cell[:57]}...'" if len(cell) > 60 else f"'{cell}'"


def no_items() -> InputError:
    return InputError("There are no items. Give at least one row of values below the header.")


def only_top_labels(found: str) -> InputError:
    return InputError(
        f"There is no item-by-label matrix: {found}, so the source gives only the top label of "
        "each item. Export every label's value for each item."
    )


def broken_line(line: int, expected: str) -> InputError:
    return InputError(f"Line {line:,} should hold {expected}. Correct or remove it.")
