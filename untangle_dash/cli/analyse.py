"""The commands that print a result."""

import json
import sys
from typing import TYPE_CHECKING, Annotated

import typer

from untangle_dash.cli.progress import progress_bar
from untangle_dash.cli.reading import Reader, Source, with_reading_options
from untangle_dash.core.options import Combine, Measure, Method

if TYPE_CHECKING:
    from untangle_dash.core.arrays import Floats
    from untangle_dash.core.dataset import Dataset

MeasureOption = Annotated[Measure, typer.Option(help="The correlation measure.")]


@with_reading_options
def inspect(
    read: Reader,
    source: Source,
    as_json: Annotated[bool, typer.Option("--json", help="Print JSON.")] = False,
) -> None:
    """Say how SOURCE is read: its items, labels, groups and metadata."""
    data = read(source)
    if as_json:
        report = {
            "items": len(data),
            "labels": data.labels,
            "groups": data.groups,
            "metadata": list(data.metadata),
            "total": data.total,
            "scale": data.scale,
            "warnings": data.warnings,
            "assumptions": data.assumptions,
        }
        print(json.dumps(report))
        return
    print(f"Items:    {len(data):,}")
    print(f"Labels:   {len(data.labels):,} ({', '.join(data.labels)})")
    for group, members in data.groups.items():
        print(f"Group:    {group} ({', '.join(members)})")
    print(f"Metadata: {', '.join(data.metadata) or 'none'}")
    print(f"Total:    {data.total:,.10g}")
    print(f"Scale:    {data.scale}")
    for assumption in data.assumptions:
        print(f"- {assumption}")


@with_reading_options
def correlate(read: Reader, source: Source, measure: MeasureOption = "spearman") -> None:
    """Print the correlations between the labels, as CSV."""
    from untangle_dash.core.spreadsheet import matrix_csv

    data = read(source)
    sys.stdout.write(matrix_csv(_correlation(data, measure), data.labels))


@with_reading_options
def layout(
    read: Reader,
    source: Source,
    measure: MeasureOption = "spearman",
    alpha: Annotated[float, typer.Option(help="1 favours pairs, 0 favours clusters.")] = 0.5,
    objective: Annotated[Combine, typer.Option(help="Mean or summed correlation.")] = "average",
    method: Annotated[Method, typer.Option(help="The search.")] = "refined",
    seed: Annotated[int, typer.Option(help="One seed gives one layout.")] = 0,
) -> None:
    """Place the labels on the lattice, and print the layout as JSON."""
    import numpy as np

    from untangle_dash.trimap.layout import Layout
    from untangle_dash.trimap.objective import Objective
    from untangle_dash.trimap.search import Search, lay_out

    search = Search(Objective(alpha, objective), method, seed)
    data = read(source)
    corr = _correlation(data, measure)
    with progress_bar("Laying out") as progress:
        mesh = lay_out(corr, np.arange(len(corr)), search, progress)
    print(json.dumps(Layout.of(mesh, data, corr, search.objective, measure).to_dict()))


def _correlation(data: "Dataset", measure: Measure) -> "Floats":
    from untangle_dash.analysis.engine import Engine

    with progress_bar("Correlating") as progress:
        engine = Engine(data, progress=progress)
        corr = engine.correlation(measure)
    if note := engine.basis(measure).note:
        print(f"Note: {note}", file=sys.stderr)
    return corr
