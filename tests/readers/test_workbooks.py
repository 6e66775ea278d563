"""Merged cells, formulas and stray cells in workbooks."""

import io
from pathlib import Path

import numpy as np
import openpyxl
import pytest

from untangle_dash.readers import Limits, describe, read

FILES = Path(__file__).parent / "files/formats"
TREES, IDS = ("ash", "elm", "fir"), ["north", "east", "south", "west"]
SHARES = np.array([[4, 2, 2], [1, 1, 6], [0, 7, 1], [5, 3, 0]]) / 8
HEADER = ["id", *TREES]
ROWS = [[name, *row] for name, row in zip(IDS, SHARES.tolist(), strict=True)]


def book(rows, *merged, **cells):
    workbook = openpyxl.Workbook()
    for row in rows:
        workbook.active.append(row)
    for span in merged:
        workbook.active.merge_cells(span)
    for place, value in cells.items():
        workbook.active[place] = value
    workbook.save(buffer := io.BytesIO())
    return buffer.getvalue()


def holds_the_shares(data):
    return (data.labels, list(data.ids), data.raw.tolist()) == (TREES, IDS, SHARES.tolist())


@pytest.mark.parametrize("name", ["merged.xls", "merged.ods"])
def test_merged_items_in_other_workbooks(name):
    data = read(FILES / name)
    assert holds_the_shares(data)
    assert any("'J901'" in warning for warning in data.warnings) == (name == "merged.xls")


def test_merged_metadata_holds_for_its_rows(opened):
    rows = [[*row, soil, 2020] for row, soil in zip(ROWS, ["clay", "", "sand", ""], strict=True)]
    data = opened(book([[*HEADER, "soil", "year"], *rows], "E2:E3", "E4:E90", "F2:F5"))
    assert holds_the_shares(data)
    assert data.metadata.to_dict("list") == {
        "soil": ["clay"] * 2 + ["sand"] * 2,
        "year": [2020] * 4,
    }
    assert not data.warnings


def test_merged_headings_are_no_items(opened):
    top = [["Trees of the county"], [], ["id", "Share"], ["", *TREES]]
    rows = [*top, *ROWS[:2], ["Lowlands"], [], *ROWS[2:]]
    content = book(rows, "A1:D2", "A3:A4", "B3:D3", "A7:D8")
    data = opened(content)
    assert (list(data.ids), data.raw.tolist()) == (IDS, SHARES.tolist())
    assert "The ids are in 'id'." in data.assumptions
    assert "'Lowlands'" in data.warnings[0]


def test_a_merged_value_of_a_label_is_named(opened):
    data = opened(book([HEADER, *ROWS], "C2:C3"))
    assert data.raw[1, 1] == data.raw[0, 1]
    assert any("merged" in warning and "'C2'" in warning for warning in data.warnings)


def test_formulas_with_no_saved_value(opened, saved):
    content = book([[*HEADER, "rest"], *([*row, "=1-B2"] for row in ROWS)])
    assert "4 formulas in column 'E': 'E2'" in opened(content).warnings[0]
    assert "4 formulas in column 'E'" in read(FILES / "zero_formulas.xlsx").warnings[0]
    found = describe(saved(book([HEADER, *([name, "=1", "=2", "=3"] for name in IDS)])))
    assert found.problem
    assert "12 formulas" in found.warnings[0]


@pytest.mark.parametrize("place", ["Z1048576", "XFD2", "XFD1048576", "B400"])
def test_a_stray_cell_is_named_and_never_reached(opened, place):
    data = opened(book([HEADER, *ROWS], **{place: 7}), limits=Limits(cells=1000))
    assert holds_the_shares(data)
    assert f"1 stray cell far from the table: '{place}'" in data.warnings[0]


def test_a_whole_row_far_below_is_an_item(opened):
    assert holds_the_shares(opened(book([HEADER, *ROWS[:3], *[[]] * 300, ROWS[3]])))


def test_a_table_away_from_the_corner(opened):
    rows = [[], [], *([None, None, *row] for row in [HEADER, *ROWS])]
    data = opened(book(rows, E5="#N/A"))
    assert "'#N/A' in 'elm' of 'east'" in data.warnings[0]
