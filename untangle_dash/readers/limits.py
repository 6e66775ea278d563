"""How much a source may hold. Each check runs before the memory is asked for."""

import os
from dataclasses import dataclass, field

from untangle_dash.core.errors import InputError


def _setting(variable: str, default: int) -> int:
    text = os.environ.get(variable, "").strip()
    if not text:
        return default
    if not text.isdecimal() or int(text) == 0:
        raise InputError(f"{variable} must be a positive whole number; got '{text}'.")
    return int(text)


@dataclass(frozen=True)
class Limits:
    file_bytes: int = field(default_factory=lambda: _setting("UNTANGLE_MAX_BYTES", 2_000_000_000))
    """The size of a file, also after decompression."""
    labels: int = field(default_factory=lambda: _setting("UNTANGLE_MAX_LABELS", 2_000))
    cells: int = field(default_factory=lambda: _setting("UNTANGLE_MAX_CELLS", 500_000_000))

    def check_bytes(self, size: int, subject: str = "The file") -> None:
        if size > self.file_bytes:
            raise InputError(
                f"{subject} is larger than the limit of {self.file_bytes:,} bytes. "
                "Use a part of it, or raise UNTANGLE_MAX_BYTES."
            )

    def check_labels(self, labels: int) -> None:
        if labels > self.labels:
            raise InputError(
                f"There are {labels:,} labels or more, and the limit is {self.labels:,}. Choose "
                "fewer with --labels, use --transpose if these are the items, or raise "
                "UNTANGLE_MAX_LABELS."
            )

    def check_cells(self, rows: int, columns: int) -> None:
        if rows * columns > self.cells:
            raise InputError(
                f"{rows:,} rows by {columns:,} columns make {rows * columns:,} cells, and the "
                f"limit is {self.cells:,}. Use fewer items or labels, or raise UNTANGLE_MAX_CELLS."
            )

    def check_matrix(self, items: int, labels: int) -> None:
        self.check_labels(labels)
        self.check_cells(items, labels)
