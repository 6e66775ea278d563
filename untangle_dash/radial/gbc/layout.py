"""From a table to its layout, by any of the methods."""

from dataclasses import dataclass, replace

import numpy as np

from untangle_dash.core.arrays import Floats
from untangle_dash.core.progress import Progress, silent
from untangle_dash.radial.anchors import spaced, wrapped
from untangle_dash.radial.chunks import portion
from untangle_dash.radial.gbc.angles import arrangements
from untangle_dash.radial.gbc.course import Course, leaders
from untangle_dash.radial.gbc.distances import between_variables
from untangle_dash.radial.gbc.errors import MOST_EXACT, PARTNERS, Errors, Problem, measure
from untangle_dash.radial.gbc.moves import Batch
from untangle_dash.radial.gbc.settings import GbcSettings
from untangle_dash.radial.gbc.stages import descended, held, staged
from untangle_dash.radial.gbc.table import Table

_ORDERS_TRIED = 5
_TRIAL_ITEMS = 300
_TRIAL_STEPS = 6
# A sample's dv and dd can be off by about this much, so a closer race is run on all the items.
_DOUBT = 0.02


@dataclass(frozen=True, eq=False)
class GbcLayout:
    angles: Floats
    """Of each variable's anchor, in radians."""
    points: Floats
    """Each item's [x, y], inside the unit circle."""
    errors: Errors
    history: Floats
    """A row for each step: its stage's place in STAGES, then the four errors of the leaders."""


def problem_of(table: Table, settings: GbcSettings, progress: Progress = silent) -> Problem:
    return Problem(table, settings, between_variables(table, settings.distances[0], progress))


def lay_out(problem: Problem, progress: Progress = silent) -> GbcLayout:
    """Return the layout by the method of the problem's settings."""
    settings, table = problem.settings, problem.table
    batch = leaders(problem)
    planned = 0.1 + 0.8 * len(batch.values) / len(table)
    planning = portion(progress, 0, planned)
    plain = Course.begin(batch, held(problem, spaced(np.arange(len(table.labels)))))
    if settings.method == "joint":
        courses = _joint(plain, planning)
    else:
        stages = {"plain": "", "dif": settings.order}.get(settings.method, settings.method)
        courses = [staged(plain, stages, planning)]
    marks = np.linspace(planned, 1, len(courses) + 1)
    layouts = [
        _finished(course, portion(progress, marks[place], marks[place + 1]))
        for place, course in enumerate(courses)
    ]
    return min(layouts, key=lambda layout: layout.errors.overall)


def sampling_note(items: int) -> list[str]:
    note = f"dd compares each item with a sample of {PARTNERS} others."
    return [note] if items > MOST_EXACT else []


def _joint(plain: Course, progress: Progress) -> list[Course]:
    """Return our course, or one that goes on from `dif`; and `dif` too, if a sample cannot tell."""
    batch, settings = plain.batch, plain.batch.problem.settings
    ours = plain.turned("angles", _best_angles(batch, portion(progress, 0, 0.3)))
    ours = descended(ours, settings.iterations, portion(progress, 0.3, 0.6))
    dif = staged(plain, settings.order, portion(progress, 0.6, 0.9))
    if dif.now.errors.overall < ours.now.errors.overall:
        ours = descended(dif, settings.iterations, portion(progress, 0.9, 1))
    doubt = Errors.weighed(0, _DOUBT, _DOUBT, settings).overall
    close = dif.now.errors.overall - ours.now.errors.overall < doubt
    sampled = len(batch.values) < len(batch.problem.table)
    return [ours, dif] if sampled and close and ours is not dif else [ours]


def _best_angles(batch: Batch, progress: Progress) -> Floats:
    """Return the arrangement with the lowest overall error after a short trial on a few items."""
    problem = batch.problem
    if set(problem.table.labels) <= dict(problem.settings.angles).keys():
        return held(problem, np.zeros(len(problem.between)))
    table = problem.table.take(problem.table.sample(_TRIAL_ITEMS))
    few = leaders(replace(problem, table=table))
    choices = [
        held(problem, each) for each in arrangements(problem.between, _ORDERS_TRIED, progress)
    ]
    return min(
        choices,
        key=lambda each: descended(Course.begin(few, each), _TRIAL_STEPS).now.errors.overall,
    )


def _finished(course: Course, progress: Progress) -> GbcLayout:
    angles, placed = wrapped(course.mapping.angles), 0.85 if course.moves else 0.2
    points = course.all_points(portion(progress, 0, placed))
    errors = measure(course.batch.problem, angles, points, portion(progress, placed, 1))
    return GbcLayout(angles, points, errors, np.array(course.history))
