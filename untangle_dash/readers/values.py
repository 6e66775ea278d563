"""A few odd cells must not decide the scale of all the others, nor get a source refused."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from untangle_dash.core.arrays import Floats, Ints
from untangle_dash.core.errors import counted
from untangle_dash.core.options import Scale
from untangle_dash.core.scales import look_like_logits
from untangle_dash.readers import cells
from untangle_dash.readers.matrix import Matrix
from untangle_dash.readers.report import Report

_ROUNDING = 1e-3
_UNKNOWN = (-1, -9, -99, -999, -9999)
_CELLS_NAMED = 5


def tidy(matrix: Matrix, scale: Scale, report: Report) -> None:
    """Clip rounding errors and stray negative cells, in place."""
    values = matrix.values
    if scale not in ("auto", "none", "rows") or not values.size:
        return
    low, high = float(values.min()), float(values.max())
    if not np.isfinite([low, high]).all() or high <= 0:
        return
    if -_ROUNDING * min(high, 1) <= low < 0:
        report.assume(f"Values just below 0, down to {low:g}, are rounding and count as 0.")
    elif low < 0:
        if not _are_strays(values):
            return
        report.warn(
            f"Negative values count as 0: {_named(matrix, -1, 0)}. If they are meant, use "
            "--scale columns."
        )
    if low < 0:
        np.maximum(values, 0, out=values)
    if 1 < high <= 1 + _ROUNDING:
        report.assume(f"Values just above 1, up to {high:.10g}, are rounding and count as 1.")
        np.minimum(values, 1, out=values)
    elif high > 1 and scale == "auto" and _few_exceed_1(values):
        report.warn(
            "All values are divided by their item's sum only because a few are above 1: "
            f"{_named(matrix, 1, 1)}. Correct those, or use --scale none."
        )


def _are_strays(values: Floats) -> bool:
    """Return whether the negative cells are a code for what is unknown, or few and no weights."""
    count = sum(int((column < 0).sum()) for column in values.T)
    if count > 0.3 * values.size or look_like_logits(values):
        return False
    negative = values[values < 0]
    if np.isin(negative, _UNKNOWN).all():
        return True
    harmless = not (negative % 1).any() or negative.min() > -0.02 * values.max()
    return bool(harmless and count <= 0.05 * values.size)


def _few_exceed_1(values: Floats) -> bool:
    above, most = 0, max(2, values.size // 100)
    for column in values.T:
        if (above := above + int((column > 1).sum())) > most:
            return False
    filled = int(np.count_nonzero(values))
    return bool(above <= max(2, filled // 100) and filled >= 8 * above)


def _named(matrix: Matrix, sign: int, bound: float) -> str:
    """Return in words the cells beyond a bound."""
    named: list[str] = []
    count = 0
    for label, column in zip(matrix.labels, matrix.values.T, strict=True):
        rows = np.flatnonzero(sign * column > bound)
        for row in rows[: _CELLS_NAMED - len(named)]:
            item = f"row {row + 1:,}" if matrix.ids is None else f"'{matrix.ids[row]}'"
            named.append(f"{column[row]:g} in '{label}' of {item}")
        count += len(rows)
    return "; ".join(named) + (f"; and {count - len(named):,} more" * (count > len(named)))


@dataclass
class Percents:
    """Remembers the cells with a percent sign, in case all others are fractions."""

    places: list[tuple[Ints, Ints]] = field(default_factory=list)
    example: str = ""
    usual: bool = False

    def note(self, columns: Sequence[pa.Array], values: Floats, start: int) -> None:
        """`values` are the numbers in `columns`, which begin at the row `start`."""
        texts = np.flatnonzero([cells.is_text(column) for column in columns])
        if self.usual or not len(texts):
            return
        flat = cells.text(pa.concat_arrays([columns[c].cast(pa.string()) for c in texts.tolist()]))
        signed = np.flatnonzero(pc.ends_with(flat, "%"))
        self.usual = len(signed) > max(100, np.count_nonzero(values) / 2)
        if len(signed):
            self.example = self.example or flat[int(signed[0])].as_py()
            self.places.append((start + signed % len(values), texts[signed // len(values)]))

    def settle(self, values: Floats, report: Report) -> None:
        if self.usual or not self.places:
            return
        at = tuple(np.concatenate(part) for part in zip(*self.places, strict=True))
        written = values[at]
        values[at] = 0
        among = values.max() <= 1 + _ROUNDING and np.count_nonzero(values) > len(written)
        values[at] = written / 100 if among else written
        if among:
            report.warn(
                f"Among fractions, {counted(len(written), 'cell')} with a percent sign, such as "
                f"'{self.example}', counted as hundredths. Write all values in one way."
            )
