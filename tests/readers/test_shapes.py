"""Long tables, items in columns, lists of labels, and side files."""

import numpy as np
import pandas as pd
import pytest

from untangle_dash.core.errors import InputError
from untangle_dash.readers import ReadOptions, read

LONG = "author,venue,papers,land\nx,A,1,UK\nx,B,2,UK\ny,C,3,FR\nx,A,4,UK\ny,A,1,FR\n"
MIXTURES = "id,a,b,c\nx,0.2,0.3,0.5\ny,0.1,0.1,0.8\nz,0.6,0.2,0.2\n"


def test_long_sums_repeats_and_keeps_what_is_constant_for_an_item(opened):
    data = opened(LONG)
    assert (list(data.ids), data.labels) == (["x", "y"], ("A", "B", "C"))
    assert data.raw.tolist() == [[5, 2, 0], [1, 0, 3]]
    assert data.metadata.to_dict("list") == {"land": ["UK", "FR"]}
    assert [warning[:17] for warning in data.warnings] == ["Added up 1 repeat"]
    unnamed = "a,b,c\nx,A,1\nx,B,2\ny,C,3\nz,A,1\n"
    assert "--transpose" in opened(unnamed).warnings[0]
    assert opened(LONG, labels="C,B,A").raw.tolist() == [[0, 2, 5], [3, 0, 1]]


def test_long_as_typed(opened):
    header, body = LONG.split("\n", 1)
    assert opened(f"{header}\n,,-,\n{body}Total,,11,\n").raw.tolist() == [[5, 2, 0], [1, 0, 3]]
    slip = opened(LONG.replace("x,A,1", "x,A,one"))
    assert (slip.total, "'one'" in slip.warnings[0]) == (10, True)
    assert "'A', 'a'" in opened(LONG.replace("x,A,4", "x,a,4")).warnings[0]


def test_the_names_of_turned_labels_may_stand_last(opened, shares):
    assert opened(shares.T.assign(tree=list(shares))).labels == tuple(shares)


@pytest.mark.parametrize("order", ["document topic gamma", "gamma topic document"])
@pytest.mark.parametrize("header", [True, False])
def test_tidytext(opened, shares, order, header):
    table = shares.set_axis([1, 2, 3, 4], axis=1).rename_axis("document").reset_index()
    long = table.melt("document", var_name="topic", value_name="gamma")[order.split()]
    data = opened(long.to_csv(index=header, header=header))
    assert data.labels == ("1", "2", "3", "4")
    assert np.array_equal(data.raw, shares)


def test_a_large_long_table_sorted_by_label(rng):
    values = rng.dirichlet(np.ones(3), 60_000)
    table = pd.DataFrame(values).rename_axis("doc").reset_index().melt("doc", var_name="topic")
    assert np.array_equal(read(table).raw, values)
    unnamed = table.set_axis(["Var1", "Var2", "Freq"], axis=1).set_axis(table.index + 1)
    assert np.array_equal(read(unnamed).raw, values)


def test_three_columns_of_counts_are_not_long(opened, rng):
    table = pd.DataFrame(rng.poisson(2, (50, 3)), columns=["red", "green", "blue"])
    assert np.array_equal(opened(table).raw, table)


def test_columns_that_sum_to_one_are_items(opened, shares):
    turned = shares.set_axis([f"s{n}" for n in range(40)]).T
    turned.loc["P-value"] = 0.3
    data = opened(turned.to_csv())
    assert (data.labels, data.ids[1], list(data.metadata)) == (tuple(shares), "s1", ["P-value"])
    assert np.array_equal(data.raw, shares)
    assert opened(turned.to_csv(), transpose=False).raw.shape == (5, 40)
    assert np.array_equal(opened(shares.T.to_csv(header=False, index=False)).raw, shares)


def test_qiime_counts_with_taxonomy(opened):
    data = opened(
        "# Constructed from biom file\n#OTU ID\tS1\tS2\ttaxonomy\n"
        "101\t5.0\t0.0\tk__B; p__F\n207\t1.0\t9.0\tk__B; p__P\n309\t2.0\t4.0\tk__A; p__C\n"
    )
    assert (list(data.ids), data.labels) == (["S1", "S2"], ("101", "207", "309"))
    assert data.raw.tolist() == [[5, 1, 2], [0, 9, 4]]


def test_transpose_on_request(opened):
    data = opened(MIXTURES, transpose=True)
    assert (data.labels, list(data.ids)) == (("x", "y", "z"), ["a", "b", "c"])
    assert data.raw[0].tolist() == [0.2, 0.1, 0.6]


