"""Decide which column names the items.

Ids are trimmed and otherwise stay as typed, even if they are `007`, `NA`, blank or repeated.
"""

from collections.abc import Collection

import pyarrow.compute as pc

from untangle_dash.readers.columns import names
from untangle_dash.readers.columns.profile import Profile

_LONGEST_ID = 120
_PROSE = r"(?:.* )?(?:text|content|keywords?|words|excerpt|abstract|description|taxonomy|comments?)"


def guess_id(profile: Profile, labels: Collection[int]) -> int | None:
    """Return the likeliest column of ids among those that are no labels, if any is likely."""
    taken = set(labels)
    others = [c for c in range(len(profile.names)) if c not in taken and not profile.empty[c]]
    merits = {column: _merit(profile, column) for column in others[:50]}
    best = max(merits, key=lambda column: merits[column], default=None)
    return best if best is not None and merits[best] else None


def _merit(profile: Profile, column: int) -> int:
    name = profile.names[column]
    if profile.logical[column] or (profile.numeric[column] and not profile.whole[column]):
        return 0
    if names.words(name) == "id":
        return 7
    leading = bool(profile.empty[:column].all())
    distinct = profile.distinct(column) / profile.rows
    if names.is_id(name) and not names.words(name).startswith("unnamed"):
        if distinct > 0.5:
            return 6 if leading or names.is_key(name) else 5
        return 2 * leading
    if profile.numeric[column]:
        described = names.is_attribute(name) or names.is_statistic(name)
        return int(leading and distinct > 0.9 and not described)
    length = pc.mean(pc.utf8_length(profile.text(column))).as_py()
    if length > _LONGEST_ID or names.says(name, _PROSE):
        return 4 * (leading and distinct == 1 and length <= _LONGEST_ID)
    if leading and distinct > 0.5:
        return 6 if not name or names.words(name).startswith("unnamed") else 4
    return 3 * (distinct > 0.9 and not names.is_attribute(name) and not names.is_statistic(name))
