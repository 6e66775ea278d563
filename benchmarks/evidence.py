"""False alarms on tables with nothing in them, and what is found where there is something.

python -m benchmarks.evidence [--trials 20] [--seed 1000]

Besides the tables of `nulls.py` it uses those of a `cases.py` near UNTANGLE_TEST_DATA, if there is
one: `make(name, items, labels, seed, planted)` gives the values and the planted pairs.
"""

import argparse
import runpy
import warnings
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from scipy import stats

import untangle_dash as ud
from benchmarks.measure import real_file, row
from benchmarks.nulls import NULLS, null_table
from untangle_dash.analysis.engine import Engine
from untangle_dash.analysis.findings.evidence import Evidence
from untangle_dash.analysis.findings.report import Report
from untangle_dash.core.arrays import Floats, Ints
from untangle_dash.trimap.compare.change import label_changes
from untangle_dash.trimap.compare.matching import Group
from untangle_dash.trimap.search import Search

Tables = dict[str, Callable[[int, int, int], Floats]]

# Items, labels, and the most tables with an alarm that are allowed.
_SIZES = (
    (200, 20, 0.1),
    (5000, 20, 0.1),
    (200, 60, None),
    (5000, 60, None),
    (30, 20, None),
    (1000, 6, None),
)
_GROUP = 60
_FIELDS = (
    ("CVPR", "ICCV", "ECCV"),
    ("ACL", "EMNLP"),
    ("STOC", "FOCS"),
    ("ICSE", "ASE"),
    ("ICRA", "IROS"),
)


def dataset(values: Floats) -> ud.Dataset:
    return ud.Dataset.build(values, [f"L{label}" for label in range(values.shape[1])])


def has_alarm(values: Floats) -> bool:
    """Say whether a table gets a cluster, a strong pair or an established pair."""
    engine = Engine(dataset(values))
    mesh = engine.mesh("auto", Search(method="single"), engine.worth_placing())
    report = Report(Evidence(engine, engine.scene(mesh, "auto")))
    return bool(engine.established().any() or report.cluster_findings or report.apart)


def false_alarms(title: str, tables: Tables, seeds: range) -> None:
    for items, labels, most in _SIZES:
        alarms = {
            name: sum(has_alarm(make(items, labels, seed)) for seed in seeds)
            for name, make in tables.items()
        }
        share = sum(alarms.values()) / len(seeds) / len(tables)
        detail = ", ".join(f"{name} {k}/{len(seeds)}" for name, k in alarms.items() if k)
        row(
            f"Null tables with an alarm, {title}, {items:,} x {labels}",
            share,
            at_most=most,
            detail=detail,
        )


def planted_pairs(cases: dict[str, Any], seeds: range) -> None:
    for items, bounds in ((200, (0.87, 0.75)), (5000, (None, None))):
        shares: dict[str, list[float]] = {"auto": [], "spearman": [], "established": []}
        for name in cases["CASES"]:
            for seed in seeds:
                values, pairs = cases["make"](name, items, 20, seed, True)
                engine, (a, b) = Engine(dataset(values)), np.triu_indices(20, 1)
                for measure in ("auto", "spearman"):
                    top = np.argsort(-engine.correlation(measure)[a, b])[:5]
                    shares[measure].append(len(pairs & set(zip(a[top], b[top], strict=True))) / 5)
                shares["established"].append(
                    np.mean([engine.established()[pair] for pair in pairs])
                )
        detail = f"Spearman has {np.mean(shares['spearman']):.3f}"
        row(
            f"Planted pairs in auto's top five, {items:,} items",
            np.mean(shares["auto"]),
            at_least=bounds[0],
            detail=detail,
        )
        row(
            f"Planted pairs that are established, {items:,} items",
            np.mean(shares["established"]),
            at_least=bounds[1],
        )


def communities(data: ud.Dataset) -> None:
    found = ud.insights(data).to_dict()
    layout = ud.layout(data, measure="auto").mesh(data)
    edges = Engine(data).established()[*layout.labels[layout.edges].T]
    row(
        "DBLP: edges that are established",
        edges.mean(),
        at_least=0.8,
        detail=f"{edges.sum()} of {len(edges)}",
    )
    homes = {
        number
        for field in _FIELDS
        for number, cluster in enumerate(found["clusters"])
        if set(field) <= set(cluster["labels"])
    }
    detail = f"{len(found['clusters'])} clusters in all"
    row(
        "DBLP: known fields with a cluster of their own",
        len(homes) / len(_FIELDS),
        at_least=1,
        detail=detail,
    )


def differing(data: ud.Dataset, rows: Ints) -> Ints:
    """Return the labels in which these items differ from the rest beyond chance."""
    groups = Group(data, rows, ""), Group(data, np.setdiff1d(data.active, rows), "")
    labels = np.tile(np.arange(len(data.labels)), (2, 1))
    return np.flatnonzero(label_changes(*groups, labels, np.empty((2, 0), int)).is_clear)


def differing_by_welch(data: ud.Dataset, rows: Ints) -> Ints:
    rest = np.setdiff1d(data.active, rows)
    with warnings.catch_warnings(action="ignore"):
        test = stats.ttest_ind(data.values[rows], data.values[rest], equal_var=False)
    return np.flatnonzero(test.pvalue < 0.05 / len(data.labels))


def groups(name: str, data: ud.Dataset, random: np.random.Generator, draws: int) -> None:
    """A shifted group has some of its items from those that have one of the commonest labels."""
    common = np.argsort(-data.values.mean(axis=0))[:10]
    for shifted in (0, _GROUP // 2, _GROUP):
        found = []
        for draw in range(draws):
            label = common[draw % len(common)]
            chosen = random.choice(np.flatnonzero(data.values[:, label]), shifted, replace=False)
            others = random.choice(np.setdiff1d(data.active, chosen), _GROUP - shifted, False)
            answers = [
                test(data, np.union1d(chosen, others)) for test in (differing, differing_by_welch)
            ]
            found.append([label in each if shifted else len(each) > 0 for each in answers])
        ours, welch = np.mean(found, axis=0)
        work = (
            f"shifts in {shifted} of {_GROUP} items that are found"
            if shifted
            else f"random groups of {_GROUP} that differ"
        )
        row(
            f"{name}: {work}",
            ours,
            at_most=None if shifted else 0.1,
            detail=f"Welch's alone: {welch:.3f}",
        )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--trials", type=int, default=20)
    parser.add_argument("--seed", type=int, default=1000)
    options = parser.parse_args()
    seeds = range(options.seed, options.seed + options.trials)
    false_alarms("own", {name: partial(null_table, name) for name in NULLS}, seeds)
    if path := real_file("cases.py", beside=True):
        cases = runpy.run_path(str(path))
        tables: Tables = {
            name: lambda *shape, name=name: cases["make"](name, *shape)[0]
            for name in cases["CASES"]
        }
        false_alarms("cases.py", tables, seeds)
        planted_pairs(cases, seeds)
    for name, file in (("DBLP", "dblp_authors.csv"), ("IMDb", "imdb_genres.csv")):
        if path := real_file(file):
            data = ud.load(path)
            if name == "DBLP":
                communities(data)
            groups(name, data, np.random.default_rng(options.seed), 10 * options.trials)


if __name__ == "__main__":
    main()
