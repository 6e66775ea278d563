"""The side panel of GBC as sheets."""

from untangle_dash.actions.context import Context
from untangle_dash.actions.gbc.results import GbcResults
from untangle_dash.figures.drawing import Drawing
from untangle_dash.figures.export.panels import panelled
from untangle_dash.figures.export.sheet import SELECTED, Sheet
from untangle_dash.figures.export.stretched import stretched_sheet
from untangle_dash.figures.gbc.heatmaps import draw_distances, draw_errors
from untangle_dash.figures.gbc.report import draw_iterations, draw_methods
from untangle_dash.figures.legend import Legend
from untangle_dash.web.pages.gbc.methods import MEANINGS, TITLES

# In pixels.
_WIDTH = 720
_ROW = 13
_LEAST_HEIGHT = 220


def errors_sheet(context: Context) -> Sheet:
    """Return the errors by variable, above those by method and by iteration."""
    results, theme = GbcResults(context), context.theme
    scene, state, layouts = results.scene, results.state, results.comparable
    matrix = draw_errors(
        scene, results.rows, results.averages, results.selected, state.signed, theme
    )
    found = {TITLES[method]: errors for method, errors in results.compared(layouts).items()}
    is_sample = len(layouts.table) < len(results.exact.table)
    basis = f", on a sample of {len(layouts.table):,} items" * is_sample
    below = [
        (f"Errors by method{basis}", Sheet(draw_methods(found, theme), 1)),
        ("Errors by iteration", Sheet(draw_iterations(scene, theme), 1)),
    ]
    title = f"Error by variable, under the method {TITLES[state.settings.method]}"
    sheets = [
        (title, _heatmap(results, matrix, _height(results))),
        ("", panelled(below, aspect=10, gap=50)),
    ]
    meanings = (f"{name}. {meaning}." for name, meaning in MEANINGS.items())
    return panelled(sheets, aspect=0.01).noted(*meanings)


def distances_sheet(context: Context) -> Sheet:
    results = GbcResults(context)
    matrix = draw_distances(results.scene, results.rows, results.selected, context.theme)
    return panelled([("True distances", _heatmap(results, matrix, 2 * _height(results)))], 1)


def _height(results: GbcResults) -> float:
    """Return a height at which every variable has room for its name."""
    return max(_LEAST_HEIGHT, _ROW * len(results.rows.variables))


def _heatmap(results: GbcResults, drawing: Drawing, height: float) -> Sheet:
    """A file has no layout beside it to explain the bands above the items."""
    theme, clusters = drawing.theme, sorted(set(results.rows.clusters.tolist()))
    colours, names = zip(*((theme.categories[k], str(k + 1)) for k in clusters), strict=True)
    bands = [Legend("Band: k-means cluster", colours, names, is_ramp=False)]
    bands += [Legend("", (theme.accent,), (SELECTED,), is_ramp=False)] * bool(len(results.selected))
    sheet = stretched_sheet(drawing, _WIDTH, height).but(legends=[*drawing.legends, *bands])
    first_look = f"The layout is of a sample of {len(results.scene.table):,} items."
    return sheet.noted(first_look * results.state.first_look)
