"""Tables as other tools and people lay them out. Each case gives the text and the true matrix."""

import io
import json

import numpy as np
import pandas as pd
import pytest

from untangle_dash.core.errors import InputError
from untangle_dash.readers import ReadOptions, read

ITEMS = 40
RNG = np.random.default_rng(0)
NAMES = ["ash", "elm", "fir", "oak", "yew"]
IDS = pd.Index([f"s{n}" for n in range(ITEMS)], name="sample")
SHARES = RNG.dirichlet(np.full(5, 0.5), ITEMS)
SPARSE = np.where(SHARES > 0.05, SHARES, 0)
SCORES = RNG.beta(0.5, 2, (ITEMS, 5))
COUNTS = RNG.poisson(RNG.dirichlet(np.full(5, 3), ITEMS) * RNG.integers(2000, 9000, (ITEMS, 1)))
TAGS = (SHARES > 0.25).astype(int)
TOP, TOTAL, YEAR = SHARES.argmax(axis=1), COUNTS.sum(axis=1), RNG.integers(1990, 2020, ITEMS)
NOISE = RNG.random(ITEMS)


def table(values, columns=NAMES):
    return pd.DataFrame(values, IDS, columns)


def lines(line, values):
    return "".join(f"{line(n, row)}\n" for n, row in enumerate(values.tolist()))


def falling(row):
    return sorted(((k, weight) for k, weight in enumerate(row) if weight), key=lambda p: -p[1])


def pairs(row, form, separator):
    return separator.join(form.format(k=k, name=NAMES[k], w=w) for k, w in falling(row))


def in_cells(cell, values, column="output"):
    return table([cell(row) for row in values.tolist()], [column]).to_csv()


def tagged(row):
    return [name for name, tag in zip(NAMES, row, strict=True) if tag]


def named(row):
    return dict(zip(NAMES, row, strict=True))


def long(values, value="gamma"):
    return table(values).rename_axis(columns="topic").stack().rename(value).reset_index()


def parquet(cells):
    pd.DataFrame({"id": IDS, "output": cells}).to_parquet(buffer := io.BytesIO())
    return buffer.getvalue()


LINEAGES = [
    "k__B|p__F|s__a",
    "k__B|p__F|s__b",
    "k__B|p__P|s__c",
    "k__B|p__P|s__d",
    "k__B|p__P|s__e",
]
RANKS = {"k__B": 1, "k__B|p__F": SHARES[:, :2].sum(axis=1), "k__B|p__P": SHARES[:, 2:].sum(axis=1)}
PERCENT = 100 * COUNTS / TOTAL[:, None]
BOTH = table(COUNTS).join(table(PERCENT).add_suffix(" %"))

CASES = {
    "classes from -1": (table(SHARES[:, :3], [-1, 0, 1]).to_csv(index=False), SHARES[:, :3]),
    "classes in halves": (table(SHARES, np.arange(1, 6) / 2).to_csv(index=False), SHARES),
    "topics as first met": (table(SPARSE, [3, 0, 4, 2, 1]).to_csv(index=False), SPARSE),
    "a printed DataFrame": (table(SHARES.round(4)).to_string(), SHARES.round(4)),
    "a label called confidence": (
        table(SCORES, ["anger", "awe", "confidence", "fear", "joy"]).to_csv(),
        SCORES,
    ),
    "labels that all begin with n": (table(COUNTS).add_prefix("n_").to_csv(), COUNTS),
    "counts as high as years": (table(COUNTS % 200 + 1850).to_csv(), COUNTS % 200 + 1850),
    "weights and pages": (table(30 * SCORES).assign(pages=TOP + 9).to_csv(), 30 * SCORES),
    "spots with coordinates": (
        table(COUNTS).assign(x=5000 * NOISE, y=5000 * NOISE[::-1]).to_csv(),
        COUNTS,
    ),
    "an election": (
        table(COUNTS).assign(roll=2 * TOTAL + TOP, spoilt=TOP + 3, valid=TOTAL).to_csv(),
        COUNTS,
    ),
    "counts and percentages in turns": (BOTH[sorted(BOTH)].to_csv(), PERCENT),
    "money": (table(COUNTS).map("${:,.2f}".format).to_csv(), COUNTS),
    "yes and no": (table(np.where(TAGS, "Yes", "No")).assign(age=YEAR - 1960).to_csv(), TAGS),
    "a total on top": (
        pd.concat([table(COUNTS).sum().to_frame("Total").T, table(COUNTS)]).to_csv(),
        COUNTS,
    ),
    "a total and its shares below": (
        table(COUNTS).to_csv() + f"Yhteensä,{','.join(map(str, COUNTS.sum(0)))}\nShare{',20%' * 5}",
        COUNTS,
    ),
    "MetaPhlAn": (
        table(SHARES, LINEAGES).assign(**RANKS).T.sort_index().rename_axis("clade_name").to_csv(),
        SHARES,
    ),
    "immunedeconv": (table(SCORES).T.rename_axis("cell_type").to_csv(), SCORES),
    "long, with a score for each item": (
        long(SHARES).assign(year=YEAR.repeat(5), score=NOISE.repeat(5)).to_csv(index=False),
        SHARES,
    ),
    "long, with codes and totals": (
        long(COUNTS, "cast")
        .assign(code=YEAR.repeat(5) * 7, of=TOTAL.repeat(5))
        .to_csv(index=False),
        COUNTS,
    ),
    "MALLET, with spaces in names": (
        lines(lambda n, row: f"{n} My Docs/a {n}.txt {pairs(row, '{k} {w}', ' ')}", SPARSE),
        SPARSE,
    ),
    "the Topic Modeling Tool": (
        "docId,filename,top topics...\n"
        + lines(lambda n, row: f"{n},{n}.txt,{pairs(row, '{k},{w}', ',')}", SPARSE),
        SPARSE,
    ),
    "fastText": (lines(lambda n, row: pairs(row, "__label__{k} {w}", " "), SHARES), SHARES),
    "SVMlight": (lines(lambda n, row: f"{n % 2} {pairs(row, '{k}:{w}', ' ')}", SPARSE), SPARSE),
    "gensim, by name": (lines(lambda n, row: f"s{n}\t{falling(row)}", SPARSE), SPARSE),
    "gensim, as JSON": (json.dumps(list(map(falling, SPARSE.tolist()))), SPARSE),
    "arrays in cells": (in_cells(lambda row: str(np.array(row)), SHARES), SHARES),
    "dicts in cells": (in_cells(lambda row: str(named(row)), SHARES), SHARES),
    "records in cells": (
        in_cells(lambda row: str([{"label": k, "score": w} for k, w in falling(row)]), SPARSE),
        SPARSE,
    ),
    "colons in cells": (in_cells(lambda row: pairs(row, "{k}:{w}", "; "), SPARSE), SPARSE),
    "Parquet lists": (parquet(list(SHARES)), SHARES),
    "Parquet structs": (parquet(list(map(named, SHARES))), SHARES),
    "tags in angles": (in_cells(lambda row: f"<{'><'.join(tagged(row))}>", TAGS), TAGS),
    "tags by number": (
        in_cells(lambda row: " ".join(map(str, np.flatnonzero(row))), TAGS, "Target"),
        TAGS,
    ),
    "JSON lists of label numbers": (
        lines(lambda n, row: json.dumps({"labels": np.flatnonzero(row).tolist()}), TAGS),
        TAGS,
    ),
    "JSON logits beside probabilities": (
        lines(lambda n, row: json.dumps({"logits": np.log(row).tolist(), "probs": row}), SHARES),
        SHARES,
    ),
    "JSON nested twice": (
        lines(lambda n, row: json.dumps({"result": {"scores": named(row)}}), SHARES),
        SHARES,
    ),
}


