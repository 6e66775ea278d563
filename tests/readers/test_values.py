"""A few odd cells, and sums as evidence."""

import numpy as np
import pandas as pd
import pytest
from scipy.special import expit

from untangle_dash.core.errors import InputError
from untangle_dash.readers import ReadOptions, read


@pytest.mark.parametrize(("written", "kept"), [(1.0000001, 1), (1.00002, 1), (-1e-17, 0)])
def test_rounding_is_clipped_and_keeps_the_scale(opened, scores, written, kept):
    scores.iloc[3, 1] = written
    for data in (opened(scores), read(scores.to_numpy())):
        assert (data.scale, data.raw[3, 1], data.warnings) == ("none", kept, ())
    assert scores.iloc[3, 1] == written


@pytest.mark.parametrize("code", [-1, -3, -999])
def test_a_few_negative_counts_are_0_with_a_warning(opened, scores, code):
    counts = (500 * scores).astype(int)
    counts.iloc[[3, 7], 1] = code
    data = opened(counts)
    assert np.array_equal(data.raw, counts.clip(0))
    assert f"{code} in 'obscene' of row 4" in data.warnings[0]
    assert opened(counts, scale="columns").raw[3, 1] == code


def test_softmax_is_offered_for_logits_alone(opened, scores, rng):
    with pytest.raises(InputError, match=r"softmax.*sigmoid"):
        opened(6 * scores - 3)
    with pytest.raises(InputError, match="--scale columns") as refusal:
        opened((scores - 0.5) * [1, 30, 900, 5000])
    assert "softmax" not in str(refusal.value)


def test_sigmoid(rng):
    logits = np.vstack([rng.normal(0, 4, (20, 3)), [-np.inf, -900, 900]])
    assert np.allclose(read(logits, ReadOptions(scale="sigmoid")).values, expit(logits))


def test_a_percentage_among_fractions(opened, scores):
    frame = scores.astype(object)
    frame.iloc[5, 2] = "45%"
    data = opened(frame)
    assert (data.scale, data.raw[5, 2]) == ("none", 0.45) and "'45%'" in data.warnings[0]
    assert (
        opened((100 * scores).round().astype(str) + "%").total == (100 * scores).round().sum().sum()
    )


def test_a_scale_that_one_cell_decides_is_a_warning(opened, scores):
    scores.iloc[5, 2] = 4.5
    assert "4.5 in 'threat' of row 6" in opened(scores).warnings[0]


@pytest.fixture
def oxides(rng):
    parts = rng.dirichlet([200, 60, 40, 30, 40, 10, 3], 25) * rng.uniform(97.5, 101, (25, 1))
    return pd.DataFrame(parts.round(2), columns=["Si", "Al", "Fe", "Mg", "Ca", "Na", "K"])


def test_measured_percentages_sum_to_about_100(opened, oxides, rng):
    data = opened(oxides.assign(kelvin=rng.uniform(1200, 1500, 25), depth=rng.uniform(20, 400, 25)))
    assert data.labels == tuple(oxides)


@pytest.mark.parametrize("form", ["{} (wt%)", "{}_pct"])
def test_units_in_names(opened, oxides, rng, form):
    frame = oxides.iloc[:, 1:].rename(columns=form.format)
    labels = tuple(frame)
    frame.insert(2, "Sr (ppm)", rng.uniform(5, 60, 25))
    assert opened(frame.assign(**{"Zr_ppm": rng.uniform(5, 60, 25)})).labels == labels


def test_a_total_far_from_its_parts(opened, scores, rng):
    counts = (5000 * scores).astype(int)
    other = pd.DataFrame({"valid": counts.sum(axis=1), "spoilt": rng.integers(900, 4000, 40)})
    frame = other.assign(lead=rng.integers(900, 4000, 40)).join(counts)
    assert opened(frame).labels == tuple(scores)


def test_a_constant_total_after_other_numbers(opened, rng):
    votes = pd.DataFrame(rng.multinomial(5, [0.25] * 4, 30), columns=list("abcd"))
    classes = pd.DataFrame(rng.integers(0, 9, (30, 2)), columns=["first", "second"])
    data = opened(classes.join(votes))
    assert (data.labels, data.warnings) == (tuple(votes), ())


class TestVeryWide:
    @pytest.fixture
    def frame(self, rng):
        shares = rng.dirichlet(np.ones(4), 12_000).T
        return pd.DataFrame(shares, ["ash", "elm", "fir", "oak"]).add_prefix("s")

    @pytest.mark.parametrize(
        "saving", [None, {}, {"sep": " ", "index_label": False}, {"sep": "\t", "quoting": 2}]
    )
    def test_items_in_columns_are_read_whole(self, opened, frame, saving):
        data = read(frame) if saving is None else opened(frame.to_csv(**saving))
        assert (data.labels, list(data.ids)) == (tuple(frame.index), list(frame))
        assert np.array_equal(data.raw, frame.T)

    def test_without_evidence_the_user_is_asked(self, opened, frame, rng):
        text = (frame * rng.random(12_000)).to_csv()
        with pytest.raises(InputError, match="--transpose"):
            opened(text)
        assert len(opened(text, transpose=True)) == 12_000

    def test_one_line_is_refused(self, opened):
        with pytest.raises(InputError, match="limit is 2,000"):
            opened("0.25," * 50_000)
