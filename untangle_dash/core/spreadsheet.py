"""CSV that a spreadsheet opens without running users' text as formulas."""

from collections.abc import Sequence

import pandas as pd

from untangle_dash.core.arrays import Floats
from untangle_dash.core.text import TEXT, fits

_FORMULA = r"\s*[=+\-@]|[\t\r]"
_NUMBER = r"[+-]?(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?"


def safe_csv(table: pd.DataFrame, header: bool = True) -> str:
    """Return `table` as CSV, with an apostrophe before any text that would start a formula."""
    safe = pd.DataFrame(
        {
            position: column if column.dtype.kind in "biufmM" else _defused(column)
            for position, (_, column) in enumerate(table.items())
        }
    )
    names = _defused(pd.Series(table.columns)).tolist()
    # Both line ends in the terminator, so that text holding either one is quoted.
    return str(safe.to_csv(index=False, header=header and names, lineterminator="\r\n"))


def matrix_csv(matrix: Floats, labels: Sequence[str]) -> str:
    """Return a labels-by-labels matrix with the names in its first row and column."""
    table = pd.DataFrame(matrix, columns=list(labels))
    table.insert(0, "", list(labels), allow_duplicates=True)
    return safe_csv(table)


def _defused(column: pd.Series) -> pd.Series:
    text = column.astype(TEXT)
    risky = text.str.match(f"(?:{_FORMULA})", na=False) & ~fits(text, _NUMBER)
    return text.mask(risky, "'" + text)
