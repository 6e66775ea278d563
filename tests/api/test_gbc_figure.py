import numpy as np
import pandas as pd
import pytest

import untangle_dash as ud
from tests.radial.gbc import twin
from tests.radial.gbc.tables import dataset, laid_out, measurements

RAW = measurements()
DATA = dataset(RAW, metadata=pd.DataFrame({"side": ["left", "right"] * 30}))


def trace(figure, name):
    return [each for each in figure.data if each.name == name][-1]


def colours(**options):
    return trace(ud.gbc_figure(DATA, "plain", **options), "Items").marker.color


def test_the_figure_draws_the_layout_and_says_its_errors():
    layout, figure = laid_out(RAW), ud.gbc_figure(RAW)
    items, anchors = trace(figure, "Items"), trace(figure, "Anchors")
    np.testing.assert_allclose(np.column_stack([items.x, items.y]), layout.points, atol=1e-6)
    np.testing.assert_allclose(anchors.x + 1j * anchors.y, np.exp(1j * layout.angles))
    assert f"overall {layout.errors.overall:.3f}" in figure.layout.annotations[-1].text


def test_colours_follow_the_true_distance_and_the_errors():
    layout, values = laid_out(RAW, method="plain"), twin.min_max(RAW)
    shown, due = twin.dv_lengths(values, layout.angles, layout.points)
    dv, dd = (
        np.sqrt(((shown - due) ** 2).sum(axis=1) / (due**2).sum(axis=1).mean())
        for shown, due in [(shown, due), twin.dd_lengths(values, layout.points)]
    )
    for found, amounts in [
        (colours(colour="distance", variable="v2"), 1 - values[:, 2]),
        (colours(colour="variable_error", variable="v2"), abs(shown - due)[:, 2]),
        (colours(colour="error"), 4 * dv + 2 * dd),
    ]:
        np.testing.assert_allclose(found / found.max(), twin.min_max(amounts), atol=0.02)
    assert colours(colour_by="side").tolist() == [0, 1] * 30


def test_clusters_are_found_in_the_data_and_the_largest_comes_first():
    truth = np.repeat([2, 0, 1], [10, 30, 20])
    raw = np.eye(4)[truth] + np.random.default_rng(0).normal(0, 0.05, (60, 4)) * [1, 1, 1, 0]
    assert trace(ud.gbc_figure(dataset(raw), "plain"), "Items").marker.color.tolist() == [*truth]
    twins = ud.gbc_figure(dataset(np.eye(3)[[0, 0, 1]]), clusters=5)
    assert trace(twins, "Items").marker.color.tolist() == [0, 0, 1]


def test_names_and_ids_stay_text():
    data = ud.Dataset.build(np.eye(3), ["<b>a", "b", "c"], ids=["<i>", "y", "z"])
    figure = ud.gbc_figure(data)
    assert "&lt;b&gt;a" in [note.text for note in figure.layout.annotations]
    assert "&lt;i&gt;" in trace(figure, "Items").hovertext[0]


def test_samples_are_said():
    figure = ud.gbc_figure(dataset(measurements(20_001, 3)), "plain")
    assert len(trace(figure, "Items").x) == 20_000
    assert "sample of 20,000 of 20,001" in figure.layout.annotations[-1].text
    assert "sample of 250 others" in figure.layout.annotations[-1].text


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"method": "best"}, "'joint', 'plain'"),
        ({"colour_by": "size"}, "The columns are 'side'"),
        ({"colour": "distance"}, "give both"),
        ({"colour": "distance", "variable": "v9"}, "no label 'v9'"),
    ],
)
def test_bad_options_are_refused(options, message):
    with pytest.raises(ud.InputError, match=message):
        ud.gbc_figure(DATA, **options)
