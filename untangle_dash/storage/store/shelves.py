"""What the store holds, and what of that is in the trash. Nothing here writes."""

from pathlib import Path

from untangle_dash.core.errors import InputError
from untangle_dash.storage.store import documents, files
from untangle_dash.storage.store.documents import Deletion, Record, SavedView, gather
from untangle_dash.storage.store.folder import Folder

RECORD = "dataset.json"


def gone() -> InputError:
    return InputError("This dataset is not here any more. Choose another on the Data page.")


class Shelves:
    def __init__(self, folder: Folder) -> None:
        self.folder = folder

    def record(self, key: str) -> Record | None:
        """Return a dataset's record, also if it is in the trash: tabs may still show it."""
        path = self.folder.datasets / key / RECORD
        return documents.load(Record, path, f"The dataset {key}") if files.is_id(key) else None

    def records(self) -> dict[str, Record]:
        """Return the datasets on offer, by key, the newest first."""
        found, deleted = gather(self.folder.datasets, self.record)[0], self.deletions()
        return {key: record for key, record in found.items() if key not in deleted}

    def find_view(self, id: str) -> SavedView | None:
        subject = f"The saved view {id}"
        return documents.load(SavedView, self.view_path(id), subject) if files.is_id(id) else None

    def view(self, id: str) -> SavedView:
        if (view := self.find_view(id)) is None:
            raise InputError(
                "There is no such saved view: it was deleted, or the link is cut short. "
                "The Data page lists the saved views."
            )
        for key, deletion in self.deletions().items():
            if id in (key, *deletion.views):
                by = f" by {deletion.by}" * bool(deletion.by)
                raise InputError(
                    f"The saved view '{view.name}' was deleted{by}, and is in the trash until "
                    f"{documents.day(deletion.lapses)}. It can be restored on the Data page."
                )
        return view

    def views(self) -> list[SavedView]:
        """Return the saved views that are not in the trash, the newest first."""
        deleted = {id for key, each in self.deletions().items() for id in (key, *each.views)}
        found = gather(self.folder.views, self.find_view)[0]
        return [view for id, view in found.items() if id not in deleted]

    def views_of(self, key: str) -> list[SavedView]:
        return [view for view in self.views() if key in view.datasets]

    def deletion(self, id: str) -> Deletion | None:
        subject = f"The note on the deletion of {id}"
        return documents.load(Deletion, self.trash_path(id), subject) if files.is_id(id) else None

    def deletions(self) -> dict[str, Deletion]:
        return gather(self.folder.trash, self.deletion)[0]

    def faults(self) -> list[str]:
        """Return a sentence on each document that is there but cannot be opened."""
        return [
            *gather(self.folder.datasets, self.record)[1],
            *gather(self.folder.views, self.find_view)[1],
            *gather(self.folder.trash, self.deletion)[1],
        ]

    def view_path(self, id: str) -> Path:
        return self.folder.views / f"{id}.json"

    def trash_path(self, id: str) -> Path:
        return self.folder.trash / f"{id}.json"
