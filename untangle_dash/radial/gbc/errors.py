"""The errors of a layout, from its angles and points alone."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from untangle_dash.core.arrays import Floats, Ints
from untangle_dash.core.progress import Progress, silent
from untangle_dash.core.threads import parallel_map
from untangle_dash.radial.anchors import TURN, arcs, wrapped
from untangle_dash.radial.chunks import spans
from untangle_dash.radial.gbc.distances import between_items, to_variables
from untangle_dash.radial.gbc.fit import fit
from untangle_dash.radial.gbc.polygon import polygon_of
from untangle_dash.radial.gbc.settings import GbcSettings
from untangle_dash.radial.gbc.springs import springs
from untangle_dash.radial.gbc.table import Table
from untangle_dash.radial.tour import legs

MOST_EXACT = 3_000
PARTNERS = 250
# Not the seed of the partners that the forces use: measured on those, dd would look too good.
_SEED = 1


class Errors(NamedTuple):
    vv: float
    dv: float
    dd: float
    overall: float

    @classmethod
    def weighed(cls, vv: float, dv: float, dd: float, settings: GbcSettings) -> "Errors":
        overall = np.average([vv, dv, dd], weights=settings.weights)
        return cls(float(vv), float(dv), float(dd), float(overall))


@dataclass(frozen=True, eq=False)
class Problem:
    """A table, the settings, and the distances between its variables by their measure."""

    table: Table
    settings: GbcSettings
    between: Floats

    def far(self, values: Floats) -> Floats:
        return to_variables(values, self.settings.distances[1])

    def apart(self, values: Floats, partners: Floats) -> Floats:
        return between_items(values, partners, self.settings.distances[2])


def stress(misfit: Floats | float, size: Floats | float) -> Floats:
    """Return √(Σ(L − C)² / ΣC²) from the two sums. Where C is all 0, it is 0 if L is too, or 1."""
    misfit, size = np.asarray(misfit), np.asarray(size)
    measurable = size > 1e-18
    return np.where(measurable, np.sqrt(misfit / np.where(measurable, size, 1)), misfit > 1e-18)


def due_arcs(between: Floats, angles: Floats) -> Floats:
    """Return C of the vv error: the distances, scaled so that neighbours' add up to a turn."""
    round_trip = legs(between, np.argsort(wrapped(angles), kind="stable")).sum()
    return between * (TURN / round_trip if round_trip else 0)


def variable_error(between: Floats, angles: Floats) -> float:
    due = due_arcs(between, angles)
    return float(stress(((arcs(angles) - due) ** 2).sum(), (due**2).sum()))


def measure(
    problem: Problem, angles: Floats, points: Floats, progress: Progress = silent
) -> Errors:
    """Return the four errors. Only dd is ever estimated, above MOST_EXACT items."""
    sums = item_sums(problem, angles, points, np.arange(len(points)), progress).sum(axis=0)
    dv, dd = stress(sums[::2], sums[1::2])
    return Errors.weighed(variable_error(problem.between, angles), dv, dd, problem.settings)


def item_sums(
    problem: Problem, angles: Floats, points: Floats, items: Ints, progress: Progress = silent
) -> Floats:
    """Return Σ(L − C)² and ΣC² of dv, then of dd, for each of `items`.

    Above MOST_EXACT items, the items take turns with a dozen samples of partners, so that
    the luck of one sample evens out.
    """
    table, polygon = problem.table, polygon_of(angles)
    pool = table.shuffled(MOST_EXACT, _SEED)
    groups = np.array_split(pool, 1 if len(table) <= MOST_EXACT else MOST_EXACT // PARTNERS)
    partners = [(table.values(group), points[group].T) for group in groups]

    def work(task: tuple[int, Ints]) -> Floats:
        turn, places = task
        theirs, (x, y) = partners[turn]
        values, own = table.values(items[places]), points[items[places]]
        dv = fit(own, problem.far(values), polygon)
        dd = springs(own, x, y, problem.apart(values, theirs))
        return np.column_stack([dv.misfit, dv.size, dd.misfit, dd.size])

    turns = [np.flatnonzero(items % len(groups) == turn) for turn in range(len(groups))]
    width = max(len(table.labels), len(groups[0]))
    tasks = [
        (turn, each[part]) for turn, each in enumerate(turns) for part in spans(len(each), width)
    ]
    sums = np.empty((len(items), 4))
    for (_, places), found in zip(tasks, parallel_map(work, tasks, progress), strict=True):
        sums[places] = found
    return sums
