"""JSON objects that hold one table: the layouts of pandas and D3, and a matrix beside its names."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import chain, islice
from typing import Any

from untangle_dash.core.errors import InputError, listing
from untangle_dash.readers.columns.names import name_of
from untangle_dash.readers.formats.json.branches import (
    SHARES,
    Branch,
    containers,
    survey,
    survey_document,
)
from untangle_dash.readers.formats.json.jsontext import unique_fields
from untangle_dash.readers.formats.json.nested import NESTED, Place, are_records, dotted, text
from untangle_dash.readers.formats.json.weighted import is_amount, side_by_side, weighted
from untangle_dash.readers.formats.packed import choose_part
from untangle_dash.readers.report import Report

_TITLES = r"label|class|column|topic|categor"


@dataclass(frozen=True)
class Columns:
    """A table by its columns, which hold no lists or objects."""

    cells: dict[str, list[Any]]


@dataclass(frozen=True)
class Tree:
    """An object with lists of records somewhere in it."""

    document: dict[str, Any]
    branches: dict[Place, Branch]


def layout(
    document: dict[str, Any], sheet: str | None, report: Report
) -> Iterable[Any] | Columns | Tree:
    """Return a document's records, or its columns, or the tree in which to look for records."""
    lists = {key: value for key, value in document.items() if isinstance(value, list)}
    if {"labels", "items"} <= lists.keys() and _has_vec(lists["items"]):
        report.assume("The file is the labels and items JSON of the D3 UnTangle Map.")
        _left_out(document, ("labels", "items"), report)
        names = [text(x.get("name") if isinstance(x, dict) else x) for x in lists["labels"]]
        return (_d3_item(item, names) for item in lists["items"])
    if {"columns", "data"} <= lists.keys() and all(isinstance(r, list) for r in lists["data"]):
        _left_out(document, ("columns", "data", "index"), report)
        return _split(lists)
    if (
        "data" in lists
        and isinstance(schema := document.get("schema"), dict)
        and "fields" in schema
    ):
        _left_out(document, ("schema", "data"), report)
        return lists["data"]
    even = len(lists) == len(document) and len(set(map(len, lists.values()))) == 1
    if even and all(map(_is_column, lists.values())):
        return Columns(lists)
    if titled := _titled(document, lists):
        return layout(titled, sheet, report)
    branches = survey_document(document)
    matrices = [key for key, value in lists.items() if _is_matrix(value)]
    likeness = max((branch.likeness for branch in branches.values()), default=0)
    if matrices and (sheet in matrices or not likeness or _are_beside(lists, matrices, branches)):
        return _named_rows(document, lists, matrices, sheet, report)
    if _is_keyed(document) and (not branches or _likeness(document) > likeness):
        return _keyed(document, report)
    # A single record with shares of its own may hold other lists.
    if branches and (likeness or _likeness({"": document}) < SHARES):
        return Tree(_zipped(document, lists, branches), branches)
    return _wrapped(document, sheet, report)


def _left_out(document: dict[str, Any], used: Iterable[str], report: Report) -> None:
    rest = dict(document)
    for key in used:
        rest.pop(key, None)
    tables = [(key,) for key, value in rest.items() if _is_table(value)]
    lists = containers({key: value for key, value in rest.items() if not _is_table(value)})
    if places := [*tables, *lists]:
        report.warn(
            f"Left out what is under {listing(map(dotted, places))}. To read any of it, save it "
            "as a file of its own."
        )


def _is_column(values: Iterable[Any]) -> bool:
    return NESTED.isdisjoint(map(type, values))


def _is_matrix(rows: list[Any]) -> bool:
    """Return whether a list holds lists of values, and not one item's pairs."""
    first = next(iter(rows), None)
    return isinstance(first, list) and bool(first) and _is_column(first) and not weighted(rows[:50])


def _is_table(value: Any) -> bool:
    return isinstance(value, dict) and sum(type(v) in NESTED for v in value.values()) >= 2


