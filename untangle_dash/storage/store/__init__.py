"""Datasets and saved views on disk: whole or absent, and safe to share between processes.

The items of a stored dataset never change. Another reading of its file is another dataset under
another key, so a view always finds the items that it was saved with.
"""

import logging
from collections.abc import Callable, Collection, Iterable
from pathlib import Path
from typing import Any, TypeVar

from untangle_dash.core.dataset import Dataset
from untangle_dash.core.errors import InputError, counted, listing
from untangle_dash.readers.demos import PREFIX
from untangle_dash.storage.store import documents, files
from untangle_dash.storage.store.datasets import open_dataset, record_of, share
from untangle_dash.storage.store.documents import Found, Names, Reading, Record, SavedView
from untangle_dash.storage.store.folder import Folder
from untangle_dash.storage.store.tables import write_tables
from untangle_dash.storage.store.uploads import Uploads

_RECORD = "dataset.json"
_log = logging.getLogger(__name__)

D = TypeVar("D", bound=documents.Document)


def gone() -> InputError:
    return InputError("This dataset is not here any more. Choose another on the Data page.")


class Store:
    def __init__(self, path: Path, read_only: bool = False) -> None:
        self.folder = Folder(path, read_only)
        self.uploads = Uploads(self.folder)
        self._matrices = path / "cache" / "matrices"

    def record(self, key: str) -> Record | None:
        path = self.folder.datasets / key / _RECORD
        return documents.load(Record, path, f"The dataset {key}") if files.is_id(key) else None

    def records(self) -> dict[str, Record]:
        """Return the datasets that can be opened, by key, the newest first."""
        return _gather(self.folder.datasets, self.record)[0]

    def dataset(self, key: str, record: Record) -> Dataset:
        try:
            return open_dataset(self.folder.datasets / key, record, self._matrices / key)
        except InputError:
            if self.record(key) is None:
                raise gone() from None
            raise

    def add(
        self, key: str, data: Dataset, reading: Reading | None = None, found: Found | None = None
    ) -> None:
        """Store a dataset under its content's key. Storing it again keeps its chosen names."""
        target, record = self.folder.datasets / key, record_of(data, reading, found)
        with self.folder.writing(), files.drafting(self.folder.partial) as draft:
            draft.mkdir()
            write_tables(data, draft)
            with self.folder.locked():
                if earlier := self.records().get(key):
                    record = record.but(names=earlier.names)
                documents.dump(record, draft / _RECORD)
                if target.exists():
                    # The tables are equal to those that they replace, unless those are damaged.
                    for part in sorted(draft.iterdir(), key=lambda part: part.name == _RECORD):
                        files.publish(part, target / part.name)
                else:
                    files.publish(draft, target)
                self._remove_unused(self.uploads.old() | (earlier.uploads if earlier else set()))
        share(data, self._matrices / key)

    def rename(self, key: str, change: Callable[[Names], Names]) -> None:
        with self.folder.locked():
            if (record := self.record(key)) is None:
                raise gone()
            renamed = record.but(names=change(record.names))
            self.folder.put(renamed, self.folder.datasets / key / _RECORD)

    def delete(self, key: str, views: Collection[str] = ()) -> None:
        """Delete a dataset and the `views` of it. If other views use it, raise and name them."""
        with self.folder.locked():
            using = self.views_of(key)
            if others := [view.name for view in using if view.id not in views]:
                raise InputError(
                    f"This dataset is used by {counted(len(others), 'saved view')}: "
                    f"{listing(others)}. Nothing was deleted."
                )
            if (record := self.record(key)) is None:
                raise gone()
            for view in using:
                self.folder.discard(self._view_path(view.id))
            self.folder.discard(self.folder.datasets / key)
            self._remove_unused(record.uploads)
        files.remove(self._matrices / key)

    def view(self, id: str) -> SavedView:
        if (view := self._find_view(id)) is None:
            raise InputError(
                "There is no such saved view: it was deleted, or the link is cut short. "
                "The Data page lists the saved views."
            )
        return view

    def views(self) -> list[SavedView]:
        """Return the saved views, the newest first."""
        return list(_gather(self.folder.views, self._find_view)[0].values())

    def views_of(self, key: str) -> list[SavedView]:
        return [view for view in self.views() if key in view.datasets]

    def add_view(self, name: str, state: dict[str, Any], keys: Iterable[str]) -> SavedView:
        """Each view is a file of its own, so that no save overwrites another, whatever its name."""
        view = SavedView.checked(id=files.new_id(), name=name, datasets=tuple(keys), state=state)
        with self.folder.locked():
            if not all(key.startswith(PREFIX) or self.record(key) for key in view.datasets):
                raise gone()
            self.folder.put(view, self._view_path(view.id))
        return view

    def delete_view(self, id: str) -> None:
        with self.folder.locked():
            self.folder.discard(self._view_path(self.view(id).id))

    def faults(self) -> list[str]:
        """Return a sentence on each dataset and view that is there but cannot be opened."""
        datasets = _gather(self.folder.datasets, self.record)[1]
        return datasets + _gather(self.folder.views, self._find_view)[1]

    def sweep(self) -> None:
        """Remove what killed writers left, and uploads that never became a dataset."""
        if self.folder.read_only or not self.folder.is_started():
            return
        try:
            with self.folder.locked(tidying=True):
                self.folder.sweep()
                self._remove_unused(self.uploads.old())
        except InputError as error:
            _log.warning("The store was not tidied: %s", error)

    def _remove_unused(self, uploads: set[str]) -> None:
        records, faults = _gather(self.folder.datasets, self.record)
        # A record that cannot be read may need any of them.
        if not faults:
            self.uploads.remove(uploads.difference(*(r.uploads for r in records.values())))

    def _find_view(self, id: str) -> SavedView | None:
        subject = f"The saved view {id}"
        return documents.load(SavedView, self._view_path(id), subject) if files.is_id(id) else None

    def _view_path(self, id: str) -> Path:
        return self.folder.views / f"{id}.json"


def _gather(folder: Path, find: Callable[[str], D | None]) -> tuple[dict[str, D], list[str]]:
    """Return the documents by id, the newest first, and why the others cannot be read."""
    found, faults = {}, []
    for path in files.own(folder):
        try:
            if document := find(path.stem):
                found[path.stem] = document
        except InputError as error:
            faults.append(str(error))
    return dict(sorted(found.items(), key=lambda pair: pair[1].made, reverse=True)), faults
