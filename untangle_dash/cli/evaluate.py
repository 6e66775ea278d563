"""The command that judges a classifier."""

import json
from typing import Annotated

import typer

from untangle_dash.cli.reading import Reader, Source, with_reading_options


@with_reading_options
def evaluate(
    read: Reader,
    source: Source,
    as_json: Annotated[bool, typer.Option("--json", help="Print JSON.")] = False,
    threshold: Annotated[
        float, typer.Option(help="For multi-label truth: the value from which a label is given.")
    ] = 0.5,
) -> None:
    """Print the scores of SOURCE against its true labels."""
    from untangle_dash.analysis.evaluation.document import Evaluation

    found = Evaluation(read(source), threshold)
    print(json.dumps(found.to_dict()) if as_json else found)
