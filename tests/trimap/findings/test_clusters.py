import numpy as np
import pytest
from scipy.cluster.hierarchy import fcluster, linkage
from scipy.spatial.distance import squareform
from sklearn.metrics import adjusted_rand_score, silhouette_score

import untangle_dash as ud
from untangle_dash.analysis.engine import Engine
from untangle_dash.core.correlation import correlation
from untangle_dash.trimap.findings import clusters
from untangle_dash.trimap.findings.clusters import (
    NO_CLUSTER,
    Clusters,
    clustered_order,
)


def find_clusters(corr, items):
    """With every pair established, so that the correlations alone decide."""
    return clusters.find_clusters(corr, ~np.eye(len(corr), dtype=bool), items)


def themed(themes, items, seed, noise=1.0):
    """Return the correlations of labels that each follow their theme."""
    random = np.random.default_rng(seed)
    signal = random.normal(size=(items, max(themes) + 1))[:, themes]
    return np.corrcoef((signal + noise * random.normal(size=signal.shape)).T)


def test_the_order_keeps_each_theme_in_one_run():
    themes = np.random.default_rng(0).integers(0, 12, 200)
    order = clustered_order(themed(themes, 400, 0))
    assert sorted(order) == list(range(200))
    assert np.count_nonzero(np.diff(themes[order])) == 11


def test_the_order_follows_a_gradient():
    places = np.random.default_rng(0).random(40)
    order = clustered_order(np.exp(-abs(places[:, None] - places)))
    assert abs(np.sign(np.diff(places[order])).sum()) == 39


@pytest.mark.parametrize("labels", [0, 1, 2, 5])
def test_few_and_unrelated_labels_have_an_order_and_no_clusters(labels):
    assert sorted(clustered_order(np.eye(labels))) == list(range(labels))
    if labels:
        assert Clusters.of(find_clusters(np.eye(labels), 100), np.eye(labels)).members == ()


@pytest.mark.parametrize("seed", range(5))
def test_planted_clusters_are_found_and_loners_left_out(seed):
    themes = np.random.default_rng(seed).permutation([0] * 9 + [1] * 5 + [2] * 2 + [3, 4, 5])
    numbers = find_clusters(themed(themes, 500, seed), 500)
    assert numbers.tolist() == np.where(themes < 3, themes, NO_CLUSTER).tolist()


@pytest.mark.parametrize("seed", range(5))
def test_the_cut_has_the_best_silhouette_by_scikit_learn(seed):
    random = np.random.default_rng(seed)
    themes = np.arange(24) % 8
    corr = 0.6 * themed(themes, 300, seed, random.uniform(0.5, 2, 24))
    corr += 0.4 * themed(themes // 2, 300, seed + 10, random.uniform(0.3, 1, 24))
    distance = squareform(squareform(1 - corr, checks=False))
    tree = linkage(squareform(distance), "average")
    cuts = [fcluster(tree, count, "maxclust") for count in range(4, 24)]
    best = max(cuts, key=lambda cut: silhouette_score(distance, cut, metric="precomputed"))
    numbers = find_clusters(corr, 10**6)
    alone = np.where(numbers == NO_CLUSTER, -1 - np.arange(24), numbers)
    assert adjusted_rand_score(best, alone) == 1


def test_unrelated_labels_seldom_make_a_cluster():
    random = np.random.default_rng(0)
    found = [
        find_clusters(correlation(shares, np.arange(items), "spearman"), items).max() >= 0
        for items in (30, 300)
        for shares in random.dirichlet(np.ones(20), (50, items))
    ]
    assert np.mean(found) <= 0.05


def test_labels_that_all_correlate_alike_make_no_cluster():
    assert find_clusters(themed([0] * 15, 500, 0), 500).max() == NO_CLUSTER


def test_correlations_within_and_between_are_means_over_pairs():
    corr = themed([0, 0, 0, 1, 1, 2], 50, 0)
    found = Clusters.of(np.array([0, 0, 0, 1, 1, NO_CLUSTER]), corr).corr
    within, between = (corr[0, 1] + corr[0, 2] + corr[1, 2]) / 3, corr[:3, 3:5].mean()
    np.testing.assert_allclose(found, [[within, between], [between, corr[3, 4]]])


@pytest.mark.parametrize("measure", ["spearman", "pearson", "kendall"])
def test_dblp_has_vision_language_and_theory_apart(real_data, measure):
    data = ud.load(real_data / "benchmarks" / "dblp_authors.csv")
    numbers = clusters.find_clusters(
        correlation(data.values, data.active, measure), Engine(data).established(), len(data.active)
    )
    fields = (["CVPR", "ICCV", "ECCV"], ["ACL", "EMNLP"], ["STOC", "FOCS"])
    found = [{numbers[data.column(label)] for label in field} for field in fields]
    assert [len(field) for field in found] == [1, 1, 1]
    assert len(set.union(*found) - {NO_CLUSTER}) == 3


def test_a_cluster_reaches_only_as_far_as_established_pairs_hold_it_together():
    corr, established = themed([0] * 5 + [1] * 4 + [2] * 3, 500, 0), np.zeros((12, 12), bool)
    assert clusters.find_clusters(corr, established, 500).max() == NO_CLUSTER
    established[[0, 1, 3, 4], [1, 2, 4, 5]] = True
    numbers = clusters.find_clusters(corr, established | established.T, 500)
    assert numbers.tolist() == [0, 0, 0, 1, 1] + [NO_CLUSTER] * 7
