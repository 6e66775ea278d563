"""Workbooks, Parquet, JSON, arrays and objects in memory."""

import json
import zipfile

import numpy as np
import openpyxl
import pandas as pd
import pytest
import scipy.io
from scipy import sparse

from untangle_dash.core.errors import InputError
from untangle_dash.readers import NO_ID, ReadOptions, describe, read

VALUES = [[0.5, 0.25, 0.25], [0.125, 0.125, 0.75], [0, 1, 0], [0.25, 0.75, 0]]
FRAME = pd.DataFrame(VALUES, pd.Index(["01", "02", "x", "y"], name="id"), ["a", "b", "c"])


def zipped(path):
    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr("../table.csv", FRAME.to_csv())


WRITERS = {
    "xlsx": lambda path: FRAME.to_excel(path, engine="openpyxl", startrow=2, startcol=1),
    "parquet": FRAME.to_parquet,
    "zip": zipped,
    "records": lambda path: FRAME.reset_index().to_json(path, orient="records"),
    "lines": lambda path: FRAME.reset_index().to_json(path, orient="records", lines=True),
    **{
        layout: lambda path, layout=layout: FRAME.to_json(path, orient=layout)
        for layout in ("columns", "index", "split", "table")
    },
}


@pytest.mark.parametrize("kind", WRITERS)
def test_a_format_is_known_by_its_content(tmp_path, kind):
    WRITERS[kind](tmp_path / "table.xlsx")
    data = read((tmp_path / "table.xlsx").rename(tmp_path / "table.csv"))
    assert (data.labels, list(data.ids)) == (("a", "b", "c"), list(FRAME.index))
    assert data.raw.tolist() == VALUES


def test_a_workbook_with_notes_first_and_an_error_cell(tmp_path):
    book = openpyxl.Workbook()
    book.active.title = "Notes"
    book.active.append(["Read me"])
    sheet = book.create_sheet("Data")
    for row in [["id", "a", "b", "c"], [7, 1, "#DIV/0!", 3], [9, 4, 5, 6], [8, 1, 1, 2]]:
        sheet.append(row)
    book.save(path := tmp_path / "book")
    data = read(path)
    assert (list(data.ids), list(data.flawed)) == (["7", "9", "8"], [True, False, False])
    assert "--sheet" in data.warnings[0]
    assert "'#DIV/0!' in 'b' of '7'" in data.warnings[1]
    found = describe(path, ReadOptions(sheet="Notes"))
    assert (found.sheets, found.sheet) == (("Notes", "Data"), "Notes")
    assert "no items" in found.problem


@pytest.mark.parametrize(
    "record",
    [
        lambda row: {"scores": dict(zip("abc", row, strict=True))},
        lambda row: {"labels": list("abc"), "scores": row},
        lambda row: [{"label": k, "score": v} for k, v in zip("abc", row, strict=True)],
    ],
)
def test_nested_json(opened, record):
    data = opened(json.dumps([record(row) for row in VALUES]))
    assert (data.labels, data.raw.tolist()) == (("a", "b", "c"), VALUES)


def test_the_json_of_the_d3_map(opened):
    items = [{"name": "x", "vec": [1, 2, 3]}, {"name": "y", "vec": {"C": 5, "A": 4}}]
    document = {"labels": [{"name": name} for name in "ABC"], "items": items}
    data = opened(json.dumps(document))
    assert (data.labels, list(data.ids)) == (tuple("ABC"), ["x", "y"])
    assert data.raw.tolist() == [[1, 2, 3], [4, 0, 5]]
    items[0]["vec"].pop()
    with pytest.raises(InputError, match="item 'x'"):
        opened(json.dumps(document))


@pytest.mark.parametrize("order", "CF")
@pytest.mark.parametrize("turned", [False, True])
def test_npy(tmp_path, order, turned):
    values = np.array(VALUES, ">f4")
    np.save(path := tmp_path / "a.npy", np.array(values.T if turned else values, order=order))
    data = read(path, ReadOptions(labels="x,y,z"))
    assert (data.labels, data.raw.tolist()) == (("x", "y", "z"), VALUES)


@pytest.mark.parametrize("kind", [np.array, sparse.coo_array])
def test_matrix_market(tmp_path, kind):
    scipy.io.mmwrite(path := tmp_path / "a.mtx", kind(VALUES))
    assert read(path).raw.tolist() == VALUES


def test_matrix_market_of_unsigned_integers(tmp_path):
    counts = (8 * np.array(VALUES)).astype(np.uint32)
    scipy.io.mmwrite(path := tmp_path / "a.mtx", sparse.coo_array(counts))
    assert "unsigned-integer" in path.read_text()
    assert np.array_equal(read(path).raw, counts)


def test_npz(tmp_path):
    path = tmp_path / "a.npz"
    np.savez_compressed(path, words=np.eye(9), theta=VALUES, names=list("abc"), junk=[{}])
    data = read(path)
    assert (data.labels, data.raw.tolist()) == (("a", "b", "c"), VALUES)
    assert len(read(path, ReadOptions(sheet="words"))) == 9
    sparse.save_npz(path, sparse.csr_array(VALUES))
    assert read(path).raw.tolist() == VALUES


@pytest.mark.parametrize(
    "kind", [np.array, list, sparse.csr_matrix, sparse.coo_array, pd.DataFrame]
)
def test_labels_of_any_type_name_a_matrix(kind):
    data = read(kind(VALUES), ReadOptions(labels=np.array([2, 0, 1])))
    assert (data.labels, data.raw.tolist()) == (("2", "0", "1"), VALUES)


def test_nan_in_an_array_is_named_and_the_array_left_alone():
    values = np.asfortranarray([[1, np.nan, 3], [4, 5, 6]])
    data = read(values)
    assert data.raw.tolist() == [[1, 0, 3], [4, 5, 6]]
    assert "row 1, column 2" in data.warnings[0]
    assert np.isnan(values[0, 1])


def test_multi_output_probabilities():
    values = np.array(VALUES)
    binary = [np.column_stack([1 - column, column]) for column in values.T]
    assert read(binary, ReadOptions(labels=list("abc"))).raw.tolist() == VALUES
    data = read([values, binary[0]], ReadOptions(labels=[np.array(list("abc")), [False, True]]))
    assert data.groups["output 2"] == ("output 2:False", "output 2:True")


def test_a_frame_keeps_the_types_of_its_metadata():
    frame = FRAME.assign(day=pd.date_range("2024-01-01", periods=4), odd=[1, "x", None, [2]])
    data = read(frame.assign(kind=pd.Categorical(list("uuvv"))))
    assert data.raw.tolist() == VALUES
    assert data.metadata["day"][3] == pd.Timestamp("2024-01-04")
    assert list(data.metadata["kind"]) == list("uuvv")


def test_options_work_on_demos_and_datasets():
    cars = read("demo:cars", ReadOptions(labels="mpg,weight,horsepower", scale="rows"))
    assert (cars.labels, cars.scale) == (("mpg", "weight", "horsepower"), "rows")
    assert cars.raw[0].tolist() == [18, 3504, 130]
    again = read(cars, ReadOptions(labels="weight,mpg,horsepower", id=NO_ID))
    assert (again.raw[0].tolist(), again.scale, again.ids[0]) == ([3504, 18, 130], "rows", "1")
    assert read(cars).fingerprint == cars.fingerprint
