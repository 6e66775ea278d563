"""Files that are whole or absent, whenever the process is killed or the power fails."""

import errno
import logging
import os
import re
import secrets
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from untangle_dash.core.errors import InputError

ID = "[0-9a-f]{16}"
"""The only text that ever becomes part of a path."""

# How file systems say that they do not sync folders, or that this one may not be read.
_NO_FOLDER_SYNC = (
    *(errno.EINVAL, errno.ENOTSUP, errno.EOPNOTSUPP, errno.ENOSYS),
    *(errno.EBADF, errno.EACCES, errno.EPERM),
)
_log = logging.getLogger(__name__)


class UnconfirmedError(OSError):
    """A draft has taken its target's place, but a power cut may undo that."""


def new_id() -> str:
    return secrets.token_hex(8)


def is_id(text: str) -> bool:
    return re.fullmatch(ID, text) is not None


def own(folder: Path) -> list[Path]:
    """Return what the store put in a folder, and nothing that others did."""
    return [path for path in folder.glob("*") if is_id(path.stem)]


def publish(draft: Path, target: Path) -> None:
    """Give a finished file or folder its name, once its content is on the disk."""
    if draft.is_dir():
        for part in draft.iterdir():
            sync(part)
    sync(draft)
    draft.replace(target)
    try:
        sync(target.parent)
    except OSError as error:
        raise UnconfirmedError(*error.args) from error


@contextmanager
def drafting(folder: Path) -> Iterator[Path]:
    """Yield an unused path in `folder`. Whatever is still there afterwards is removed."""
    draft = folder / new_id()
    try:
        yield draft
    finally:
        remove(draft)


def remove(path: Path) -> None:
    if path.is_dir():
        shutil.rmtree(path, ignore_errors=True)
    else:
        with suppress(OSError):
            path.unlink()


def last_change(path: Path) -> float:
    """Return when a file, or any file in a folder, was last written."""
    return max(part.stat().st_mtime for part in (path, *path.glob("*")))


@contextmanager
def explaining_faults() -> Iterator[None]:
    """Turn a failed write into an InputError. The log gets the cause, which may hold a path."""
    try:
        yield
    except OSError as error:
        _log.error("Could not write to the store: %r", error)
        if error.errno in (errno.ENOSPC, errno.EDQUOT):
            raise disk_full() from error
        cause = os.strerror(error.errno) if error.errno else "it does not answer"
        raise InputError(
            f"Cannot write to the store: {cause}. What was stored before is unharmed. "
            "Try again, or name another folder with --store."
        ) from error


def disk_full() -> InputError:
    return InputError(
        "The store's disk is full. What was stored before is unharmed. "
        "Delete a dataset or free some space, and try again."
    )


def sync(path: Path) -> None:
    """Flush a file to the disk, or a folder's names where the system can do that."""
    is_folder = path.is_dir()
    if os.name == "nt" and is_folder:
        return  # Windows cannot open a folder.
    try:
        descriptor = os.open(path, os.O_RDONLY if is_folder else os.O_RDWR)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)
    except OSError as error:
        if not (is_folder and error.errno in _NO_FOLDER_SYNC):
            raise
