"""Numeric columns whose name or values speak against their being labels."""

import re
from functools import lru_cache

import numpy as np

from untangle_dash.readers.columns import names
from untangle_dash.readers.columns.profile import Profile

STATISTIC, INDEX, ID = "a statistic", "an index", "an id"
ANCESTOR, RANK = "the sum of the taxa below it", "a rank"
_MOST_RANKED = 60


def find_suspects(profile: Profile, numeric: list[int]) -> dict[int, str]:
    """Return what each such column seems to be."""
    kinds = {c: kind for c in numeric if (kind := _suspicion(profile, c, numeric))}
    kinds |= dict.fromkeys(_ancestors(profile, numeric), ANCESTOR)
    if len(numeric) - len(kinds) < 3:
        kinds = {c: kind for c, kind in kinds.items() if c not in _family(profile, kinds)}
    kinds |= dict.fromkeys(_ranks(profile, numeric), RANK)
    trusted = [column for column in numeric if column not in kinds]
    return {c: kind for c, kind in kinds.items() if not _is_word_among(profile, c, kind, trusted)}


def _ranks(profile: Profile, numeric: list[int]) -> list[int]:
    """Return the blocks of columns in which each row holds each of 1 to k once."""
    found: list[int] = []
    whole = [column for column in numeric if profile.whole[column]]
    for place, column in enumerate(whole[:200]):
        values = profile.values[~np.isnan(profile.values[:, column]), column]
        if column in found or len(values) < 5 or values.max() > _MOST_RANKED:
            continue
        for size in range(max(3, int(values.max())), int(values.max()) + 4):
            block = whole[place : place + size]
            rows = np.sort(profile.values[:200, block])
            rows = rows[~np.isnan(rows).any(axis=1)]
            counting = np.isin(rows[:, 0], (0, 1)) & (np.diff(rows) == 1).all(axis=1)
            if len(block) == size and len(rows) >= 5 and counting.mean() >= 0.9:
                found += block
                break
    return found


def _suspicion(profile: Profile, column: int, numeric: list[int]) -> str | None:
    name = profile.names[column]
    if names.is_statistic(name):
        return STATISTIC
    if name.lower() in ("x", "y") and len(numeric) > 4 and _are_words(profile, numeric):
        return "a coordinate"
    if profile.whole[column]:
        leading = bool(profile.empty[:column].all())
        if leading and not name and any(profile.names):
            return INDEX
        if names.is_key(name) or (names.is_id(name) and not _blends_in(profile, column, numeric)):
            return ID
        if (leading or profile.rows >= 20) and profile.is_counter(column):
            return "a row number" if len(numeric) > 3 or profile.rows >= 20 else None
    if names.is_attribute(name) and not _blends_in(profile, column, numeric):
        return "a fact about the item"
    if profile.whole[column] and _are_years(profile, [column]):
        return None if _counts_as_high(profile, column, numeric) else "a year"
    return None


def _counts_as_high(profile: Profile, column: int, numeric: list[int]) -> bool:
    """Return whether a column that may hold years is numbered, or among counts of that size."""
    counts = [c for c in numeric[:200] if c != column and profile.whole[c]]
    large = np.median(profile.filled[:, counts], axis=0) > 100
    return profile.names[column].isdecimal() or 2 * int(large.sum()) >= min(len(numeric), 200) - 1


def _blends_in(profile: Profile, column: int, numeric: list[int]) -> bool:
    """Return whether a column stands among others, with values like theirs."""
    others = [c for c in numeric if c != column and not _is_told_apart(profile.names[c])]
    if not others or _are_years(profile, [column]) or profile.is_counter(column):
        return False
    if profile.whole[column] and not profile.whole[others].any() and not profile.empty[column]:
        return False
    within = profile.filled[:, column].max() <= max(1, 2 * profile.filled[:, others].max())
    return bool((within or profile.mixes_units(others)) and others[0] < column < others[-1])


@lru_cache(1 << 14)
def _is_told_apart(name: str) -> bool:
    return names.is_id(name) or names.is_statistic(name) or names.is_attribute(name)


def _are_years(profile: Profile, columns: list[int]) -> bool:
    values = profile.values[:, columns[:50]]
    known = values[~np.isnan(values)]
    return len(known) >= 3 and bool(((known >= 1800) & (known <= 2100)).all())


def _are_words(profile: Profile, numeric: list[int]) -> bool:
    """Return whether x and y are the only names of one letter."""
    letters = {name.lower() for c in numeric if re.fullmatch(r"[A-Za-z]", name := profile.names[c])}
    return letters == {"x", "y"}


def _ancestors(profile: Profile, numeric: list[int]) -> list[int]:
    """Return the columns whose lineage goes on in another's name, as MetaPhlAn lists all ranks."""
    parents = {
        re.sub(r"[|;][^|;]*$", "", n)
        for c in numeric
        if re.search(r"[|;] ?\w__", n := profile.names[c])
    }
    return [column for column in numeric if profile.names[column] in parents]


def _family(profile: Profile, kinds: dict[int, str]) -> list[int]:
    """Return the statistics that are three or more of one kind: n_cats, n_dogs and n_fish."""
    parts = {c: names.words(profile.names[c]).split() for c in kinds if kinds[c] == STATISTIC}
    for end in (0, -1):
        words = [part[end] for part in parts.values()]
        if words and words.count(common := max(words, key=words.count)) >= 3:
            return [column for column, part in parts.items() if part[end] == common]
    return []


def _is_word_among(profile: Profile, column: int, kind: str, trusted: list[int]) -> bool:
    """Return whether `confidence`, say, stands in the midst of labels and is like them."""
    around = [c for c in range(column - 2, column + 3) if c in trusted]
    if kind != STATISTIC or len(around) < 4 or not profile.names[column].isalpha():
        return False
    alike = len(set(profile.whole[[column, *around]])) == 1
    return bool(alike and profile.filled[:, column].max() <= 2 * profile.filled[:, trusted].max())
