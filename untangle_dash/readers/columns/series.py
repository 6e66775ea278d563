"""Several columns for each name, such as a count and a share: which of them hold the values.

They are the series that sums to a whole, else the one named like a share, else the first.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import takewhile

import numpy as np

from untangle_dash.readers.columns import names, sums
from untangle_dash.readers.columns.profile import Profile

_SHARE = r"%|(?:.* )?(?:pct|percent\w*|perc|share|frac|fraction|prop|proportion|rel|ratio)(?: .*)?"
_COUNT = r"(?:.* )?(?:n|no|num|number|counts?|votes|reads|abs|total)(?: .*)?"
_MARKS = " _.:-/(["
_MOST_SERIES, _WIDEST = 6, 5_000


@dataclass(frozen=True)
class Series:
    stems: Sequence[str]
    """The name of each block of columns."""
    kinds: Sequence[str]
    """What tells the columns of a block apart."""
    columns: Sequence[Sequence[int]]
    """For each kind, its column in each block."""
    chosen: int
    proven: bool
    """Whether the chosen kind sums to a whole, or is the one share beside counts."""


def find_series(profile: Profile) -> Series | None:
    """Return the series, if the values or their names show that they measure different things."""
    numeric = np.flatnonzero(profile.numeric).tolist()
    if not 6 <= len(numeric) <= _WIDEST or not (blocks := _blocks(profile, numeric)):
        return None
    kinds, starts = blocks
    stems = list(starts.values())
    columns = [[start + offset for start in starts] for offset in range(len(kinds))]
    used = [kind for kind, of in enumerate(columns) if not profile.empty[of].all()]
    values = [profile.filled[:, of] for of in columns]
    wholes = [k for k in used if any(sums.are_wholes(values[k].sum(axis)) for axis in (1, 0))]
    shares = [k for k in used if "%" in kinds[k] or names.says(kinds[k], _SHARE)]
    graded = [k for k in used if not profile.whole[columns[k]].all()]
    counted = any(names.says(kinds[k], _COUNT) for k in used)
    totalled = len(used) > 1 and all(sums.block_totals(values[k]) for k in used)
    mixed = 0 < len(graded) < len(used)
    if len(used) < 2 or not (mixed or totalled or 0 < len(shares) < len(used) or counted):
        return None
    best = wholes or shares or (graded if mixed else used)
    return Series(stems, kinds, columns, best[0], len(best) == 1 and bool(wholes or shares))


def _blocks(profile: Profile, numeric: list[int]) -> tuple[tuple[str, ...], dict[int, str]] | None:
    """Return the kinds that most columns repeat, and the stem of the block at each start."""
    found: dict[tuple[str, ...], dict[int, str]] = {}
    for size in range(2, _MOST_SERIES + 1):
        for first, last in zip(numeric, numeric[size - 1 :], strict=False):
            if last - first == size - 1 and profile.names[first]:
                stem, kinds = _parted(profile.names[first : last + 1])
                starts = found.setdefault(kinds, {})
                if not starts or first >= next(reversed(starts)) + size:
                    starts[first] = stem
    fitting = {
        kinds: starts
        for kinds, starts in found.items()
        if len(set(starts.values())) == len(starts) >= 3
        and 2 * len(kinds) * len(starts) > len(numeric)
    }
    best = max(
        fitting, key=lambda kinds: (len(kinds) * len(fitting[kinds]), len(kinds)), default=()
    )
    return (best, fitting[best]) if best else None


def _parted(block: Sequence[str]) -> tuple[str, tuple[str, ...]]:
    """Return the words that some names start or end with alike, and what is left of each."""
    words = [re.findall(r"[^\W_]+|.", name) for name in block]
    start = "".join(_shared(words))
    end = "".join(_shared([each[::-1] for each in words])[::-1])
    if stem := start.rstrip(_MARKS):
        return stem, tuple(name[len(stem) :].strip(_MARKS + ")]") for name in block)
    if stem := end.lstrip(_MARKS):
        return stem, tuple(name[: -len(stem)].strip(_MARKS) for name in block)
    return block[0], ("", *block[1:])


def _shared(words: list[list[str]]) -> list[str]:
    alike = takewhile(lambda column: len(set(column)) == 1, zip(*words, strict=False))
    return [column[0] for column in alike]
