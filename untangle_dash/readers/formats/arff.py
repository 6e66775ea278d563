"""ARFF, dense and sparse, as Weka, MEKA, Mulan and OpenML write it."""

import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import chain, islice, takewhile

import numpy as np
import pyarrow as pa

from untangle_dash.core.errors import InputError, counted, listing
from untangle_dash.readers.columns import names
from untangle_dash.readers.formats.arfftext import Attribute, Line, cells_of, read_header
from untangle_dash.readers.formats.gathered import WIDEST, Column, Gatherer, table_of
from untangle_dash.readers.options import ReadOptions
from untangle_dash.readers.report import Report
from untangle_dash.readers.table import Table

_MOST_METADATA = 100
_ROWS_SEEN = 50
_WEIGHT = -1


def is_arff(head: str) -> bool:
    return re.match(r"(?:\s*+%.*+)*+\s*+@relation\s", head, re.IGNORECASE) is not None


def read_arff(file: Iterable[str], options: ReadOptions, report: Report) -> Table:
    lines = ((n, text) for n, line in enumerate(file, 1) if (text := line.strip())[:1] not in "%")
    relation, attributes = read_header(lines)
    first = list(islice(lines, _ROWS_SEEN))
    report.columns = tuple(attribute.name for attribute in attributes)
    labels = _Labels(attributes, first, options, report).find(relation)
    kept = _kept(attributes, labels, options, report)
    if labels is not None:
        options.limits.check_labels(len(labels))
    elif len(kept) > WIDEST or (first and first[0][1].startswith("{") and not options.transpose):
        options.limits.check_labels(sum(attribute.numeric for attribute in attributes))
    gatherer = Gatherer(options.limits)
    gatherer.add(_rows(chain(first, lines), attributes, kept))
    options.limits.check_cells(gatherer.rows, len(kept) - 1)
    found = gatherer.columns()
    absent = Column(pa.array([], pa.string()), np.empty(0, int))
    titles = [attributes[at].name for at in kept]
    columns = [replace(found.get(at, absent), default=attributes[at].default) for at in kept]
    for at in labels or ():
        if attributes[at].is_flag and sorted(attributes[at].values) != ["0", "1"]:
            columns[kept.index(at)] = _as_digits(columns[kept.index(at)])
    if _WEIGHT in found:
        titles.append(names.unique([*titles, "weight"])[-1])
        columns.append(replace(found[_WEIGHT], default="1"))
        report.warn(f"The instance weights are kept as '{titles[-1]}', and weigh no item.")
    table = table_of(titles, columns, gatherer.rows)
    if labels is None or options.labels is not None:
        return table
    return replace(table, reading={"labels": [attributes[at].name for at in labels]})


def _as_digits(column: Column) -> Column:
    digits = pa.array(map(Attribute.digit, column.values.to_pylist()), pa.string())
    return Column(digits, column.rows, Attribute.digit(column.default or ""))


def _rows(
    lines: Iterable[Line], attributes: list[Attribute], kept: list[int]
) -> Iterator[dict[int, str]]:
    wanted = set(kept)
    texts = [at for at in kept if not attributes[at].numeric]
    for line in lines:
        cells, weight = cells_of(line, len(attributes))
        if isinstance(cells, list):
            row = {at: cells[at] for at in kept}
        else:
            row = {at: cell for at, cell in cells.items() if at in wanted}
        row |= {at: "" for at in texts if row.get(at) == "?"}
        yield row if weight is None else row | {_WEIGHT: weight}


