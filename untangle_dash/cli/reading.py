"""The reading options that every command with a SOURCE shares."""

import csv
import inspect
import sys
from collections.abc import Callable
from dataclasses import dataclass
from functools import wraps
from typing import TYPE_CHECKING, Annotated, Any

import typer

from untangle_dash.core.errors import InputError
from untangle_dash.core.options import Scale

if TYPE_CHECKING:
    from untangle_dash.core.dataset import Dataset
    from untangle_dash.readers import ReadOptions

Source = Annotated[str, typer.Argument(metavar="SOURCE", help="A file, or demo:NAME.")]

_OPTIONS = {
    "labels": Annotated[
        str | None, typer.Option(help="The label columns: a,b,c or a range FIRST..LAST.")
    ],
    "id": Annotated[str | None, typer.Option(help="The column of item ids.")],
    "value": Annotated[
        str | None, typer.Option(metavar="COLUMN", help="The column of a long table's values.")
    ],
    "scale": Annotated[Scale | None, typer.Option(help="How values become weights.")],
    "transpose": Annotated[
        bool | None, typer.Option("--transpose/--no-transpose", help="Items are in columns.")
    ],
    "metadata": Annotated[
        str | None, typer.Option(metavar="FILE", help="More columns, joined by id or row order.")
    ],
    "sheet": Annotated[str | None, typer.Option(help="A workbook's sheet, or an .npz's array.")],
    "encoding": Annotated[str | None, typer.Option(help="The text encoding, such as cp1252.")],
    "truth": Annotated[
        str | None, typer.Option(metavar="COLUMN|FILE", help="The true labels; '' for none.")
    ],
    "label_info": Annotated[
        str | None,
        typer.Option(metavar="FILE", help="The labels' names in order, or a table about them."),
    ],
    "terms": Annotated[
        str | None, typer.Option(metavar="FILE", help="A labels-by-terms matrix of weights.")
    ],
    "media": Annotated[
        str | None, typer.Option(metavar="DIR", help="The one folder of the items' images.")
    ],
}


@dataclass(frozen=True)
class Reader:
    given: dict[str, Any]

    def __call__(
        self, source: str, own: dict[str, Any] | None = None, **defaults: Any
    ) -> "Dataset":
        """Take a source, options that are its own, and defaults for those not given."""
        from untangle_dash.readers import read

        data = read(source, self.options(own, **defaults))
        for warning in data.warnings:
            warn(warning)
        return data

    def options(self, own: dict[str, Any] | None = None, **defaults: Any) -> "ReadOptions":
        from untangle_dash.readers import ReadOptions

        return ReadOptions(**defaults | self.given | (own or {}))


def with_reading_options(command: Callable[..., None]) -> Callable[..., None]:
    """Give a command the reading options. It gets them as its first parameter, a Reader."""

    @wraps(command)
    def run(**arguments: Any) -> None:
        given = {name: value for name in _OPTIONS if (value := arguments.pop(name)) is not None}

        command(Reader(given), **arguments)

    own = list(inspect.signature(command).parameters.values())[1:]
    shared = [
        inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, default=None, annotation=kind)
        for name, kind in _OPTIONS.items()
    ]
    run.__signature__ = inspect.Signature(own + shared)  # type: ignore[attr-defined]
    run.__annotations__ = {parameter.name: parameter.annotation for parameter in own + shared}
    return run


def names_in(text: str) -> list[str]:
    """Split at commas. A name that holds one goes in double quotes."""
    try:
        return [name.strip() for name in next(csv.reader([text], skipinitialspace=True), [])]
    except csv.Error as error:
        raise InputError(f"Give names on one line, between commas; got {text!r:.60}.") from error


def warn(message: str) -> None:
    print(f"Warning: {message}", file=sys.stderr)
