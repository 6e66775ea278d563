"""The datasets that the dashboard offers, each under a short key, and the views saved of them."""

import threading
from collections import OrderedDict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, Literal

import platformdirs

from untangle_dash.core.dataset import Dataset
from untangle_dash.core.errors import InputError, counted
from untangle_dash.readers import read
from untangle_dash.readers.demos import PREFIX, demos
from untangle_dash.storage.cache import Cache, DiskCache
from untangle_dash.storage.opened import Copies, Origin
from untangle_dash.storage.stamps import is_stale
from untangle_dash.storage.store import Store, files, gone
from untangle_dash.storage.store.actor import ANYONE, Actor
from untangle_dash.storage.store.datasets import named
from untangle_dash.storage.store.documents import Names, Reading, Record, SavedView, earlier
from untangle_dash.storage.store.tables import content_key

_MOST_LOADED = 6


@dataclass(frozen=True)
class Entry:
    """What a list of datasets shows of one."""

    key: str
    title: str
    kind: Literal["open", "stored", "demo"]
    """An open dataset that has been kept is a stored one."""
    about: str
    credit: str = ""
    rival: str | None = None
    """The key of another model of the same items."""
    item: str = "item"
    label: str = "label"
    """What one item and one label are."""


@dataclass
class _Loaded:
    """Each dataset loads under its own lock, so that a large one holds up no other."""

    lock: threading.Lock = field(default_factory=threading.Lock)
    plain: Dataset | None = None
    reading: Reading | None = None
    shown: tuple[Names, Dataset] | None = None


