"""The record of how a source was read."""

from dataclasses import dataclass, field
from typing import Any, Literal

Shape = Literal["wide", "long", "lists"]


@dataclass
class Report:
    """Each step of the reading adds what it chose. What it has not reached keeps its default."""

    columns: tuple[str, ...] = ()
    """The source's columns, by the names that `id` and `labels` take."""
    sheets: tuple[str, ...] = ()
    """A workbook's sheets, an .npz's matrices, or the files in a zip archive."""
    sheet: str | None = None
    encoding: str | None = None
    """None unless the source is text."""
    shape: Shape = "wide"
    id: str | None = None
    """The column of ids; if `transposed`, the column that names the labels."""
    transposed: bool = False
    value: str | None = None
    """The column of a long table's values."""
    size: tuple[int, int] | None = None
    """The rows and columns of the whole table, once it is loaded."""
    titles: dict[str, str] = field(default_factory=dict)
    """What the source calls some of its columns for readers, by their names."""
    problem: str | None = None
    """Why `describe` got no further."""
    terms: Any = None
    """Terms that the source itself holds, as `ReadOptions.terms` takes them."""
    assumptions: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)

    def assume(self, sentence: str) -> None:
        # A table may be streamed more than once, and finds the same things each time.
        if sentence not in self.assumptions:
            self.assumptions.append(sentence)

    def warn(self, sentence: str) -> None:
        if sentence not in self.warnings:
            self.warnings.append(sentence)
