"""Delimited text as people and programs save it."""

import bz2
import csv
import gzip
import io

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from untangle_dash.core.errors import InputError
from untangle_dash.readers.formats import delimited

CLEAN = "id,Grün,b,c\n01,0.5,0.25,0.25\nNA,0.1,0.2,0.7\n03,0,1,0\n"
VALUES = [[0.5, 0.25, 0.25], [0.1, 0.2, 0.7], [0, 1, 0]]
HEADER, BODY = CLEAN.split("\n", 1)

RESAVED = {
    "clean": CLEAN,
    "byte-order mark": CLEAN.encode("utf-8-sig"),
    "utf-16": CLEAN.encode("utf-16"),
    "utf-16 with no mark": CLEAN.encode("utf-16-be"),
    "cp1252": CLEAN.encode("cp1252"),
    "gzip": gzip.compress(CLEAN.encode()),
    "bzip2": bz2.compress(CLEAN.encode()),
    "windows": CLEAN.replace("\n", "\r\n"),
    "old mac": CLEAN.replace("\n", "\r"),
    "double spaced": CLEAN.replace("\n", "\r\r\n"),
    "no last line end": CLEAN.rstrip(),
    "tabs": CLEAN.replace(",", "\t"),
    "aligned": CLEAN.replace(",", "   "),
    "stray spaces": CLEAN.replace(",", " , "),
    "european": CLEAN.replace(",", ";").replace(".", ","),
    "spaces and decimal commas": CLEAN.replace(",", " ").replace(".", ","),
    "mixed decimal marks": CLEAN.replace(",", "\t").replace("0.7", "0,7"),
    "code fence": f"```csv\n{CLEAN}```\n",
    "separator hint": "sep=;\n" + CLEAN.replace(",", ";"),
    "title": "Results, final\nExported,2024\n\n" + CLEAN,
    "padded title": "Results,,,\n,,,\n" + CLEAN,
    "comments": "# made by a, b, c, d\n" + CLEAN.replace("NA", "# checked\nNA"),
    "commented header": "# " + CLEAN,
    "units": f"{HEADER}\n,%,%,%\n{BODY}",
    "dashes": f"{HEADER}\n,-,-,-\n{BODY}",
    "header again": CLEAN.replace("NA", HEADER + "\nNA"),
    "footnote": CLEAN + ",,,\nSource: a survey,,,\n",
    "total": CLEAN + "Total,0.6,1.45,0.95\n",
    "trailing delimiter": CLEAN.replace("\n", ",\n"),
    "trailing delimiter below": HEADER + "\n" + BODY.replace("\n", ",\n"),
    "empty first column": "".join("," + line for line in CLEAN.splitlines(True)),
    "short header": CLEAN.removeprefix("id,"),
    "empty corner": CLEAN.removeprefix("id"),
}


@pytest.mark.parametrize("way", RESAVED)
def test_a_resaved_file_reads_like_the_clean_one(opened, way):
    data = opened(RESAVED[way])
    assert data.labels == ("Grün", "b", "c")
    assert list(data.ids) == ["01", "NA", "03"]
    assert data.raw.tolist() == VALUES
    assert list(data.metadata) == []


@pytest.mark.parametrize(
    ("text", "values"),
    [
        ('x,"1,234.5",2,3%\ny,"1,000,000",5, 6 %', [[1234.5, 2, 3], [1e6, 5, 6]]),
        ("x;1.234,5;2;3\ny;1 000;0,5;1e-2", [[1234.5, 2, 3], [1000, 0.5, 0.01]]),
        ("x,1.125,2,3\ny,4,5,６", [[1.125, 2, 3], [4, 5, 6]]),
        ("x,TRUE,FALSE,FALSE\ny,true,false,true", [[1, 0, 0], [1, 0, 1]]),
    ],
)
def test_numbers_as_typed(opened, text, values):
    header = "id;a;b;c\n" if ";" in text else "id,a,b,c\n"
    assert opened(header + text).raw.tolist() == values


def test_a_mark_that_could_be_either_is_named(opened):
    data = opened("id\ta\tb\tc\nx\t1,234\t20\t3\ny\t40\t5,000\t6\n")
    assert data.raw.tolist() == [[1234, 20, 3], [40, 5000, 6]]
    assert "1,234" in data.warnings[0]


@pytest.mark.parametrize(
    ("text", "labels", "items"),
    [
        ("0,1,2\n0.2,0.3,0.5\n0.1,0.1,0.8\n", "0 1 2", 2),
        (",0,1,2\n0,0.2,0.3,0.5\n1,0.1,0.1,0.8\n", "0 1 2", 2),
        ("3,5,8\n0.2,0.3,0.5\n0.1,0.1,0.8\n", "3 5 8", 2),
        ("town,2019,2020,2021\nAsh,5,3,9\nElm,1,7,2\n", "2019 2020 2021", 2),
        ("id,1,2,3\n7,5,3,9\n9,1,7,2\n", "1 2 3", 2),
        ("# a b c\n0.2 0.3 0.5\n0.1 0.1 0.8\n", "a b c", 2),
        ("1,0,0\n0.2,0.3,0.5\n0.1,0.1,0.8\n", "1 2 3", 3),
        ("x,1,2,3\ny,5,3,9\nz,1,7,2\n", "1 2 3", 3),
        ("0.2  0.3  0.5\n0.1  0.1  0.8\n", "1 2 3", 2),
        ("0\td\t0.2\t0.3\t0.5\n1\te\t0.1\t0.1\t0.8\n2\te\t0.1\t0.6\t0.3\n", "0 1 2", 3),
    ],
)
def test_a_header_of_numbers_is_told_from_no_header(opened, text, labels, items):
    data = opened(text)
    assert (data.labels, len(data)) == (tuple(labels.split()), items)


