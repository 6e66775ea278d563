"""Ask for "pop, and happy, and female" by turning rings. A query is a list of anchor indices."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from untangle_dash.core.arrays import Floats, Ints, Mask
from untangle_dash.core.dataset import Dataset
from untangle_dash.core.errors import InputError, listing
from untangle_dash.radial.anchors import checked, directions, wrapped
from untangle_dash.radial.radviz.view import Radviz, positions, top_labels


@dataclass(frozen=True, eq=False)
class Ranking:
    """The drawn items, nearest to the query's point first; in the given order on a tie."""

    rows: Ints
    matches: Mask
    """Whether the item's top label is the queried one on each queried ring."""

    @property
    def r_precision(self) -> float | None:
        """The share of matches among the first R items, if R match; None if none does."""
        return float(self.matches[: self.matches.sum()].mean()) if self.matches.any() else None


def find_anchors(data: Dataset, view: Radviz, labels: Sequence[str]) -> tuple[int, ...]:
    """Return the query for these labels, named in full or without their group."""
    names = [data.labels[column] for column in view.columns]
    short = [
        {data.display[column], data.labels[column].partition(":")[2]} for column in view.columns
    ]
    choices = []
    for label in labels:
        found = [k for k, name in enumerate(names) if name == label] or [
            k for k, others in enumerate(short) if label and label in others
        ]
        if not found:
            known = listing(dict.fromkeys(names), 30)
            raise InputError(f"There is no label '{label}' on the rings. They have {known}.")
        if len(meanings := dict.fromkeys(names[k] for k in found)) > 1:
            raise InputError(f"'{label}' could be {listing(meanings)}. Name it in full.")
        choices.append(found)
    query = [0] * len(choices)
    taken: set[int] = set()
    # A label that is on several rings chooses last, from those that are still free.
    for place, found in sorted(enumerate(choices), key=lambda choice: len(choice[1])):
        query[place] = next((k for k in found if view.anchors[k].ring not in taken), found[0])
        taken.add(view.anchors[query[place]].ring)
    _check(view, query)
    return tuple(query)


def align(view: Radviz, angles: Floats, query: Sequence[int]) -> Floats:
    """Return the angles with the rings turned until the queried anchors meet the first of them.

    Plain RadViz has no rings to turn, so there the queried anchors move alone.
    """
    _check(view, query)
    turned = checked(angles, len(view.anchors))
    meeting = turned[query[0]]
    for anchor in query:
        if not view.plain:
            circle = next(circle for circle in view.circles if anchor < circle.stop)
            turned[circle] += meeting - turned[anchor]
        turned[anchor] = meeting
    return wrapped(turned)


def distances_to(points: Floats, angles: Floats, query: Sequence[int]) -> Floats:
    """Return how far each point is from the queried anchors; if not aligned, from their mean."""
    # Rounded, so that items at one distance keep their order whatever the rings' turn.
    return np.hypot(*(points - directions(angles[list(query)]).mean(axis=0)).T).round(12)


def rank(values: Floats, view: Radviz, angles: Floats, query: Sequence[int], rows: Ints) -> Ranking:
    """Rank `rows`, which have positions, by distance to the query's point."""
    _check(view, query)
    distances = distances_to(positions(values, view, angles, rows), angles, query)
    order = np.argsort(distances, kind="stable")
    return Ranking(rows[order], matching(values, view, query, rows)[order])


def matching(values: Floats, view: Radviz, query: Sequence[int], rows: Ints) -> Mask:
    """Return whether each of `rows` has the queried label on top, on each queried ring."""
    matches = np.ones(len(rows), bool)
    for anchor in (view.anchors[k] for k in query):
        matches &= top_labels(values, view, anchor.ring, rows) == anchor.column
    return matches


def _check(view: Radviz, query: Sequence[int]) -> None:
    if not query or not all(0 <= anchor < len(view.anchors) for anchor in query):
        raise InputError("Pick at least one label on the rings to align.")
    rings = [view.anchors[anchor].ring for anchor in query]
    for ring in rings:
        if rings.count(ring) > 1:
            raise InputError(
                f"Two labels to align are on ring '{view.rings[ring].name}'. Pick one on each ring."
            )
