"""The commands that print a result."""

import json
import sys
from typing import Annotated

import typer

from untangle_dash.cli.reading import Reader, Source, with_reading_options
from untangle_dash.core.options import Combine, Measure, Method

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
    from untangle_dash.core.correlation import correlation
    from untangle_dash.core.spreadsheet import matrix_csv

    data = read(source)
    sys.stdout.write(matrix_csv(correlation(data.values, data.active, measure), data.labels))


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
    from untangle_dash.api import map as api

    found = api.layout(
        read(source), measure=measure, alpha=alpha, objective=objective, method=method, seed=seed
    )
    print(json.dumps(found.to_dict()))
