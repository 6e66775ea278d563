"""How often metadata is linked with a label by chance, and what cards and charts cost.

python -m benchmarks.links [--trials 20] [--seed 1000]
"""

import argparse
import tempfile
import time
from pathlib import Path

import numpy as np
import pandas as pd

import untangle_dash as ud
from benchmarks.measure import row, topic_mixtures
from benchmarks.nulls import NULLS, null_table
from tests.web.client import Client
from untangle_dash.analysis import memo
from untangle_dash.analysis.facets.links import label_links
from untangle_dash.analysis.facets.survey import Survey
from untangle_dash.core.arrays import Floats
from untangle_dash.storage.workspace import Workspace

_WORKS = {
    "A label's card": ("card-head", "card-links", "card-items", "card-partners"),
    "The small charts": ("metadata-columns",),
    "The summary of a selection": ("summary",),
    "The mixtures by a column": ("metadata",),
}


def ordinary_metadata(random: np.random.Generator, items: int) -> pd.DataFrame:
    """Return columns that have nothing to do with each other, with gaps and rare values."""
    days = np.datetime64("2019-01-01") + random.integers(0, 900, items)
    table = pd.DataFrame(
        {
            "year": random.integers(1900, 2020, items),
            "party": random.choice(list("abcde"), items, p=[0.5, 0.35, 0.1, 0.04, 0.01]),
            "site": np.char.add("site ", (random.zipf(1.2, items) % 300).astype(str)),
            "fee": random.lognormal(0, 2, items),
            "day": days.astype(str),
        }
    )
    gaps = {name: table[name].mask(random.random(items) < 0.1) for name in ("site", "fee", "day")}
    return table.assign(**gaps)


def linked(values: Floats, metadata: pd.DataFrame) -> set[tuple[int, str]]:
    data = ud.Dataset.build(values, [*map(str, range(values.shape[1]))], metadata=metadata)
    links = label_links(Survey(data, data.active), np.arange(len(data.labels)))
    return {(link.subject, link.facet.name) for link in links if link.established}


def false_alarms(seeds: range) -> None:
    for items, labels in ((200, 20), (5000, 20), (200, 60), (5000, 60)):
        alarms = [
            bool(linked(null_table(name, items, labels, seed), ordinary_metadata(random, items)))
            for at, name in enumerate(NULLS)
            for seed in seeds
            if (random := np.random.default_rng([seed, at]))
        ]
        title = f"Tables with a link to unrelated metadata, {items:,} x {labels}"
        row(title, np.mean(alarms), at_most=0.1, detail=f"of {len(alarms)}")
    for name in ("speeches", "bikes"):
        data, random = ud.load(f"demo:{name}"), np.random.default_rng(seeds.start)
        shuffles = (data.facts.sample(frac=1, random_state=random) for _ in range(5 * len(seeds)))
        alarms = [bool(linked(data.values, shuffled)) for shuffled in shuffles]
        real = len({label for label, _ in linked(data.values, data.facts)})
        detail = f"of {len(alarms)}; unshuffled, {real} of {len(data.labels)} labels are linked"
        row(f"Shuffles of {name} with a link", np.mean(alarms), at_most=0.1, detail=detail)


def planted(seeds: range) -> None:
    """One of 20 labels has three times its usual weight in a quarter of the years."""
    for items in (200, 1000, 5000):
        found = []
        for seed in seeds:
            random = np.random.default_rng(seed)
            metadata, shapes = ordinary_metadata(random, items), np.full((items, 20), 0.3)
            shapes[metadata.year >= 1990, 0] *= 3
            found.append((0, "year") in linked(random.gamma(shapes), metadata))
        row(f"Planted rises that are found, {items:,} items", np.mean(found))


def times(items: int) -> dict[str, float]:
    """Return the time of each work with the map laid out, and nothing else remembered."""
    metadata = ordinary_metadata(np.random.default_rng(0), items)
    data = ud.Dataset.build(topic_mixtures(items, 100), [*map(str, range(100))], metadata=metadata)
    with tempfile.TemporaryDirectory() as store:
        tab = Client(Workspace(Path(store), [data])).finish().send("map.card", labels=["7"])
        tab.send("select.brush", label="7", low=0.1).send("metadata.by", column="site")
        found = dict.fromkeys(_WORKS, np.inf)
        for work in [*_WORKS] * 4:
            memo._slots.clear()
            start = time.perf_counter()
            for name in _WORKS[work]:
                tab.panel(name)
            found[work] = min(found[work], time.perf_counter() - start)
    return found


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--trials", type=int, default=20)
    parser.add_argument("--seed", type=int, default=1000)
    options = parser.parse_args()
    small, large = times(100_000), times(1_000_000)
    for work in _WORKS:
        detail = f"{large[work]:.2f} s against {small[work]:.2f} s"
        row(
            f"{work}, 1,000,000 against 100,000",
            large[work] / small[work],
            at_most=3,
            detail=detail,
        )
    seeds = range(options.seed, options.seed + options.trials)
    false_alarms(seeds)
    planted(seeds)


if __name__ == "__main__":
    main()
