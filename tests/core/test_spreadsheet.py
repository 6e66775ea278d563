import csv
import io

import numpy as np
import pandas as pd
import pytest

from untangle_dash.core.spreadsheet import matrix_csv, safe_csv


def parsed(text):
    return list(csv.reader(io.StringIO(text, newline="")))


@pytest.mark.parametrize("dtype", ["str", "category", object])
@pytest.mark.parametrize("text", ["=1+1", "+A1", "-2+3", "@SUM(A1)", " =1", "\tx", "\rx", "\n=1"])
def test_a_formula_is_defused_in_cells_and_in_the_header(text, dtype):
    table = pd.DataFrame({text: pd.Series([text], dtype=dtype)})
    assert parsed(safe_csv(table)) == [["'" + text]] * 2


@pytest.mark.parametrize("text", ["-1.5", "+3e-4", "a=b", 'say "x", y', "two\nlines", "a\rb", "é"])
def test_other_text_comes_back_as_it_was(text):
    assert parsed(safe_csv(pd.DataFrame({"x": [text]}), header=False)) == [[text]]


def test_numbers_gaps_and_repeated_names_are_kept():
    table = pd.DataFrame([[-0.5, None], [np.nan, "b"]], columns=["x", "x"])
    assert parsed(safe_csv(table)) == [["x", "x"], ["-0.5", ""], ["", "b"]]


def test_a_matrix_has_its_names_on_both_sides_and_all_its_digits():
    rows = parsed(matrix_csv(np.array([[1, -1 / 3], [-1 / 3, 1]]), ["007", "=b"]))
    assert rows[0] == ["", "007", "'=b"]
    assert [row[0] for row in rows] == rows[0]
    assert float(rows[1][2]) == -1 / 3
