"""Items with a known pattern, from generators that share nothing with the rules.

Ideal shares, on the points or lines that define a pattern, are blurred by one kind of noise and
mixed with strays. Every trial draws its own shape, amount of noise and order of corners.
"""

import numpy as np

from untangle_dash.core.arrays import Floats
from untangle_dash.core.correlation import correlation
from untangle_dash.trimap.findings.patterns import Patterns
from untangle_dash.trimap.findings.zones import OF_VERTICES, Pattern
from untangle_dash.trimap.heatmap import bin_items
from untangle_dash.trimap.lattice import STEPS
from untangle_dash.trimap.mesh import Mesh
from untangle_dash.trimap.search import Search, lay_out
from untangle_dash.trimap.ternary import default_threshold

Random = np.random.Generator

NOISES = ("additive", "multiplicative", "counts", "dirichlet", "heavy-tailed")
TRIANGLE = Mesh(np.arange(3), np.array([(0, 0), *STEPS[:2]]))
HEXAGON = Mesh(np.arange(7), np.array([(0, 0), *STEPS]))


def is_named(pattern: Pattern, noise: str, items: int, random: Random) -> bool:
    """Plant a pattern, and tell whether it gets its name, at the right corner if it has one."""
    shares = planted(pattern, noise, items, random)
    if pattern in OF_VERTICES:
        return patterns_of(shares, HEXAGON).of_vertex(0).pattern == pattern
    order = random.permutation(3)
    found = patterns_of(shares[:, order], TRIANGLE).of_triangle(0)
    return found.pattern == pattern and found.shape.corner in (None, order.argmin())


def has_false_pattern(labels: int, items: int, random: Random) -> bool:
    """Tell whether items that are uniform on the simplex get a pattern anywhere on their map."""
    shares = random.dirichlet(np.ones(labels), items)
    corr = correlation(shares, np.arange(items), "spearman")
    mesh = lay_out(corr, np.arange(labels), Search(method="single"))
    patterns = patterns_of(shares, mesh)
    return any(patterns.of_triangle(triangle).shape for triangle in range(len(mesh.triangles)))


def patterns_of(shares: Floats, mesh: Mesh) -> Patterns:
    items, labels = shares.shape
    heatmap = bin_items(shares, np.arange(items), mesh.triples, default_threshold(labels))
    return Patterns(mesh, heatmap, labels)


def planted(pattern: Pattern, noise: str, items: int, random: Random) -> Floats:
    """Return items by labels. The label that the pattern sets apart is the first."""
    shares = _blurred(_ideal(pattern, items, random), noise, random)
    strays = random.random(items) < random.uniform(0, 0.25)
    shares[strays] = random.dirichlet(np.ones(shares.shape[1]), strays.sum())
    return shares * random.uniform(0.3, 1, (items, 1))


def _ideal(pattern: Pattern, items: int, random: Random) -> Floats:
    def line() -> Floats:
        return random.uniform(random.uniform(0, 0.2), random.uniform(0.8, 1), items)

    def triple(first: Floats | float, split: Floats | float) -> Floats:
        first = np.broadcast_to(first, items)
        return np.column_stack([first, (1 - first) * split, (1 - first) * (1 - split)])

    def hexagon(first: float) -> Floats:
        weights = np.column_stack([np.full(items, first), random.uniform(0.7, 1.3, (items, 6))])
        return weights / weights.sum(axis=1, keepdims=True)

    makers = {
        Pattern.NON_DOMINANT: lambda: triple(random.uniform(0.3, 0.37), random.uniform(0.46, 0.54)),
        Pattern.UNI_DOMINANT: lambda: triple(random.uniform(0.7, 1, items), line()),
        Pattern.BI_DOMINANT: lambda: triple(0, line()),
        Pattern.BALANCED_FLOW: lambda: triple(line(), 0.5),
        Pattern.THREE_CORNER: lambda: random.permuted(
            triple(random.uniform(0.8, 1, items), line()), axis=1
        ),
        Pattern.THREE_EDGE: lambda: random.permuted(triple(0, line()), axis=1),
        Pattern.CONSTANT: lambda: triple(random.uniform(0.2, 0.55), line()),
        Pattern.GLOBALLY_DOMINANT: lambda: hexagon(random.uniform(6, 20)),
        Pattern.COMPLEMENTARY: lambda: hexagon(1),
        Pattern.ISOLATED: lambda: hexagon(0),
    }
    return makers[pattern]()


def _blurred(shares: Floats, noise: str, random: Random) -> Floats:
    # Three of seven labels hold 3/7 of an item, so this keeps the noise within a triangle alike.
    part = 3 / shares.shape[1]
    if noise == "additive":
        noisy = abs(shares + random.normal(0, random.uniform(0.01, 0.05) * part, shares.shape))
    elif noise == "multiplicative":
        noisy = (shares + 0.02 * part) * random.lognormal(
            0, random.uniform(0.05, 0.25), shares.shape
        )
    elif noise == "dirichlet":
        noisy = random.gamma(shares * random.uniform(40, 200) / part + random.uniform(0.3, 1.5))
    elif noise == "heavy-tailed":
        noisy = shares + random.standard_t(3, shares.shape) * random.uniform(0.01, 0.04) * part
        noisy = noisy.clip(1e-9)
    else:
        draws = int(random.uniform(50, 300) / part)
        noisy = random.multinomial(draws, 0.95 * shares + 0.05 / shares.shape[1]).astype(float)
    return noisy / noisy.sum(axis=1, keepdims=True)
