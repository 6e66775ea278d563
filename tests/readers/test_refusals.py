"""Bad input and limits: only InputError, with the cause, and never a server's path."""

import contextlib
import gzip
import io
import pickle
import tracemalloc
from pathlib import Path

import numpy as np
import openpyxl
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import sparse

from untangle_dash.core.errors import InputError
from untangle_dash.readers import Limits, ReadOptions, describe, read

TABLE = "id,a,b,c\nx,1,2,3\ny,4,5,7\n"
MARKET = "%%MatrixMarket matrix "


def written(write):
    write(buffer := io.BytesIO())
    return buffer.getvalue()


def claiming(shape):
    header = {"descr": "<f8", "fortran_order": False, "shape": shape}
    return written(lambda file: np.lib.format.write_array_header_1_0(file, header))


FRAME = pd.read_csv(io.StringIO(TABLE))
SAMPLES = [
    TABLE.encode(),
    gzip.compress(TABLE.encode(), mtime=0),
    FRAME.to_json(orient="records").encode(),
    written(FRAME.to_parquet),
    written(lambda file: FRAME.to_excel(file, engine="openpyxl")),
    written(lambda file: np.save(file, np.eye(3))),
    written(lambda file: np.savez(file, np.eye(3))),
    *(
        path.read_bytes()
        for path in sorted((Path(__file__).parent / "files").iterdir())
        if path.is_file()
    ),
]


@pytest.mark.parametrize(
    ("content", "options", "message"),
    [
        ("", {}, "empty"),
        ("id,a,b,c\n", {}, "no items"),
        ("id,a,b\nx,1,2\ny,3,4\n", {}, "three labels"),
        ("id,yes,no,age\nx,0.1,0.9,30\ny,0.6,0.4,41\n", {}, "three labels"),
        (TABLE.replace("5", "-5"), {}, "item 'y' .* -5 for 'b'.*columns"),
        (TABLE.replace("5", "inf"), {}, "finite.*item 'y'"),
        (TABLE.replace("c", "a"), {}, "'a' repeats"),
        (TABLE, {"labels": "a,b,cc"}, "'cc'.*Did you mean 'c'"),
        (TABLE, {"labels": "a,b"}, "three labels"),
        (TABLE, {"labels": "id..c"}, "no numbers: 'id'"),
        (TABLE, {"id": "key"}, "--id names 'key'"),
        (TABLE, {"encoding": "zlib"}, "no text encoding"),
        ('[{"a": 1,}]', {}, "JSON is broken at line 1"),
        ("<!DOCTYPE html>", {}, "web page"),
        (pickle.dumps(FRAME), {}, "pickle"),
        (written(lambda file: np.save(file, np.array([[{}]]))), {}, "pickles"),
        (claiming((10**9, 10**3)), {}, "UNTANGLE_MAX_CELLS"),
        (MARKET + "array real general\n0 3\n", {}, "no items"),
        (MARKET + "coordinate real general\n1000000000 1000 1\n1 1 1", {}, "UNTANGLE_MAX_CELLS"),
        (MARKET + "coordinate real general\n3 3 2\n1 1 1\n", {}, "header claims 2"),
        (MARKET + "coordinate real general\n3 3 1\n1\n", {}, "no entry"),
        ("id,a,b,c\nx,0,0,0\ny,0,0,0\n", {}, "no items to draw"),
        (claiming((100, 10)), {}, "cut short"),
        *((sample[:-30], {}, "damaged") for sample in (SAMPLES[1], SAMPLES[3], SAMPLES[4])),
        (TABLE, {"limits": Limits(file_bytes=10)}, "UNTANGLE_MAX_BYTES"),
        (gzip.compress(b"0" * 10**6), {"limits": Limits(file_bytes=10**4)}, "Unpacked"),
        (TABLE, {"limits": Limits(labels=2)}, "UNTANGLE_MAX_LABELS"),
        (TABLE, {"limits": Limits(cells=5)}, "UNTANGLE_MAX_CELLS"),
    ],
    ids=lambda value: value[:24] if isinstance(value, str) else "",
)
def test_the_message_names_the_cause(opened, tmp_path, content, options, message):
    with pytest.raises(InputError, match=message) as refusal:
        opened(content, name="mine.csv", **options)
    assert str(tmp_path) not in str(refusal.value)