@pytest.mark.parametrize("case", CASES)
def test_the_matrix_is_found(opened, case):
    content, values = CASES[case]
    np.testing.assert_allclose(opened(content).raw, values, atol=1e-7)


@pytest.mark.parametrize(
    "columns",
    [
        {"year": YEAR, "topic": TOP, "prob": NOISE, "words": TOTAL},
        {"y_true": TOP[::-1], "y_pred": TOP, "confidence": NOISE},
        {"kind": np.array(NAMES)[TOP], "place": [f"Town {n % 9}, Land {n % 2}" for n in YEAR]},
    ],
    ids=["top topic", "top class", "addresses"],
)
def test_one_label_for_each_item_is_no_matrix(opened, columns):
    with pytest.raises(InputError, match="no item-by-label matrix"):
        opened(pd.DataFrame(columns, IDS).to_csv())


@pytest.mark.parametrize("rows", [500, 80_000])
def test_a_few_repeated_documents_make_no_long_table(rng, rows):
    documents = [f"text {n}" for n in range(rows - 2)] + ["text 0", "text 1"]
    top = {"Document": documents, "Topic": np.arange(rows) % 7, "Probability": rng.random(rows)}
    with pytest.raises(InputError, match="no item-by-label matrix"):
        read(pd.DataFrame(top))


def test_lists_under_any_name_win_over_a_long_reading(opened):
    listed = [", ".join(tagged(row)) for row in TAGS]
    data = opened(pd.DataFrame({"type": TOP % 2, "year": YEAR, "listed_in": listed}, IDS).to_csv())
    assert np.array_equal(data.raw, TAGS)


def test_json_names_beside_a_matrix(opened):
    data = opened(json.dumps({"classes": NAMES, "ids": list(IDS), "proba": SHARES.tolist()}))
    assert (list(data.labels), list(data.ids)) == (NAMES, list(IDS))


def test_two_levels_of_headings_from_pandas(opened):
    columns = pd.MultiIndex.from_arrays([["leaf", "leaf", "cone", "cone", "cone"], NAMES])
    data = opened(table(SCORES, columns).to_csv())
    assert list(data.ids) == list(IDS)
    assert data.groups["leaf"] == ("leaf:ash", "leaf:elm")


def test_doubtful_readings_name_their_option(opened):
    assert "--transpose" in opened(table(SCORES).T.to_csv()).warnings[0]
    few = table(SCORES).head(4).T.rename_axis("cell_type")
    assert "--transpose" in opened(few.to_csv()).warnings[0]
    subtotal = table(COUNTS).rename({"s7": "North total"})
    assert "'North total'" in opened(subtotal.to_csv()).warnings[0]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (CASES["dicts in cells"][0] + 's9,"{}"\n' * 200 + "s9,oops\n", "Row 241 .* 'oops'"),
        ("id,p\n" + 'x,"[0.2, 0.3, 0.5]"\n' * 200 + 'y,"[0.5, 0.5]"\n', "should list 3 numbers"),
        ("a,0.6,b,0.4\nb,0.7,c,0.3\nc,0.5,a,0.5\nb,0.9,a,?\n", "row 4 the weight of 'a'"),
    ],
    ids=["pairs", "vector", "ranked"],
)
def test_a_broken_list_is_named(opened, text, message):
    with pytest.raises(InputError, match=message):
        opened(text)


def test_arrays_in_a_frame():
    assert np.array_equal(read(pd.DataFrame({"p": list(SHARES), "year": YEAR})).raw, SHARES)


def test_labels_choose_among_columns_of_arrays():
    frame = pd.DataFrame({"before": list(SCORES), "after": list(SHARES)})
    assert np.array_equal(read(frame, ReadOptions(labels="before")).raw, SCORES)