@pytest.mark.parametrize("form", ["{}|{}", "{}; {}", '"{}, {}"', "\"['{}', '{}']\""])
def test_lists_of_labels(opened, form):
    data = opened(
        "movieId,title,year,rating,votes,genres\n"
        f"1,Up,2009,8.3,900,{form.format('Comedy', 'Action')}\n"
        f"5,It,2017,7.3,500,{form.format('Drama', 'Action')}\n"
        "9,Us,2019,6.8,300,Drama\n12,Pi,1998,7.3,180,\n"
    )
    assert (data.labels, data.ids[1]) == (("Action", "Comedy", "Drama"), "5")
    assert data.raw.tolist() == [[1, 1, 0], [1, 0, 1], [0, 0, 1], [0, 0, 0]]


@pytest.mark.parametrize(
    "text",
    [
        "#doc name topic proportion ...\n0\tx\t2\t0.75\t0\t0.25\t\n1\ty\t1\t1.0\t\n",
        "0 x 2 0.75 0 0.25\n1 y 1 1.0\n",
        "[(0, 0.25), (2, 0.75)]\n[(1, 1.0)]\n",
        'doc,topics\nx,"[(0, np.float32(0.25)), (2, np.float32(0.75))]"\ny,"[(1, 1.0)]"\n',
        ',0,1\n0,"(0, 0.25)","(2, 0.75)"\n1,"(1, 1.0)",\n',
    ],
)
def test_pairs_of_topic_and_weight(opened, text):
    data = opened(text)
    assert (data.labels, data.raw.tolist()) == (("0", "1", "2"), [[0.25, 0, 0.75], [0, 1, 0]])


@pytest.mark.parametrize("label", ["", "ind{}"])
@pytest.mark.parametrize("population", ["", " 7"])
@pytest.mark.parametrize("intervals", ["", "  (0.000,0.400) (0.100,0.500) (0.300,0.900)"])
def test_structure(opened, label, population, intervals):
    rows = "".join(
        f"  {n} {label.format(n)}   (0) {population} :  0.{n}00 0.300 0.{7 - n}00 {intervals}\n"
        for n in (1, 2)
    )
    data = opened(
        "STRUCTURE by Pritchard, Stephens and Donnelly (2000)\n  1:  0.3 0.3 0.4  20\n\n"
        f"Inferred ancestry of individuals:\n   Label (%Miss) Pop:  Inferred clusters\n{rows}\n\n"
        "Estimated Allele Frequencies in each cluster\n 177   (0.522) 0.489 0.595 0.527\n"
    )
    assert data.raw.tolist() == [[0.1, 0.3, 0.6], [0.2, 0.3, 0.5]]
    assert data.ids[1] == ("ind2" if label else "2")
    assert ("population" in data.metadata) == bool(population)


@pytest.mark.parametrize(
    "text",
    [
        "Document_No,Dominant_Topic,Perc,Keywords\n"
        + "".join(f'{n},{n % 3},0.{n + 3},"a{n % 3}, b, c"\n' for n in range(6)),
        "Document,Topic,Name,Top_n_words,Probability,Representative_document\n"
        + "".join(f"text {n},{n % 3},{n % 3}_a_b,a - b,0.{n + 3},False\n" for n in range(6)),
        "Dear reader,\nthis is a letter and no table.\n",
    ],
    ids=["gensim", "BERTopic", "prose"],
)
def test_a_file_with_no_matrix_is_told_so(opened, text):
    with pytest.raises(InputError, match=r"no item-by-label matrix|no items"):
        opened(text)


@pytest.mark.parametrize(
    "side",
    [
        "id,pop\nz,C\nx,A\nq,D\ny,B\n",
        "pop\tsample\nC\tz\nA\tx\nB\ty\nB\ty\n",
        "z C\nx A\ny B\n",
        "A\nB\nC\n",
        "pop\nA\nB\nC\n",
    ],
)
def test_metadata_joins_by_id_or_by_order(opened, saved, side):
    data = opened(MIXTURES, metadata=saved(side, "side"))
    assert data.metadata.to_numpy().tolist() == [["A"], ["B"], ["C"]]


def test_metadata_that_does_not_fit(opened, saved):
    with pytest.raises(InputError, match="2 rows and the data 3 items"):
        opened(MIXTURES, metadata=saved("pop\nA\nB\n", "side"))
    with pytest.raises(InputError, match="different rows for 'x'"):
        opened(MIXTURES, metadata=saved("id,pop\nx,A\nx,B\ny,C\n", "side"))
    side = pd.DataFrame({"age": [30, 40]}, index=["z", "x"])
    data = read(saved(MIXTURES), ReadOptions(metadata=side))
    assert data.metadata["age"].fillna(0).tolist() == [40, 0, 30]
    assert "No metadata for 1 item: 'y'" in data.warnings[0]