def _are_beside(lists: dict[str, Any], matrices: list[str], branches: dict[Place, Branch]) -> bool:
    """Return whether a matrix has as many rows as any list has records."""
    return max(len(lists[key]) for key in matrices) >= max(b.records for b in branches.values())


def _likeness(keyed: dict[str, Any]) -> int:
    return survey(list(keyed.values()))[()].likeness


def _has_vec(items: list[Any]) -> bool:
    return not items or any(isinstance(item, dict) and "vec" in item for item in items)


def _split(lists: dict[str, list[Any]]) -> Iterator[list[Any]]:
    index = lists.get("index", range(len(lists["data"])))
    names = [name_of(tuple(n)) if isinstance(n, list) else text(n) for n in lists["columns"]]
    rows = ([key, *row] for key, row in zip(index, lists["data"], strict=True))
    return chain([["", *names]], rows)


def _named_rows(
    document: dict[str, Any],
    lists: dict[str, list[Any]],
    matrices: list[str],
    sheet: str | None,
    report: Report,
) -> Iterable[Any]:
    """Return a matrix's rows, with the names and the fields that the lists beside it hold."""

    def likeliest() -> str:
        return max(matrices, key=lambda k: (len(lists[k]), is_amount(lists[k][0][0]), "prob" in k))

    key = likeliest()
    if sheet is not None or len({len(lists[name]) for name in matrices}) > 1:
        key = choose_part(matrices, sheet, likeliest, "matrix", report)
    report.assume(f"The records are those under '{key}'.")
    rows, width = lists[key], len(lists[key][0])
    sized = [name for name, value in lists.items() if len(value) == width and _is_column(value)]
    titled = [name for name in sized if width != len(rows) or re.search(_TITLES, name, re.I)]
    titled = sorted(titled, key=lambda name: not re.search(_TITLES, name, re.I))[:1]
    fields = {k: v for k, v in lists.items() if len(v) == len(rows) and k not in titled}
    if sheet is not None:
        fields = {k: v for k, v in fields.items() if k == key or k not in matrices}
    _left_out(document, [*fields, *titled, *matrices], report)
    if not titled and len(fields) == 1:
        return rows
    records = (dict(zip(fields, row, strict=True)) for row in zip(*fields.values(), strict=True))
    if not titled:
        return records
    titles = list(unique_fields((text(title), None) for title in lists[titled[0]]))
    if not all(isinstance(row, list) and len(row) == width for row in rows):
        raise InputError(f"Each row of '{key}' needs {width} values, one for each name.")
    return (record | {key: dict(zip(titles, record[key], strict=True))} for record in records)


def _titled(document: dict[str, Any], lists: dict[str, list[Any]]) -> dict[str, Any] | None:
    """Return the document with a list of labels moved into the vectors that it names, if any."""
    names = [
        k for k, v in lists.items() if re.search(_TITLES, k, re.I) and set(map(type, v)) == {str}
    ]
    if len(names) != 1 or len(set(titles := lists[names[0]])) < max(len(titles), 3):
        return None

    def is_vector(value: Any) -> bool:
        return isinstance(value, list) and len(value) == len(titles) and all(map(is_amount, value))

    def named(fields: dict[str, Any]) -> dict[str, Any]:
        vectors = {key: value for key, value in fields.items() if is_vector(value)}
        return fields | {key: dict(zip(titles, v, strict=True)) for key, v in vectors.items()}

    changed: dict[str, Any] = {}
    for key, value in document.items():
        if isinstance(value, dict) and value and all(map(is_vector, value.values())):
            changed[key] = named(value)
        elif key in lists and set(map(type, value)) == {dict} and named(value[0]) != value[0]:
            changed[key] = list(map(named, value))
    rest = {key: value for key, value in document.items() if key != names[0]}
    return rest | changed if changed else None


