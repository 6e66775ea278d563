"""Know a table that has a row for each pair of an item and a label."""

from dataclasses import dataclass, field, replace
from itertools import permutations

import numpy as np
import pandas as pd
import pyarrow as pa

from untangle_dash.core.arrays import Ints
from untangle_dash.readers.columns import names
from untangle_dash.readers.columns.labels import Guess
from untangle_dash.readers.columns.profile import Profile
from untangle_dash.readers.columns.sums import are_wholes

_VALUE = (
    r"(?:.* )?(?:value|val|gamma|beta|theta|p|q|prob|proba|probability|score|weight|share|count|n"
    r"|proportion|prop|fraction|percent|pct|abundance|freq|frequency|\w*votes|membership|rating)"
)
_WIDEST = 40
FEWEST_PAIRS = 1.01
"""For each item. Up to this, a table gives only top labels, and a few items come twice."""


@dataclass(frozen=True)
class Triple:
    item: int
    label: int
    value: int | None
    """None where each row counts once."""
    sure: bool = True


def find_triple(
    profile: Profile, wide: Guess, item: int | None = None, label: int | None = None
) -> Triple | None:
    """Return the columns of a long table, or None. The user may have named `item` or `label`."""
    used = [c for c in range(len(profile.names)) if not profile.empty[c]]
    if len(used) > _WIDEST or (label is None and len(wide.labels) >= 3 and wide.runs):
        return None
    codes = {column: _codes(profile.text(column)) for column in used}
    keys = [c for c in used if profile.whole[c] or not profile.numeric[c] or c in (item, label)]
    evidence = _Evidence(profile, wide, codes, told=label is not None)
    merits = {
        triple: merit
        for pair in permutations(keys, 2)
        if item in (None, pair[0]) and label in (None, pair[1])
        if (triple := evidence.triple(*pair)) and (merit := evidence.merit(triple))
    }
    if not merits:
        return None
    best = max(merits, key=lambda triple: merits[triple])
    turned = merits.get(Triple(best.label, best.item, best.value), ())
    return replace(best, sure=(item, label) != (None, None) or merits[best] > turned)


def _codes(column: pa.Array) -> Ints:
    return np.asarray(column.dictionary_encode().indices, np.int64)


@dataclass(frozen=True)
class _Evidence:
    profile: Profile
    wide: Guess
    codes: dict[int, Ints]
    """For each column that is not empty, each row's position among the distinct cells."""
    told: bool
    _varying: dict[int, set[int]] = field(default_factory=dict)

    def triple(self, item: int, label: int) -> Triple | None:
        """Return the item and label with their likeliest column of values."""
        if len(self.codes) == 2:
            return Triple(item, label, None)
        # What belongs to an item, or to a label, is no value of the pair.
        numeric = [c for c in self.codes if self.profile.numeric[c] and c not in (item, label)]
        own = self._own(item, label)

        def merit(column: int) -> tuple[bool, bool, bool, int]:
            graded = not self.profile.whole[column]
            return column in own, self._says(column, _VALUE), graded, column

        return Triple(item, label, max(numeric, key=merit)) if numeric else None

    def merit(self, triple: Triple) -> tuple[float, ...]:
        """Return how well the columns do as item, label and value; nothing if they cannot."""
        profile, value = self.profile, triple.value
        items, labels = self.codes[triple.item], self.codes[triple.label]
        pairs = len(pd.unique(items * (labels.max() + 1) + labels))
        # A sample of a table that is sorted by label may hold no item twice; but then its
        # items start again with each label, as row numbers never do.
        rising = (np.diff(profile.values[:, triple.item]) > 0).all()
        repeats = pairs > FEWEST_PAIRS * (items.max() + 1) or not (profile.table.whole or rising)
        if not self.told and not (
            repeats and labels.max() and FEWEST_PAIRS * (labels.max() + 1) < pairs
        ):
            return ()
        sums_up = value is not None and are_wholes(np.bincount(items, profile.filled[:, value]))
        if not self.told and not self._is_credible(triple, pairs / profile.rows, sums_up):
            return ()
        hints = 2 * self._says(triple.label, names.LABEL) + names.is_id(profile.names[triple.item])
        hints -= self._says(triple.item, names.LABEL)
        return round(pairs / profile.rows, 1), labels.max() >= 2, hints, sums_up

    def _is_credible(self, triple: Triple, distinct: float, sums_up: bool) -> bool:
        """`distinct` is the share of the rows whose pair comes for the first time."""
        profile, wide, value = self.profile, self.wide, triple.value
        named = self._says(triple.label, names.LABEL)
        valued = value is not None and self._says(value, _VALUE)
        own = self._own(triple.item, triple.label) - {value}
        spare = own & set(wide.labels)
        graded = value is not None and not profile.whole[value]
        worded = not profile.numeric[[triple.item, triple.label]].all()
        if not (named and valued) and (spare or not (graded or worded or valued)):
            return False
        if len(wide.labels) >= 3 and (distinct < 0.8 or (spare and wide.reason)):
            return False
        if value is None and profile.numeric[triple.label] and not named:
            return False
        # Where each row has an id, rows are the items, and a year or a class merely repeats.
        keyed = any(self._names_rows(column) for column in own)
        itemised = sums_up or names.is_id(profile.names[triple.item])
        return itemised or not keyed or (distinct == 1 and self._is_grid(triple))

    def _own(self, item: int, label: int) -> set[int]:
        """Return the other columns that neither the item nor the label determines."""
        return self._varies_within(item) & self._varies_within(label)

    def _varies_within(self, key: int) -> set[int]:
        if key not in self._varying:
            first = np.unique(self.codes[key], return_index=True)[1]
            unseen = len(first) == self.profile.rows
            rows = first[self.codes[key]]
            self._varying[key] = {
                column
                for column, codes in self.codes.items()
                if column != key and (unseen or (codes != codes[rows]).any())
            }
        return self._varying[key]

    def _names_rows(self, column: int) -> bool:
        name = self.profile.names[column]
        named = names.is_id(name) and not names.says(name, r"unnamed \d+|index")
        unique = self.codes[column].max() + 1 > 0.95 * self.profile.rows
        return bool(unique and (named or not self.profile.numeric[column]))

    def _is_grid(self, triple: Triple) -> bool:
        size = (self.codes[triple.item].max() + 1) * (self.codes[triple.label].max() + 1)
        return bool(size <= 1.25 * self.profile.rows)

    def _says(self, column: int, pattern: str) -> bool:
        return names.says(self.profile.names[column], pattern)
