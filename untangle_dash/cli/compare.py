"""The command that compares two models."""

import json
from typing import Annotated

import typer

from untangle_dash.cli.reading import Reader, warn, with_reading_options
from untangle_dash.core.options import Match


@with_reading_options
def compare(
    read: Reader,
    a: Annotated[str, typer.Argument(metavar="A", help="A file, or demo:NAME.")],
    b: Annotated[str, typer.Argument(metavar="B", help="Another model.")],
    match: Annotated[
        Match, typer.Option(help="How labels are paired. auto: by name, and numbers by values.")
    ] = "auto",
    as_json: Annotated[bool, typer.Option("--json", help="Print JSON.")] = False,
    label_info_b: Annotated[
        str | None, typer.Option(metavar="FILE", help="B's own, in place of --label-info.")
    ] = None,
    terms_b: Annotated[str | None, typer.Option(metavar="FILE", help="B's terms.")] = None,
) -> None:
    """Print how the models A and B differ. The reading options hold for both, but --terms."""
    from untangle_dash.analysis.compare.document import compare_models

    own = {"terms": terms_b} | ({"label_info": label_info_b} if label_info_b else {})
    found = compare_models(read(a), read(b, own), match)
    if as_json:
        for warning in found.to_dict()["warnings"]:
            warn(warning)
    print(json.dumps(found.to_dict()) if as_json else found)
