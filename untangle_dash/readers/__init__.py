"""A file or a table in, a Dataset that says what was assumed out."""

from pathlib import Path
from typing import Any

import pandas as pd

from untangle_dash.core.dataset import Dataset
from untangle_dash.core.errors import InputError
from untangle_dash.readers.demos import PREFIX, read_demo
from untangle_dash.readers.options import ReadOptions

__all__ = ["ReadOptions", "read"]


def read(source: Any, options: ReadOptions | None = None) -> Dataset:
    """Return the Dataset in a file or in `demo:NAME`, or raise InputError."""
    options = options or ReadOptions()
    if str(source).startswith(PREFIX):
        return read_demo(str(source).removeprefix(PREFIX))
    if not Path(source).is_file():
        raise InputError(f"There is no file '{source}'. Check the path.")
    table = pd.read_csv(source, index_col=0)
    values = table.select_dtypes("number")
    return Dataset.build(
        values.to_numpy(),
        list(values),
        name=Path(source).name,
        ids=table.index,
        scale=options.scale,
        metadata=table.drop(columns=list(values)),
    )