def test_two_header_rows_make_groups(opened):
    data = opened(",hat,,scarf,\nid,yes,no,yes,no\nx,0.1,0.9,0.6,0.4\ny,0.5,0.5,0.3,0.7\n")
    assert data.groups == {"hat": ("hat:yes", "hat:no"), "scarf": ("scarf:yes", "scarf:no")}


def test_faulty_cells_count_as_zero_and_are_named(opened):
    text = "id,a,b,c\nx,1,#DIV/0!,3\ny,4,5,\nz,?,8,9\nw,2,1,1\n"
    data = opened(text)
    assert data.raw.tolist() == [[1, 0, 3], [4, 5, 0], [0, 8, 9], [2, 1, 1]]
    assert "'#DIV/0!' in 'b' of 'x'; '?' in 'a' of 'z'" in data.warnings[0]
    assert list(opened(text, scale="columns").ids) == ["y", "w"]


def test_encodings(opened):
    text = "имя,спорт,наука,политика\nпервая статья,1,2,4\nвторая статья,3,1,1\n"
    assert opened(text.encode("cp1251")).labels == ("спорт", "наука", "политика")
    assert opened(text.encode("cp866"), encoding="cp866").ids[0] == "первая статья"
    pasted = opened(CLEAN.encode().replace(b"NA", b"caf\xe9"))
    assert (pasted.labels[0], pasted.ids[1]) == ("Grün", "café")
    with pytest.raises(InputError, match="not utf-8 text"):
        opened(text.encode("cp1251"), encoding="utf-8")


class TestLateRows:
    """The odd row is in a chunk of its own, beyond the sample."""

    @pytest.fixture
    def with_row(self, opened, monkeypatch):
        monkeypatch.setattr(delimited, "CHUNK", 2000)
        monkeypatch.setattr(delimited, "sample_share", lambda rows, width: 0.05)
        rows = [f"i{n},0.5,0.25,0.25,t{n}\n" for n in range(1000)]
        return lambda row: opened("".join(["id,a,b,c,tag\n", *rows[:900], row, *rows[900:]]))

    @pytest.mark.parametrize("row", ["\n", ",,,,\n", "# a note\n", "id,a,b,c,tag\n"])
    def test_a_row_that_is_no_item_is_skipped(self, with_row, row):
        data = with_row(row)
        assert (len(data), data.total, data.ids[900]) == (1000, 1000, "i900")

    @pytest.mark.parametrize(
        ("row", "values", "warning"),
        [
            ("odd,0.5,oops,0.5,t\n", [0.5, 0, 0.5], "'oops' in 'b' of 'odd'"),
            ("odd,0.5,0.5\n", [0.5, 0.5, 0], "line 902"),
            ("odd,50%,25%,25%,t\n", [0.5, 0.25, 0.25], "'50%'"),
            ('odd,0,1,0,"' + "a,\n" * 2000 + '"\n', [0, 1, 0], ""),
            ('odd,0,1,0,5" disk\n', [0, 1, 0], ""),
        ],
        ids=["word", "short", "percent", "many lines", "stray quote"],
    )
    def test_an_odd_item_stays_in_step(self, with_row, row, values, warning):
        data = with_row(row)
        assert data.raw[900].tolist() == values
        assert (len(data), data.ids[901], data.metadata["tag"][901]) == (1001, "i900", "t900")
        assert warning in " ".join(data.warnings)

    @pytest.mark.parametrize(
        "row", ["odd,0,5,0.25,0.25,t\n", '"odd,0,1,0,t\n', '"odd,0,1,0,t\n"next,0,1,0,t\n']
    )
    def test_a_broken_row_is_refused_by_its_line(self, with_row, row):
        with pytest.raises(InputError, match="ine 902"):
            with_row(row)


@given(
    seed=st.integers(0, 2**32),
    items=st.integers(4, 30),
    labels=st.integers(3, 9),
    ids=st.lists(st.text('abé ,;"\n01', min_size=1).map("x{}x".format), min_size=30, max_size=30),
    delimiter=st.sampled_from(",;\t| "),
    comma=st.booleans(),
    style=st.sampled_from(["{!r}", "{:.3f}", "{:.18e}", "{:.4g}"]),
    quoting=st.sampled_from([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]),
    end=st.sampled_from(["\n", "\r\n"]),
    encoding=st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "cp1252"]),
    title=st.sampled_from(["", "A title\n\n", "# a comment\n"]),
    summing=st.booleans(),
)
def test_any_dialect_reads_back_exactly(
    opened,
    seed,
    items,
    labels,
    ids,
    delimiter,
    comma,
    style,
    quoting,
    end,
    encoding,
    title,
    summing,
):
    rng = np.random.default_rng(seed)
    values = rng.dirichlet(np.full(labels, 0.4), items) if summing else rng.random((items, labels))
    cells = [[style.format(value) for value in row] for row in values.tolist()]
    names = [f"{letter}{letter}" for letter in "abcdefghi"[:labels]]
    text = io.StringIO()
    writer = csv.writer(text, delimiter=delimiter, quoting=quoting, lineterminator=end)
    writer.writerow(["id", *names])
    for key, row in zip(ids, cells, strict=False):
        writer.writerow([key, *(cell.replace(".", "," if comma else ".") for cell in row)])
    data = opened((title + text.getvalue()).encode(encoding))
    assert data.labels == tuple(names)
    assert list(data.ids) == ids[:items]
    assert data.raw.tolist() == [[float(cell) for cell in row] for row in cells]
