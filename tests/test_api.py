from importlib.metadata import version

import numpy as np
import pandas as pd
import pytest
from scipy import sparse

import untangle_dash as ud
from tests.trimap import plain
from untangle_dash.cli import main

VALUES = np.random.default_rng(0).dirichlet([0.5] * 6, 80)
NAMES = list("fedcba")
FRAME = pd.DataFrame(VALUES, columns=NAMES)


def test_every_public_name_can_be_imported_and_no_other_is_offered():
    assert [getattr(ud, name).__name__ for name in ud.__all__] == dir(ud)
    with pytest.raises(AttributeError, match="no attribute 'Engine'"):
        _ = ud.Engine


def test_an_array_a_frame_a_sparse_matrix_and_a_file_load_alike(tmp_path):
    FRAME.to_csv(tmp_path / "shares.csv", index=False)
    for data in (
        ud.load(VALUES, labels=np.array(NAMES)),
        ud.load(FRAME),
        ud.load(sparse.csr_array(VALUES), labels=NAMES),
        ud.load(tmp_path / "shares.csv"),
    ):
        assert data.labels == tuple(NAMES)
        np.testing.assert_allclose(data.values, VALUES)


def test_a_dataset_does_not_change_with_the_array_that_it_came_from():
    values = np.asfortranarray(VALUES)
    data = ud.load(values)
    values[:] = 0
    np.testing.assert_array_equal(data.values, VALUES)


@pytest.mark.parametrize("measure", ["spearman", "pearson", "kendall"])
def test_correlations_keep_the_labels_order_and_pass_over_empty_items(measure):
    data = ud.load(np.vstack([VALUES, np.zeros((9, 6))]), labels=NAMES)
    pd.testing.assert_frame_equal(ud.correlate(data, measure), FRAME.corr(measure))


def test_a_layout_reports_the_scores_of_its_placements():
    layout = ud.layout(FRAME, measure="pearson", alpha=0.2, objective="total")
    at, corr = {(p.q, p.r): p.label for p in layout.placements}, FRAME.corr()
    edges, triangles, edge_sum, _ = plain.totals(at, corr)
    assert not plain.faults(at, NAMES)
    assert (layout.edges, layout.triangles) == (edges, triangles)
    assert layout.m1 == pytest.approx(edge_sum / edges)
    assert layout.objective == pytest.approx(plain.score(at, corr, 0.2, "total"))


def test_a_layout_serves_other_data_with_its_labels_in_any_order():
    layout = ud.layout(FRAME, method="single")
    names = [
        {(name.text, name.x, name.y) for name in ud.map_figure(table, layout).layout.annotations}
        for table in (FRAME, FRAME[sorted(NAMES)][:30])
    ]
    assert names[0] == names[1]
    with pytest.raises(ud.InputError, match="no label 'f'"):
        ud.map_figure(FRAME[NAMES[1:]], layout)


def test_one_item_makes_a_map():
    assert len(ud.map_figure(ud.load(VALUES[:1]), items=True).layout.annotations) == 6


@pytest.mark.parametrize(
    ("call", "options", "message"),
    [
        (ud.correlate, {"measure": "cosine"}, "measure must be one of"),
        (ud.layout, {"alpha": 2}, "alpha must be between"),
        (ud.layout, {"objective": "sum"}, "objective must be one of average, total"),
        (ud.layout, {"method": "best"}, "method must be one of"),
        (ud.layout, {"seed": -1}, "seed must be a whole number"),
        (ud.layout, {"seed": 0.5}, "seed must be a whole number"),
        (ud.map_figure, {"theme": "blue"}, "theme must be one of"),
        (ud.map_figure, {"detail": "finest"}, "detail: .*'fine'"),
        (ud.map_figure, {"threshold": -1}, "threshold"),
        (ud.map_figure, {"colour_by": "year"}, "no metadata column 'year'"),
        (ud.map_figure, {"width": 0}, "at least 300 pixels"),
    ],
)
def test_a_bad_option_is_refused_by_name(call, options, message):
    with pytest.raises(ud.InputError, match=message):
        call(FRAME, **options)


def test_the_version_is_one_everywhere(capsys):
    with pytest.raises(SystemExit, match=r"^0$"):
        main(["--version"])
    assert capsys.readouterr().out == f"untangle-dash {ud.__version__}\n"
    assert version("untangle-dash") == ud.__version__
