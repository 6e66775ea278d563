"""The commands that print a result."""

import json
import sys
from collections.abc import Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Annotated

import typer

from untangle_dash.cli.progress import progress_bar
from untangle_dash.cli.reading import Reader, Source, warn, with_reading_options
from untangle_dash.core.errors import InputError
from untangle_dash.core.options import Combine, Measure, Method, Repeats

if TYPE_CHECKING:
    from untangle_dash.analysis.engine import Engine
    from untangle_dash.core.dataset import Dataset

_MOST_LISTED = 30
REPEATS_HELP = "With --objective mixing: the most copies, as a share of the labels."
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
            "display": data.display,
            "descriptions": data.descriptions,
            "terms": len(data.terms.words) if data.terms else 0,
            "groups": data.groups or data.members,
            "metadata": list(data.metadata),
            "truth": [*dict.fromkeys(name for truth in data.truths for name in truth.columns)],
            "total": data.total,
            "scale": data.scale,
            "warnings": data.warnings,
            "assumptions": data.assumptions,
        }
        print(json.dumps(report))
        return
    print(f"Items:    {len(data):,}")
    print(f"Labels:   {len(data.labels):,} ({_some(data.labels)})")
    if data.display != data.labels:
        print(f"Drawn as: {_some(data.display)}")
    for group, members in (data.groups or data.members).items():
        print(f"Group:    {group} ({_some(members)})")
    print(f"Metadata: {_some(list(data.metadata)) or 'none'}")
    print(f"Total:    {data.total:,.10g}")
    print(f"Scale:    {data.scale}")
    for assumption in data.assumptions:
        print(f"- {assumption}")


def _some(names: Sequence[str]) -> str:
    if len(names) <= _MOST_LISTED:
        return ", ".join(names)
    return f"{', '.join(names[:10])}, ... {names[-1]}; --json lists all"


@with_reading_options
def correlate(read: Reader, source: Source, measure: MeasureOption = "spearman") -> None:
    """Print the correlations between the labels, as CSV."""
    from untangle_dash.core.spreadsheet import matrix_csv

    data = read(source)
    sys.stdout.write(matrix_csv(_correlated(data, measure).correlation(measure), data.labels))


@with_reading_options
def layout(
    read: Reader,
    source: Source,
    measure: MeasureOption = "spearman",
    alpha: Annotated[float, typer.Option(help="1 favours pairs, 0 favours clusters.")] = 0.5,
    objective: Annotated[
        Combine, typer.Option(help="Mean or summed correlation, or the mixing shown.")
    ] = "average",
    method: Annotated[Method, typer.Option(help="The search.")] = "refined",
    seed: Annotated[int, typer.Option(help="One seed gives one layout.")] = 0,
    repeats: Annotated[str, typer.Option(metavar="auto|SHARE", help=REPEATS_HELP)] = "0",
) -> None:
    """Place the labels on the lattice, and print the layout as JSON."""
    from untangle_dash.trimap.objective import Objective
    from untangle_dash.trimap.search import Search

    search = Search(Objective(alpha, objective), method, seed, repeats_in(repeats))
    if objective == "mixing" and (alpha != 0.5 or method not in ("refined", "single")):
        warn("--objective mixing has no use for --alpha, nor for a --method other than single.")
    engine = _correlated(read(source), measure)
    with progress_bar("Laying out") as progress:
        mesh = replace(engine, progress=progress).mesh(measure, search)
    print(json.dumps(engine.layout(mesh, measure, search.objective).to_dict()))


def repeats_in(text: str) -> Repeats:
    try:
        return "auto" if text == "auto" else float(text)
    except ValueError:
        raise InputError(f"--repeats takes auto, or a share such as 0.5; got {text!r}.") from None


def _correlated(data: "Dataset", measure: Measure) -> "Engine":
    """Return an engine that has the correlations in its cache."""
    from untangle_dash.analysis.engine import Engine

    engine = Engine(data)
    with progress_bar("Correlating") as progress:
        replace(engine, progress=progress).correlation(measure)
    if note := engine.basis(measure).note:
        print(f"Note: {note}", file=sys.stderr)
    return engine
