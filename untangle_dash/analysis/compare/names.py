"""Which labels of two datasets have the same name."""

from collections import Counter
from collections.abc import Sequence

from untangle_dash.core.dataset import Dataset
from untangle_dash.core.numbered import are_counted, number_in

Partners = dict[int, int]
"""Columns of B by those of A."""

_MERGED = " + "


def real_names(data: Dataset) -> list[str | None]:
    """Return each label's name as drawn, or None if that is only a number, or one with terms."""
    keys = [part for key in data.labels for part in key.split(_MERGED)]
    is_counted = are_counted(keys)

    def is_number(part: str) -> bool:
        bare = part.rpartition(":")[2]
        if number_in(bare) or (is_counted and part in keys):
            return True
        number, *words = bare.split(" ")
        return bool(data.terms and words and number.strip("[]").isdecimal() and words[0] in terms)

    terms = {word.split(" ")[0][:40] for word in data.terms.words} if data.terms else set()
    return [None if all(map(is_number, name.split(_MERGED))) else name for name in data.display]


def by_name(a: Dataset, b: Dataset, numbers: bool) -> Partners:
    """Names as drawn count first, in any case, and then the columns' own names.

    With `numbers`, labels that have only a number go by that, unless both were given names.
    """
    drawn_a, drawn_b = real_names(a), real_names(b)
    keys_a, keys_b = _real_keys(a), _real_keys(b)
    found: Partners = {}
    for names in ((drawn_a, drawn_b), (keys_a, keys_b), (drawn_a, keys_b), (keys_a, drawn_b)):
        found |= _alike(*names, found, fold=False)
        found |= _alike(*names, found, fold=True)
    if numbers:
        alike = _alike(_numbers(a, b), _numbers(b, a), found, fold=False)
        found |= {i: j for i, j in alike.items() if not (drawn_a[i] and drawn_b[j])}
    return found


def _real_keys(data: Dataset) -> list[str | None]:
    return real_names(data.sharing(display=data.labels, terms=None))


def _numbers(own: Dataset, other: Dataset) -> Sequence[str]:
    """Against classes that count from 0, an unnamed label goes by its position."""
    if "0" in other.labels and own.display[0] == "[0]":
        return [name.strip("[]") for name in own.display]
    return own.labels


def _alike(
    a: Sequence[str | None], b: Sequence[str | None], taken: Partners, fold: bool
) -> Partners:
    def places(names: Sequence[str | None], gone: set[int]) -> dict[frozenset[str], int]:
        left = {
            at: frozenset((name.strip().casefold() if fold else name).split(_MERGED))
            for at, name in enumerate(names)
            if name and at not in gone
        }
        counts = Counter(left.values())
        return {name: at for at, name in left.items() if counts[name] == 1}

    in_b = places(b, set(taken.values()))
    return {at: in_b[name] for name, at in places(a, set(taken)).items() if name in in_b}
