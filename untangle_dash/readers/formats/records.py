"""JSON and JSON Lines. Numbers are kept as typed, and parsed later like any other cell."""

import json
import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any

from untangle_dash.core.errors import InputError, listing
from untangle_dash.readers.cells import is_number
from untangle_dash.readers.formats.delimited import find_decimal
from untangle_dash.readers.formats.encoding import open_text
from untangle_dash.readers.formats.header import HEAD_ROWS, find_header
from untangle_dash.readers.formats.nested import Key, flat, not_records, text
from untangle_dash.readers.formats.rows import Sieve
from untangle_dash.readers.limits import Limits
from untangle_dash.readers.report import Report
from untangle_dash.readers.table import Table, batched, sampled

_TITLES = r"label|class|column|topic|categor"


def read_json(path: Path, encoding: str, head: str, limits: Limits, report: Report) -> Table:
    def lines() -> Iterator[Any]:
        with open_text(path, encoding) as file:
            yield from (_loads(line, n) for n, line in enumerate(file, 1) if line.strip())

    first, _, rest = head.lstrip().partition("\n")
    if rest.strip() and first.count("{") == first.count("}") and first.rstrip()[-1] in "]}":
        report.assume("The file is JSON Lines: a record on each line.")
        return _table(lines, limits, report)
    with open_text(path, encoding) as file:
        records = _records(_loads(file.read(), 1), report)
    return _table(lambda: records, limits, report)


def _loads(source: str, line: int) -> Any:
    try:
        return json.loads(
            source, parse_float=str, parse_int=str, parse_constant=str, object_pairs_hook=_object
        )
    except json.JSONDecodeError as error:
        raise InputError(
            f"The JSON is broken at line {line + error.lineno - 1:,}, column {error.colno:,}: "
            f"{error.msg}. Correct it or export it again."
        ) from None


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    fields = {key.strip(): value for key, value in pairs}
    if len(fields) < len(pairs):
        repeated = [key for key, n in Counter(key.strip() for key, _ in pairs).items() if n > 1]
        raise InputError(f"A JSON object repeats the name {listing(repeated)}. Rename one.")
    return fields


def _records(document: Any, report: Report) -> list[Any]:
    """Return the rows of a document, in any of the layouts that pandas writes, or of D3's."""
    if isinstance(document, list):
        return document
    lists = {key: value for key, value in document.items() if isinstance(value, list)}
    if {"labels", "items"} <= lists.keys():
        report.assume("The file is the labels and items JSON of the D3 UnTangle Map.")
        names = [text(x.get("name") if isinstance(x, dict) else x) for x in lists["labels"]]
        return [_d3_item(item, names) for item in lists["items"]]
    if {"columns", "data"} <= lists.keys() and all(isinstance(r, list) for r in lists["data"]):
        index = lists.get("index", range(len(lists["data"])))
        rows = ([key, *row] for key, row in zip(index, lists["data"], strict=True))
        return [["", *lists["columns"]], *rows]
    nested = [key for key, value in lists.items() if value and isinstance(value[0], dict | list)]
    if nested:
        key = max(nested, key=lambda key: len(lists[key]))
        report.assume(f"The records are those under '{key}'.")
        return _named_rows(key, lists) if isinstance(lists[key][0], list) else lists[key]
    if len(lists) == len(document) and len(set(map(len, lists.values()))) == 1:
        return [list(lists), *map(list, zip(*lists.values(), strict=True))]
    if document and all(isinstance(value, dict) for value in document.values()):
        return _nested_objects(document, report)
    return [document]


def _named_rows(key: str, lists: dict[str, list[Any]]) -> list[Any]:
    """Return a matrix's rows, with the names and the fields that the lists beside it hold."""
    rows, width = lists[key], len(lists[key][0])
    sized = [name for name, value in lists.items() if name != key and len(value) == width]
    titled = [name for name in sized if width != len(rows) or re.search(_TITLES, name, re.I)][:1]
    fields = {k: v for k, v in lists.items() if len(v) == len(rows) and k not in titled}
    if titled:
        titles = list(_object([(text(title), None) for title in lists[titled[0]]]))
        if not all(isinstance(row, list) and len(row) == width for row in rows):
            raise InputError(f"Each row of '{key}' needs {width} values, one for each name.")
        fields[key] = [dict(zip(titles, row, strict=True)) for row in rows]
    elif len(fields) == 1:
        return rows
    return [dict(zip(fields, row, strict=True)) for row in zip(*fields.values(), strict=True)]


def _nested_objects(document: dict[str, Any], report: Report) -> list[Any]:
    inner = list(dict.fromkeys(key for fields in document.values() for key in fields))
    # pandas nests rows in columns by default; a column then holds only text or only numbers.
    kinds = [{is_number(text(v)) for v in fields.values() if v} for fields in document.values()]
    if len(inner) > len(document) and all(len(kind) < 2 for kind in kinds):
        report.assume("The outer names of the JSON are columns, and the inner ones rows.")
        return [{"": row} | {key: of.get(row) for key, of in document.items()} for row in inner]
    if {False} in kinds:
        return [{"": row} | {key: of.get(row) for key, of in document.items()} for row in inner]
    return [{"": row} | fields for row, fields in document.items()]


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
    if len(set(labels)) < len(labels):
        _object([(label, None) for label in labels])
    return item | {"vec": {label: vec.get(label, "0") for label in labels}}


def _table(records: Callable[[], Iterable[Any]], limits: Limits, report: Report) -> Table:
    first = next(iter(records()), None)
    if first is None:
        raise InputError("There are no items: the JSON holds no records.")
    if isinstance(first, list) and not any(isinstance(cell, dict | list) for cell in first):
        table = _from_lists(list(records()), report)
    else:
        table = _from_objects(records, limits)
    return replace(table, decimal=find_decimal(table.sample, ".", report))


def _from_lists(records: list[Any], report: Report) -> Table:
    if not all(isinstance(record, list) for record in records):
        raise not_records()
    rows = [(number, list(map(text, record))) for number, record in enumerate(records, 1)]
    header = find_header(rows[:HEAD_ROWS], report)
    sieve = Sieve(header)
    kept = list(sieve.keep(rows))
    sieve.tell(report)
    return sampled(header.names, len(kept), lambda: batched(kept, len(header.names)))


def _from_objects(records: Callable[[], Iterable[Any]], limits: Limits) -> Table:
    keys: dict[Key, str] = {}
    count = 0
    for record in records():
        keys.update(flat(record))
        count += 1
        limits.check_cells(count, len(keys) - 1)
    parents = {field for field, part in keys if part is not None}
    # A null in place of a nested object is no column of its own.
    columns = [(field, part) for field, part in keys if part is not None or field not in parents]
    if all(part and part.isdecimal() for _, part in columns):  # gensim's topics, as first met
        columns.sort(key=lambda key: (key[0], int(key[1] or 0)))
    names = [field if part is None else part for field, part in columns]
    if len(parents) > 1 or len(set(names)) < len(names):
        names = [field if part is None else f"{field}:{part}" for field, part in columns]

    def rows() -> Iterator[list[str]]:
        return ([cells.get(key, "") for key in columns] for cells in map(flat, records()))

    return sampled(names, count, lambda: batched(rows(), len(names)))
