"""What a user can say about how to read a source."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from os import PathLike
from typing import Any

from untangle_dash.core.options import Scale
from untangle_dash.readers.limits import Limits

NO_ID = ""
"""The `id` which says that no column holds ids: items are then numbered from 1."""


@dataclass(frozen=True)
class ReadOptions:
    """Whatever is left at its default is worked out from the source."""

    labels: Any = None
    """Column names, as a list, separated by commas or as `FIRST..LAST`; for an array, its names.

    A mapping from class numbers to names, as `id2label`, names numbered labels.
    """
    id: str | None = None
    """A column's name, or NO_ID."""
    scale: Scale = "auto"
    transpose: bool | None = None
    metadata: Any = None
    """A path or a DataFrame."""
    sheet: str | None = None
    """A workbook's sheet, an .npz's array, or a file in a zip archive."""
    encoding: str | None = None
    groups: Mapping[str, Sequence[str]] | None = None
    """The labels of each group; empty for no groups."""
    name: str | None = None
    """What to call the source, in the Dataset and in messages, in place of its path."""
    label_info: Any = None
    """A path, a DataFrame, a list of names or a mapping from labels to names."""
    terms: Any = None
    """A path, a DataFrame or a mapping as pyLDAvis takes it."""
    media: str | PathLike[str] | None = None
    """The one folder from which the items' images may be read."""
    truth: Any = None
    """Columns as for `labels`, a path or an array; empty text for none."""
    truth_columns: str | None = None
    """As `truth`, but never a path, and so safe to take from a browser."""
    limits: Limits = field(default_factory=Limits)
    value: str | None = None
    """The column that holds the values of a long table."""
    ids: Sequence[Any] | None = None
    """An id for each item, in place of the source's own."""
