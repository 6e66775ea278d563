"""The datasets that the dashboard offers, each under a short key."""

import hashlib
import threading
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

import platformdirs

from untangle_dash.core.dataset import Dataset
from untangle_dash.core.errors import InputError, counted
from untangle_dash.readers import read
from untangle_dash.readers.demos import PREFIX, demos
from untangle_dash.workspace.cache import Cache, DiskCache


@dataclass(frozen=True)
class Entry:
    """What a list of datasets shows of one."""

    key: str
    title: str
    kind: Literal["open", "stored", "demo"]
    about: str
    credit: str = ""
    truth: str | None = None
    """The metadata column that holds the true labels."""


class Workspace:
    """Open datasets (from the command line or a notebook), stored ones and the demos."""

    def __init__(
        self,
        store: Path | None = None,
        datasets: Sequence[Dataset] = (),
        *,
        read_only: bool = False,
        cache: Cache | None = None,
    ) -> None:
        self.folder = store or platformdirs.user_data_path("untangle-dash", appauthor=False)
        self.read_only = read_only
        self.cache = DiskCache(self.folder / "cache") if cache is None else cache
        self._open = {_content_key(data): data for data in datasets}
        self._loaded: dict[str, Dataset] = {}
        self._lock = threading.Lock()
        self.default_key = self.entries()[0].key

    def entries(self) -> list[Entry]:
        """Return the open datasets, then the demos. No matrix is loaded."""
        return [
            Entry(
                key, data.name, "open", f"{counted(len(data), 'item')}, {len(data.labels)} labels"
            )
            for key, data in self._open.items()
        ] + [
            Entry(PREFIX + name, demo.title, "demo", demo.about, demo.credit, demo.truth)
            for name, demo in demos().items()
        ]

    def entry(self, key: str) -> Entry:
        for entry in self.entries():
            if entry.key == key:
                return entry
        raise InputError("This dataset is not here any more. Choose another on the Data page.")

    def dataset(self, key: str) -> Dataset:
        if self.entry(key).kind == "open":
            return self._open[key]
        with self._lock:
            if key not in self._loaded:
                self._loaded[key] = read(key)
            return self._loaded[key]


def _content_key(data: Dataset) -> str:
    described = (data.fingerprint, data.name, data.labels)
    return hashlib.sha256(repr(described).encode()).hexdigest()[:16]
