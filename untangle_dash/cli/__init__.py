"""The `untangle-dash` command. Heavy imports wait inside the commands, so that help is quick."""

import io
import sys
from difflib import get_close_matches
from pathlib import Path
from typing import Annotated

import typer

from untangle_dash import __version__
from untangle_dash.cli import (
    analyse,
    backup,
    compare,
    evaluate,
    export,
    gbc,
    insights,
    radviz,
    serve,
)
from untangle_dash.core.errors import InputError

COMMANDS = {
    "serve": serve.serve,
    "inspect": analyse.inspect,
    "correlate": analyse.correlate,
    "layout": analyse.layout,
    "radviz": radviz.radviz,
    "gbc": gbc.gbc,
    "insights": insights.insights,
    "evaluate": evaluate.evaluate,
    "compare": compare.compare,
    "export": export.export,
    "backup": backup.backup,
    "restore": backup.restore,
}

app = typer.Typer(
    help="Look at probabilistic multi-label data. With no command, serves the dashboard.",
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"]},
)
for _name, _command in COMMANDS.items():
    app.command(_name)(_command)


def _print_version(asked: bool) -> None:
    if asked:
        print(f"untangle-dash {__version__}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, help="Print the version.")
    ] = False,
) -> None:
    pass


def _is_meant_as_command(word: str) -> bool:
    """A misspelt command goes to Typer, which suggests the right one."""
    is_near = word.isalpha() and not Path(word).exists() and get_close_matches(word, COMMANDS)
    return word in (*COMMANDS, "-h", "--help", "--version") or bool(is_near)


def main(arguments: list[str] | None = None) -> None:
    """Run the command line. Bad input exits 2 with a message."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        # Whatever the locale: results hold users' names, and CSV brings its own line ends.
        sys.stdout.reconfigure(encoding="utf-8", newline="")
    arguments = sys.argv[1:] if arguments is None else arguments
    if not arguments or not _is_meant_as_command(arguments[0]):
        arguments = ["serve", *arguments]
    try:
        app(arguments, prog_name="untangle-dash")
    except InputError as error:
        print(f"Error: {error}", file=sys.stderr)
        sys.exit(2)
