"""The `export` command."""

import sys
from pathlib import Path
from typing import Annotated

import typer

from untangle_dash.cli.analyse import REPEATS_HELP
from untangle_dash.cli.export.destination import Destination
from untangle_dash.cli.export.wish import Detail, Dominance, ThemeName, ViewName, Wish
from untangle_dash.cli.reading import Reader, Source, with_reading_options
from untangle_dash.core.options import Arrange, Combine, Measure


@with_reading_options
def export(
    read: Reader,
    context: typer.Context,
    source: Source,
    output: Annotated[
        Path,
        typer.Option(
            "--output", "-o", metavar="FILE", help="Ends in .html, .pdf, .svg, .png, .json or .csv."
        ),
    ],
    view: Annotated[ViewName, typer.Option(help="The picture.")] = "map",
    layout: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Map: a saved layout, in place of a search.")
    ] = None,
    measure: Annotated[
        Measure | None, typer.Option(help="Map: the correlation. [default: spearman]")
    ] = None,
    alpha: Annotated[
        float | None, typer.Option(help="Map: 1 favours pairs, 0 clusters. [default: 0.5]")
    ] = None,
    objective: Annotated[
        Combine | None, typer.Option(help="Map: as for `layout`. [default: average]")
    ] = None,
    method: Annotated[
        str | None, typer.Option(help="Map: a method of `layout`. GBC: a method of `gbc`.")
    ] = None,
    seed: Annotated[int | None, typer.Option(help="Map, RadViz: one seed, one layout.")] = None,
    repeats: Annotated[str | None, typer.Option(metavar="auto|SHARE", help=REPEATS_HELP)] = None,
    detail: Annotated[Detail | None, typer.Option(help="Map: the heatmap's cells.")] = None,
    items: Annotated[bool | None, typer.Option("--items", help="Map: items as points.")] = None,
    dominance: Annotated[Dominance | None, typer.Option(help="Map: colour the labels.")] = None,
    edge_colours: Annotated[
        bool | None, typer.Option("--edge-colours", help="Map: colour the edges by correlation.")
    ] = None,
    corners: Annotated[
        bool | None, typer.Option("--corners", help="Map: unmixed items on the scale too.")
    ] = None,
    grid: Annotated[bool | None, typer.Option("--grid", help="Map: lines of equal share.")] = None,
    relief: Annotated[bool | None, typer.Option("--relief", help="Map: cells as prisms.")] = None,
    groups: Annotated[
        str | None, typer.Option(metavar="A,B", help="RadViz: the rings, innermost first.")
    ] = None,
    sigmoid: Annotated[
        str | None, typer.Option(metavar="S,T", help="RadViz: the filter's scale and shift.")
    ] = None,
    arrange: Annotated[Arrange | None, typer.Option(help="RadViz: the anchors' order.")] = None,
    align: Annotated[
        str | None, typer.Option(metavar="LABEL,LABEL", help="RadViz: labels that are to meet.")
    ] = None,
    colour_by: Annotated[
        str | None, typer.Option(metavar="COLUMN", help="Colour the items by this metadata.")
    ] = None,
    by: Annotated[
        str | None, typer.Option(metavar="COLUMN", help="Metadata: the groups, numbers or dates.")
    ] = None,
    show: Annotated[
        str | None, typer.Option(metavar="LABEL,LABEL", help="Metadata: the labels to draw.")
    ] = None,
    theme: Annotated[ThemeName | None, typer.Option(help="[default: light]")] = None,
    width: Annotated[
        int | None,
        typer.Option(min=300, max=8000, help="About how wide an SVG is, in pixels of 11 px text."),
    ] = None,
) -> None:
    """Write a picture of SOURCE, its layout (.json) or its correlations (.csv)."""
    # From the context, as these are too many to pass on one by one.
    given = {name: value for name, value in context.params.items() if value is not None}
    destination = Destination(output)
    wish = Wish.of(view, destination.kind, given)
    destination.check(
        inputs=[source, layout, *map(given.get, ("metadata", "truth", "label_info", "terms"))]
    )

    from untangle_dash.cli.export.contents import contents

    destination.write(contents(wish, read, source))
    print(f"Wrote {output}", file=sys.stderr)
