"""Surveys, headers of several rows, and several columns for each name."""

import numpy as np
import pandas as pd
import pytest

TREES = ["ash", "elm", "fir", "oak"]


def lines(*rows):
    return "".join(",".join(map(str, row)) + "\n" for row in rows)


@pytest.fixture
def ticks(rng):
    return rng.random((30, 4)) < 0.5


@pytest.fixture
def counts(rng):
    return rng.integers(10, 900, (12, 4))


def test_a_select_all_question_among_others(opened, ticks, rng):
    head = [["Who", "Seen", "", "", "", "Height", "", "Order", "", "", ""]]
    head += [["", *TREES, "Low", "High", *TREES]]
    body = [
        [
            900 + n,
            *np.where(row, TREES, ""),
            *(["Low", ""], ["", "High"])[n % 2],
            *(rng.permutation(4) + 1),
        ]
        for n, row in enumerate(ticks)
    ]
    data = opened(lines(*head, *body))
    assert data.labels == tuple(TREES) and np.array_equal(data.raw, ticks)
    assert {"Height:Low", "Order:ash"} <= set(data.metadata)
    assert opened(lines(*head, *body), labels="ash,elm,oak").labels == ("ash", "elm", "oak")


def test_options_under_numbered_names_are_drawn_by_their_text(opened, ticks):
    frame = pd.DataFrame(np.where(ticks, TREES, ""), columns=[f"Q7_Part_{n}" for n in range(4)])
    data = opened(frame.assign(age=range(20, 50)))
    assert data.display == tuple(TREES) and np.array_equal(data.raw, ticks)


def test_options_after_their_question(opened, ticks):
    options = [*TREES[:3], "None"]
    frame = pd.DataFrame(np.where(ticks, options, ""), columns=options).add_prefix("Seen? - ")
    data = opened(frame.assign(age=range(20, 50)))
    assert data.labels == tuple(options) and np.array_equal(data.raw, ticks)


def test_flags_do_not_displace_scores(opened, scores, rng):
    flags = {name: np.where(rng.random(40) < 0.5, name, "") for name in ("late", "dup", "odd")}
    assert opened(scores.assign(**flags)).labels == tuple(scores)


def test_the_rows_of_a_qualtrics_header(opened, ticks):
    keys = [f"Q2_{n}" for n in range(1, 5)]
    head = [["ResponseId", *keys], ["Response ID", *(f"Seen - {tree}" for tree in TREES)]]
    head += [[f'"{{""ImportId"":""{key}""}}"' for key in head[0]]]
    data = opened(
        lines(*head, *([f"R{n}", *np.where(row, "1", "")] for n, row in enumerate(ticks)))
    )
    assert (data.labels, data.display) == (tuple(keys), tuple(TREES))
    assert np.array_equal(data.raw, ticks)


@pytest.mark.parametrize("corner", [("ward", ""), ("", "ward")])
def test_counts_and_shares_under_spanning_names(opened, counts, corner):
    shares = (100 * counts / counts.sum(axis=1, keepdims=True)).round(1)
    head = [[corner[0], *np.ravel([[tree, ""] for tree in TREES])], [corner[1], *["n", "%"] * 4]]
    body = (
        [f"w{n}", *(cell for pair in zip(*row, strict=True) for cell in pair)]
        for n, row in enumerate(zip(counts, shares, strict=True))
    )
    data = opened(lines(*head, *body))
    assert data.labels == tuple(TREES) and np.array_equal(data.raw, shares)


def test_counts_and_shares_with_the_items_in_columns(opened, counts):
    frame, shares = pd.DataFrame({"name": [f"t{n}" for n in range(12)]}), counts / counts.sum(0)
    for n in range(4):
        frame[f"s{n}_num"], frame[f"s{n}_frac"] = counts[:, n], shares[:, n]
    data = opened(frame)
    assert list(data.ids) == ["s0", "s1", "s2", "s3"] and np.array_equal(data.raw, shares.T)
    assert "'s0_num'" in data.warnings[0]


def test_kinds_of_one_name_are_all_labels(opened, rng):
    names = [f"{cell}_{state}" for cell in ("NK", "T", "B") for state in ("naive", "memory")]
    assert opened(pd.DataFrame(rng.integers(0, 99, (20, 6)), columns=names)).labels == tuple(names)


def test_three_rows_of_headings(opened, rng):
    votes = rng.integers(10, 900, (9, 4, 4))
    cells = np.concatenate([votes.sum(axis=1, keepdims=True), votes], axis=1).reshape(9, -1)
    head = [["ward", *np.ravel([[name, "", "", ""] for name in ["valid", *TREES]])]]
    head += [["", *["town", "", "land", ""] * 5], ["", *["new", "old"] * 10]]
    text = lines(*head, *([f"w{n}", *row] for n, row in enumerate(cells)))
    data = opened(text)
    assert data.labels == tuple(TREES) and np.array_equal(data.raw, votes[:, :, 0])
    assert "'oak:town:new'. To use others" in " ".join(data.warnings)
    other = opened(text, labels=[f"{tree}:land:old" for tree in TREES])
    assert np.array_equal(other.raw, votes[:, :, 3])


@pytest.mark.parametrize("above", [False, True])
def test_subtotals_are_left_out_and_named(opened, counts, above):
    rows = []
    for n, part in enumerate(np.split(counts, [3, 4, 9])):
        members, total = [[f"w{n}{m}", *row] for m, row in enumerate(part)], [f"r{n}", *part.sum(0)]
        rows += [total, *members] if above else [*members, total]
    data = opened(lines(["ward", *TREES], *rows))
    assert np.array_equal(data.raw, counts) and "'r0', 'r1', 'r2', 'r3'" in data.warnings[0]


@pytest.mark.parametrize("index", [False, True])
def test_a_header_with_the_outlier_topic_last(opened, shares, index):
    data = opened(shares.set_axis([0, 1, 2, -1], axis=1).to_csv(index=index))
    assert (data.labels, len(data)) == (("0", "1", "2", "-1"), 40)


def test_hashtags_are_ids(opened, shares):
    tags = [f"#{'abcdefgh'[n % 8]}{'stuvw'[n % 5]}x" for n in range(40)]
    assert list(opened(shares.set_axis(tags).rename_axis("tag").to_csv()).ids) == tags


def test_rows_named_by_lineages_are_labels(opened, counts):
    frame = pd.DataFrame(counts, [f"Fungi;P{n % 3};g{n}" for n in range(12)], list("pqrs"))
    assert np.array_equal(opened(frame.to_csv()).raw, counts.T)


def test_quotes_that_join_rows_are_named(opened):
    rows = [f"i{n},0.2,0.3,0.5\n" for n in range(9)]
    rows[2], rows[5] = '"' + rows[2], rows[5].replace(",", '",', 1)
    assert "line 4" in opened("id,a,b,c\n" + "".join(rows)).warnings[0]
    prose = '"one, two\nthree, four",0.1,0.4,0.5\n"five, six\nseven",0.3,0.5,0.2\n'
    assert opened("id,a,b,c\n" + prose).warnings == ()
