"""The true labels of the items, from the columns of metadata that hold them."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Protocol, Self

import numpy as np
import pandas as pd

from untangle_dash.core.arrays import Ints, Mask
from untangle_dash.core.classes import UNKNOWN, folded, listed_in, named
from untangle_dash.core.columns import coded
from untangle_dash.core.errors import InputError, counted, listing

_AFFIX = r"(?:true|truth|actual|gold|target|label|y|gt|is|has)"
_BLANKS = ("", "na", "n/a", "nan", "none", "null", "?", "-", "-1")
_TICKS = {"0": 0, "false": 0, "no": 0, "1": 1, "true": 1, "yes": 1}


class Labelled(Protocol):
    """What is needed of a Dataset."""

    @property
    def labels(self) -> tuple[str, ...]: ...
    @property
    def display(self) -> tuple[str, ...]: ...
    @property
    def tasks(self) -> dict[str, tuple[int, ...]]: ...


@dataclass(frozen=True, eq=False)
class Truth:
    """Of all the labels, or of one group. It has either `classes` or `ticks`."""

    group: str
    columns: tuple[str, ...]
    labels: Ints
    given: Mask
    """The items of which the columns say anything."""
    classes: Ints | None = None
    """Each item's place in `labels`, or UNKNOWN."""
    ticks: Mask | None = None
    """Items by `labels`."""
    strangers: tuple[tuple[str, int], ...] = ()
    """The true classes that no label stands for, with their numbers of items."""
    remark: str = ""

    @cached_property
    def known(self) -> Mask:
        """The items that can be judged."""
        return self.given if self.classes is None else self.classes != UNKNOWN

    def places_of(self, row: int) -> list[int]:
        if self.ticks is not None:
            return np.flatnonzero(self.ticks[row]).tolist()
        assert self.classes is not None
        return [int(self.classes[row])]

    def caveats(self, ids: pd.Index) -> list[str]:
        found, where = [], f" for {self.group}" * bool(self.group)
        if missing := int((~self.given).sum()):
            some = ids[np.flatnonzero(~self.given)[:3]]
            found.append(
                f"No true label{where}, and so not judged: {counted(missing, 'item')}, such as "
                f"{listing(some)}." + " Write [] where no label is true." * (self.ticks is not None)
            )
        if self.strangers:
            some = ", ".join(f"'{name}' ({counted(n, 'item')})" for name, n in self.strangers[:8])
            more = f" and {len(self.strangers) - 8:,} more" * (len(self.strangers) > 8)
            fate = "Their items are not judged" if self.ticks is None else "They are not judged"
            found.append(f"True classes{where} with no column: {some}{more}. {fate}.")
        return found

    def joined(self, parts: Sequence[Sequence[int]], names: Sequence[str]) -> Self:
        """Return the truth of new labels, each of which consists of some of the dataset's."""
        place = {label: at for at, label in enumerate(self.labels.tolist())}
        own = {new: [place[j] for j in part] for new, part in enumerate(parts) if part[0] in place}
        joined = replace(self, labels=np.array(list(own), np.int64))
        if self.ticks is not None:
            ticks = [self.ticks[:, part].any(axis=1) for part in own.values()]
            return replace(joined, ticks=np.column_stack(ticks))
        assert self.classes is not None
        heirs = np.full(len(place) + 1, UNKNOWN)
        for at, part in enumerate(own.values()):
            heirs[part] = at
        sizes = np.bincount(self.classes[self.known], minlength=len(place))
        gone = [(names[j], int(sizes[at])) for j, at in place.items() if heirs[at] < 0 < sizes[at]]
        return replace(joined, classes=heirs[self.classes], strangers=(*self.strangers, *gone))


def truths_of(data: Labelled, table: pd.DataFrame) -> tuple[Truth, ...]:
    """Return what the columns of `table` say, for each group that they are about."""
    if (ticked := tick_columns(data, table)) is not None:
        cells = np.column_stack([_ticks(table[name]) for name in ticked])
        whole = np.arange(len(data.labels))
        found = Truth("", tuple(ticked), whole, ~np.isnan(cells).any(axis=1), ticks=cells == 1)
        return _by_group(data, found)
    truths: dict[str, Truth] = {}
    for at, (name, column) in enumerate(table.items()):
        for truth in of_column(data, column, at if table.shape[1] == len(data.tasks) else None):
            if not truth.known.any():
                raise InputError(
                    f"No value of '{name}' ({listing((n for n, _ in truth.strangers), 4)}) is the "
                    f"name or number of a label ({listing(data.display, 4)}). Choose the column "
                    "of true labels, or name the labels with --label-info."
                )
            if truths.setdefault(truth.group, truth) is not truth:
                raise InputError(
                    f"{listing(table)} are about the same labels. Give one column of true labels, "
                    "one for each group, or one of 0 and 1 for each label."
                )
    return tuple(truths.values())


