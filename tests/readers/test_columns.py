"""Which columns are labels, ids and metadata."""

import numpy as np
import pandas as pd
import pytest

from untangle_dash.core.errors import InputError
from untangle_dash.readers import NO_ID, read

EXTRAS = {
    "id": lambda table, rng: rng.permutation(40) + 1000,
    "year": lambda table, rng: rng.integers(1990, 2020, 40),
    "P-value": lambda table, rng: rng.random(40) / 1000,
    "RMSE": lambda table, rng: np.zeros(40),
    "best": lambda table, rng: table.max(axis=1),
    "all": lambda table, rng: table.sum(axis=1),
    "winner": lambda table, rng: table.to_numpy().argmax(axis=1),
    "reads": lambda table, rng: rng.integers(100, 9000, 40),
    "spam": lambda table, rng: rng.integers(0, 2, 40),
    "x": lambda table, rng: rng.normal(0, 10, 40),
}


@pytest.mark.parametrize("extra", EXTRAS)
@pytest.mark.parametrize("position", [0, 4])
@pytest.mark.parametrize("kind", ["shares", "scores"])
def test_a_numeric_column_beside_the_labels_is_not_one(opened, rng, request, kind, position, extra):
    table = request.getfixturevalue(kind)
    labels, values = tuple(table), table.to_numpy()
    table.insert(position, extra, EXTRAS[extra](table, rng))
    data = opened(table)
    assert data.labels == labels
    assert np.array_equal(data.raw, values)


def test_a_row_sum_overrules_names(opened, shares):
    assert opened(shares.set_axis(["id", "no", "total", "year"], axis=1)).total == pytest.approx(40)


def test_rare_and_empty_labels_stay_at_the_edges(opened, shares):
    shares.insert(0, "yew", 0.0)
    shares["box"], shares["bay"] = 1e-12, 0.0
    shares.loc[7] = [0, 0, 0, 0, 0, 0, 1]
    assert opened(shares).labels == tuple(shares)


def test_a_blank_column_is_a_label_only_among_its_like(opened, shares, rng):
    counts = pd.DataFrame(rng.poisson(1, (40, 4)), columns=list(shares))
    for table in (shares, counts):
        data = opened(table.assign(author=None))
        assert (data.labels, list(data.metadata)) == (tuple(shares), ["author"])
    assert opened(counts.where(counts > 0).assign(yew=None)).labels[-1] == "yew"
    assert opened(counts.assign(yew=None).add_prefix("p_")).labels[-1] == "p_yew"


def test_rounded_percentages_leave_out_another_percentage(opened, shares, rng):
    data = opened((100 * shares).round().assign(urban=rng.uniform(30, 80, 40)))
    assert data.labels == tuple(shares)
    assert "outside the sum: 'urban'" in " ".join(data.assumptions)
    assert data.warnings == ()


def test_any_constant_sum_counts(opened, rng):
    table = pd.DataFrame(rng.multinomial(50, [0.25] * 4, 30), columns=list("abcd"))
    assert opened(table.assign(depth=rng.integers(0, 30, 30))).labels == tuple("abcd")


def test_counts_lose_their_index_and_total(opened, rng):
    table = pd.DataFrame(rng.poisson(3, (30, 5)), columns=["cat", "dog", "time", "eel", "fox"])
    data = opened(table.assign(cnt=table.sum(axis=1)).to_csv())
    assert (data.labels, data.ids[0], list(data.metadata)) == (tuple(table), "0", ["cnt"])


def test_a_shared_prefix_picks_the_labels_and_is_not_drawn(opened, scores, rng):
    data = opened(scores.add_prefix("prob_").assign(brightness=rng.random(40)))
    assert data.labels == tuple("prob_" + name for name in scores)
    assert data.display == tuple(scores)


def test_a_one_hot_truth_is_metadata(opened, shares):
    truth = pd.get_dummies(shares.idxmax(axis=1), prefix="is", dtype=int)
    assert opened(pd.concat([truth, shares], axis=1)).labels == tuple(shares)


