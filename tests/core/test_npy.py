"""Arrays are read as NumPy reads them, but never through `ast`, which threads cannot share."""

import ast
import io

import numpy as np
import pytest
from hypothesis import given
from hypothesis.extra import numpy as arrays
from hypothesis.strategies import just

import untangle_dash as ud
from untangle_dash.core import npy
from untangle_dash.storage.cache import MemoryCache
from untangle_dash.storage.store import mapped

MATRIX = np.asfortranarray(np.arange(1.0, 21).reshape(5, 4))


def saved(array, version=None):
    file = io.BytesIO()
    np.lib.format.write_array(file, array, version)
    return file.getvalue()


@given(
    arrays.arrays(
        arrays.scalar_dtypes() | arrays.unicode_string_dtypes() | just(np.dtype("i4,f8")),
        arrays.array_shapes(min_dims=0, min_side=0),
    )
)
def test_it_agrees_with_numpy(array):
    for content in (saved(array), saved(array.T, (2, 0))):
        found, expected = npy.read_array(io.BytesIO(content)), np.load(io.BytesIO(content))
        assert (found.dtype, found.shape) == (expected.dtype, expected.shape)
        assert found.tobytes() == expected.tobytes()


@pytest.mark.parametrize(
    "content",
    [
        saved(MATRIX)[:-1],
        saved(MATRIX)[:40],
        saved(MATRIX).replace(b"<f8", b"<x8"),
        saved(np.array([{}])),
    ],
    ids=["values cut", "header cut", "unknown type", "objects"],
)
def test_what_is_not_a_whole_plain_array_is_refused(content):
    with pytest.raises(ValueError):
        npy.read_array(io.BytesIO(content))


def test_the_cache_mapped_files_and_uploads_need_no_parser(tmp_path, monkeypatch):
    def crossed(*arguments, **options):
        raise SystemError("AST constructor recursion depth mismatch")

    cache, path = MemoryCache(), tmp_path / "cache" / "key" / "raw.npy"
    cache.keep("key", MATRIX)
    mapped.shared(path, lambda: MATRIX)
    ud.load(path)
    with monkeypatch.context() as patch:
        patch.setattr(ast, "parse", crossed)
        with pytest.raises(SystemError):
            np.load(path)
        found = [cache.find("key"), mapped.shared(path, lambda: -MATRIX), ud.load(path).raw]
    assert all(np.array_equal(each, MATRIX) for each in found)
