"""The `gbc` command."""

import json
import sys
from typing import TYPE_CHECKING, Annotated

import typer

from untangle_dash.cli.progress import progress_bar
from untangle_dash.cli.reading import Reader, Source, with_reading_options
from untangle_dash.core.errors import InputError
from untangle_dash.core.options import Family, GbcMethod, StageOrder

if TYPE_CHECKING:
    from untangle_dash.core.arrays import Floats

_AT_ONCE = 250


@with_reading_options
def gbc(
    read: Reader,
    source: Source,
    method: Annotated[GbcMethod, typer.Option(help="How the errors are reduced.")] = "joint",
    family: Annotated[Family, typer.Option(help="The mapping that places the items.")] = "radviz",
    strength: Annotated[
        list[str] | None,
        typer.Option(metavar="LABEL=S", help="For gravi and magnet; once for each label."),
    ] = None,
    order: Annotated[StageOrder, typer.Option(help="The order of the stages of dif.")] = "dif",
    iterations: Annotated[int, typer.Option(help="Of each stage that moves the items.")] = 20,
    weights: Annotated[
        str, typer.Option(metavar="VV,DV,DD", help="The weights in the overall error.")
    ] = "8,4,2",
    distances: Annotated[
        str, typer.Option(metavar="VV,DV,DD", help="Each of correlation, value or euclidean.")
    ] = "correlation,value,euclidean",
) -> None:
    """Lay out the items among their variables, and print anchors, points and errors as JSON.

    The scale is columns unless you give another.
    """
    from untangle_dash.radial.gbc.family import check_strengths
    from untangle_dash.radial.gbc.layout import lay_out, problem_of, sampling_note
    from untangle_dash.radial.gbc.settings import GbcSettings
    from untangle_dash.radial.gbc.table import Table

    settings = GbcSettings.checked(
        method=method,
        family=family,
        strengths=[_pair(each) for each in strength or ()],
        order=order,
        iterations=iterations,
        weights=_three("--weights", weights),
        distances=_three("--distances", distances),
    )
    data = read(source, scale="columns")
    check_strengths(settings, data)
    table = Table.of(data, min_max=data.scale == "columns")
    notes = sampling_note(len(table))
    if len(data.active) < len(data):
        notes.append("GBC does place and correlate the items with no positive value.")
    for note in notes:
        print(f"Note: {note}", file=sys.stderr)
    with progress_bar("Laying out") as progress:
        layout = lay_out(problem_of(table, settings), progress)
    angles = zip(table.labels, layout.angles.tolist(), strict=True)
    anchors = json.dumps([{"label": label, "angle": angle} for label, angle in angles])
    errors = json.dumps(layout.errors._asdict(), allow_nan=False)
    print(f'{{"anchors": {anchors}, "points": [{_listed(layout.points)}], "errors": {errors}}}')


def _listed(points: "Floats") -> str:
    """Return the points as JSON arrays between commas, several times faster than `json` does."""
    from pydantic import TypeAdapter

    to_json = TypeAdapter(list[list[float]]).dump_json
    # A few at a time: a million lists alive at once keep the garbage collector busy.
    parts = (points[start : start + _AT_ONCE].tolist() for start in range(0, len(points), _AT_ONCE))
    return b",".join(to_json(part)[1:-1] for part in parts).decode().replace(",", ", ")


def _three(option: str, text: str) -> list[str]:
    parts = [part.strip() for part in text.split(",")]
    if len(parts) != 3:
        raise InputError(f"{option} takes three, for vv, dv and dd, between commas; got {text!r}.")
    return parts


def _pair(text: str) -> tuple[str, str]:
    label, sign, strength = text.rpartition("=")
    if not sign:
        raise InputError(f"--strength takes a label and a number, as in weight=2; got {text!r}.")
    return label, strength
