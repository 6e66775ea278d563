"""How much of the mixing the layouts show, and what the `mixing` search costs beside `refined`."""

from functools import partial

import numpy as np

import untangle_dash as ud
from benchmarks.measure import real_file, row, side_by_side, topic_mixtures
from untangle_dash.analysis.engine import Engine
from untangle_dash.core.arrays import Ints
from untangle_dash.trimap.mesh import Mesh
from untangle_dash.trimap.mixing import mixing_shown
from untangle_dash.trimap.objective import Objective
from untangle_dash.trimap.search import Search, lay_out

# The source, and the least mixing shown, mistakes on an edge and mean correlation.
_TABLES = {
    "CIFAR-10": ("cifar10.npy", 0.94, 0.92, None),
    "newsgroups": ("newsgroups.npy", 0.57, 0.75, None),
    "IMDb": ("imdb_genres.csv", 0.82, None, None),
    "DBLP": ("dblp_authors.csv", 0.68, None, 0.32),
    "speeches": ("demo:speeches", 0.30, None, None),
}
_MIXING = Objective(combine="mixing")


def mistakes_on_an_edge(mesh: Mesh, data: ud.Dataset, truth: Ints) -> float:
    beside, top = np.zeros((len(data.labels),) * 2, bool), data.values.argmax(axis=1)
    beside[*mesh.pairs.T] = True
    return float((beside | beside.T)[truth, top][truth != top].mean())


def quality(name: str, data: ud.Dataset, truth: Ints | None, *least: float | None) -> None:
    """Each row is the worst of five seeds, with half as many copies as labels."""
    engine = Engine(data)
    meshes = [engine.mesh("spearman", Search(_MIXING, seed=seed, repeats=0.5)) for seed in range(5)]
    papers, auto = (engine.mesh("spearman", s) for s in (Search(), Search(_MIXING, repeats="auto")))
    scores = {"mixing shown": partial(mixing_shown, mixing=engine.mixing())}
    bounds = [least[0]]
    if truth is not None:
        scores["mistakes on an edge"] = partial(mistakes_on_an_edge, data=data, truth=truth)
        bounds.append(least[1])
    if least[2]:
        scores["mean correlation"] = lambda mesh: engine.correlation("spearman")[
            *mesh.pairs.T
        ].mean()
        bounds.append(least[2])
    for (title, score), bound in zip(scores.items(), bounds, strict=True):
        detail = f"default {score(papers):.3f}; auto {score(auto):.3f}, {auto.is_copy.sum()} copies"
        row(f"{name}: {title}", min(map(score, meshes)), at_least=bound, detail=detail)


def speed(name: str, data: ud.Dataset) -> None:
    engine, labels = Engine(data), np.arange(len(data.labels))
    search = partial(lay_out, engine.correlation("spearman"), labels, mixing=engine.mixing())
    searches = Search(), Search(_MIXING, repeats=0.5), Search(_MIXING, repeats="auto")
    refined, *taken = side_by_side(*(partial(search, each) for each in searches), repeats=1)
    detail = f"{taken[0]:.2f} s, and {taken[1]:.2f} s with auto, against {refined:.2f} s"
    row(f"{name}: time against refined", max(taken) / refined, at_most=3, detail=detail)


def main() -> None:
    for name, (source, *least) in _TABLES.items():
        if path := source if source.startswith("demo:") else real_file(source):
            data, truth = ud.load(path), least[1] and real_file(source.replace(".", "_truth."))
            quality(name, data, np.load(truth) if truth else None, *least)
            speed(name, data)
    for labels in (4, 1000):
        speed(f"{labels:,} labels", ud.load(topic_mixtures(5000, labels)))


if __name__ == "__main__":
    main()
