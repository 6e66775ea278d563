"""The pictures of what the `radviz` and `gbc` commands print."""

from untangle_dash.cli.export.wish import Wish
from untangle_dash.cli.reading import names_in
from untangle_dash.core.dataset import Dataset
from untangle_dash.figures.drawing import Drawing
from untangle_dash.figures.export.sheet import USUAL_SIDE, Sheet
from untangle_dash.figures.gbc import paint as gbc_paint
from untangle_dash.figures.gbc import picture as gbc_picture
from untangle_dash.figures.radial import piles_of
from untangle_dash.figures.radviz.figure import draw_radviz, plot_of
from untangle_dash.figures.radviz.items import TOP_LABEL, Paint
from untangle_dash.figures.theme import Theme
from untangle_dash.radial.gbc import layout as gbc_layout
from untangle_dash.radial.gbc.scene import Scene
from untangle_dash.radial.gbc.settings import GbcSettings
from untangle_dash.radial.gbc.table import Table
from untangle_dash.radial.radviz.rings import rings_of
from untangle_dash.radial.radviz.scene import lay_out
from untangle_dash.radial.radviz.sigmoid import Sigmoid
from untangle_dash.radial.radviz.view import Radviz


def radial_sheet(wish: Wish, data: Dataset, theme: Theme) -> Sheet:
    side, draw = wish.options.get("width", USUAL_SIDE), _gbc if wish.view == "gbc" else _radviz
    return Sheet.of(draw(wish, data, theme, side), side)


def _radviz(wish: Wish, data: Dataset, theme: Theme, side: int) -> Drawing:
    given = wish.options
    groups, labels = (names_in(given.get(name, "")) for name in ("groups", "align"))
    view = Radviz(rings_of(data, groups), Sigmoid.of(given.get("sigmoid", "0,1")))
    scene = lay_out(data, view, given.get("arrange", "best"), labels, **wish.some("seed"))
    paint = Paint("metadata", given["colour_by"]) if "colour_by" in given else TOP_LABEL
    plot = plot_of(scene, len(data), paint, theme)
    piles = piles_of(scene.rows, scene.points(scene.rows), plot.rows)
    return draw_radviz(scene, plot.counted(piles), side)


def _gbc(wish: Wish, data: Dataset, theme: Theme, side: int) -> Drawing:
    table = Table.of(data, min_max=data.scale == "columns")
    problem = gbc_layout.problem_of(table, GbcSettings.checked(**wish.some("method")))
    scene, column = Scene(data, problem, gbc_layout.lay_out(problem)), wish.options.get("colour_by")
    paint = gbc_paint.Paint.checked(
        colour="cluster" if column is None else "metadata", column=column
    )
    colouring = gbc_paint.item_colours(scene, paint, theme)
    plot = gbc_picture.plot_of(scene, colouring, theme)
    piles = piles_of(table.rows, scene.layout.points, plot.rows)
    return gbc_picture.draw_gbc(scene, plot.counted(piles), side)