class Workspace:
    """Open datasets (from the command line or a notebook), stored ones and the demos."""

    def __init__(
        self,
        store: Path | None = None,
        datasets: Sequence[Dataset] = (),
        *,
        read_only: bool = False,
        cache: Cache | None = None,
        compared: bool = False,
        origins: Sequence[Origin | None] = (),
        quota: int | None = None,
    ) -> None:
        """With `compared`, a new tab opens on the first two datasets as two models.

        `origins` are the files that the `datasets` were read from.
        """
        self.folder = store_folder(store)
        self.read_only = read_only
        # The store comes first: in one of a newer format not even the cache may be touched.
        self.store = Store(self.folder, read_only, quota)
        self.cache = DiskCache(self.folder / "cache") if cache is None else cache
        self.store.sweep()
        keys = list(map(_key_of, datasets))
        self._open = dict(zip(keys, datasets, strict=True))
        self._origins = {k: origin for k, origin in zip(keys, origins, strict=False) if origin}
        self._copies = Copies(self.folder / "cache" / "opened")
        for key, origin in self._origins.items():
            self._open[key] = self._copies.keep(key, self._open[key], origin)
        self._copies.sweep(self._origins)
        self.default_key = next(iter(self._open or _demo_entries()))
        self.compared = compared
        self._loaded: OrderedDict[str, _Loaded] = OrderedDict()
        self._lock = threading.Lock()

    @property
    def identity(self) -> str:
        """What a browser files a tab's view under. It outlasts a change to the first file."""
        origin = self._origins.get(self.default_key)
        return origin.id if origin else self.default_key

    def entries(self) -> list[Entry]:
        """Return the open datasets, the stored ones and the demos. No matrix is loaded."""
        opened = {key: _open_entry(key, data) for key, data in self._open.items()}
        stored = {key: _stored_entry(key, record) for key, record in self.store.records().items()}
        return list((opened | stored | _demo_entries()).values())

    def entry(self, key: str) -> Entry:
        if record := self.store.record(key):
            return _stored_entry(key, record)
        if demo := _demo_entries().get(key):
            return demo
        if key in self._open:
            return _open_entry(key, self._open[key])
        if record := self._copies.record(key):
            return Entry(key, earlier(record.title), "open", _size(record.items, record.labels))
        raise gone()

    def origin(self, key: str) -> Origin | None:
        return self._origins.get(key)

    def as_now_open(self, key: str) -> str | None:
        """Return the open dataset whose file this one was read from, now or before a restart."""
        if key in self._origins:
            return key
        record = self.store.record(key) or self._copies.record(key)
        origin = record and record.origin
        return next((key for key, each in self._origins.items() if each.id == origin), None)

    def successor(self, key: str) -> str | None:
        """Return the latest reading of a dataset that was corrected, or whose file has changed."""
        seen = [key]
        while (record := self.store.record(seen[-1])) and record.successor not in (None, *seen):
            if not self.store.record(record.successor or ""):
                break
            seen.append(record.successor or "")
        if len(seen) > 1:
            return None if self.store.deletion(seen[-1]) else seen[-1]
        now = None if record and record.reading else self.as_now_open(key)
        return None if now == key else now

    def rival(self, key: str) -> str | None:
        """Return the dataset that another is likeliest to be compared with, if any."""
        others = [each for each in self._open if each != key] if key in self._open else []
        return next(iter(others), self.entry(key).rival)

    def dataset(self, key: str) -> Dataset:
        """Return the same object each time, until any worker renames or deletes the dataset."""
        record = self.store.record(key)
        known = record or key in self._open or key in _demo_entries() or self._copies.record(key)
        loaded = self._slot(key, exists=bool(known))
        names = record.names if record else Names()
        with loaded.lock:
            # The same items, read in another way, have the same key and other warnings.
            reading = record.reading if record else None
            if loaded.plain is not None and is_stale(loaded.plain):
                loaded.plain = None
            if loaded.plain is None or (loaded.reading != reading and key not in self._open):
                loaded.plain, loaded.reading, loaded.shown = self._load(key, record), reading, None
            if loaded.shown is None or loaded.shown[0] != names:
                loaded.shown = names, named(loaded.plain, names)
            data = loaded.shown[1]
        if record is None and files.is_id(key):
            self._copies.touch(key)
        return data

    def keep(self, key: str, by: Actor = ANYONE) -> None:
        """Store an open dataset under the key that it has. Any other is safe already."""
        self.store.folder.check_writable()
        if self.entry(key).kind == "open":
            origin = self.origin(self.as_now_open(key) or "")
            self.store.add(key, self._load(key, None), by=by, origin=origin.id if origin else None)

    def save_view(
        self, name: str, state: dict[str, Any], keys: Iterable[str], by: Actor = ANYONE
    ) -> SavedView:
        """Save a view of the datasets `keys`, and those too, so that it outlives this process."""
        self.store.folder.check_writable()
        if not name.strip():
            raise InputError("Give the view a name.")
        keys = list(dict.fromkeys(keys))
        for key in keys:
            self.keep(key, by)
        return self.store.add_view(name.strip(), state, keys, by)

    def _slot(self, key: str, exists: bool) -> _Loaded:
        with self._lock:
            loaded = self._loaded.pop(key, None) or _Loaded()
            if not exists:
                raise gone()
            self._loaded[key] = loaded
            if len(self._loaded) > _MOST_LOADED:
                self._loaded.popitem(last=False)
            return loaded

    def _load(self, key: str, record: Record | None) -> Dataset:
        if key in self._open:
            if key in self._origins and is_stale(self._open[key]):
                self._open[key] = self._copies.renewed(key, self._open[key], self._origins[key])
            return self._open[key]
        if record:
            data = self.store.dataset(key, record)
        elif record := self._copies.record(key):
            data = self._copies.dataset(key, record)
        elif key in _demo_entries():
            return read(key)
        else:
            raise gone()
        # Only cells that the operator gave may name files, and so none of an upload.
        reading = record.reading or Reading(source=key)
        source = self._open.get(self.as_now_open(key) or reading.source)
        if source is not None and not {"metadata", "truth_file"} & {*reading.files}:
            return data.sharing(media=source.media)
        return data


def store_folder(given: Path | None) -> Path:
    folder = given or platformdirs.user_data_path("untangle-dash", appauthor=False)
    return Path(folder).expanduser().absolute()


def _key_of(data: Dataset) -> str:
    """A demo that was opened as it is stays that demo, and is not offered twice."""
    key = content_key(data)
    alike = (name for name, demo in _demo_entries().items() if demo.title == data.name)
    return next((name for name in alike if content_key(read(name)) == key), key)


def _size(items: int, labels: Sequence[str]) -> str:
    return f"{counted(items, 'item')} by {counted(len(labels), 'label')}"


def _open_entry(key: str, data: Dataset) -> Entry:
    return Entry(key, data.name, "open", _size(len(data), data.labels))


def _stored_entry(key: str, record: Record) -> Entry:
    about = _size(record.items, record.labels)
    title = record.listed_title
    if record.reading and (demo := _demo_entries().get(record.reading.source)):
        return replace(demo, key=key, title=title, kind="stored", about=about)
    return Entry(key, title, "stored", about)


def _demo_entries() -> dict[str, Entry]:
    return {
        PREFIX + name: Entry(
            PREFIX + name,
            demo.title,
            "demo",
            demo.about,
            demo.credit,
            demo.rival and PREFIX + demo.rival,
            demo.item,
            demo.label,
        )
        for name, demo in demos().items()
    }
