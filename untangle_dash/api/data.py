"""From a source to a Dataset."""

from collections.abc import Mapping, Sequence
from os import PathLike
from typing import Any

import numpy as np

from untangle_dash.api.keywords import in_keywords
from untangle_dash.core.dataset import Dataset
from untangle_dash.core.errors import InputError
from untangle_dash.core.options import Scale
from untangle_dash.readers import ReadOptions, read


def load(
    source: Any,
    *,
    labels: str | Sequence[Any] | Mapping[Any, Any] | None = None,
    id: str | Sequence[Any] | None = None,
    scale: Scale = "auto",
    transpose: bool | None = None,
    metadata: Any = None,
    sheet: str | None = None,
    encoding: str | None = None,
    truth: Any = None,
    label_info: Any = None,
    terms: Any = None,
    media: str | PathLike[str] | None = None,
    value: str | None = None,
    name: str | None = None,
) -> Dataset:
    """Return the Dataset in a file, `demo:NAME`, a DataFrame, an array or a model's output.

    The options are those of the command line. `labels` also names the columns of an array, as a
    list or as an `id2label` mapping, `id` may list the ids, and `name` is the dataset's title.
    `truth` may be an array of names, class numbers, lists of labels or rows of 0 and 1.
    `label_info` may be a DataFrame or a list of names, and `terms` a DataFrame with a row for each
    label and a column for each term. What was guessed is in the result's `assumptions`, and what
    was doubtful in its `warnings`.
    """
    column = id is None or np.ndim(id) == 0
    options = ReadOptions(
        labels=labels,
        id=str(id) if column and id is not None else None,
        ids=None if column else id,
        value=value,
        name=name,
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
    try:
        data = read(source, options)
    except InputError as error:
        raise InputError(in_keywords(str(error))).with_traceback(error.__traceback__) from None
    # A file is read in the same way by the commands and on the Data page, which go by the flags.
    flags = isinstance(source, str | PathLike)
    return data.sharing(
        assumptions=tuple(in_keywords(each, flags) for each in data.assumptions),
        source_warnings=tuple(in_keywords(each, flags) for each in data.source_warnings),
    )


def as_dataset(data: Any) -> Dataset:
    return data if isinstance(data, Dataset) else load(data)