def test_cibersortx(opened, shares, rng):
    table = shares.assign(**{"P-value": 9999, "Correlation": rng.random(40), "RMSE": 1.0})
    table.insert(0, "Mixture", [f"GSM{n}" for n in range(40)])
    assert opened(table).labels == tuple(shares)
    scale = rng.uniform(0.2, 3, 40)
    table[list(shares)] = shares.mul(scale, axis=0)
    assert opened(table.assign(**{"Absolute score (sig.score)": scale})).labels == tuple(shares)


def test_gensim_with_small_shares_left_blank(opened, rng):
    table = pd.DataFrame(rng.dirichlet(np.full(30, 0.3), 50))
    table = table.where(table > 0.02).assign(dominant_topic=table.idxmax(axis=1))
    assert opened(table.to_csv()).labels == tuple(map(str, range(30)))


def test_groups_from_runs_and_from_names(opened, shares, rng):
    hat = rng.random(40)
    table = shares.assign(hat_on=hat, hat_off=1 - hat)
    assert opened(table).groups == {"group 1": tuple(shares), "hat": ("hat_on", "hat_off")}
    assert opened(table, groups={}).groups == {}
    assert opened(table, groups={"g": ["ash", "elm"]}).groups == {"g": ("ash", "elm")}
    named = opened("a:x,a:y,b:x,b:y\n1,3,2,2\n5,5,1,9\n")
    assert named.values.tolist() == [[0.25, 0.75, 0.5, 0.5], [0.5, 0.5, 0.1, 0.9]]
    with pytest.raises(InputError, match="'yew'"):
        opened(table, groups={"g": ["ash", "yew"]})


def test_a_colon_in_each_name_makes_no_groups(opened, shares):
    assert opened(shares.set_axis([f"Topic {n}: x" for n in range(4)], axis=1)).groups == {}


@pytest.mark.parametrize("ids", [["007", "010", "123"], ["5", "5", ""], ["NA", "null", "1e3"]])
def test_ids_stay_as_typed_wherever_they_stand(opened, ids):
    rows = "".join(f"0.2,0.3,0.5,{key},0{n}\n" for n, key in enumerate(ids))
    data = opened("a,b,c,id,zip\n" + rows)
    assert (list(data.ids), list(data.metadata["zip"])) == (ids, ["00", "01", "02"])


def test_the_user_has_the_last_word(opened):
    text = 'name,a,"b, c",d,e,age\nx,1,2,3,4,30\ny,5,6,9,8,NA\n'
    assert opened(text, labels="a..d").labels == ("a", "b, c", "d")
    assert opened(text, labels="e, b, c,a").raw.tolist() == [[4, 2, 1], [8, 6, 5]]
    assert list(opened(text, id="a").ids) == ["1", "5"]
    data = opened(text, id=NO_ID)
    assert (list(data.ids), list(data.metadata)) == (["1", "2"], ["name", "age"])
    assert data.metadata["age"].fillna(-1).tolist() == [30, -1]


def test_labels_name_the_columns_of_a_file_with_no_header(opened):
    assert opened("0.2 0.3 0.5\n0.1 0.1 0.8\n", labels="x,y,z").labels == ("x", "y", "z")


def test_mixed_units_are_pointed_out(opened):
    data = opened("car,mpg,kg,doors\nx,30,1500,4\ny,20,2100,2\nz,25,1800,5\n")
    assert "--scale columns" in data.warnings[0]


def test_numbered_labels_stay_together_past_a_thousand(rng):
    table = pd.DataFrame(rng.random((5, 1200))).assign(brightness=rng.random(5))
    assert read(table).labels == tuple(map(str, range(1200)))


@pytest.mark.parametrize("saved_as_text", [False, True])
def test_a_sorted_table_is_judged_by_all_its_parts(opened, rng, saved_as_text):
    table = pd.DataFrame(rng.random((60_000, 3)).round(2), columns=["ash", "elm", "fir"])
    table["late"] = table["ash"].where(table.index > 55_000) / 2
    data = opened(table) if saved_as_text else read(table)
    assert data.labels == tuple(table)
