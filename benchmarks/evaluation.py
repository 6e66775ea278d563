"""What `evaluate` costs beside scikit-learn, and how often slices and matches come by chance.

python -m benchmarks.evaluation [--trials 200]
"""

import argparse
import warnings

import numpy as np
from sklearn import metrics

import untangle_dash as ud
from benchmarks.links import ordinary_metadata
from benchmarks.measure import row, side_by_side, topic_mixtures
from benchmarks.nulls import NULLS, null_table
from untangle_dash.analysis import memo


def slices_found(seed: int, items: int, rise: float) -> set[str]:
    """Return the columns with a worse slice, if mistakes are `rise` times as likely from 1990."""
    random = np.random.default_rng(seed)
    metadata, y = ordinary_metadata(random, items), random.integers(5, size=items)
    wrong = random.random(items) < 0.15 * np.where(metadata.year >= 1990, rise, 1)
    values = 0.5 * np.eye(5)[(y + wrong) % 5] + 0.1
    found = ud.evaluate(ud.load(values, truth=y, metadata=metadata)).to_dict()
    return {each["column"] for each in found["slices"]}


def pairs_by_chance(name: str, items: int, seed: int) -> int:
    a, b = (null_table(name, items, 20, 2 * seed + side) for side in (0, 1))
    return len(ud.compare(a, b).to_dict()["labels"])


def speed(items: int, labels: int) -> None:
    values, random = topic_mixtures(items, labels, dense=True), np.random.default_rng(0)
    y = (values.cumsum(axis=1) < random.random((items, 1))).sum(axis=1).clip(max=labels - 1)

    def ours() -> dict[str, float]:
        memo._slots.clear()
        return ud.evaluate(values, truth=y).to_dict()

    def theirs() -> dict[str, float]:
        top = values.argmax(axis=1)
        metrics.confusion_matrix(y, top)
        metrics.precision_recall_fscore_support(y, top, zero_division=0)
        for label in range(labels):
            metrics.average_precision_score(y == label, values[:, label])
        return {
            "accuracy": metrics.accuracy_score(y, top),
            "balanced_accuracy": metrics.balanced_accuracy_score(y, top),
            "log_loss": metrics.log_loss(y, values),
            "brier": metrics.brier_score_loss(y, values),
        }

    with warnings.catch_warnings(action="ignore"):
        found, expected = ours(), theirs()
        own, other = side_by_side(ours, theirs, repeats=1, warm_up=False)
    title = f"evaluate from an array, {items:,} x {labels}, against scikit-learn"
    row(title, own / other, at_most=1, detail=f"{own:.1f} s against {other:.1f} s")
    gap = max(abs(found[name] / value - 1) for name, value in expected.items())
    row("The greatest relative difference in a score, in millionths", gap * 1e6)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--trials", type=int, default=200)
    seeds = range(1000, 1000 + parser.parse_args().trials)
    speed(1_000_000, 100)
    for items in (200, 1000, 5000):
        alarms = np.mean([bool(slices_found(seed, items, 1)) for seed in seeds])
        row(f"Tables with a worse slice by chance, {items:,} items", alarms, at_most=0.1)
        found = np.mean(["year" in slices_found(seed, items, 2) for seed in seeds])
        row(f"Doubled mistakes that are found, {items:,} items", found)
    for items in (30, 200, 5000):
        made = [pairs_by_chance(name, items, seed) for name in NULLS for seed in seeds[::10]]
        title = f"Unrelated models with a matched pair, {items:,} x 20"
        row(title, np.mean(np.array(made) > 0), at_most=0.1, detail=f"of {len(made)}")


if __name__ == "__main__":
    main()
