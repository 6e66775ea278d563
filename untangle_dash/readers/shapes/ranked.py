"""Each item's labels in falling order, as columns of label, weight, label, weight and so on."""

from functools import partial

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from untangle_dash.core.errors import InputError
from untangle_dash.readers import cells
from untangle_dash.readers.columns.profile import Profile
from untangle_dash.readers.limits import Limits
from untangle_dash.readers.matrix import Matrix, by_name, quoted, summed
from untangle_dash.readers.shapes.lists import Lists

_LATEST_START = 20


def find_ranked(profile: Profile) -> Lists | None:
    """Return the alternating columns, if the table has them."""
    keyed = (profile.whole | ~profile.numeric) & ~profile.logical
    graded = profile.numeric & ~profile.whole
    for start in range(min(len(keyed) - 3, _LATEST_START)):
        if not (keyed[start] and graded[start + 1] and profile.numeric[start + 3]):
            continue
        stop = start
        while stop + 1 < len(keyed) and keyed[stop] and _follows(profile, start + 1, stop + 1):
            stop += 2
        if stop - start >= 4 and _are_labels(profile, range(start, stop, 2)):
            about = (
                f"From '{profile.table.names[start]}' on, columns of a label and of its weight "
                "take turns; labels not listed are 0."
            )
            return Lists(range(start, stop), about, partial(_parse, profile.table.decimal))
    return None


def _follows(profile: Profile, first: int, weight: int) -> bool:
    """Return whether a column can hold the next weights: none is above the one before."""
    before = profile.filled[:, max(weight - 2, first)]
    return bool(profile.numeric[weight] and (profile.filled[:, weight] <= before).all())


def _are_labels(profile: Profile, keys: range) -> bool:
    """Return whether columns draw on one stock of names, and no row has a name twice."""
    rows = list(zip(*(profile.text(key)[:200].to_pylist() for key in keys), strict=True))
    if any(len(set(filter(None, row))) < sum(map(bool, row)) for row in rows):
        return False
    # Counts beside their percentages fall along a row just as the percentages do.
    if profile.numeric[keys].all() and (np.diff(profile.filled[:, keys]) <= 0).all():
        return False
    later = {name for row in rows for name in row[1:] if name}
    return sum(row[0] in later for row in rows) > len(rows) / 3


def _parse(decimal: str, columns: list[pa.Array], limits: Limits) -> Matrix:
    items = len(columns[0])
    keys, written = pa.concat_arrays(columns[::2]), pa.concat_arrays(columns[1::2])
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