@dataclass(frozen=True)
class _Labels:
    attributes: list[Attribute]
    first: list[Line]
    options: ReadOptions
    report: Report

    def find(self, relation: str) -> list[int] | None:
        """Return the attributes that are labels; None if they are to be found as in any table."""
        titles = self.report.columns
        if self.options.labels is not None:
            given = names.select(self.options.labels, titles)
            return given if len(given) >= 3 and not self.options.transpose else None
        if self.options.transpose:
            return None
        # Weka appends its filters and their own options to the name.
        marked = re.search(r"(?<![^\s:])-[Cc]\s*(-?[1-9]\d*)(?![\d.])", relation.split("weka.")[0])
        if marked:
            return self._marked(int(marked[1]))
        shares = [at for at, title in enumerate(titles) if title.startswith("distribution_")]
        if len(shares) >= 3:
            return shares if len(titles) - len(shares) > _MOST_METADATA else None
        flags = self._flags(range(len(titles))[::-1]) or self._flags(range(len(titles)))
        if not flags or self._holds_shares():
            return None
        self.report.warn(
            f"The {len(flags):,} yes-or-no attributes from '{titles[flags[0]]}' to "
            f"'{titles[flags[-1]]}' were taken for the labels, as the file does not mark them. "
            "If that is wrong, name them with --labels FIRST..LAST."
        )
        return flags

    def _marked(self, count: int) -> list[int]:
        """MEKA counts the labels from the first attribute, or if negative from the last."""
        every = list(range(len(self.attributes)))
        if not 3 <= abs(count) <= len(every):
            raise InputError(
                f"The relation's -C {count} marks {abs(count):,} of {len(every):,} attributes as "
                "labels, and at least three labels are needed. Correct it, or use --labels."
            )
        self.report.assume(f"The relation's -C {count} marks the labels.")
        return every[:count] if count > 0 else every[count:]

    def _flags(self, inwards: range) -> list[int]:
        """Return the yes-or-no attributes at one end, if there are enough."""
        run = list(takewhile(lambda at: self.attributes[at].is_flag, inwards))
        # Words may be flags too, and then only a prefix such as TAG_ sets the labels apart.
        if run and (prefix := re.match(r"[^\W\d_]+[-_.\d]", self.attributes[run[0]].name)):
            stem = prefix[0].rstrip("0123456789")
            family = list(takewhile(lambda at: self.attributes[at].name.startswith(stem), run))
            run = family if len(family) >= 3 and len(run) > 2 * len(family) else run
        return sorted(run) if len(run) >= 3 else []

    def _holds_shares(self) -> bool:
        """Return whether the numbers within 0..1 add up to 1, so that flags are only the truth."""
        kept = [at for at, it in enumerate(self.attributes) if it.numeric and not it.values]
        if not self.first or not 3 <= len(kept) <= _MOST_METADATA:
            return False
        rows = _rows(self.first, self.attributes, kept)
        with suppress(ValueError):
            cells = [[row.get(at, "0").replace("?", "0") for at in kept] for row in rows]
            values = np.array(cells, float)
            sums = values[:, ((values >= 0) & (values <= 1)).all(axis=0)].sum(axis=1)
            return bool((np.abs(sums - 1) < 0.02).mean() > 0.8)
        return False


def _kept(
    attributes: list[Attribute], labels: list[int] | None, options: ReadOptions, report: Report
) -> list[int]:
    """Return the attributes to read. Hundreds of features would be of no use as metadata."""
    if labels is None or len(attributes) - len(labels) <= _MOST_METADATA:
        return list(range(len(attributes)))
    kept = set(labels)
    for given in (options.id, options.truth, options.truth_columns):
        if isinstance(given, str | list | tuple) and len(given) <= len(attributes):
            with suppress(InputError):
                kept.update(names.select(given, report.columns))
    facts = (at for at, it in enumerate(attributes) if not it.numeric or names.is_key(it.name))
    kept.update(islice(facts, _MOST_METADATA))
    if features := [it.name for at, it in enumerate(attributes) if at not in kept]:
        report.warn(
            f"Left out {counted(len(features), 'feature')}, too many to be metadata: "
            f"{listing(features, 5)}. To count any as a label, name all the labels with --labels."
        )
    return sorted(kept)
