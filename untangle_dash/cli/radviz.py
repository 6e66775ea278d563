"""The `radviz` command."""

import json
import sys
from typing import TYPE_CHECKING, Annotated, Any

import typer

from untangle_dash.cli.reading import Reader, Source, names_in, warn, with_reading_options
from untangle_dash.core.errors import counted
from untangle_dash.core.options import Arrange

if TYPE_CHECKING:
    from untangle_dash.radial.radviz.scene import Scene


@with_reading_options
def radviz(
    read: Reader,
    source: Source,
    groups: Annotated[
        str, typer.Option(metavar="A,B", help="The groups to show, innermost ring first.")
    ] = "",
    sigmoid: Annotated[
        str, typer.Option(metavar="S,T", help="The filter's scale and shift, such as 10,-0.8.")
    ] = "0,1",
    arrange: Annotated[
        Arrange,
        typer.Option(
            help="best keeps like items together, with evenly spaced anchors; free does so with "
            "uneven ones; query brings the matches of --align first; spread does not search."
        ),
    ] = "best",
    align: Annotated[
        str, typer.Option(metavar="LABEL,LABEL", help="Turn the rings until these labels meet.")
    ] = "",
    plain: Annotated[
        bool, typer.Option("--plain", help="Plain RadViz: one circle and no sigmoid.")
    ] = False,
    seed: Annotated[int, typer.Option(help="One seed gives one arrangement.")] = 0,
) -> None:
    """Place the items by Concentric RadViz, and print anchors, points and scores as JSON.

    "map" is the mean average precision: how far each item's nearest neighbours in the picture
    have the same top labels as it has, from 0 to 1. "r_precision" is the share of matches among
    the R items nearest to the labels of --align, if R items match.
    """
    from untangle_dash.radial.radviz.rings import rings_of
    from untangle_dash.radial.radviz.scene import lay_out
    from untangle_dash.radial.radviz.sigmoid import Sigmoid
    from untangle_dash.radial.radviz.view import Radviz

    curve = Sigmoid.of(sigmoid)
    data = read(source)
    view = Radviz(rings_of(data, names_in(groups)), curve, plain)
    scene = lay_out(data, view, arrange, names_in(align), seed)
    if plain and curve.scale:
        warn("Plain RadViz has no sigmoid, so --sigmoid has no effect.")
    if missing := len(data) - len(scene.rows):
        warn(f"{counted(missing, 'item')} with nothing on the rings: printed as [null, null].")
    if scene.mean_precision is not None:
        print(
            f'Note: "map" is {scene.mean_precision:.3f}. This mean average precision says how far '
            "each item's nearest neighbours have the same top labels as it has; 1 is best.",
            file=sys.stderr,
        )
    if len(scene.measured) < len(scene.rows):
        warn(f'"map" is of a sample of {len(scene.measured):,} of {len(scene.rows):,} items.')
    print(json.dumps(_report(scene), allow_nan=False))


def _report(scene: "Scene") -> dict[str, Any]:
    import numpy as np

    points = scene.points()
    cells = points.astype(object)
    cells[np.isnan(points)] = None
    report = {
        "anchors": [
            {
                "label": scene.data.labels[anchor.column],
                "group": scene.view.rings[anchor.ring].name,
                "angle": angle,
            }
            for anchor, angle in zip(scene.view.anchors, scene.angles.tolist(), strict=True)
        ],
        "points": cells.tolist(),
        "map": scene.mean_precision,
        "map_items": len(scene.measured),
        "not_drawn": len(scene.data) - len(scene.rows),
    }
    if scene.query:
        report["r_precision"] = scene.ranking.r_precision
        report["matches"] = int(scene.ranking.matches.sum())
    return report