def _zipped(
    document: dict[str, Any], lists: dict[str, list[Any]], branches: dict[Place, Branch]
) -> dict[str, Any]:
    """Return the document with lists such as ids moved into the one list of records beside them."""
    (key, *deeper), *others = (place for place in branches if branches[place].outermost)
    if deeper or others or not are_records(lists[key]):
        return document
    beside = {
        name: values
        for name, values in lists.items()
        if name != key and len(values) == len(lists[key]) and _is_column(values)
    }
    if not beside:
        return document
    records = [
        {name: values[at] for name, values in beside.items()}
        | (entry if isinstance(entry, dict) else {"scores": entry})
        for at, entry in enumerate(lists[key])
    ]
    return {name: value for name, value in document.items() if name not in beside} | {key: records}


def _is_keyed(document: dict[str, Any]) -> bool:
    """Return whether each value is a row or a column: all objects, or all lists of labels."""
    values = list(document.values())
    if len(values) > 1 and all(isinstance(v, list) and (not v or weighted(v)) for v in values):
        return True
    if not values or not all(isinstance(value, dict) for value in values):
        return False
    # A table that stands alone, or beside notes, is no row of another.
    tables = [value for value in values if _is_table(value)]
    return not tables or (len(values) > 1 and bool(values[0].keys() & values[-1].keys()))


def _keyed(document: dict[str, Any], report: Report) -> Iterable[Any] | Columns:
    if isinstance(next(iter(document.values())), list):
        return ({"": name, "scores": labels} for name, labels in document.items())
    inner = list(dict.fromkeys(chain.from_iterable(document.values())))
    # pandas nests rows in columns by default; a column then holds only text or only numbers.
    kinds = [_kinds(fields.values()) for fields in document.values()]
    if len(inner) > len(document) and all(len(kind) < 2 for kind in kinds):
        report.assume("The outer names of the JSON are columns, and the inner ones rows.")
    elif {False} not in kinds or all(kind == {False} for kind in kinds):
        report.assume("The outer names of the JSON are rows, and the inner ones columns.")
        return ({"": row} | fields for row, fields in document.items())
    if all(_is_column(column.values()) for column in document.values()):
        columns = {key: list(map(column.get, inner)) for key, column in document.items()}
        return Columns({"": inner} | columns)
    return ({"": row} | {key: of.get(row) for key, of in document.items()} for row in inner)


def _kinds(values: Iterable[Any]) -> set[bool]:
    """Return whether there are numbers among the first values, and whether anything else."""
    return {is_amount(value) for value in islice(values, 1000) if value not in (None, "")}


def _wrapped(document: dict[str, Any], sheet: str | None, report: Report) -> Any:
    """Return the layout of the largest table within a document, or the document as one record."""
    tables = [key for key, value in document.items() if _is_table(value)]
    keyed = [key for key in tables if set(map(type, document[key].values())) == {dict}]
    if len(keyed) > 1:
        listed = {k: [{"": row} | fields for row, fields in document[k].items()] for k in keyed}
        return layout(document | listed, sheet, report)
    if tables:
        key = max(tables, key=lambda key: sum(map(_length, document[key].values())))
        report.assume(f"The table is under '{key}'.")
        _left_out(document, [key], report)
        return layout(document[key], sheet, report)
    lists = {k: v for k, v in document.items() if isinstance(v, list) and _is_column(v)}
    if len(lists) >= 3 and len(set(map(len, lists.values()))) == 1 and not side_by_side(document):
        _left_out(document, lists, report)
        return Columns(lists)
    return [document]


def _length(value: Any) -> int:
    return len(value) if isinstance(value, dict | list) else 1


def _d3_item(item: Any, labels: list[str]) -> dict[str, Any]:
    vec = item.get("vec") if isinstance(item, dict) else None
    if isinstance(vec, list) and len(vec) == len(labels):
        vec = dict(zip(labels, vec, strict=True))
    if not isinstance(vec, dict) or not vec.keys() <= set(labels):
        name = item.get("name") if isinstance(item, dict) else item
        raise InputError(
            f"The item '{name}' needs a 'vec' with a value for each of the {len(labels)} "
            "labels, as a list or by their names."
        )
    return item | {"vec": unique_fields((label, vec.get(label, 0)) for label in labels)}
