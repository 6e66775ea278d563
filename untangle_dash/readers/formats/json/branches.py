"""Find the lists of records that hold the items, under any keys and at any depth."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from itertools import takewhile
from typing import Any

from untangle_dash.core.errors import counted, listing
from untangle_dash.readers.formats.json.nested import (
    Flattener,
    Place,
    are_records,
    as_record,
    dotted,
    unwrapped,
)
from untangle_dash.readers.formats.json.weighted import is_amount, role, weighted
from untangle_dash.readers.formats.packed import choose_part
from untangle_dash.readers.report import Report

RECORDS_SEEN = 200
SHARES = 3
_INNER_SEEN = 20
_GROUP = "group"
_NO_VALUES = ("rank", "code", "item", "place")


@dataclass
class Branch:
    """What some of the records at one place show."""

    records: float = 0
    outermost: bool = True
    """Whether they lie within no other records."""
    fields: set[Any] = field(default_factory=set)
    numbers: set[Any] = field(default_factory=set)
    fractions: set[Any] = field(default_factory=set)
    lists_labels: bool = False

    @property
    def likeness(self) -> int:
        """How much they look like items: SHARES, 2 for lists of labels, 1 for numbers, or 0."""
        if len(self.fractions) >= 3:
            return SHARES
        return 2 if self.lists_labels else int(len(self.numbers) >= 3 or bool(self.fractions))

    def see(self, record: dict[str, Any]) -> None:
        for key, cell in Flattener().cells(record).items():
            self.fields.add(key)
            if isinstance(key, str) and isinstance(cell, str) and "|" in cell:
                self.lists_labels |= role(key) == "label"
            is_vector = isinstance(cell, str) and cell.startswith("[") and cell.count(",") >= 2
            for at, value in enumerate(cell[1:-1].split(",")[:3] if is_vector else [cell]):
                if is_amount(value) and (isinstance(key, tuple) or role(key) not in _NO_VALUES):
                    self.numbers.add((key, at))
                    if (0 < value < 1) if type(value) is float else str(value).strip()[:2] == "0.":
                        self.fractions.add((key, at))

    def is_like(self, other: "Branch") -> bool:
        shared = len(self.fields & other.fields)
        fewer, more = sorted((len(self.fields), len(other.fields)))
        return shared > (fewer if len(self.numbers & other.numbers) >= 3 else more) / 2


def survey(records: list[Any]) -> dict[Place, Branch]:
    """Return the branches of the first records of a list; theirs is at ()."""
    found: dict[Place, Branch] = {}
    _see(records, (), 1, True, RECORDS_SEEN, found)
    return found


def survey_document(document: dict[str, Any]) -> dict[Place, Branch]:
    found: dict[Place, Branch] = {}
    for place, records in _lists(document, (), outermost=True):
        _see(records, place, 1, True, RECORDS_SEEN, found)
    return found


def _see(
    records: list[Any], place: Place, each: float, top: bool, most: int, found: dict[Place, Branch]
) -> None:
    branch = found.setdefault(place, Branch(outermost=top))
    branch.records += each * len(records)
    seen = [entry for entry in records[:most] if isinstance(entry, dict | list)]
    for record in map(as_record, seen):
        branch.see(record)
        for inner, entries in _lists(record, place):
            _see(entries, inner, each * len(records) / len(seen), False, _INNER_SEEN, found)


def _lists(fields: dict[str, Any], place: Place, outermost: bool = False) -> Iterator[Any]:
    """Yield the lists of records within an object, and their places."""
    for name, value in fields.items():
        if isinstance(value, dict):
            yield from _lists(value, (*place, name), outermost)
        elif isinstance(value, list) and are_records(value := unwrapped(value)):
            labels = weighted(value[:RECORDS_SEEN])
            # Outside any record, labels that repeat are the rows of a long table.
            repeats = labels and len({str(name) for name, _ in labels.pairs}) < len(labels.pairs)
            if not labels or (outermost and (repeats or not labels.graded)):
                yield (*place, name), value


def choose(found: dict[Place, Branch], given: str | None, report: Report) -> list[Place]:
    """Return the places of the items: the one `given`, or the likeliest and all that are alike."""
    places = {dotted(place): place for place in found}
    if given is not None and list(found) != [()]:
        return [places[choose_part(list(places), given, str, "list of records", report)]]

    def merit(place: Place) -> tuple[int, bool, bool, float]:
        branch = found[place]
        is_likely = bool(branch.likeness) or branch.outermost
        return branch.likeness, len(branch.numbers) >= 3, is_likely, branch.records

    best = max(found, key=merit)
    alike = {place for place in found if place == best or found[place].is_like(found[best])}
    outer = {place[:depth] for place in alike for depth in range(len(place))} & found.keys()
    if best in outer:
        alike, outer = {best}, {best[:depth] for depth in range(len(best))} & found.keys()
    chosen = [place for place in found if place in alike and place not in outer]
    if len(found) > 1:
        report.sheets, report.sheet = tuple(places), dotted(best) if len(chosen) == 1 else None
    if chosen != [()]:
        report.assume(f"The records are those under {listing(map(dotted, chosen))}.")
    for place in sorted(outer):
        if found[place].likeness >= found[best].likeness:
            report.warn(
                f"The items are the records under '{dotted(best)}', and those around them are "
                f"metadata. To make the outer ones the items, use --sheet {dotted(place)}"
            )
    return chosen


class Walker:
    """Yields the cells of the chosen records, with the fields of those around them."""

    def __init__(self, chosen: list[Place], found: dict[Place, Branch]) -> None:
        self.flattener = Flattener()
        self.inherited: set[str] = set()
        """The columns that come from around the records."""
        self._chosen = set(chosen)
        self._leads = {place[:depth] for place in chosen for depth in range(len(place) + 1)}
        self._taken = {key for place in chosen for key in found[place].fields} | {"id"}
        self._shared = _in_common(chosen)
        self._tail = _in_common([place[::-1] for place in chosen])
        self._key = f"parent.{_GROUP}" if _GROUP in self._taken else _GROUP
        if len(chosen) > 1:
            self._taken.add(self._key)
        self._childless = 0

    def rows(self, records: Iterable[Any]) -> Iterator[dict[Any, Any]]:
        if self._chosen == {()}:
            return map(self.flattener.cells, map(as_record, records))
        return self._among(records, (), {})

    def rows_of_document(self, document: dict[str, Any]) -> Iterator[dict[Any, Any]]:
        return self._within(document, (), {}, is_single=True)

    def tell(self, report: Report) -> None:
        self.flattener.tell(report)
        if self._childless:
            report.warn(
                f"Left out {counted(self._childless, 'record')} with nothing under "
                f"{listing(sorted(map(dotted, self._chosen)))}, where the items are."
            )

    def _among(self, records: Iterable[Any], place: Place, around: dict[str, Any]) -> Iterator[Any]:
        for record in map(as_record, records):
            if place in self._chosen:
                yield self.flattener.cells(record, place) | self._group(place) | around
                continue
            rows = self._within(record, place, around)
            if (first := next(rows, None)) is None:
                self._childless += 1
            else:
                yield first
                yield from rows

    def _within(
        self, fields: dict[str, Any], place: Place, around: dict[str, Any], is_single: bool = False
    ) -> Iterator[Any]:
        leading = {
            name: value
            for name, value in fields.items()
            if (*place, name) in self._leads and isinstance(value, dict | list)
        }
        own = {name: value for name, value in fields.items() if name not in leading}
        # What stands once in the file, above all the records, tells no item from another.
        is_single = is_single and len(place) <= self._shared
        if is_single:
            self.flattener.lists.update(dict.fromkeys(containers(own, place)))
        else:
            around = around | self._inherit(own, place, around)
        for name, value in leading.items():
            if isinstance(value, dict) and (*place, name) not in self._chosen:
                yield from self._within(value, (*place, name), around, is_single)
            else:
                records = [value] if isinstance(value, dict) else unwrapped(value)
                yield from self._among(records, (*place, name), around)

    def _inherit(self, own: dict[str, Any], place: Place, around: dict[str, Any]) -> dict[str, Any]:
        cells = {}
        for key, cell in self.flattener.cells(own, place).items():
            name = ".".join(key) if isinstance(key, tuple) else key
            while name in self._taken or name in around:
                name = f"parent.{name}"
            cells[name] = cell
        self.inherited.update(cells)
        return cells

    def _group(self, place: Place) -> dict[str, str]:
        if len(self._chosen) == 1:
            return {}
        self.inherited.add(self._key)
        return {self._key: dotted(place[self._shared : len(place) - self._tail] or place)}


def _in_common(places: list[Place]) -> int:
    """Return how many names all the places start with."""
    return len(list(takewhile(lambda names: len(set(names)) == 1, zip(*places, strict=False))))


def containers(fields: dict[str, Any], place: Place = ()) -> Iterator[Place]:
    """Yield the places of the lists within an object that are not empty."""
    for name, value in fields.items():
        if isinstance(value, dict):
            yield from containers(value, (*place, name))
        elif isinstance(value, list) and value:
            yield (*place, name)
