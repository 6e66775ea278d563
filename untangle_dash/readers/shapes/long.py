"""Know a table that has a row for each pair of an item and a label.

It has two columns whose cells repeat, and at most one that varies with the pair, or else names such
as `topic` and `value`. Of several numeric columns, the value is the one that adds up to another
within an item, else the one that adds up to a whole, else the one that is named like a value.
"""

from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import permutations

import numpy as np

from untangle_dash.core.arrays import Ints
from untangle_dash.readers.columns import names
from untangle_dash.readers.columns.labels import Guess
from untangle_dash.readers.columns.profile import Profile
from untangle_dash.readers.columns.sums import are_wholes
from untangle_dash.readers.shapes.keys import codes_of, combined, count, further_keys

_MEASURE = (
    r"value|val|gamma|beta|theta|prob|proba|probability|score|weight|share|count|proportion|prop"
    r"|fraction|percent|pct|abundance|freq|frequency|\w*votes|membership|rating"
)
_VALUE = rf"(?:.* )?(?:{_MEASURE}|p|q|n)|(?:fraction|share|percent|pct|proportion) .*"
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
    sums_up: int = 0
    """2 if each item's values add up to another column, and 1 if to a whole."""
    thin: bool = False
    """Whether most items, or most labels, have one row only."""


def find_triple(
    profile: Profile,
    wide: Guess,
    item: int | None = None,
    label: int | None = None,
    value: int | None = None,
) -> Triple | None:
    """Return the columns of a long table, or None. The user may have named any of them."""
    used = [c for c in range(len(profile.names)) if not profile.empty[c]]
    told = (label, value) != (None, None)
    if not told and (len(used) > _WIDEST or (len(wide.labels) >= 3 and wide.runs)):
        return None
    keyed = (profile.whole | ~profile.numeric) & ~profile.logical
    keys = [c for c in used if c != value and (keyed[c] or c in (item, label))]
    keys = [c for place, c in enumerate(keys) if place < _WIDEST or c in (item, label)]
    evidence = _Evidence(profile, wide, {c: codes_of(profile.text(c)) for c in used}, label, value)
    weighed = {
        pair: found
        for pair in permutations(keys, 2)
        if item in (None, pair[0]) and label in (None, pair[1])
        if (found := evidence.weigh(*pair))
    }
    if not weighed:
        return None
    pair = max(weighed, key=lambda pair: weighed[pair][0])
    merit, best = weighed[pair]
    turned = weighed.get((pair[1], pair[0]), ((),))[0]
    return replace(best, sure=(item, label) != (None, None) or merit > turned)


