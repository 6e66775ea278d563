"""The metadata in bins, and its links with labels and selections."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

import untangle_dash as ud
from benchmarks.links import ordinary_metadata
from benchmarks.nulls import NULLS, null_table
from untangle_dash.analysis.facets import survey as surveys
from untangle_dash.analysis.facets.facet import Categories, Ranges
from untangle_dash.analysis.facets.links import label_links, selection_links
from untangle_dash.analysis.facets.mixtures import Mixtures
from untangle_dash.analysis.facets.survey import Survey
from untangle_dash.analysis.selector import clause_mask


def survey_of(metadata, values=None):
    metadata = pd.DataFrame(metadata)
    values = (
        np.random.default_rng(0).dirichlet([1] * 4, len(metadata)) if values is None else values
    )
    data = ud.Dataset.build(values, [f"l{n}" for n in range(values.shape[1])], metadata=metadata)
    return Survey(data, data.active)


_NUMBERS = st.floats(-1e12, 1e12) | st.floats(0, 1) | st.integers(1900, 2000) | st.none()
_DAYS = st.datetimes(pd.Timestamp(1700, 1, 1), pd.Timestamp(2100, 1, 1)).map(str) | st.none()
_CLOSE = st.datetimes(pd.Timestamp(2020, 1, 1), pd.Timestamp(2020, 2, 9)).map(str)


@given(
    st.one_of(
        *(
            st.lists(cells, min_size=2, max_size=40)
            for cells in (_NUMBERS, _DAYS, _CLOSE, st.sampled_from(["a", "b", "", None, "c" * 400]))
        )
    )
)
def test_a_bin_selects_exactly_the_items_that_it_counts(cells):
    survey = survey_of({"x": cells})
    for facet in survey.facets.values():
        codes = survey.codes(facet)
        assert len(facet) <= 41
        for at in range(len(facet)):
            assert (clause_mask(survey.data, facet.clause(at, at)) == (codes == at)).all()


def test_each_kind_of_column_gets_its_bins():
    random = np.random.default_rng(0)
    facets = survey_of(
        {
            "year": random.integers(1790, 2022, 600),
            "month": random.choice(["March", "January", "February"], 600),
            "site": random.choice([f"site {n}" for n in range(250)], 600),
            "sorted": np.repeat(["z", "a", "m"], 200),
            "fee": [1e9, *random.random(599)],
            "text": [f"item {n}" for n in range(600)],
            "blank": np.nan,
        }
    ).facets
    assert list(facets) == ["year", "month", "site", "sorted", "fee"]
    assert [facets["year"].words(*run) for run in ((1, 1), (0, 3), (20, 23))] == [
        *("1800 to 1809", "before 1830", "1990 or later")
    ]
    assert facets["month"].names == ["January", "February", "March"]
    assert facets["sorted"].names == ["z", "a", "m"]
    assert isinstance(facets["site"], Categories) and facets["site"].names[2] < "site 9"
    assert isinstance(facets["fee"], Ranges) and facets["fee"].edges[-1] < 2


def test_means_and_intervals_are_those_of_pandas_and_scipy():
    groups = np.random.default_rng(1).choice(["a", "b", "c", None], 300)
    survey = survey_of({"g": groups})
    found = Mixtures.by(survey, "g").table().set_index(["group", "label"])
    for label, column in zip(survey.data.labels, survey.data.values.T, strict=True):
        parts = dict(list(pd.Series(column).groupby(pd.Series(groups).fillna("missing"))))
        pooled = np.sqrt(sum(part.var() * (len(part) - 1) for part in parts.values()) / 296)
        for group, part in parts.items():
            own = stats.ttest_1samp(part, 0).confidence_interval().high - part.mean()
            margin = max(own, stats.t.ppf(0.975, 296) * pooled / np.sqrt(len(part)))
            expected = [len(part), part.mean(), part.mean() - margin, part.mean() + margin]
            assert found.loc[group, label].tolist() == pytest.approx(expected)


def test_a_planted_rise_is_told_with_its_items():
    random = np.random.default_rng(2)
    metadata = ordinary_metadata(random, 1500)
    weights = random.gamma(0.3, size=(1500, 12))
    weights[metadata.year >= 1990, 4] += random.gamma(1, size=(metadata.year >= 1990).sum())
    data = survey_of(metadata, weights).data
    told = ud.insights(data).to_dict()
    link, share, late = told["links"][0], data.values[:, 4], metadata.year >= 1990
    assert link["sentence"].startswith("'l4' is highest where year is 1990 or later")
    assert link["number"] == pytest.approx(share[late].mean())
    assert link["items"] == (late & (share > share.mean())).sum()
    assert link in told["findings"]


def test_shuffled_metadata_is_seldom_linked_with_a_label_or_a_selection():
    alarms = []
    for seed, name in enumerate(sorted(NULLS) * 4):
        random = np.random.default_rng(seed)
        survey = survey_of(ordinary_metadata(random, 400), null_table(name, 400, 20, seed))
        found = (
            label_links(survey, np.arange(20)),
            selection_links(survey, random.random(400) < 0.1),
        )
        assert all(found)
        alarms.append([any(link.established for link in links) for links in found])
    assert (np.mean(alarms, axis=0) <= 0.1).all()


def test_true_labels_are_no_finding():
    assert ud.insights("demo:digits").to_dict()["links"] == []


def test_a_small_selection_is_judged_whole_although_the_rest_is_a_sample(monkeypatch):
    monkeypatch.setattr(surveys, "MOST_ITEMS", 300)
    kinds = np.where(np.arange(20_000) % 20, "common", "rare")
    survey = survey_of({"kind": kinds})
    [link] = selection_links(survey, (kinds == "rare") & (np.arange(20_000) < 400))
    assert (link.where, link.established) == ("kind is rare", True)
    assert survey.note == "From a sample of 300 of 20,000 items."
