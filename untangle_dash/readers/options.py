"""What a user can say about how to read a source."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from untangle_dash.core.options import Scale


@dataclass(frozen=True)
class ReadOptions:
    """Whatever is left at its default is worked out from the source."""

    labels: str | Sequence[Any] | None = None
    """Column names, as a list, separated by commas or as `FIRST..LAST`; for an array, its names."""
    id: str | None = None
    scale: Scale = "auto"
    transpose: bool | None = None
    metadata: Any = None
    """A path or a DataFrame."""
    sheet: str | None = None
    encoding: str | None = None
