"""Two models as the `compare` command prints them: as plain data, or as text."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, get_args

import numpy as np
import pandas as pd

from untangle_dash.analysis.compare.comparison import Comparison
from untangle_dash.analysis.compare.likeness import Parting
from untangle_dash.analysis.compare.tables import TableName, table
from untangle_dash.core.dataset import Dataset
from untangle_dash.core.errors import InputError, check_choice, counted, listing
from untangle_dash.core.numbers import percent, signed
from untangle_dash.core.options import MATCHES, Match
from untangle_dash.core.sections import Readable, Section, Table
from untangle_dash.trimap.compare.matching import Group, is_numbered, without

_UNEVEN = 0.05
_WAYS = {"name": "name", "values": "their values", "terms": "their terms", "hand": "hand"}


@dataclass(frozen=True, eq=False, repr=False)
class Compared(Readable):
    """Printed, it is the text of the `compare` command."""

    _comparison: Comparison

    def to_dict(self) -> dict[str, Any]:
        """Return what `compare --json` prints."""
        comparison = self._comparison
        a, b, matching = comparison.a.data, comparison.b.data, comparison.matching
        change, margin = comparison.changes.change, comparison.changes.margin
        numbers = np.transpose([change, change - margin, change + margin]).tolist()
        splits, merges = partings_of(comparison)
        only_a, only_b = comparison.unmatched_labels
        return {
            "labels": [
                {"a": a.labels[i], "b": b.labels[j], "similarity": matching.similarity(i)}
                | {
                    name: None if np.isnan(number) else number
                    for name, number in zip(("difference", "low", "high"), own, strict=True)
                }
                | {"by": matching.way(i)}
                for (i, j), own in zip(comparison.labels.T.tolist(), numbers, strict=True)
            ],
            "only_a": only_a,
            "only_b": only_b,
            "matched_items": comparison.pairs.shape[1],
            "top_changed": len(comparison.top_changed),
            "splits": [_parting(each, a, b, "ab") for each in splits],
            "merges": [_parting(each, b, a, "ba") for each in merges],
            "outcomes": [
                {"group": each.group, **each.counts, "p_value": each.p_value}
                for each in comparison.outcomes
            ],
            "warnings": caveats_of(comparison),
        }

    def to_frame(self, part: TableName = "labels") -> pd.DataFrame:
        """Return the matched labels or items, from the greatest change on, or the unmatched."""
        check_choice("part", part, get_args(TableName))
        return table(self._comparison, part).reset_index(drop=True)

    def _sections(self) -> list[Section]:
        comparison = self._comparison
        a, b = comparison.a.data, comparison.b.data
        splits, merges = partings_of(comparison)
        only_a, only_b = unmatched_of(comparison)
        sections: dict[str, Sequence[str] | Table] = {
            f"A is {a.name}, and B is {b.name}": [
                *(on_labels(comparison), on_items(comparison), *caveats_of(comparison))
            ],
            "Against the truth": [
                f"{each.group}: " * bool(each.group)
                + ", ".join(f"{name.replace('_', ' ')} {n:,}" for name, n in each.counts.items())
                + f". {each.verdict}"
                for each in comparison.outcomes
            ],
            "Labels (the difference is B's mean less A's; * is beyond chance)": _pairs(comparison),
            "Only in A": [a.display[label] for label in only_a],
            "Only in B": [b.display[label] for label in only_b],
            "Split in B": [parting_words(each, a, b) for each in splits],
            "Merged in B": [parting_words(each, b, a) for each in merges],
        }
        return list(sections.items())


def compare_models(a: Dataset, b: Dataset, match: Match) -> Compared:
    check_choice("match", match, MATCHES)
    comparison = Comparison.of(Group.whole(a), Group.whole(b.sharing()), match)
    if comparison.matching.is_blind:
        raise InputError(comparison.matching.why_none)
    return Compared(comparison)


def partings_of(comparison: Comparison) -> tuple[list[Parting], list[Parting]]:
    likeness = comparison.matching.likeness
    return (likeness.splits, likeness.merges) if likeness else ([], [])


def unmatched_of(comparison: Comparison) -> list[list[int]]:
    return [
        without(np.arange(len(group.data.labels)), shared).tolist()
        for group, shared in zip((comparison.a, comparison.b), comparison.labels, strict=True)
    ]


def on_labels(comparison: Comparison) -> str:
    matching = comparison.matching
    if not matching.partners:
        return matching.why_none
    ways = Counter(map(matching.way, matching.partners))
    how = ", ".join(f"{n:,} " * (len(ways) > 1) + f"by {_WAYS[way]}" for way, n in ways.items())
    rest = zip("AB", comparison.unmatched_labels, strict=True)
    left = " and ".join(f"{len(names):,} of {letter}" for letter, names in rest if names)
    found = (
        f"{counted(len(matching.partners), 'pair')} of labels matched{':' * (len(ways) > 1)} {how}."
    )
    return found + f" With no good partner: {left}." * bool(left)


def on_items(comparison: Comparison) -> str:
    items, changed = comparison.pairs.shape[1], len(comparison.top_changed)
    if not items:
        return "The models share no items."
    by = "row number" if is_numbered(comparison.a.data) and is_numbered(comparison.b.data) else "id"
    found = f"{counted(items, 'item')} matched by {by}"
    if not comparison.labels.size:
        return f"{found}."
    rule = " One with no partner counts as changed." * any(comparison.unmatched_labels)
    return f"{found}; the top label changed in {changed:,} ({percent(changed / items)}).{rule}"


def caveats_of(comparison: Comparison) -> list[str]:
    a, b, found = comparison.a, comparison.b, [comparison.matching.doubt]
    if comparison.pairs.size:
        found += [
            f"{counted(len(rows), 'item')} of {letter} with no single match, such as "
            f"{listing(group.data.ids[rows[:3]])}."
            for letter, group, rows in zip("AB", (a, b), comparison.unmatched_rows, strict=True)
            if len(rows)
        ]
    found.append(on_unevenness(comparison))
    if a.data.scale != b.data.scale:
        found.append(f"A is on the scale '{a.data.scale}', but B on '{b.data.scale}'.")
    return [*filter(None, found)]


def on_unevenness(comparison: Comparison) -> str:
    a, b = comparison.a.data, comparison.b.data
    held = comparison.changes.table[:2].sum(axis=1) / [len(a.blocks), len(b.blocks)]
    if not (a.are_shares and b.are_shares and abs(held[0] - held[1]) > _UNEVEN):
        return ""
    return (
        f"The matched labels hold {percent(held[0])} of A and {percent(held[1])} of B, so most "
        f"are higher in {'AB'[held.argmax()]} for that reason alone."
    )


def parting_words(parting: Parting, wholes: Dataset, parts: Dataset) -> str:
    names = " + ".join(f"'{parts.display[part]}'" for part in parting.parts)
    return f"'{wholes.display[parting.whole]}' is {names} ({parting.similarity:.2f})"


def _parting(parting: Parting, wholes: Dataset, parts: Dataset, letters: str) -> dict[str, Any]:
    return {
        letters[0]: wholes.labels[parting.whole],
        letters[1]: [parts.labels[part] for part in parting.parts],
        "similarity": parting.similarity,
    }


def _pairs(comparison: Comparison) -> Table:
    changes, rows = comparison.changes, []
    for at, (i, j) in enumerate(comparison.labels.T.tolist()):
        similarity = comparison.matching.similarity(i)
        names = comparison.a.data.display[i], comparison.b.data.display[j]
        difference = signed(changes.change[at], 4) + (" *" if changes.is_clear[at] else "  ")
        rows.append((*names, "–" if similarity is None else f"{similarity:.2f}", difference))
    return Table(("A", "B", "Similarity", "Difference  "), rows, names=2)
