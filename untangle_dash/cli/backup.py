"""The commands that write the store to an archive, and read it back."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from untangle_dash.cli.reading import warn
from untangle_dash.core.errors import counted

if TYPE_CHECKING:
    from untangle_dash.storage.backup import Counts

StoreOption = Annotated[
    Path | None, typer.Option(metavar="DIR", envvar="UNTANGLE_STORE", help="The store's folder.")
]


def backup(
    output: Annotated[Path, typer.Option("--output", "-o", metavar="FILE", help="The archive.")],
    store: StoreOption = None,
) -> None:
    """Write the datasets, uploads, saved views and trash to one archive, also while serving."""
    from untangle_dash.storage.backup import back_up
    from untangle_dash.storage.workspace import store_folder

    print(f"Wrote {_said(back_up(store_folder(store), output.absolute()))} to {output}.")


def restore(
    archive: Annotated[Path, typer.Argument(metavar="FILE", help="What `backup` wrote.")],
    store: StoreOption = None,
) -> None:
    """Check a backup, and add to the store what it lacks. Nothing is overwritten."""
    from untangle_dash.storage import backup
    from untangle_dash.storage.workspace import store_folder

    counts = backup.restore(archive, store_folder(store))
    left = f" Left as they are, being there already: {counts.present:,}." * bool(counts.present)
    print(f"Restored {_said(counts)}.{left}")


def _said(counts: "Counts") -> str:
    for fault in counts.faults:
        warn(f"{fault} Move it out of the store first: restore overwrites nothing.")
    return f"{counted(counts.datasets, 'dataset')} and {counted(counts.views, 'saved view')}"