@dataclass(frozen=True)
class _Evidence:
    profile: Profile
    wide: Guess
    codes: dict[int, Ints]
    """For each column that is not empty, each row's position among the distinct cells."""
    label: int | None
    value: int | None
    """The columns that the user named."""
    _varying: dict[tuple[int, ...], set[int]] = field(default_factory=dict)

    def weigh(self, item: int, label: int) -> tuple[tuple[float, ...], Triple] | None:
        """Return how well two columns do as item and label, and their likeliest values."""
        profile, labels = self.profile, self.codes[label]
        keys, items = self._items(item, label)
        # What belongs to an item, or to a label, is no value of the pair.
        own = self._varies_within((item, *keys), items) & self._varies_within((label,), labels)
        told = (self.label, self.value) != (None, None)
        named = self._says(label, names.LABEL) or {item, label} <= self._keylike
        if not (told or named) and len(own.intersection(self.wide.labels)) > 2:
            return None  # more than a value and its rank
        pairs = count(combined(items, labels))
        # A sample of a table that is sorted by label may hold no item twice; but then its
        # items start again with each label, as row numbers never do.
        rising = (np.diff(profile.values[:, item]) > 0).all()
        repeats = pairs > FEWEST_PAIRS * count(items) or not (profile.table.whole or rising)
        recurs = repeats and count(labels) > 1 and FEWEST_PAIRS * count(labels) < pairs
        if self.label is None and not recurs:
            return None
        triple = self._with_value(item, label, keys, items, own)
        if not triple:
            return None
        triple = replace(
            triple, thin=profile.table.whole and pairs < 1.3 * max(count(items), count(labels))
        )
        if not (told or self._is_credible(triple, items, own, pairs / profile.rows)):
            return None
        hints = 2 * self._says(label, names.LABEL) + names.is_id(profile.names[item])
        hints -= self._says(item, names.LABEL)
        merit = (
            not triple.thin,
            triple.sums_up == 2,
            round(pairs / profile.rows, 1),
            count(labels) >= 3,
            hints >= 0,
            (item in self._keylike) + (label in self._keylike),
            not (self._says(label, names.FACET) or self._is_rank(label)),
            -len(keys),
            hints,
            triple.sums_up,
        )
        return merit, triple

    def _items(self, item: int, label: int) -> tuple[list[int], Ints]:
        keylike = self._keylike if {item, label} <= self._keylike else set()
        others = {c: self.codes[c] for c in sorted(keylike - {item, label, self.value})}
        return further_keys(self.codes[item], self.codes[label], others, ())

    @cached_property
    def _keylike(self) -> set[int]:
        """The columns of text, and those of numbers that are named as keys."""
        profile, pattern = self.profile, f"{names.LABEL}|{names.FACET}"
        return {
            column
            for column in self.codes
            if not profile.logical[column]
            if not profile.numeric[column]
            or (
                profile.whole[column]
                and (names.is_id(profile.names[column]) or self._says(column, pattern))
            )
        }

    def _with_value(
        self, item: int, label: int, keys: list[int], items: Ints, own: set[int]
    ) -> Triple | None:
        profile = self.profile
        rest = [c for c in self.codes if c not in (item, label, *keys)]
        numeric = [c for c in rest if profile.numeric[c]]
        unranked = (c for c in numeric if not self._is_rank(c, items))
        weights = list(unranked) if self.value is None else [self.value]
        if not weights:
            return Triple(item, label, None) if numeric or not rest else None
        totals = [c for c in numeric if c not in own and profile.filled[:, c].max() > 1]

        def merit(column: int) -> tuple[bool, int, bool, bool, int]:
            adds_up = self._adds_up(column, items, totals) if column in own else 0
            graded = not profile.whole[column]
            return column in own, adds_up, self._says(column, _VALUE), graded, column

        value = max(weights, key=merit)
        return Triple(item, label, value, sums_up=self._adds_up(value, items, totals))

    def _adds_up(self, column: int, items: Ints, totals: list[int]) -> int:
        """Return 2 if each item's values add up to one of `totals`, and 1 if to a whole."""
        filled = self.profile.filled
        sums = np.bincount(items, filled[:, column])
        if len(sums) > 2 and sums.min() < sums.max():
            exact = np.isclose(filled[:, totals], sums[items][:, None], rtol=1e-6)
            if ((exact & (filled[:, totals] != filled[:, [column]])).mean(axis=0) > 0.6).any():
                return 2
        return int(are_wholes(sums))

    def _is_rank(self, column: int, items: Ints | None = None) -> bool:
        """Return whether a column is called a rank, or counts the rows of each item."""
        if not self.profile.whole[column]:
            return False
        if self._says(column, names.RANK):
            return True
        if items is None or count(items) < 3 or len(items) < 2 * count(items):
            return False
        values, sizes = self.profile.filled[:, column], np.bincount(items)
        if values.min() not in (0, 1) or not 1 < values.max() <= sizes.max():
            return False
        counting = sizes * (sizes - 1) / 2 + sizes * values.min()
        distinct = count(combined(items, self.codes[column])) == len(items)
        summed = (np.bincount(items, values) == counting).mean() > 0.8
        return bool(distinct and summed)

    def _is_credible(self, triple: Triple, items: Ints, own: set[int], distinct: float) -> bool:
        """`distinct` is the share of the rows whose pair comes for the first time."""
        profile, wide, value = self.profile, self.wide, triple.value
        named = self._says(triple.label, names.LABEL)
        own = own - {value}
        spare = {column for column in own & set(wide.labels) if not self._is_rank(column, items)}
        # Where several are called counts or scores alike, those are the labels.
        valued = (
            value is not None and self._says(value, _VALUE) and not self._has_twins(value, spare)
        )
        graded = value is not None and not profile.whole[value]
        worded = not profile.numeric[[triple.item, triple.label]].all()
        # Zeros and ones sum to 1 by chance.
        whole = triple.sums_up == 1 and distinct > 0.95 and (graded or not profile.unit[value])
        proven = (triple.sums_up == 2 and distinct > 0.7) or whole
        proven = proven and {triple.item, triple.label} <= self._keylike
        # Where several columns sum to a whole, as samples do over taxa, none is the value.
        proven = proven and sum(self._adds_up(column, items, []) for column in spare) < 2
        if not (proven or (named and valued)) and (spare or not (graded or worded or valued)):
            return False
        if len(wide.labels) >= 3 and not proven and (distinct < 0.8 or (spare and wide.reason)):
            return False
        if len(wide.labels) >= 3 and not proven and triple.thin and triple.item in wide.labels:
            return False
        if value is None and profile.numeric[triple.label] and not named:
            return False
        # Where each row has an id, rows are the items, and a year or a class merely repeats.
        keyed = any(self._names_rows(column) for column in own)
        itemised = triple.sums_up > 0 or names.is_id(profile.names[triple.item])
        return itemised or not keyed or (distinct == 1 and self._is_grid(triple))

    def _has_twins(self, value: int, spare: set[int]) -> bool:
        def ends(column: int) -> set[str]:
            words = names.words(self.profile.names[column]).split()
            return {word for word in words[:1] + words[-1:] if names.says(word, _VALUE)}

        return sum(bool(ends(column) & ends(value)) for column in spare) >= 2

    def _varies_within(self, key: tuple[int, ...], groups: Ints) -> set[int]:
        if key not in self._varying:
            first = np.unique(groups, return_index=True)[1]
            unseen = len(first) == self.profile.rows
            self._varying[key] = {
                column
                for column, codes in self.codes.items()
                if column not in key and (unseen or (codes != codes[first[groups]]).any())
            }
        return self._varying[key]

    def _names_rows(self, column: int) -> bool:
        name, share = self.profile.names[column], count(self.codes[column]) / self.profile.rows
        if not self.profile.numeric[column]:
            return share > 0.7
        return share > 0.95 and names.is_id(name) and not names.says(name, r"unnamed \d+|index")

    def _is_grid(self, triple: Triple) -> bool:
        size = count(self.codes[triple.item]) * count(self.codes[triple.label])
        return size <= 1.25 * self.profile.rows

    def _says(self, column: int, pattern: str) -> bool:
        return names.says(self.profile.names[column], pattern)
