"""How often planted patterns are named rightly, and what findings cost beside the map.

python -m benchmarks.findings [--trials 100] [--seed 0] [--speed]
"""

import argparse

import numpy as np

from benchmarks.measure import row, side_by_side, topic_mixtures
from benchmarks.planted import NOISES, has_false_pattern, is_named
from untangle_dash.analysis.engine import Engine
from untangle_dash.analysis.findings.evidence import Evidence
from untangle_dash.analysis.findings.report import Report
from untangle_dash.core.dataset import Dataset
from untangle_dash.trimap.findings.zones import OF_TRIANGLES, OF_VERTICES
from untangle_dash.trimap.search import Search

SIZES = (30, 50, 100, 1_000, 10_000)


def accuracy(trials: int, random: np.random.Generator) -> None:
    patterns = (*OF_TRIANGLES, *OF_VERTICES)
    right = np.zeros((len(patterns), len(SIZES), len(NOISES)))
    for at in np.ndindex(right.shape):
        pattern, items, noise = patterns[at[0]], SIZES[at[1]], NOISES[at[2]]
        right[at] = np.mean([is_named(pattern, noise, items, random) for _ in range(trials)])
    for pattern, shares in zip(patterns, right.mean(axis=2), strict=True):
        detail = "  ".join(f"{n}: {share:.3f}" for n, share in zip(SIZES, shares, strict=True))
        row(f"Named rightly: {pattern}", shares.mean(), at_least=0.95, detail=detail)
    for noise, share in zip(NOISES, right.mean(axis=(0, 1)), strict=True):
        row(f"Named rightly under {noise} noise", share, at_least=0.95)


def false_alarms(trials: int, random: np.random.Generator) -> None:
    for labels in (3, 7, 30):
        for items in (20, *SIZES[:-1]):
            share = np.mean([has_false_pattern(labels, items, random) for _ in range(trials)])
            row(f"Uniform maps with any pattern: {items:,} x {labels}", share, at_most=0.05)


def speed(items: int, labels: int) -> None:
    data = Dataset.build(topic_mixtures(items, labels), [f"topic {n}" for n in range(labels)])
    engines = []

    def draw() -> None:
        engine = Engine(data)
        engines.append((engine, engine.scene(engine.mesh("spearman", Search()), "spearman")))

    def find() -> None:
        assert Report(Evidence(*engines[-1])).ranked

    mapped, first, again = side_by_side(draw, find, find, repeats=1)
    for name, taken in (("first", first), ("cached", again)):
        row(
            f"Findings / map, {items:,} x {labels:,}, {name}",
            taken / mapped,
            detail=f"{taken:.2f} s",
        )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--trials", type=int, default=100)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--speed", action="store_true", help="time the findings instead")
    options = parser.parse_args()
    if options.speed:
        speed(1_000_000, 100)
        speed(20_000, 1_000)
    else:
        random = np.random.default_rng(options.seed)
        accuracy(options.trials, random)
        false_alarms(5 * options.trials, random)


if __name__ == "__main__":
    main()
