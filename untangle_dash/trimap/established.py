"""The pairs of labels that go together beyond chance.

Labels correlate for reasons that say nothing of the pair: an item's confidence, length or depth
moves them all, and two rare labels may share an item by luck. A pair is established only if its
rank correlation survives each way of allowing for that. One that is not may still be related.
"""

from dataclasses import dataclass
from typing import Self

import numpy as np
from scipy.special import gammaln, ndtri

from untangle_dash.core import ranks
from untangle_dash.core.arrays import Floats, Ints, Mask
from untangle_dash.core.floor import above_floor
from untangle_dash.core.threads import parallel_map

FALSE_ALARMS = 0.05
"""For all pairs together."""
WEAKEST = 0.1

_MOST_ITEMS, _ITEMS_OF_MANY_LABELS, _MOST_CELLS = 50_000, 5_000, 5_000_000
_MOST_PIECES = 8
# Where the other labels correlate less than this on average, no factor is common to them.
_WEAKEST_FACTOR = 0.1
# The later tests look for a rival cause of a correlation that has passed the first at full height.
_SECOND_HURDLE = 0.9


def items_to_test(items: int, labels: int) -> int:
    """Return how many of the items the tests use."""
    return min(items, _MOST_ITEMS, max(_ITEMS_OF_MANY_LABELS, _MOST_CELLS // labels // 1000 * 1000))


def established_pairs(values: Floats, rows: Ints, floors: Floats) -> Mask:
    """Return a symmetric matrix of labels by labels."""
    found = np.zeros((values.shape[1],) * 2, bool)
    if len(rows) < 4:
        return found
    own = floors[rows]
    columns = parallel_map(lambda column: above_floor(column[rows], own), values.T)
    varying = [label for label, column in enumerate(columns) if np.ptp(column)]
    if len(varying) > 1:
        found[np.ix_(varying, varying)] = _tested(np.array([columns[j] for j in varying]).T)
    return found


def _tested(values: Floats) -> Mask:
    """Return the pairs that pass four tests. A normal variable exceeds z with the pair's `level`.

    1. Chance, or all labels rising together: the plain and the adjusted rank correlation are over
       z / √n, and the adjusted one is over WEAKEST.
    2. A common factor that the mean rank measures poorly: the partial correlation is over WEAKEST
       and _SECOND_HURDLE of z / √n.
    3. A trait of the item that acts unevenly: what the traits leave correlates above WEAKEST, and
       above z times the lesser of its sandwich error and _SECOND_HURDLE of its modelled error.
    4. A few shared items: both correlations of 1 are over z times their sandwich error, or else
       Fisher's test passes at the same level.
    """
    items, labels = values.shape
    level = FALSE_ALARMS / (labels * (labels - 1) / 2)
    z = -ndtri(level)
    chance = z / items**0.5
    scores = np.array(parallel_map(ranks.centred, values.T), float).T
    mean_rank = scores.mean(axis=1)

    plain = _Correlated.of(scores)
    adjusted = _Correlated.of(scores, _basis([mean_rank]))
    found = np.triu((plain.r > chance) & (adjusted.r > max(chance, WEAKEST)), 1)
    if found.any():
        found &= _beyond_one_factor(plain.r) > max(_SECOND_HURDLE * chance, WEAKEST)
        traits = _basis(_traits(values, mean_rank))
        rest = _Correlated.of(scores, traits)
        error = np.minimum(rest.error(), _SECOND_HURDLE * rest.modelled_error(traits))
        found &= rest.r > np.maximum(z * error, WEAKEST)
        # A correlation that rests on few items has a wide error, and is left to the exact test.
        shaky = found & ((plain.r <= z * plain.error()) | (adjusted.r <= z * adjusted.error()))
        found[shaky] = _shared_by_luck(values, *np.nonzero(shaky)) < level
    return found | found.T


@dataclass(frozen=True, eq=False)
class _Correlated:
    r: Floats
    squares: Floats
    """Of the standardised scores, items by labels."""

    @classmethod
    def of(cls, scores: Floats, basis: Floats | None = None) -> Self:
        """Correlate centred scores, less their fit by the orthonormal columns of `basis`."""
        rest = scores if basis is None else scores - basis @ (basis.T @ scores)
        spread = np.sqrt(np.einsum("il,il->l", rest, rest) / len(rest))
        standard = (rest / np.where(spread > 1e-6, spread, np.inf)).astype(np.float32)
        return cls(standard.T @ standard / len(rest), standard * standard)

    def error(self) -> Floats:
        """Return the sandwich standard error, which assumes nothing of the scores' spread."""
        items = len(self.squares)
        return np.sqrt((self.squares.T @ self.squares / items - self.r**2).clip(0) / items)

    def modelled_error(self, basis: Floats) -> Floats:
        """Return the standard error for unrelated labels whose spread follows `basis`."""
        basis = basis.astype(np.float32)
        variances = (1 + basis @ (basis.T @ self.squares)).clip(0)
        return np.sqrt(variances.T @ variances) / len(basis)


def _traits(values: Floats, mean_rank: Floats) -> list[Floats]:
    """Return bent lines in each item's mean rank, its number of labels, and its top's share."""
    pieces = int(np.clip(len(values) ** 0.5 / 5, 2, _MOST_PIECES))
    totals = values.sum(axis=1, dtype=np.float64)
    top_share = values.max(axis=1) / np.where(totals > 0, totals, 1)
    traits = [mean_rank, ranks.centred(top_share.round(9))]
    # Where few labels are ever 0, their number is no trait of the item but the labels themselves.
    rates = np.count_nonzero(values, axis=0) / len(values)
    swings = np.sort(rates * (1 - rates))
    if swings[-2:].sum() < swings.sum() / 2:
        traits.append(np.count_nonzero(values, axis=1))
    return [
        np.maximum(trait, knot)
        for trait in traits
        for knot in np.quantile(trait, np.arange(pieces) / pieces)
    ]


def _basis(columns: list[Floats]) -> Floats:
    """Return orthonormal columns that span these, centred."""
    centred = np.array(columns, float).T
    centred -= centred.mean(axis=0)
    lengths = np.linalg.norm(centred, axis=0)
    centred /= np.where(lengths > 1e-6, lengths, np.inf)
    sizes, directions = np.linalg.eigh(centred.T @ centred)
    kept = sizes > 1e-9
    return centred @ (directions[:, kept] / np.sqrt(sizes[kept]))


def _beyond_one_factor(corr: Floats) -> Floats:
    """Return each pair's partial correlation, given the one factor that the other labels share.

    The mean rank measures that factor with noise, and so leaves some of it in the steadiest
    labels. A label's loading is found from its correlations with the others, which noise does not
    bias, the more faithful labels counting more. With no such factor the answer is 1.
    """
    others = corr - np.diag(np.diag(corr)).astype(float)
    weights = others.sum(axis=1).clip(0) ** 2
    sums, a, b = others @ weights, weights[:, None], weights[None]
    # Weighted sums over the ordered pairs (c, d) of the other labels: of 1, of corr[c, d], of
    # corr[a, c] · corr[b, d], and of corr[a, c] · corr[a, d].
    pairs = (weights.sum() - a - b) ** 2 - (weights @ weights - a**2 - b**2)
    among = weights @ sums - 2 * a * sums[:, None] - 2 * b * sums[None] + 2 * a * b * others
    rest, same = sums[:, None] - b * others, (others * weights**2) @ others
    across, own = rest * rest.T - same, rest**2 - np.diag(same)[:, None] + (b * others) ** 2
    is_common = (others.sum() > _WEAKEST_FACTOR * len(corr) * (len(corr) - 1)) & (
        among > _WEAKEST_FACTOR * pairs + 1e-9
    )
    with np.errstate(all="ignore"):
        left = 1 - (own / among).clip(0, 0.98)
        partial = (others - across / among) / np.sqrt(left * left.T)
    return np.where(is_common, partial, 1)


def _shared_by_luck(values: Floats, first: Ints, second: Ints) -> Floats:
    """Return Fisher's one-sided p for how often both labels of each pair are above their means."""
    if not len(first):
        return np.empty(0)
    above = (values > values.mean(axis=0, dtype=np.float64)).astype(np.float32)
    both = (above.T @ above).astype(np.int64)
    tables = zip(both[first, second], both[first, first], both[second, second], strict=True)
    return np.array([_upper_tail(*table, len(values)) for table in tables])


def _upper_tail(both: int, a: int, b: int, items: int) -> float:
    """Of the hypergeometric distribution. `scipy.stats` would add half a second to each start."""
    shared = np.arange(both, min(a, b) + 1)
    ways = _log_choose(a, shared) + _log_choose(items - a, b - shared) - _log_choose(items, b)
    return float(np.exp(ways).sum())


def _log_choose(n: int, k: int | Ints) -> Floats:
    return gammaln(n + 1) - gammaln(k + 1) - gammaln(n - k + 1)
