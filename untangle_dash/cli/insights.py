"""The command that says in sentences what the map shows."""

import json
from typing import Annotated

import typer

from untangle_dash.cli.analyse import MeasureOption
from untangle_dash.cli.reading import Reader, Source, with_reading_options
from untangle_dash.core.errors import InputError


@with_reading_options
def insights(
    read: Reader,
    source: Source,
    as_json: Annotated[bool, typer.Option("--json", help="Print JSON.")] = False,
    measure: MeasureOption = "spearman",
    given: Annotated[
        list[str] | None,
        typer.Option(metavar="LABEL", help="Ask what goes with this label; twice for two."),
    ] = None,
    item: Annotated[
        str | None, typer.Option(metavar="ID", help="Ask for one item's strongest label.")
    ] = None,
) -> None:
    """Print the findings on the default map of SOURCE, in sentences."""
    from untangle_dash.analysis.engine import Engine
    from untangle_dash.analysis.findings import answers, document
    from untangle_dash.analysis.findings.evidence import Evidence
    from untangle_dash.analysis.findings.report import Report
    from untangle_dash.trimap.search import Search

    data, search = read(source), Search()
    priors = [data.column(label) for label in given or ()]
    rows = [] if item is None else (data.ids == item).nonzero()[0].tolist()
    if item is not None and not rows:
        raise InputError(f"There is no item '{item}'. The ids begin with '{data.ids[0]}'.")
    engine = Engine(data)
    evidence = Evidence(engine, engine.scene(engine.mesh(measure, search), measure))
    found = [
        *answers.standing(evidence),
        *answers.about(evidence, priors or [int(evidence.scene.means.argmax())]),
        *(answers.of_item(evidence, row) for row in rows),
    ]
    report = Report(evidence)
    if as_json:
        print(json.dumps(document.as_data(report, found, search.objective)))
    else:
        print(document.as_text(report, found))
