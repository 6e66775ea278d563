"""Each item's labels in falling order: columns of labels, and as many columns of their weights."""

import re
from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from itertools import chain, islice

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from untangle_dash.core.arrays import Mask
from untangle_dash.core.errors import InputError, listing
from untangle_dash.readers import cells
from untangle_dash.readers.columns import names
from untangle_dash.readers.columns.profile import Profile
from untangle_dash.readers.limits import Limits
from untangle_dash.readers.matrix import Matrix, by_name, quoted, summed
from untangle_dash.readers.shapes.lists import Lists

_KEYS = r"(?:.* )?(?:label|class|topic|index|idx|pred|top)(?: id)? ?\d+(?: .*)?"
_TRIED = 20
_STRIDES = (2, 1, 3, 4)

Columns = Sequence[int]


def find_ranked(profile: Profile) -> Lists | None:
    """Return the columns, whether labels and weights take turns or stand in two blocks."""
    keyed = (profile.whole | ~profile.numeric) & ~profile.logical
    for keys, weights in chain(_by_number(profile), _by_place(profile)):
        worded = not profile.numeric[keys[0]]
        fits = keyed[keys].all() and (worded or not profile.whole[weights[0]])
        if fits and _are_labels(profile, keys):
            return _lists(profile, keys, weights)
    return None


def _by_number(profile: Profile) -> Iterator[tuple[Columns, Columns]]:
    """Yield the series of columns that have the same numbers in their names, in any order."""
    numbered: dict[str, dict[int, int]] = {}
    for column, name in enumerate(profile.names):
        if len(parts := re.split(r"(\d{1,4})", name)) == 3:
            numbered.setdefault(f"{parts[0]}#{parts[2]}", {})[int(parts[1])] = column
    series = [dict(sorted(each.items())) for each in numbered.values() if len(each) > 1][:_TRIED]
    for weights in series:
        columns = list(weights.values())
        if _follow(profile, columns[:-1], columns[1:]).all():
            beside = (
                list(k.values()) for k in series if k != weights and k.keys() == weights.keys()
            )
            yield from ((keys, columns) for keys in _words_first(profile, beside))


def _by_place(profile: Profile) -> Iterator[tuple[Columns, Columns]]:
    for stride in _STRIDES:
        for weights in islice(_falling(profile, stride), _TRIED):
            beside = _beside(weights, len(profile.names))
            yield from ((keys, weights) for keys in _words_first(profile, beside))


def _words_first(profile: Profile, keys: Iterable[Columns]) -> list[Columns]:
    """A class number often stands beside its name."""
    return sorted(keys, key=lambda columns: profile.numeric[columns[0]])


def _follow(profile: Profile, first: Columns, second: Columns) -> Mask:
    """Return which of the `second` columns hold numbers that are never above the `first`."""
    rises = profile.values[:, second] > profile.values[:, first]
    return np.asarray(~rises.any(axis=0) & profile.numeric[first] & profile.numeric[second])


def _falling(profile: Profile, stride: int) -> Iterator[range]:
    """Yield the runs of columns, a stride apart, in which no value is above the one before."""
    columns = range(len(profile.names))
    if len(columns) <= stride:
        return
    follows = _follow(profile, columns[:-stride], columns[stride:])
    for start in map(
        int, np.flatnonzero(follows & ~profile.empty[stride:] & ~profile.empty[:-stride])
    ):
        # Weights may follow a column of class numbers, which are mostly greater.
        after_classes = profile.whole[start - stride] and not profile.whole[start]
        continued = (
            start >= stride and follows[start - stride] and not profile.empty[start - stride]
        )
        if continued and not after_classes:
            continue
        stop = start + stride
        while stop < len(follows) and follows[stop]:
            stop += stride
        # The next block may be blank in its last ranks, or the next column a small number.
        for last in range(stop, max(start, stop - 3 * stride), -stride):
            yield range(start, last + 1, stride)


def _beside(weights: range, width: int) -> list[range]:
    """Return the places where the labels of these weights may stand, nearest first."""
    size = len(weights)
    steps = range(1, weights.step) if weights.step > 1 else (size, size + 1, size + 2, 2 * size)
    moved = (
        range(weights.start + shift, weights.stop + shift, weights.step)
        for step in steps
        for shift in (-step, step)
    )
    return [keys for keys in moved if keys[0] >= 0 and keys[-1] < width]


def _are_labels(profile: Profile, keys: Columns) -> bool:
    """Return whether columns draw on one stock of names, and no row has a name twice."""
    rows = list(zip(*(profile.text(key)[:200].to_pylist() for key in keys), strict=True))
    rows = [tuple("" if name in ("NA", "nan") else name for name in row) for row in rows]
    if any(len(set(filter(None, row))) < sum(map(bool, row)) for row in rows):
        return False
    # Counts beside their percentages fall along a row just as the percentages do.
    if profile.numeric[keys].all() and (np.diff(profile.filled[:, keys]) <= 0).all():
        return False
    # Among many classes, few items may share none; then the names must say that these are ranks.
    titles = {re.sub(r"\d+", "#", profile.names[key]) for key in keys}
    named = names.says(profile.names[keys[0]], _KEYS) or not profile.numeric[keys[:2]].any()
    if len(titles) == 1 and "#" in titles.pop() and named:
        return any(row[0] != rows[0][0] for row in rows)
    later = {name for row in rows for name in row[1:] if name}
    return sum(row[0] in later for row in rows) > len(rows) / 3


def _lists(profile: Profile, keys: Columns, weights: Columns) -> Lists:
    titles = profile.table.names
    about = (
        f"The columns {listing((titles[c] for c in keys), 2)} name each item's labels, and "
        f"{listing((titles[c] for c in weights), 2)} give their weights; labels not listed are 0."
    )
    return Lists([*keys, *weights], about, partial(_parse, profile.table.decimal))


def _parse(decimal: str, columns: list[pa.Array], limits: Limits) -> Matrix:
    items = len(columns[0])
    half = len(columns) // 2
    keys, written = pa.concat_arrays(columns[:half]), pa.concat_arrays(columns[half:])
    weights = cells.numbers([written], decimal).values[:, 0]
    listed = ~cells.matches(keys, "|NA|nan")
    if (broken := listed & np.isnan(weights)).any():
        at = int(broken.argmax())
        raise InputError(
            f"In row {at % items + 1:,} the weight of {quoted(keys, at)} is "
            f"{quoted(written, at)}. Give a number, or empty both cells."
        )
    # fastText marks its labels, and pandas writes 3.0 in a column that has blanks.
    bare = pc.replace_substring_regex(keys.filter(listed), r"^__label__|^(-?\d+)\.0$", r"\1")
    labels, titles = by_name(bare)
    rows = np.flatnonzero(listed) % items
    return Matrix(summed(rows, labels, weights[listed], (items, len(titles)), limits), titles)
