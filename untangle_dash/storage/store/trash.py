"""Deleting and restoring. Each writes or removes one small note, so no kill leaves half of it."""

from collections.abc import Callable, Collection
from dataclasses import dataclass
from datetime import UTC, datetime

from untangle_dash.core.errors import InputError, counted, listing
from untangle_dash.storage.store.actor import ANYONE, Actor
from untangle_dash.storage.store.documents import Deletion, SavedView, gather
from untangle_dash.storage.store.shelves import Shelves, gone


@dataclass(frozen=True)
class Trashed:
    id: str
    title: str
    owner: str | None
    deletion: Deletion
    is_dataset: bool


class Trash:
    def __init__(self, shelves: Shelves, destroy: Callable[[str], None]) -> None:
        """`destroy` removes a dataset for good."""
        self._shelves, self._folder, self._destroy = shelves, shelves.folder, destroy

    def entries(self) -> list[Trashed]:
        """Return what is in the trash, the last deleted first."""
        found = (self._entry(id, deletion) for id, deletion in self._shelves.deletions().items())
        return list(filter(None, found))

    def going_with(self, key: str, by: Actor) -> list[SavedView]:
        """Return the views that go with a dataset. A colleague's stay, and keep it readable."""
        return [view for view in self._shelves.views_of(key) if view.owner in (None, by.name)]

    def delete(self, key: str, views: Collection[str] = (), by: Actor = ANYONE) -> None:
        """Delete a dataset and the `views` of it. If others would go too, raise and name them."""
        with self._folder.locked():
            if (record := self._shelves.record(key)) is None:
                raise gone()
            by.check(record.owner, record.title)
            if self._shelves.deletion(key):
                raise InputError(f"'{record.title}' is in the trash already.")
            going = self.going_with(key, by)
            if others := [view.name for view in going if view.id not in views]:
                raise InputError(
                    f"This dataset is used by {counted(len(others), 'saved view')}: "
                    f"{listing(others)}. Nothing was deleted."
                )
            self.note(key, by, [view.id for view in going])
        by.log("deletion", dataset=key, name=record.title)

    def delete_view(self, id: str, by: Actor = ANYONE) -> None:
        with self._folder.locked():
            view = self._shelves.view(id)
            by.check(view.owner, view.name)
            self.note(id, by)
        by.log("deletion", view=id, name=view.name)

    def note(self, id: str, by: Actor, views: Collection[str] = ()) -> None:
        """The caller holds the lock, and has checked the owner."""
        deletion = Deletion.checked(by=by.name, views=tuple(views))
        self._folder.put(deletion, self._shelves.trash_path(id))

    def restore(self, id: str, by: Actor = ANYONE) -> None:
        with self._folder.locked():
            deletion = self._shelves.deletion(id)
            if not (entry := deletion and self._entry(id, deletion)):
                raise InputError("That is not in the trash any more.")
            by.check(entry.owner, entry.title)
            self._folder.discard(self._shelves.trash_path(id))
        by.log("restore", id=id, name=entry.title)

    def empty(self, ids: Collection[str], by: Actor = ANYONE) -> list[Trashed]:
        """Remove for good those of `ids` that are in the trash. Return those that had to stay."""
        with self._folder.locked():
            chosen = [entry for entry in self.entries() if entry.id in ids]
            for entry in chosen:
                by.check(entry.owner, entry.title)
            return self._purge(chosen, by)

    def sweep(self) -> None:
        """Remove what has lapsed. The caller holds the lock."""
        now = datetime.now(UTC)
        self._purge([entry for entry in self.entries() if entry.deletion.lapses < now], ANYONE)
        for id in self._shelves.deletions():  # Notes that a kill left behind.
            if not ((self._folder.datasets / id).exists() or self._shelves.view_path(id).exists()):
                self._folder.discard(self._shelves.trash_path(id))

    def _purge(self, entries: list[Trashed], by: Actor) -> list[Trashed]:
        staying = []
        for entry in sorted(entries, key=lambda entry: entry.is_dataset):
            going = entry.deletion.views if entry.is_dataset else (entry.id,)
            views, faults = gather(self._folder.views, self._shelves.find_view)
            # A view that cannot be read may show it too.
            shown = any(entry.id in view.datasets for id, view in views.items() if id not in going)
            if entry.is_dataset and (shown or faults):
                staying.append(entry)
                continue
            for id in going:
                self._folder.discard(self._shelves.view_path(id))
            if entry.is_dataset:
                self._destroy(entry.id)
            self._folder.discard(self._shelves.trash_path(entry.id))
            by.log("removal", id=entry.id, name=entry.title)
        return staying

    def _entry(self, id: str, deletion: Deletion) -> Trashed | None:
        try:
            if record := self._shelves.record(id):
                return Trashed(id, record.listed_title, record.owner, deletion, True)
            view = self._shelves.find_view(id)
        except InputError:  # It is among the store's faults.
            return None
        return Trashed(id, view.name, view.owner, deletion, False) if view else None
