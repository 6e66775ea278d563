"""Files as they were uploaded, kept so that their reading can be corrected."""

import re
import shutil
import time
from collections.abc import Collection
from functools import partial
from pathlib import Path
from typing import IO

from untangle_dash.core.errors import InputError
from untangle_dash.readers import Limits
from untangle_dash.storage.store import documents, files
from untangle_dash.storage.store.actor import ANYONE, Actor, NotAllowedError
from untangle_dash.storage.store.documents import Upload
from untangle_dash.storage.store.folder import Folder

_ABOUT, _CONTENT = "upload.json", "content"
_BYTES_AT_ONCE = 1 << 20
_UNUSED_SECONDS = 24 * 3600


class Uploads:
    """A file arrives in pieces, and any worker may take any piece."""

    def __init__(self, folder: Folder) -> None:
        self._folder = folder

    def begin(self, name: str, size: int, by: Actor = ANYONE) -> str:
        """Return the id of a new upload. A file that is too large is refused before it is sent."""
        with self._folder.locked():
            upload = Upload.checked(name=_shown(name), size=size, owner=by.name)
            if not size:
                raise InputError(f"'{upload.name}' is empty. Choose a file with a table in it.")
            Limits().check_bytes(size, f"'{upload.name}'")
            self._folder.sweep()
            if size > shutil.disk_usage(self._folder.partial).free:
                raise files.disk_full()
            self._folder.check_room(size + self._announced())
            draft = self._folder.partial / files.new_id()
            draft.mkdir()
            (draft / _CONTENT).touch()
            documents.dump(upload, draft / _ABOUT)
        return draft.name

    def append(self, id: str, offset: int, piece: IO[bytes], by: Actor = ANYONE) -> bool:
        """Add the piece that starts at `offset`. Return whether the file is now whole and safe."""
        with self._folder.writing():
            draft, upload = self._folder.partial / id, self._under_way(id, by)
            if upload is None or offset != (draft / _CONTENT).stat().st_size:
                raise InputError("The upload was broken off. Upload the file again.")
            try:
                whole = _extend(draft / _CONTENT, piece, upload.size - offset)
                if whole:
                    files.publish(draft, self._folder.uploads / id)
            except BaseException:
                files.remove(draft)
                raise
        if whole:
            by.log("upload", id=id, name=upload.name)
        return whole

    def cancel(self, id: str, by: Actor = ANYONE) -> None:
        with self._folder.writing():
            if self._under_way(id, by):
                files.remove(self._folder.partial / id)

    def find(self, id: str) -> Upload | None:
        return _about(self._folder.uploads, id)

    def path(self, id: str) -> Path:
        if self.find(id) is None:
            raise InputError("The uploaded file is not here any more. Upload it again.")
        return self._folder.uploads / id / _CONTENT

    def remove(self, ids: Collection[str]) -> None:
        for id in filter(files.is_id, ids):
            self._folder.discard(self._folder.uploads / id)

    def old(self) -> set[str]:
        """Return the uploads whose owners have had time to make a dataset of them."""
        return {
            path.name
            for path in files.own(self._folder.uploads)
            if time.time() - files.last_change(path) > _UNUSED_SECONDS
        }

    def _under_way(self, id: str, by: Actor) -> Upload | None:
        upload = _about(self._folder.partial, id)
        if upload and upload.owner not in (None, by.name):
            raise NotAllowedError("This upload belongs to somebody else. Nothing was changed.")
        return upload

    def _announced(self) -> int:
        """Return the bytes that the uploads under way will come to."""
        if self._folder.quota is None:
            return 0
        find = partial(_about, self._folder.partial)
        return sum(each.size for each in documents.gather(self._folder.partial, find)[0].values())


def _about(folder: Path, id: str) -> Upload | None:
    return documents.load(Upload, folder / id / _ABOUT, "The upload") if files.is_id(id) else None


def _extend(path: Path, piece: IO[bytes], missing: int) -> bool:
    with path.open("ab") as file:
        while chunk := piece.read(_BYTES_AT_ONCE):
            missing -= len(chunk)
            if missing < 0:
                raise InputError("The file grew while it was sent. Upload it again.")
            file.write(chunk)
    return missing == 0


def _shown(name: str) -> str:
    last = re.split(r"[/\\]", name)[-1]
    return "".join(filter(str.isprintable, last)).strip()[:200] or "upload"
