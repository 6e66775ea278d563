"""Datasets and saved views on disk: whole or absent, and safe to share between processes.

The items of a stored dataset never change. Another reading of its file is another dataset under
another key, so a view or a tab always finds the items that it was made with.
"""

import logging
from collections.abc import Callable, Collection, Iterable
from pathlib import Path
from typing import Any

from untangle_dash.core.dataset import Dataset
from untangle_dash.core.errors import InputError
from untangle_dash.readers.demos import PREFIX
from untangle_dash.storage.store import documents, files
from untangle_dash.storage.store.actor import ANYONE, Actor
from untangle_dash.storage.store.datasets import open_dataset, record_of, share
from untangle_dash.storage.store.documents import Found, Names, Reading, Record, SavedView, gather
from untangle_dash.storage.store.folder import Folder, size_of
from untangle_dash.storage.store.shelves import RECORD, Shelves, gone
from untangle_dash.storage.store.tables import write_tables
from untangle_dash.storage.store.trash import Trash
from untangle_dash.storage.store.uploads import Uploads

__all__ = ["Store", "gone"]

_log = logging.getLogger(__name__)


class Store(Shelves):
    def __init__(self, path: Path, read_only: bool = False, quota: int | None = None) -> None:
        super().__init__(Folder(path, read_only, quota))
        self.uploads = Uploads(self.folder)
        self.trash = Trash(self, self._destroy)
        self._matrices = path / "cache" / "matrices"

    def dataset(self, key: str, record: Record) -> Dataset:
        try:
            return open_dataset(self.folder.datasets / key, record, self._matrices / key)
        except InputError:
            if self.record(key) is None:
                raise gone() from None
            raise

    def add(
        self,
        key: str,
        data: Dataset,
        reading: Reading | None = None,
        found: Found | None = None,
        by: Actor = ANYONE,
        origin: str | None = None,
    ) -> None:
        """Store a dataset under its content's key. Storing it again keeps its names and owner."""
        target = self.folder.datasets / key
        record = record_of(data, reading, found).but(owner=by.name, origin=origin)
        with self.folder.writing(), files.drafting(self.folder.partial) as draft:
            draft.mkdir()
            write_tables(data, draft)
            with self.folder.locked():
                earlier = gather(self.folder.datasets, self.record)[0].get(key)
                is_theirs = earlier is not None and not by.may_change(earlier.owner)
                if earlier:
                    record = record.but(names=earlier.names, owner=earlier.owner)
                    # What its owner has given up belongs to whoever brings it back.
                    if is_theirs and not self.deletion(key):
                        record = earlier
                    elif is_theirs:
                        record = record.but(owner=by.name)
                documents.dump(record, draft / RECORD)
                if target.exists():
                    # The tables are equal to those that they replace, unless those are damaged.
                    for part in sorted(draft.iterdir(), key=lambda part: part.name == RECORD):
                        files.publish(part, target / part.name)
                else:
                    self.folder.check_room(size_of(draft))
                    files.publish(draft, target)
                self._bring_back(key, by)
                self._tidy(earlier.uploads if earlier else set())
        share(data, self._matrices / key)

    def rename(self, key: str, change: Callable[[Names], Names], by: Actor = ANYONE) -> None:
        with self.folder.locked():
            record = self._own(key, by)
            self._put(key, record.but(names=change(record.names)))

    def replace(self, old: str, new: str, by: Actor = ANYONE) -> list[SavedView]:
        """Mark a dataset as corrected by another, and put it in the trash.

        It stays on offer for the saved views that show it, which are returned.
        """
        with self.folder.locked():
            before = self._own(old, by)
            if (after := self.record(new)) is None:
                raise gone()
            if by.may_change(after.owner):
                # An administrator's correction is still the owner's dataset.
                is_mine = after.owner == by.name
                owner = before.owner if is_mine else after.owner
                self._put(new, after.but(names=before.names, owner=owner, successor=None))
            self._put(old, before.but(successor=new))
            if not (views := self.views_of(old)) and not self.deletion(old):
                self.trash.note(old, by)
        by.log("correction", dataset=old, name=before.title, to=new)
        return views

    def delete(self, key: str, views: Collection[str] = (), by: Actor = ANYONE) -> None:
        self.trash.delete(key, views, by)

    def add_view(
        self, name: str, state: dict[str, Any], keys: Iterable[str], by: Actor = ANYONE
    ) -> SavedView:
        """Each view is a file of its own, so that no save overwrites another, whatever its name."""
        view = SavedView.checked(
            id=files.new_id(), name=name, datasets=tuple(keys), state=state, owner=by.name
        )
        with self.folder.locked():
            if not all(key.startswith(PREFIX) or self.record(key) for key in view.datasets):
                raise gone()
            self.folder.check_room(len(view.model_dump_json(indent=1)))
            self.folder.put(view, self.view_path(view.id))
        by.log("save", view=view.id, name=view.name)
        return view

    def delete_view(self, id: str, by: Actor = ANYONE) -> None:
        self.trash.delete_view(id, by)

    def sweep(self) -> None:
        """Remove what killed writers left, unused uploads, and what has lapsed in the trash."""
        if self.folder.read_only or not self.folder.is_started():
            return
        try:
            with self.folder.locked(tidying=True):
                self.folder.sweep()
                self._tidy(set())
        except InputError as error:
            _log.warning("The store was not tidied: %s", error)

    def _own(self, key: str, by: Actor) -> Record:
        if (record := self.record(key)) is None:
            raise gone()
        by.check(record.owner, record.title)
        return record

    def _put(self, key: str, record: Record) -> None:
        self.folder.put(record, self.folder.datasets / key / RECORD)

    def _bring_back(self, key: str, by: Actor) -> None:
        """Take a dataset out of the trash. The views that went with it stay there."""
        if deletion := self.deletions().get(key):
            for id in deletion.views:
                self.folder.put(deletion.but(views=()), self.trash_path(id))
            self.folder.discard(self.trash_path(key))
            by.log("restore", id=key)

    def _tidy(self, uploads: set[str]) -> None:
        self.trash.sweep()
        self._remove_unused(self.uploads.old() | uploads)
        # Windows removes no file while it is mapped, so those of a deleted dataset may be left.
        for matrices in files.own(self._matrices):
            if not (self.folder.datasets / matrices.name).exists():
                files.remove(matrices)

    def _destroy(self, key: str) -> None:
        record = self.record(key)
        self.folder.discard(self.folder.datasets / key)
        self._remove_unused(record.uploads if record else set())
        files.remove(self._matrices / key)

    def _remove_unused(self, uploads: set[str]) -> None:
        records, faults = gather(self.folder.datasets, self.record)
        # A record that cannot be read may need any of them.
        if not faults:
            self.uploads.remove(uploads.difference(*(r.uploads for r in records.values())))
