"""Tables in which no pair of labels is special, in the shapes that real tools give.

Labels are independent but for the row's sum and one trait of each item: its length, depth,
confidence or activity.
"""

from collections.abc import Callable

import numpy as np
from numpy.random import Generator
from scipy.special import expit, softmax

from untangle_dash.core.arrays import Floats


def _shares(weights: Floats) -> Floats:
    return weights / np.maximum(weights.sum(axis=1, keepdims=True), 1e-300)


def _topics(random: Generator, items: int, prior: Floats) -> Floats:
    lengths = random.lognormal(4, 1, items).astype(int) + 3
    return _shares(random.multinomial(lengths, random.dirichlet(prior, items)) + prior)


def smoothed_topics(random: Generator, items: int, labels: int) -> Floats:
    return _topics(random, items, np.full(labels, 0.05))


def unequal_priors(random: Generator, items: int, labels: int) -> Floats:
    return _topics(random, items, random.lognormal(-2.5, 0.8, labels))


def rounded_topics(random: Generator, items: int, labels: int) -> Floats:
    return smoothed_topics(random, items, labels).round(3)


def blurred_floor(random: Generator, items: int, labels: int) -> Floats:
    return _shares(
        smoothed_topics(random, items, labels) * random.lognormal(0, 0.02, (items, labels))
    )


def ticks(random: Generator, items: int, labels: int) -> Floats:
    chance = expit(random.normal(-2.5, 1.2, labels) + random.normal(0, 1, (items, 1)))
    return (random.random((items, labels)) < chance) * 1.0


def sigmoids(random: Generator, items: int, labels: int) -> Floats:
    truth = random.random((items, labels)) < np.exp(random.uniform(-4, -1, labels))
    logits = 6 * truth - 4 + random.normal(0, 1, (items, labels))
    return expit(logits * random.lognormal(0, 0.4, (items, 1)))


def overdispersed_counts(random: Generator, items: int, labels: int) -> Floats:
    rates = random.lognormal(-1, 1.5, labels) * random.lognormal(0, 1, (items, 1))
    return random.poisson(rates * random.gamma(0.7, 1 / 0.7, (items, labels))) * 1.0


def unbalanced_classifier(random: Generator, items: int, labels: int) -> Floats:
    bias = random.normal(0, 1, labels)
    logits = bias + random.normal(0, 1, (items, labels))
    logits[np.arange(items), random.choice(labels, items, p=softmax(bias))] += 5
    return softmax(logits * random.lognormal(0, 0.5, (items, 1)), axis=1)


def rounded_classifier(random: Generator, items: int, labels: int) -> Floats:
    return unbalanced_classifier(random, items, labels).round(2)


def votes(random: Generator, items: int, labels: int) -> Floats:
    return random.multinomial(50, unbalanced_classifier(random, items, labels)) * 1.0


def top_three(random: Generator, items: int, labels: int) -> Floats:
    shares = _shares(random.lognormal(random.normal(0, 1, labels), 1, (items, labels)))
    return shares * (shares >= np.sort(shares, axis=1)[:, [-3]])


def varying_concentration(random: Generator, items: int, labels: int) -> Floats:
    shapes = random.lognormal(0, 0.7, labels) * random.lognormal(-1, 1.2, (items, 1))
    return _shares(random.gamma(shapes) + 1e-300)


def unequal_spreads(random: Generator, items: int, labels: int) -> Floats:
    means, spreads = random.normal(0, 1, labels), random.uniform(0.2, 2.5, labels)
    return _shares(random.lognormal(means, spreads, (items, labels)))


NULLS: dict[str, Callable[[Generator, int, int], Floats]] = {
    make.__name__.replace("_", " "): make
    for make in (
        *(smoothed_topics, unequal_priors, rounded_topics, blurred_floor, ticks, sigmoids),
        *(overdispersed_counts, unbalanced_classifier, rounded_classifier, votes, top_three),
        *(varying_concentration, unequal_spreads),
    )
}


def null_table(name: str, items: int, labels: int, seed: int) -> Floats:
    return NULLS[name](np.random.default_rng([seed, items, labels]), items, labels)
