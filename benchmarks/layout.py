"""The layout search: its speed, and the quality table of docs/methods.md."""

from functools import partial

import numpy as np

from benchmarks.measure import real_file, row, side_by_side, topic_mixtures
from tests.trimap import plain
from untangle_dash import load
from untangle_dash.core.arrays import Floats
from untangle_dash.core.correlation import correlation
from untangle_dash.core.options import METHODS, Method
from untangle_dash.trimap.mesh import Mesh
from untangle_dash.trimap.objective import Objective
from untangle_dash.trimap.search import Search, lay_out

_REQUIRED = {
    "dblp_authors.csv": {"average": 0.450, "total": 98.0},
    "imdb_genres.csv": {"average": 0.086, "total": 3.35},
}
_SEEDS = 10


def laid_out(corr: Floats, method: Method, combine: str = "average", seed: int = 0) -> Mesh:
    return lay_out(corr, np.arange(len(corr)), Search(Objective(0.5, combine), method, seed))


def quality(name: str, corr: Floats) -> None:
    for combine, required in _REQUIRED[name].items():
        score = partial(Objective(0.5, combine).score, corr=corr)
        scores = (f"{m} {score(laid_out(corr, m, combine)):.4g}" for m in reversed(METHODS))
        print(f"{name}, {combine}, seed 0: {', '.join(scores)}")
        found = [score(laid_out(corr, "refined", combine, seed)) for seed in range(_SEEDS)]
        work = f"{name}, {combine}: worst `refined` of {_SEEDS} seeds"
        row(work, min(found), at_least=required, detail=f"{min(found):.4g} to {max(found):.4g}")
    mesh = laid_out(corr, "refined")
    rates = [plain.swaps_lowering_m1(mesh.label_at, corr, pairs) for pairs in range(1, 6)]
    detail = ", ".join(f"{rate:.1%}" for rate in rates) + " for 1 to 5 pairs"
    row(f"{name}: share of random swaps that lower M1", min(rates), at_least=0.98, detail=detail)


def against_plain_python(corr: Floats) -> None:
    slow, single, refined = side_by_side(
        partial(plain.grow, corr.tolist(), 0),
        partial(laid_out, corr, "single"),
        partial(laid_out, corr, "refined"),
        repeats=5,
    )
    detail = f"{single * 1000:.1f} ms against {slow:.2f} s"
    row(
        "`single` on DBLP: times faster than plain Python",
        slow / single,
        at_least=100,
        detail=detail,
    )
    work = "`refined` on DBLP: time over that plain start's, or over 1 s"
    row(work, refined / max(slow, 1), at_most=1, detail=f"{refined:.2f} s")


def scaling() -> None:
    few, many = (
        correlation(topic_mixtures(20_000, labels), np.arange(20_000), "spearman")
        for labels in (100, 1000)
    )
    short, long = side_by_side(
        *(partial(laid_out, corr, "refined") for corr in (few, many)), repeats=2, warm_up=False
    )
    detail = f"{long:.1f} s against {short:.2f} s"
    row("`refined`, 1,000 against 100 labels: time", long / short, at_most=30, detail=detail)
    refined, single = (Objective().score(laid_out(many, m), many) for m in ("refined", "single"))
    work = "`refined`, 1,000 labels: objective over that of `single`"
    row(work, refined / single, at_least=1.01, detail=f"{refined:.4f} against {single:.4f}")


def main() -> None:
    for name in _REQUIRED:
        if path := real_file(name):
            data = load(path, scale="rows")
            corr = correlation(data.values, data.active, "spearman")
            if name.startswith("dblp"):
                against_plain_python(corr)
            quality(name, corr)
    scaling()


if __name__ == "__main__":
    main()
