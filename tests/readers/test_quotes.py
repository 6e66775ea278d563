"""Quotes found by bits, against a walk over the bytes and against Python's own CSV reader."""

import csv
import io

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import untangle_dash as ud
from untangle_dash.readers.formats import delimited, dialect
from untangle_dash.readers.formats.encoding import read_lines
from untangle_dash.readers.formats.quotes import Quotes

SIGNS = st.sampled_from(['"', '"', ",", "\n", "#", "a", "b" * 61, "é"])
TEXTS = st.lists(SIGNS, max_size=40).map("".join)


def written(rows, end="\n"):
    csv.writer(text := io.StringIO(), lineterminator=end).writerows(rows)
    return text.getvalue()


@given(TEXTS)
def test_the_bits_say_what_a_walk_over_the_bytes_says(text):
    data = text.encode()
    within, regular, folds, starts, lines, marks = False, True, 0, [0], [], 0
    for at, byte in enumerate(data):
        if byte == ord('"'):
            within = not within
            beside = data[max(at - 1, 0) : at] if within else data[at + 1 : at + 2]
            regular &= beside in (b"", b'"', b",", b"\n")
        marks += byte == ord(",")
        if byte == ord("\n"):
            lines.append((at, marks, within))
            folds, marks = folds + within, 0
            starts += [at + 1] * (not within)
    quotes = Quotes.of(data, ",")
    assert (quotes.is_closed, quotes.are_regular) == (not within, regular)
    assert quotes.folds == folds
    assert quotes.row_starts.tolist() == [start for start in starts[1:] if start < len(data)]
    assert list(zip(*quotes.lines(), strict=True)) == [*lines, (len(data), marks, within)]
    whole = [*(line for line in lines if line[0] < starts[-1]), (starts[-1], 0, False)]
    assert list(zip(*quotes.of_whole_rows().lines(), strict=True)) == whole


@given(st.lists(st.lists(TEXTS, min_size=2, max_size=2), max_size=12), st.integers(1, 200))
def test_chunks_hold_whole_rows_and_count_them(rows, size):
    file = io.BytesIO(written(rows).encode())
    chunks = list(
        dialect.chunks(lambda size: read_lines(file, size), ",", size, dialect.count_line_ends)
    )
    found = [list(csv.reader(io.StringIO(chunk.data.decode()))) for chunk in chunks]
    assert [row for part in found for row in part] == rows
    assert [chunk.rows for chunk in chunks] == list(map(len, found))
    lines = np.cumsum([1, *(chunk.data.count(b"\n") for chunk in chunks)])
    assert [chunk.line for chunk in chunks] == lines[:-1].tolist()


@pytest.mark.parametrize("end", ["\n", "\r\n"])
def test_documents_are_read_whole_by_arrow_whatever_they_hold(tmp_path, monkeypatch, end):
    random = np.random.default_rng(0)
    pieces = ["\n# A heading\n", 'he said, "no"', '\n "so"', "café", "in total", "1,2,3"]
    texts = [f"Note {' '.join(random.choice(pieces, 12))}." * (row != 7) for row in range(400)]
    values = random.dirichlet([1, 1, 1], len(texts)).round(5)
    rows = [[row % 50, text, *values[row]] for row, text in enumerate(texts)]
    (path := tmp_path / "documents.csv").write_bytes(
        written([["age", "text", "a", "b", "c"], *rows], end).encode()
    )
    assert b"\n#" in path.read_bytes()
    by_rows, from_rows = [], delimited.from_rows
    monkeypatch.setattr(delimited, "CHUNK", 2000)
    monkeypatch.setattr(delimited, "from_rows", lambda *of: by_rows.append(of) or from_rows(*of))
    data = ud.load(path, labels=["a", "b", "c"])
    assert len(by_rows) == 1, "only the sample goes row by row"
    assert data.metadata["text"].fillna("").tolist() == texts and pd.isna(data.metadata["text"][7])
    assert data.metadata["age"].tolist() == [row[0] for row in rows]
    assert data.raw == pytest.approx(values) and not data.warnings