def of_column(data: Labelled, column: pd.Series, place: int | None = None) -> tuple[Truth, ...]:
    """Where groups have the same classes, the column's name decides, and then its `place`."""
    codes, values = coded(column)
    drawn = {folded(name) for name in (*data.labels, *data.display)}
    cells = [
        [cell] if folded(cell) in drawn else None if folded(cell) in _BLANKS else _entries(cell)
        for cell in values
    ]
    given = np.array([cell is not None for cell in cells])[codes]
    entries = list(dict.fromkeys(entry for cell in cells for entry in cell or ()))
    sizes: Counter[str] = Counter()
    for cell, count in zip(cells, np.bincount(codes).tolist(), strict=True):
        sizes.update(dict.fromkeys(cell or (), count))

    def attempt(group: str, block: Sequence[int]) -> tuple[Truth, dict[str, int]]:
        keys, display = ([names[j] for j in block] for names in (data.labels, data.display))
        found, remark = named(keys, display, entries)
        places = dict(zip(entries, found.tolist(), strict=True))
        strangers = tuple((entry, n) for entry, n in sizes.most_common() if places[entry] < 0)
        truth = Truth(
            group, (str(column.name),), np.array(block), given, None, None, strangers, remark
        )
        return truth, places

    if any(cell is not None and len(cell) != 1 for cell in cells):
        truth, places = attempt("", range(len(data.labels)))
        ticks = np.zeros((len(cells), len(data.labels) + 1), bool)
        for row, cell in zip(ticks, cells, strict=True):
            row[[places[entry] for entry in cell or ()]] = True
        given = given & ticks[:, :-1].any()
        return _by_group(data, replace(truth, given=given, ticks=ticks[codes, :-1]))

    def merit(at: int, truth: Truth) -> tuple[bool, int, bool]:
        lost = sum(count for _, count in truth.strangers)
        is_named = bool(truth.group) and folded(truth.group) in folded(str(column.name))
        return is_named and lost < given.sum(), -lost, at == place

    tried = [attempt(*task) for task in data.tasks.items()]
    _, (truth, places) = max(enumerate(tried), key=lambda each: merit(each[0], each[1][0]))
    classes = np.array([places[cell[0]] if cell else UNKNOWN for cell in cells])[codes]
    return (replace(truth, classes=classes),)


def tick_columns(data: Labelled, table: pd.DataFrame, by_order: bool = True) -> list[str] | None:
    """Return the table's column of 0 and 1 for each label, by name or else by order."""
    if table.shape[1] < len(data.labels):
        return None
    pattern = rf"^{_AFFIX}[ :.]|[ :.]{_AFFIX}$| \(\d+\)$"
    bare = [re.sub(pattern, "", folded(str(name))) for name in table]
    found = named(data.labels, data.display, bare)[0].tolist()
    if set(found) >= set(range(len(data.labels))):
        columns = [table.columns[found.index(label)] for label in range(len(data.labels))]
    elif by_order and table.shape[1] == len(data.labels):
        columns = list(table)
    else:
        return None
    values = (coded(table[name])[1] for name in columns)
    return (
        columns if all(folded(v) in (*_TICKS, *_BLANKS) for each in values for v in each) else None
    )


def _ticks(column: pd.Series) -> np.ndarray:
    codes, values = coded(column)
    return np.array([_TICKS.get(folded(value), np.nan) for value in values], np.float16)[codes]


def _entries(cell: str) -> list[str]:
    entries = listed_in(cell)
    return [cell] if entries is None else entries


def _by_group(data: Labelled, truth: Truth) -> tuple[Truth, ...]:
    """Ticks of which each item has one in each group are classes."""
    assert truth.ticks is not None
    parts = [truth.ticks[:, block] for block in data.tasks.values()]
    if truth.strangers or not all((part.sum(axis=1)[truth.given] == 1).all() for part in parts):
        return (truth,)
    return tuple(
        replace(
            truth,
            group=group,
            labels=np.array(block),
            classes=np.where(truth.given, part.argmax(axis=1), UNKNOWN),
            ticks=None,
        )
        for (group, block), part in zip(data.tasks.items(), parts, strict=True)
    )
