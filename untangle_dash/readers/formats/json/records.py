"""Records as a table, whether they come from JSON or from lists and dicts in memory."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from itertools import chain, islice
from pathlib import Path
from typing import Any

import numpy as np
import pyarrow as pa

from untangle_dash.core.errors import InputError
from untangle_dash.readers import cells
from untangle_dash.readers.formats import biom
from untangle_dash.readers.formats.arrays import read_array
from untangle_dash.readers.formats.delimited import find_decimal
from untangle_dash.readers.formats.encoding import open_text
from untangle_dash.readers.formats.gathered import WIDEST, Column, Gatherer, table_of
from untangle_dash.readers.formats.header import HEAD_ROWS, find_header
from untangle_dash.readers.formats.json import branches
from untangle_dash.readers.formats.json.jsontext import parse
from untangle_dash.readers.formats.json.layouts import Columns, Tree, layout
from untangle_dash.readers.formats.json.nested import NESTED, Key, are_records, not_records, text
from untangle_dash.readers.formats.rows import Sieve
from untangle_dash.readers.matrix import Loader
from untangle_dash.readers.options import ReadOptions
from untangle_dash.readers.report import Report
from untangle_dash.readers.table import Table, batch_rows


def read_json(
    path: Path, encoding: str, head: str, options: ReadOptions, report: Report
) -> Table | Loader:
    with refusing_depth("The JSON"), open_text(path, encoding) as file:
        content: Any = parse(file, head, report)
        if isinstance(content, dict):
            if biom.is_biom(content):
                return biom.open_biom1(content, options, report)
            content = layout(content, options.sheet, report)
        tabler = Tabler(options, report)
        if isinstance(content, Columns):
            return tabler.of_columns(content)
        if isinstance(content, Tree):
            return tabler.of_tree(content)
        rest = iter(content)
        first = list(islice(rest, branches.RECORDS_SEEN))
        is_grid = any(first) and isinstance(first[0], list) and not are_records(first)
        return (tabler.of_rows if is_grid else tabler.of_records)(chain(first, rest))


@contextmanager
def refusing_depth(subject: str) -> Iterator[None]:
    try:
        yield
    except RecursionError:
        raise InputError(
            f"{subject} is nested too deeply. Give a list of records, one for each item, with a "
            "field for each label."
        ) from None


def top_label_only() -> InputError:
    return InputError(
        "There is no item-by-label matrix: each item has only its top label. Export the scores "
        "of all labels; a Hugging Face pipeline gives them with top_k=None."
    )


@dataclass(frozen=True)
class Tabler:
    options: ReadOptions
    report: Report

    def of_records(self, records: Iterable[Any]) -> Table:
        rest = iter(records)
        first = list(islice(rest, branches.RECORDS_SEEN))
        if first and isinstance(first[0], dict):
            self._check_width(len(first[0]))
        found = branches.survey(first)
        walker = branches.Walker(branches.choose(found, self.options.sheet, self.report), found)
        return self._of_cells(walker.rows(chain(first, rest)), walker)

    def of_tree(self, tree: Tree) -> Table:
        chosen = branches.choose(tree.branches, self.options.sheet, self.report)
        walker = branches.Walker(chosen, tree.branches)
        return self._of_cells(walker.rows_of_document(tree.document), walker)

    def of_columns(self, given: Columns) -> Table:
        gatherer = Gatherer(self.options.limits, self._widest)
        gatherer.add_columns(given.cells, len(next(iter(given.cells.values()))))
        return self._table(list(given.cells), list(gatherer.columns().values()), gatherer.rows)

    def of_rows(self, rows: Iterator[Any]) -> Table | Loader:
        """Read lists of values like the lines of a CSV file."""
        first = next(rows)
        rows = map(_as_row, chain([first], rows))
        if len(first) > max(self.options.limits.labels, WIDEST) and _are_numbers(
            filter(None, first)
        ):
            return read_array(_stacked(rows, len(first)), self.options, self.report)
        self._check_width(len(first))
        head = list(islice(rows, HEAD_ROWS))
        header = find_header(list(_as_text(head, 1)), self.report)
        sieve, gatherer = Sieve(header), Gatherer(self.options.limits)
        width, line = len(header.names), header.body
        part = head[line - 1 :] or list(islice(rows, 1))
        while part:
            columns = _plain_columns(part, width) or list(
                zip(*sieve.keep(_as_text(part, line)), strict=True)
            )
            if columns:
                gatherer.add_columns(dict(enumerate(columns)), len(columns[0]))
            line += len(part)
            part = list(islice(rows, batch_rows(width)))
        sieve.tell(self.report)
        return self._table(header.names, list(gatherer.columns().values()), gatherer.rows)

    @property
    def _widest(self) -> int | None:
        told = self.options.transpose or self.options.labels is not None
        return None if told else WIDEST

    def _check_width(self, width: int) -> None:
        if self._widest is not None and width > self._widest:
            self.options.limits.check_labels(width)

    def _of_cells(self, rows: Iterator[dict[Key, Any]], walker: branches.Walker) -> Table:
        gatherer = Gatherer(self.options.limits, self._widest)
        gatherer.add(rows)
        walker.tell(self.report)
        columns = _arranged(gatherer.columns(), walker.inherited)
        if gatherer.rows and not columns:
            raise not_records()
        table = self._table(_names(list(columns)), list(columns.values()), gatherer.rows)
        tops = {parent for parent, most in walker.flattener.most.items() if most == 1}
        own = [
            key
            for key, column in columns.items()
            if cells.is_numeric(column.values) and key not in walker.inherited
        ]
        if tops and sum(isinstance(key, str) or key[0] not in tops for key in own) < 3:
            raise top_label_only()
        if len(own) < 3:
            return table
        around = (at for at, key in enumerate(columns) if key in walker.inherited)
        return replace(table, facts=[at for at in around if _has_numbers(table.sample[at])])

    def _table(self, names: list[str], columns: list[Column], rows: int) -> Table:
        if not rows:
            raise InputError("There are no items: the JSON holds no records.")
        table = table_of(names, columns, rows)
        texts = list(filter(cells.is_text, table.sample))
        return replace(table, decimal=find_decimal(texts, ".", self.report)) if texts else table


def _has_numbers(column: pa.Array) -> bool:
    return not cells.numbers([column], ".").faulty.any()


def _as_row(row: Any) -> list[Any]:
    if not isinstance(row, list):
        raise not_records()
    return row


def _as_text(rows: list[list[Any]], line: int) -> Iterator[tuple[int, list[str]]]:
    return ((number, list(map(text, row))) for number, row in enumerate(rows, line))


def _are_numbers(values: Iterable[Any]) -> bool:
    return set(map(type, values)) <= {int, float}


def _plain_columns(rows: list[list[Any]], width: int) -> list[tuple[Any, ...]]:
    """Return the columns of rows among which there can be no note, header or blank row."""
    if set(map(len, rows)) != {width} or NESTED & set(map(type, chain.from_iterable(rows))):
        return []
    columns = list(zip(*rows, strict=True))
    return columns if any(map(_are_numbers, columns)) else []


def _stacked(rows: Iterator[list[Any]], width: int) -> Any:
    try:
        return np.array([np.array(row, float) for row in rows])
    except (ValueError, TypeError):
        raise InputError(
            f"Each list needs {width:,} numbers, like the first. Export it again."
        ) from None


def _arranged(columns: dict[Key, Column], last: set[str]) -> dict[Key, Column]:
    """Return the columns with each object's fields together, and numbered ones in order."""
    fields: dict[str, list[Key]] = {}
    for key in sorted(columns, key=lambda key: key in last):
        fields.setdefault(key if isinstance(key, str) else key[0], []).append(key)
    order: list[Key] = []
    for name, keys in fields.items():
        inner = [key for key in keys if key != name]
        if all(key[1].removeprefix("-").isdecimal() for key in inner):
            inner.sort(key=lambda key: int(key[1]))
        # A null in place of a nested object is no column of its own.
        if name in columns and not (inner and _is_blank(columns[name].values)):
            order.append(name)
        order += inner
    return {key: columns[key] for key in order}


def _is_blank(column: pa.Array) -> bool:
    return bool(cells.matches(cells.text(column), "").all())


def _names(keys: list[Key]) -> list[str]:
    names = [key if isinstance(key, str) else key[1] for key in keys]
    parents = {key[0] for key in keys if isinstance(key, tuple)}
    if len(parents) > 1 or len(set(names)) < len(names):
        return [key if isinstance(key, str) else ":".join(key) for key in keys]
    return names
