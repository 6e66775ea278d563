"""The correlation matrices of the compared measures, in one order, and their difference."""

from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from untangle_dash.actions.compare.measure_results import CORRELATIONS, MeasureResults
from untangle_dash.actions.context import Context
from untangle_dash.core.arrays import Floats
from untangle_dash.figures.compare import tips
from untangle_dash.figures.compare.matrices import cell_ring, draw_matrix, label_line, limit_of
from untangle_dash.state.compare import LETTERS, Letter
from untangle_dash.web import controls
from untangle_dash.web.pages.compare.stages import Pointer, rings
from untangle_dash.web.part import Part
from untangle_dash.web.picture import Marks, Picture, Probe

part = Part()

_STAGES: dict[Letter | None, str] = {letter: f"compare-matrix-{letter}" for letter in LETTERS}
_STAGES[None] = "compare-matrix-difference"


def _picture(letter: Letter | None, context: Context) -> Picture:
    results, theme, data = MeasureResults(context), context.theme, context.data
    if letter is None:
        first, second = results.subtracted
        matrix: Floats = results.corr(second) - results.corr(first)
        title = f"{second.capitalize()} − {first.capitalize()}"
        ramp, limit = theme.dominance, limit_of([matrix])
    else:
        results.check_shown(letter)
        matrix = results.corr(results.measures[letter])
        title = f"{letter.upper()}: {results.measures[letter].capitalize()}"
        limit = limit_of([results.corr(each) for each in results.measures.values()])
        ramp = theme.correlation
    order = results.order
    names = [data.display[label] for label in order]
    drawing = draw_matrix(matrix[np.ix_(order, order)], names, limit, ramp, theme)
    return Picture(
        replace(drawing, legends=[replace(drawing.legends[0], title=title)]),
        padding=(8, 64, 4, 8),
        probe="compare.matrix",
        data={"labels": [data.labels[label] for label in order]},
    )


_PICTURES = {
    letter: part.stage(name, *CORRELATIONS, *([] if letter else ["compare.between"]))(
        partial(_picture, letter)
    )
    for letter, name in _STAGES.items()
}


def label_marks(results: MeasureResults, label: int) -> Marks:
    line = label_line(results.places[label], len(results.order))
    return {name: [line] for name in _STAGES.values()}


def pair_marks(results: MeasureResults, pair: Any) -> Marks:
    return {name: [cell_ring(*results.places[pair])] for name in _STAGES.values()}


@part.query("compare.matrix")
def probe(context: Context, at: Pointer) -> Probe:
    results, row, column = MeasureResults(context), round(-at.y), round(at.x)
    if not 0 <= column < row < len(results.order):
        return Probe()
    pair = results.order[[column, row]]
    values = {each: results.corr(each)[*pair] for each in results.measures.values()}
    on_maps = {f"compare-{each}": [rings(mesh, pair)] for each, mesh in results.meshes.items()}
    return Probe(tips.pair_tip(context.data, pair, values), pair_marks(results, pair) | on_maps)


def layout() -> list[Any]:
    a, b, c, difference = (
        controls.stage(
            panel,
            f"Correlations of map {letter.upper()}" if letter else "Their difference",
            "matrix",
        )
        for letter, panel in _PICTURES.items()
    )
    return [a, b, controls.when("compare.measures.third", c, className="compared"), difference]
