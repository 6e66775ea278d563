import numpy as np
import pytest
from scipy import stats

import untangle_dash as ud
from benchmarks.evidence import dataset, has_alarm
from benchmarks.nulls import NULLS, null_table
from untangle_dash.analysis.engine import Engine
from untangle_dash.trimap import established


def pairs_of(values):
    found = Engine(dataset(values)).established()
    assert (found == found.T).all() and not found.diagonal().any()
    return {tuple(pair) for pair in np.argwhere(np.triu(found)).tolist()}


@pytest.mark.parametrize(("items", "seeds"), [(200, 8), (5000, 2)])
def test_tables_with_nothing_in_them_seldom_get_any_announcement(items, seeds):
    alarms = [
        has_alarm(null_table(name, items, 20, seed)) for name in NULLS for seed in range(seeds)
    ]
    assert np.mean(alarms) <= 0.1


@pytest.mark.parametrize("name", NULLS)
def test_a_label_that_follows_another_in_most_items_is_found(name):
    values = null_table(name, 2000, 20, 0)
    a, b = np.sort(np.argsort(-(values > 0).mean(axis=0), kind="stable")[[3, 4]]).tolist()
    values[500:, b] = values[500:, a]
    assert (a, b) in pairs_of(values)


def test_one_shared_item_is_no_evidence_and_twelve_are():
    values = np.random.default_rng(0).random((400, 10))
    values[:, :2] = 0
    values[0, :2] = 1
    assert stats.spearmanr(values[:, 0], values[:, 1]).statistic == pytest.approx(1)
    assert pairs_of(values) == set()
    values[:12, :2] = 1
    assert pairs_of(values) == {(0, 1)}


@pytest.mark.parametrize("table", [(3, 5, 7, 40), (1, 1, 1, 400), (60, 100, 90, 200), (0, 3, 4, 9)])
def test_the_exact_test_is_fishers(table):
    both, a, b, items = table
    counts = [[both, a - both], [b - both, items - a - b + both]]
    assert established._upper_tail(*table) == pytest.approx(
        stats.fisher_exact(counts, "greater").pvalue
    )


def test_one_factor_is_taken_out_whatever_the_loadings():
    loadings = np.array([0.95, 0.9, 0.5, 0.6, 0.3, 0.7, 0.4])
    corr = np.outer(loadings, loadings) + np.diag(1 - loadings**2)
    assert established._beyond_one_factor(corr)[np.triu_indices(7, 1)] == pytest.approx(0, abs=1e-9)
    corr[2, 3] = corr[3, 2] = corr[2, 3] + 0.4 * np.sqrt((1 - 0.5**2) * (1 - 0.6**2))
    assert established._beyond_one_factor(corr)[2, 3] == pytest.approx(0.4)


def test_a_sample_is_stated(monkeypatch):
    monkeypatch.setattr(established, "_MOST_ITEMS", 1000)
    found = ud.insights("demo:digits")
    assert found.to_dict()["tested_items"] == 1000
    assert "established beyond chance on a sample of 1,000 items" in str(found)


def test_most_edges_of_dblp_are_established(real_data):
    data = ud.load(real_data / "benchmarks" / "dblp_authors.csv")
    engine = Engine(data)
    assert engine.scene(ud.layout(data).mesh(data), "auto").established_edges.mean() >= 0.8
