"""Columns of text, held alike under pandas 2 and 3: by Arrow, with NaN for a missing cell.

In pandas 2, `astype("str")` would turn a missing cell into the word "nan".
"""

from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa

try:
    TEXT = pd.StringDtype("pyarrow", na_value=np.nan)
except TypeError:  # Its name before pandas 2.3.
    TEXT = pd.StringDtype("pyarrow_numpy")


def to_pandas(arrow: pa.Array | pa.ChunkedArray | pa.Table) -> Any:
    return arrow.to_pandas(types_mapper=dict.fromkeys((pa.string(), pa.large_string()), TEXT).get)


def fits(cells: pd.Series, pattern: str) -> pd.Series:
    """Return which cells match `pattern` whole, in any case. A missing one does not."""
    # pandas 2 would anchor only the first and the last of a pattern's alternatives.
    return cells.str.fullmatch(f"(?:{pattern})", case=False, na=False)
