"""Parquet, Feather and Arrow IPC read as the DataFrame that was saved."""

import contextlib
import warnings

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.feather
import pyarrow.parquet
import pytest

from untangle_dash.core.errors import InputError
from untangle_dash.readers import Limits, ReadOptions, read


def ipc(opener, compression=None):
    def write(table, path):
        options = pa.ipc.IpcWriteOptions(compression=compression)
        with opener(str(path), table.schema, options=options) as writer:
            writer.write_table(table, max_chunksize=len(table) // 3)

    return write


WRITERS = {
    "parquet": pyarrow.parquet.write_table,
    "file": ipc(pa.ipc.new_file),
    "lz4 file": ipc(pa.ipc.new_file, "lz4"),
    "stream": ipc(pa.ipc.new_stream),
    "zstd stream": ipc(pa.ipc.new_stream, "zstd"),
}
TIERS = [["leaf", "leaf", "cone", "cone"], ["ash", "it's", "fir", "1"]]
FRAMES = {
    "counted": lambda frame: frame,
    "counted in a column": lambda frame: frame.set_axis(list(range(40))),
    "from 5001": lambda frame: frame.set_axis(pd.RangeIndex(5001, 5041)),
    "falling": lambda frame: frame.set_axis(pd.RangeIndex(400, 0, -10)),
    "named": lambda frame: frame.rename_axis("plot"),
    "two levels": lambda frame: frame.assign(id=range(7, 47), soil="clay").set_index(
        ["id", "soil"]
    ),
    "tiers": lambda frame: frame.set_axis(pd.MultiIndex.from_arrays(TIERS), axis=1).rename_axis(
        "id"
    ),
    "categories": lambda frame: frame.assign(soil=pd.Categorical(["clay", "sand"] * 20)),
}


@pytest.mark.parametrize("writer", WRITERS)
@pytest.mark.parametrize("kind", FRAMES)
def test_a_saved_frame_reads_as_the_frame(tmp_path, shares, writer, kind):
    frame = FRAMES[kind](shares)
    WRITERS[writer](pa.Table.from_pandas(frame), path := tmp_path / "saved")
    data, expected = read(path), read(frame)
    assert (data.labels, data.groups) == (expected.labels, expected.groups)
    assert list(data.ids) == list(expected.ids)
    assert data.metadata.equals(expected.metadata)
    assert np.array_equal(data.raw, shares)


def test_a_range_that_no_longer_fits_is_named(tmp_path, shares):
    table = pa.Table.from_pandas(FRAMES["from 5001"](shares))[5:]
    pyarrow.parquet.write_table(table, path := tmp_path / "saved")
    assert "40 ids for 35 rows" in read(path).warnings[0]


def test_feather_1(tmp_path, shares):
    with warnings.catch_warnings(action="ignore"):
        pyarrow.feather.write_feather(shares, path := tmp_path / "saved", version=1)
    assert np.array_equal(read(path).raw, shares)


def test_the_types_that_polars_saves(tmp_path, shares):
    soil = pa.array(["clay", "sand"], pa.string_view())
    soil = pa.DictionaryArray.from_arrays(pa.array([0, 1] * 20, pa.uint32()), soil)
    WRITERS["file"](pa.table(shares).append_column("soil", soil), path := tmp_path / "saved")
    assert list(read(path).metadata["soil"][:2]) == ["clay", "sand"]


@pytest.mark.parametrize("writer", ["lz4 file", "zstd stream"])
@pytest.mark.parametrize(
    ("limits", "message"), [(Limits(file_bytes=10**6), "Unpacked"), (Limits(cells=10**5), "CELLS")]
)
def test_limits_hold_before_unpacking(tmp_path, writer, limits, message):
    pytest.importorskip("pyarrow", "20", reason="It cannot tell what it has allocated")
    WRITERS[writer](pa.table(dict.fromkeys("abc", np.ones(10**5))), path := tmp_path / "saved")
    before = pa.default_memory_pool().total_bytes_allocated()
    with pytest.raises(InputError, match=message):
        read(path, ReadOptions(limits=limits))
    assert pa.default_memory_pool().total_bytes_allocated() - before < 10**5


@pytest.mark.parametrize("writer", ["file", "zstd stream"])
def test_damage_gives_only_an_input_error(tmp_path, opened, shares, writer):
    WRITERS[writer](pa.table(shares[:3].assign(id=list("xyz"))), path := tmp_path / "saved")
    content = path.read_bytes()
    for at in range(8, len(content), 61):
        with contextlib.suppress(InputError):
            opened(content[:at] + b"\xff\x7f" + content[at + 2 :])
    with pytest.raises(InputError, match="damaged"):
        opened(content[:-30])
