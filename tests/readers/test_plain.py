"""The compiled parser, against Python's own float() and the general reader."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from untangle_dash.readers import ReadOptions, read
from untangle_dash.readers.formats import delimited
from untangle_dash.readers.formats.plain import parse_plain


def parsed(text, width=1, numeric=(0,)):
    return parse_plain(text.encode(), text.count("\n"), width, numeric, ",", ".")


@pytest.mark.parametrize("spelling", ["{!r}", "{:.6f}", "{:.17e}", "{:.3E}", "{:.15g}"])
def test_numbers_equal_pythons_to_the_last_bit(spelling):
    rng = np.random.default_rng(0)
    numbers = rng.normal(size=20_000) * 10.0 ** rng.integers(-200, 10, 20_000)
    cells = [spelling.format(number) for number in numbers.tolist()]
    assert parsed("\n".join(cells) + "\n").values[:, 0].tolist() == [*map(float, cells)]


@given(st.text('0123456789.-+eE ,"x', max_size=24))
def test_a_cell_is_read_as_python_reads_it_or_left_alone(cell):
    found = parsed(f"{cell}\n")
    assert found is None or found.values[0, 0] == float(cell)


@pytest.mark.parametrize(
    "text",
    ["a,\n", "a,1,2\n", "a\n", "a,1e\n", "a,.\n", "a,1\n\n", '"a,1\n', 'a"b,1\n', '"a""b",1\n'],
)
def test_anything_odd_is_left_to_the_general_parser(text):
    assert parsed(text, 2, [1]) is None
    assert parsed(f"a,{'9' * 30}\n", 2, [1]) is None


def test_text_keeps_its_place_and_loses_its_quotes():
    found = parsed('"a,b",1,é\n,2,""\n', 3, [1])
    assert [column.to_pylist() for column in found] == [["a,b", ""], [1, 2], ["é", ""]]


def test_a_file_reads_the_same_either_way(tmp_path, monkeypatch):
    shares = np.random.default_rng(1).dirichlet([0.3] * 4, 3000)
    lines = [
        f"{row:04},{','.join(map(repr, s))},x{row % 3}" for row, s in enumerate(shares.tolist())
    ]
    lines[1500] = "odd,?,0.5,,0.5,x0"
    path = tmp_path / "shares.csv"
    path.write_text("\n".join(["id,a,b,c,d,kind", *lines]))
    monkeypatch.setattr(delimited, "CHUNK", 1 << 14)
    options = ReadOptions(labels="d,a,c,b")
    usual = read(path, options)
    monkeypatch.setattr(delimited, "LARGE_FILE", 0)
    quick = read(path, options)
    assert (quick.raw == usual.raw).all()
    assert (quick.raw[:1500] == shares[:1500, [3, 0, 2, 1]]).all()
    assert quick.ids.equals(usual.ids)
    assert quick.metadata.equals(usual.metadata)
    assert quick.warnings == usual.warnings != ()
