"""From a source to a Dataset."""

from collections.abc import Sequence
from os import PathLike
from typing import Any

from untangle_dash.core.dataset import Dataset
from untangle_dash.core.options import Scale
from untangle_dash.readers import ReadOptions, read


def load(
    source: Any,
    *,
    labels: str | Sequence[Any] | None = None,
    id: str | None = None,
    scale: Scale = "auto",
    transpose: bool | None = None,
    metadata: Any = None,
    sheet: str | None = None,
    encoding: str | None = None,
    truth: Any = None,
    label_info: Any = None,
    terms: Any = None,
    media: str | PathLike[str] | None = None,
) -> Dataset:
    """Return the Dataset in a file, `demo:NAME`, a DataFrame, an array or a sparse matrix.

    The options are those of the command line; `labels` also names the columns of an array.
    `truth` may be an array of names, class numbers, lists of labels or rows of 0 and 1.
    `label_info` may be a DataFrame or a list of names, and `terms` a DataFrame with a row for each
    label and a column for each term. What was guessed is in the result's `assumptions`, and what
    was doubtful in its `warnings`.
    """
    options = ReadOptions(
        labels=labels,
        id=id,
        scale=scale,
        transpose=transpose,
        metadata=metadata,
        sheet=sheet,
        encoding=encoding,
        truth=truth,
        label_info=label_info,
        terms=terms,
        media=media,
    )
    return read(source, options)


def as_dataset(data: Any) -> Dataset:
    return data if isinstance(data, Dataset) else load(data)
