"""The store as one zip archive, and back. A manifest in it has the digest of every file."""

import hashlib
import json
import os
import re
import shutil
import zipfile
import zlib
from contextlib import suppress
from dataclasses import dataclass
from datetime import UTC, datetime
from pathlib import Path
from typing import IO

from untangle_dash.core.errors import InputError, listing
from untangle_dash.storage.store import Store, documents, files
from untangle_dash.storage.store.actor import ANYONE
from untangle_dash.storage.store.documents import Deletion, Document, Record, SavedView, Upload
from untangle_dash.storage.store.folder import Folder

_MANIFEST = "backup.json"
_MEMBER = re.compile(
    rf"datasets/{files.ID}/(?:dataset\.json|(?:values|items|terms)\.parquet)"
    rf"|uploads/{files.ID}/(?:upload\.json|content)|(?:views|trash)/{files.ID}\.json"
)
_KINDS: dict[str, type[Document]] = {
    "uploads": Upload,
    "trash": Deletion,
    "datasets": Record,
    "views": SavedView,
}
"""In an order in which nothing is restored before what it needs."""
_LARGEST_MANIFEST = 1 << 28
_DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, ValueError, RuntimeError)


class _Manifest(Document):
    files: dict[str, str]
    """The SHA-256 of each."""


@dataclass(frozen=True)
class Counts:
    datasets: int
    views: int
    present: int = 0
    """The datasets and views that the store had already."""
    faults: tuple[str, ...] = ()


def back_up(path: Path, target: Path) -> Counts:
    """Write the store as it is at one moment. Writers wait only while its files are linked."""
    folder = Folder(path, read_only=False)
    if not folder.is_started():
        raise InputError(f"There is no store in '{path}'. Name its folder with --store.")
    with files.drafting(folder.partial) as still:
        with folder.locked(tidying=True):
            names = _link(folder, still)
        draft = target.with_name(f".{target.name[:100]}.{files.new_id()}.part")
        try:
            _write(still, names, draft)
            files.publish(draft, target)
        except OSError as error:
            raise InputError(f"Cannot write '{target}': {error.strerror}. Check -o.") from error
        finally:
            files.remove(draft)
    parts = {tuple(name.split("/")[:2]) for name in names}
    datasets, views = (sum(part[0] == kind for part in parts) for kind in ("datasets", "views"))
    return Counts(datasets, views, faults=tuple(Store(path, read_only=True).faults()))


def restore(archive: Path, path: Path) -> Counts:
    """Add what the store lacks, once all of the archive is known to be sound."""
    store, added, present = Store(path), dict.fromkeys(_KINDS, 0), 0
    folder = store.folder
    with _opened(archive) as packed:
        manifest = _manifest(packed)
        with folder.writing(tidying=True), files.drafting(folder.partial) as draft:
            _unpack(packed, manifest, draft)
            with folder.locked():
                for kind in _KINDS:
                    for part in sorted(files.own(draft / kind)):
                        if _belongs(part, folder):
                            files.publish(part, folder.path / kind / part.name)
                            added[kind] += 1
                        else:
                            present += kind in ("datasets", "views")
    ANYONE.log("restore", archive=archive.name)
    return Counts(added["datasets"], added["views"], present, tuple(store.faults()))


def _link(folder: Folder, still: Path) -> list[str]:
    """The store replaces files and never changes them, so a link to one holds it as it is."""
    names = []
    for kind in _KINDS:
        for source in sorted((folder.path / kind).rglob("*")):
            if _MEMBER.fullmatch(name := source.relative_to(folder.path).as_posix()):
                (still / name).parent.mkdir(parents=True, exist_ok=True)
                try:
                    os.link(source, still / name)
                except OSError:
                    shutil.copyfile(source, still / name)
                names.append(name)
    return names


def _write(still: Path, names: list[str], draft: Path) -> None:
    draft.touch(0o600)
    digests = {}
    with zipfile.ZipFile(draft, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as packed:
        for name in names:
            os.utime(still)  # Or it would be swept away as a killed writer's.
            with (still / name).open("rb") as file, packed.open(name, "w", force_zip64=True) as to:
                digests[name] = _copy(file, to)
        packed.writestr(_MANIFEST, _Manifest(files=digests).model_dump_json(indent=1))


def _opened(archive: Path) -> zipfile.ZipFile:
    try:
        return zipfile.ZipFile(archive)
    except OSError as error:
        raise InputError(f"Cannot open '{archive}': {error.strerror}. Check the path.") from error
    except (zipfile.BadZipFile, ValueError, NotImplementedError) as error:
        raise _unsound("it is no whole zip archive") from error


def _manifest(packed: zipfile.ZipFile) -> _Manifest:
    try:
        with packed.open(_MANIFEST) as file:
            fields = json.loads(file.read(_LARGEST_MANIFEST))
        is_newer = fields["format"] > documents.FORMAT
        manifest = None if is_newer else _Manifest.model_validate(fields)
    except (*_DAMAGE, KeyError, TypeError, OSError) as error:
        raise _unsound("it has no readable list of its files") from error
    if manifest is None:
        raise InputError("The backup is from a later version. Upgrade untangle-dash first.")
    names = [name for name in packed.namelist() if name != _MANIFEST]
    if foreign := [name for name in names if not _MEMBER.fullmatch(name)]:
        raise _unsound(f"no store holds {listing(map(ascii, foreign), 3)}")
    if sorted(names) != sorted(manifest.files):
        raise _unsound("its files are not those that it lists")
    return manifest


def _unpack(packed: zipfile.ZipFile, manifest: _Manifest, draft: Path) -> None:
    if sum(entry.file_size for entry in packed.infolist()) > shutil.disk_usage(draft.parent).free:
        raise files.disk_full()
    for name, digest in manifest.files.items():
        (target := draft / name).parent.mkdir(parents=True, exist_ok=True)
        os.utime(draft)
        try:
            with packed.open(name) as file, target.open("xb") as to:
                sound = _copy(file, to) == digest
        except _DAMAGE:
            sound = False
        if not sound:
            raise _unsound(f"'{name}' is damaged")
        if name.startswith("trash/"):
            # Its days in the trash start again, or it might be gone before anyone could look.
            with suppress(InputError):
                if deletion := documents.load(Deletion, target, ""):
                    documents.dump(deletion.but(made=datetime.now(UTC)), target)


def _belongs(part: Path, folder: Folder) -> bool:
    """Return whether the store lacks a part. What is on offer there is not put in the trash."""
    kind, id = part.parent.name, part.stem
    if (folder.path / kind / part.name).exists():
        return False
    return kind != "trash" or not (
        (folder.datasets / id).exists() or (folder.views / part.name).exists()
    )


def _copy(file: IO[bytes], to: IO[bytes]) -> str:
    digest = hashlib.sha256()
    while block := file.read(1 << 20):
        digest.update(block)
        to.write(block)
    return digest.hexdigest()


def _unsound(why: str) -> InputError:
    return InputError(f"This is no sound backup of a store: {why}. Nothing was restored.")
