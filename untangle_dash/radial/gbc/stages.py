"""The paper's three stages, and our descent on two errors at once.

Each stage that moves the items keeps them inside the polygon of the anchors.
"""

import numpy as np

from untangle_dash.core.arrays import Floats
from untangle_dash.core.progress import Progress, silent
from untangle_dash.radial.anchors import spaced
from untangle_dash.radial.chunks import portion
from untangle_dash.radial.gbc.course import Course
from untangle_dash.radial.gbc.errors import Problem
from untangle_dash.radial.gbc.moves import Centre, Descend
from untangle_dash.radial.tour import legs, shortest_tour

# Next to the other stages the forces only adjust: at full rate they would undo `i`.
_LIGHT_RATE = 0.03
_FIRST_RATE, _LAST_RATE = 1.6, 0.3
# An item with many zeros has its lowest dv on the polygon's boundary, where all such items would
# pile up. So the squared distance from the mapping's place counts toward dv squared, by the share
# of the distances to the variables that are above this.
_NEARLY_ABSENT = 0.9
_SMALLEST_ERROR = 1e-6


def held(problem: Problem, angles: Floats) -> Floats:
    """Return the angles, with the anchors that the user has placed where they were put."""
    given = dict(problem.settings.angles)
    pairs = zip(problem.table.labels, angles, strict=True)
    return np.array([given.get(label, angle) for label, angle in pairs])


def by_distance(between: Floats) -> Floats:
    """Return the angles of a shortest tour, with arcs in proportion to its legs."""
    tour = shortest_tour(between)
    return spaced(tour, legs(between, tour))


def staged(course: Course, stages: str, progress: Progress = silent) -> Course:
    """Return the course after each of the stages named by the letters d, i and f."""
    problem = course.batch.problem
    iterations = problem.settings.iterations
    for place, stage in enumerate(stages):
        report = portion(progress, place / len(stages), (place + 1) / len(stages))
        if stage == "d":
            course = course.turned(stage, held(problem, by_distance(problem.between)))
            continue
        rate = _LIGHT_RATE if len(stages) > 1 else 1.0
        for done in range(iterations):
            forces = Descend(course.polygon, course.now.partners, rate)
            course = course.after(stage, Centre(course.polygon) if stage == "i" else forces)
            report((done + 1) / iterations)
    return course


def descended(course: Course, iterations: int, progress: Progress = silent) -> Course:
    """Return the course at its lowest overall error, within so many steps of the items."""
    _, dv_weight, dd_weight = course.batch.problem.settings.weights
    best, sparsity = course, np.mean(course.batch.far > _NEARLY_ABSENT)
    for done, rate in enumerate(np.geomspace(_FIRST_RATE, _LAST_RATE, iterations)):
        now = course.now
        dv_pull = _pull(dv_weight, now.errors.dv, now.dv_size)
        dd_pull = _pull(dd_weight, now.errors.dd, now.dd_size)
        tether = sparsity * dv_pull * now.dv_size / len(now.points)
        pulls = dd_pull, dv_pull, now.errors.dv, course.mapping, tether
        move = Descend(course.polygon, now.partners, rate, *pulls)
        course = course.after("positions", move)
        if course.now.errors.overall < best.now.errors.overall:
            best = course
        progress((done + 1) / iterations)
    return best


def _pull(weight: float, error: float, size: float) -> float:
    """Return twice the derivative of weight · √(misfit / size) by the misfit."""
    return weight / max(error * size, _SMALLEST_ERROR)
