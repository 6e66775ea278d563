"""A JSON record as cells: nested objects become columns, and other lists become text."""

import json
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

from untangle_dash.core.errors import InputError, listing
from untangle_dash.readers.cells import is_number
from untangle_dash.readers.formats.gathered import WIDEST
from untangle_dash.readers.formats.json.weighted import Weighted, is_amount, side_by_side, weighted
from untangle_dash.readers.report import Report

Key = str | tuple[str, str]
"""A record's field, or that and the field within it."""
Place = tuple[str, ...]
"""The names that lead to a value."""

NESTED = {dict, list}


@dataclass
class Flattener:
    """Makes cells of records, and remembers what found no place in them."""

    lists: dict[Place, None] = field(default_factory=dict)
    """Lists of records, and others that are too long for a cell."""
    spare: dict[str, None] = field(default_factory=dict)
    repeated: dict[str, None] = field(default_factory=dict)
    most: dict[str, int] = field(default_factory=dict)
    """For each field of labels with weights, the most that one record has."""

    def cells(self, record: dict[str, Any], place: Place = ()) -> dict[Any, Any]:
        if NESTED.isdisjoint(map(type, record.values())):
            return record
        return dict(self._cells(record, place, ""))

    def tell(self, report: Report) -> None:
        if self.lists:
            report.warn(
                f"Left out the lists under {listing(map(dotted, self.lists))}. To read a list "
                "of records in place of the others, name it with --sheet."
            )
        if self.spare:
            report.warn(
                f"Left out {listing(self.spare)}: of each label only the name and one weight "
                "are read. To use another number as the weight, call it 'score'."
            )
        if self.repeated:
            report.warn(
                f"Some items list a label more than once: {listing(self.repeated)}. Its highest "
                "weight counts; to count them otherwise, give each label once."
            )

    def _cells(
        self, fields: dict[str, Any], place: Place, parent: str
    ) -> Iterator[tuple[Key, Any]]:
        if found := side_by_side(fields):
            name, used, labels = found
            fields = {key: value for key, value in fields.items() if key not in used}
            fields[name] = labels
        for name, value in fields.items():
            if isinstance(value, list):
                value = weighted(value := unwrapped(value)) or value
            inner = f"{parent}.{name}" if parent else name
            if isinstance(value, Weighted):
                yield from self._weights(value, inner).items()
            elif isinstance(value, dict):
                yield from self._cells(value, (*place, name), inner)
            elif isinstance(value, list) and (len(value) > WIDEST or are_records(value)):
                self.lists[(*place, name)] = None
            else:
                cell = text(value) if isinstance(value, list) else value
                yield ((parent, name) if parent else name), cell

    def _weights(self, labels: Weighted, parent: str) -> dict[Key, Any]:
        cells: dict[Key, Any] = {}
        for label, weight in labels.pairs:
            key = parent, text(label)
            if key in cells and labels.graded:
                self.repeated[key[1]] = None
                weight = max(weight, cells[key], key=_height)
            cells[key] = text(weight) if type(weight) in NESTED else weight
        self.spare.update((f"{parent}.{name}", None) for name in labels.spare)
        if labels.graded:
            self.most[parent] = max(self.most.get(parent, 0), len(cells))
        return cells


def _height(weight: Any) -> float:
    try:
        return float(weight) if is_amount(weight) else -1e308
    except (ValueError, OverflowError):
        return -1e308


def unwrapped(values: list[Any]) -> list[Any]:
    """Return the list within a list, as a pipeline gives it for a single text."""
    while len(values) == 1 and isinstance(values[0], list) and values[0]:
        if type(values[0][0]) not in NESTED:
            break
        values = values[0]
    return values


def are_records(values: list[Any]) -> bool:
    """Return whether a list holds objects, or lists of objects or of pairs."""
    first = next((value for value in values if value not in (None, [])), None)
    return isinstance(first, dict) or (isinstance(first, list) and type(first[0]) in NESTED)


def as_record(entry: Any) -> dict[str, Any]:
    if isinstance(entry, dict):
        return entry
    if entry is None or isinstance(entry, list):
        return {"scores": entry} if entry else {}
    raise not_records()


def dotted(place: Place) -> str:
    return ".".join(place) or "."


def text(value: Any) -> str:
    if not isinstance(value, list):
        return "" if value is None else str(value).strip()
    if value and set(map(type, value)) <= {int, float}:
        return json.dumps(value)
    entries = list(map(text, value))
    if entries and all(not entry or is_number(entry) for entry in entries):
        return f"[{', '.join(entry or '0' for entry in entries)}]"
    return "|".join(entries)


def not_records() -> InputError:
    return InputError(
        "There is no item-by-label matrix in this JSON. Give a list of records, one for each "
        "item, with a field for each label."
    )
