import io

import numpy as np
import pandas as pd
import pytest

from untangle_dash.core.dataset import Dataset
from untangle_dash.storage.cache import MemoryCache
from untangle_dash.storage.reading import store_reading
from untangle_dash.storage.store.documents import Reading
from untangle_dash.storage.workspace import Workspace

TABLE = b"name,kind,a,b,c,d\n007,x,1,2,3,4\nNA,y,4,3,2,1\nq,x,0,5,5,0\nr,y,2,2,2,4\n"


class Bench:
    """A store, and the ways in which tests fill it and look at it."""

    def __init__(self, folder):
        self.folder = folder

    def worker(self, *datasets, **options):
        """Return a Workspace that shares nothing with the others but the folder."""
        return Workspace(self.folder, datasets, cache=MemoryCache(), **options)

    def upload(self, content=TABLE, name="table.csv"):
        uploads = self.worker().store.uploads
        id = uploads.begin(name, len(content))
        assert uploads.append(id, 0, io.BytesIO(content))
        return id

    def stored(self, content=TABLE, name="table.csv", **options):
        return store_reading(self.worker(), Reading(source=self.upload(content, name), **options))

    def kept(self, data):
        workspace = self.worker(data)
        workspace.keep(workspace.default_key)
        return workspace.default_key

    def destroy(self, key):
        store = self.worker().store
        store.delete(key)
        store.trash.empty([key])

    def files(self):
        """Return every file's content and every folder, by path."""
        return {
            str(path.relative_to(self.folder)): path.is_file() and path.read_bytes()
            for path in self.folder.rglob("*")
        }

    @staticmethod
    def counts(items=40, labels=4, seed=0, **options):
        raw = np.random.default_rng(seed).integers(1, 9, (items, labels))
        return Dataset.build(raw, [f"l{n}" for n in range(labels)], **options)

    @staticmethod
    def assert_same(found, expected):
        for field in ("name", "labels", "display", "groups", "scale", "assumptions", "warnings"):
            assert getattr(found, field) == getattr(expected, field)
        for field in ("raw", "values", "flawed"):
            np.testing.assert_array_equal(
                getattr(found, field), getattr(expected, field), strict=True
            )
        assert found.raw.flags.f_contiguous
        assert found.fingerprint == expected.fingerprint
        pd.testing.assert_index_equal(found.ids, expected.ids)
        pd.testing.assert_frame_equal(found.metadata, expected.metadata, check_column_type=False)


@pytest.fixture
def bench(tmp_path):
    return Bench(tmp_path / "store")