@pytest.mark.parametrize(
    ("content", "options"),
    [
        (claiming((10**9, 10**3)), {}),
        (gzip.compress(b"0" * 10**6) * 100, {"limits": Limits(file_bytes=9 * 10**7)}),
        (
            "doc,topic,n\n" + "".join(f"d{n // 2},t{n % 2000},1\n" for n in range(20_000)),
            {"limits": Limits(cells=10**7)},
        ),
    ],
    ids=["npy", "gzip", "long"],
)
def test_a_limit_is_checked_before_the_memory_is_taken(opened, content, options):
    """Each of these would take 80 MB or more. NumPy reports its arrays to tracemalloc."""
    tracemalloc.start()
    try:
        with pytest.raises(InputError, match="UNTANGLE_MAX"):
            opened(content, **options)
        assert tracemalloc.get_traced_memory()[1] < 20e6
    finally:
        tracemalloc.stop()


def test_a_missing_file_goes_by_its_given_name(tmp_path):
    with pytest.raises(InputError, match=r"no file 'mine\.csv'"):
        read(tmp_path / "gone", ReadOptions(name="mine.csv"))


def test_limits_come_from_the_environment(monkeypatch):
    monkeypatch.setenv("UNTANGLE_MAX_LABELS", "7")
    assert ReadOptions().limits == Limits(2_000_000_000, 7, 500_000_000)


def test_small_sources_of_huge_matrices_are_refused(opened):
    rows = "".join(f"d{n // 2},t{n % 1000},1\n" for n in range(4000))
    with pytest.raises(InputError, match="2,000 rows by 1,000 columns"):
        opened("doc,topic,count\n" + rows, limits=Limits(cells=10**6))
    with pytest.raises(InputError, match="UNTANGLE_MAX_CELLS"):
        read(sparse.coo_array((10**9, 1000)))
    book = openpyxl.Workbook()
    book.active["A1"] = book.active["XFD1000000"] = 1
    with pytest.raises(InputError, match="UNTANGLE_MAX_CELLS"):
        opened(written(book.save))


def test_describe_says_what_read_chooses(saved):
    found = describe(saved("\tx\ty\na\t0.2\t0.1\nb\t0.3\t0.1\nc\t0.5\t0.8\n".encode("utf-16")))
    assert (found.columns, found.id) == (("column 1", "x", "y"), "column 1")
    assert (found.transposed, found.encoding, found.problem) == (True, "utf-16", None)


def test_describe_works_where_read_refuses(saved):
    found = describe(saved("name,a,b\nx,1,2\ny,3,4\n"))
    assert (found.columns, found.id, found.encoding) == (("name", "a", "b"), "name", "utf-8")
    assert "three labels" in found.problem


@settings(max_examples=200)
@given(content=st.binary(max_size=200), sample=st.sampled_from(SAMPLES), at=st.floats(0, 1))
def test_any_bytes_give_a_dataset_or_an_input_error(opened, content, sample, at):
    cut = int(at * len(sample))
    for damaged in (content, sample[:cut] + content[:4] + sample[cut + len(content[:4]) :]):
        with contextlib.suppress(InputError):
            assert opened(damaged).raw.shape[1] >= 3


CELLS = [
    "",
    "0",
    "1",
    "2",
    "0.5",
    "-1",
    "1e999",
    "a",
    "id",
    "topic",
    "a|b|c",
    "#",
    "?",
    "g:a",
    "07",
]


@settings(max_examples=200)
@given(
    rows=st.lists(st.lists(st.sampled_from(CELLS), min_size=1, max_size=6), max_size=7),
    delimiter=st.sampled_from(",\t "),
    transpose=st.sampled_from([None, True]),
)
def test_no_grid_of_text_is_called_damaged(opened, rows, delimiter, transpose):
    """That message stands for a library's exception, which here would hide a fault of ours."""
    try:
        opened("\n".join(map(delimiter.join, rows)), transpose=transpose)
    except InputError as error:
        assert error.__cause__ is None
