"""What the default search reaches on real data, scored without the product's own code."""

import pandas as pd
import pytest

import untangle_dash as ud
from tests.trimap import plain


@pytest.mark.parametrize(
    ("name", "objective", "required"),
    [
        ("dblp_authors.csv", "average", 0.450),
        ("dblp_authors.csv", "total", 98.0),
        ("imdb_genres.csv", "average", 0.086),
        ("imdb_genres.csv", "total", 3.35),
    ],
)
def test_the_layout_is_whole_good_enough_and_harmed_by_swaps(real_data, name, objective, required):
    path = real_data / "benchmarks" / name
    table = pd.read_csv(path, index_col=0)
    corr = table.div(table.sum(axis=1), axis=0).dropna().corr("spearman").fillna(0).to_numpy()
    layout = ud.layout(ud.load(path, scale="rows"), objective=objective)
    at = {(p.q, p.r): table.columns.get_loc(p.label) for p in layout.placements}
    assert not plain.faults(at, range(len(corr)))
    assert layout.objective == pytest.approx(plain.score(at, corr, 0.5, objective))
    assert layout.objective >= required
    assert min(plain.swaps_lowering_m1(at, corr, pairs) for pairs in range(1, 6)) >= 0.98
