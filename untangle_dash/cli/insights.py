"""The command that says in sentences what the map shows."""

import json
from typing import Annotated

import typer

from untangle_dash.cli.analyse import MeasureOption
from untangle_dash.cli.reading import Reader, Source, with_reading_options


@with_reading_options
def insights(
    read: Reader,
    source: Source,
    as_json: Annotated[bool, typer.Option("--json", help="Print JSON.")] = False,
    measure: MeasureOption = "auto",
    given: Annotated[
        list[str] | None,
        typer.Option(metavar="LABEL", help="Ask what goes with this label; twice for two."),
    ] = None,
    item: Annotated[
        str | None, typer.Option(metavar="ID", help="Ask for one item's strongest label.")
    ] = None,
) -> None:
    """Print the findings on a map of SOURCE with each label once, in sentences."""
    from untangle_dash.analysis.findings.insights import find_insights

    found = find_insights(read(source), measure, given or (), item)
    print(json.dumps(found.to_dict()) if as_json else found)
