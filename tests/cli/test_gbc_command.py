import json

import numpy as np
import pandas as pd
import pytest

from tests.radial.gbc import twin
from tests.radial.gbc.tables import laid_out, measurements
from untangle_dash.cli import main

RAW = measurements(40, 4)


@pytest.fixture
def run(tmp_path, capsys):
    def run(*options, raw=RAW):
        path = tmp_path / "table.csv"
        names = [f"v{column}" for column in range(raw.shape[1])]
        pd.DataFrame(raw, columns=names).to_csv(path, index=False)
        with pytest.raises(SystemExit) as stop:
            main(["gbc", str(path), "--labels", ",".join(names), *options])
        out, err = capsys.readouterr()
        return stop.value.code, out and json.loads(out, parse_constant=pytest.fail), err

    return run


def test_negative_values_in_mixed_units_give_the_promised_json(run):
    code, report, err = run()
    assert (code, err) == (0, "")
    assert [anchor["label"] for anchor in report["anchors"]] == ["v0", "v1", "v2", "v3"]
    angles = np.array([anchor["angle"] for anchor in report["anchors"]])
    expected = twin.errors(RAW, angles, np.array(report["points"]))
    assert report["errors"] == pytest.approx(
        dict(zip(["vv", "dv", "dd", "overall"], expected, strict=True))
    )


def test_many_points_are_printed_to_the_last_bit(run):
    raw = np.random.default_rng(0).integers(0, 50, (601, 4))
    report = run("--method", "plain", raw=raw)[1]
    assert report["points"] == laid_out(raw, method="plain").points.tolist()


def test_options_reach_the_layout(run):
    options = "--method dif --family magnet --strength v1=-2 --order fid --iterations 3"
    more = "--weights 1,2,3 --distances value,euclidean,correlation"
    expected = laid_out(
        RAW,
        method="dif",
        family="magnet",
        strengths=[("v1", -2)],
        order="fid",
        iterations=3,
        weights=(1, 2, 3),
        distances=("value", "euclidean", "correlation"),
    )
    report = run(*options.split(), *more.split())[1]
    np.testing.assert_allclose(report["points"], expected.points, atol=1e-8)
    assert report["errors"] == pytest.approx(expected.errors._asdict())


def test_another_scale_is_not_stretched_again(run):
    shares = np.array([[0.5, 0.25, 0.25, 0], [0.2, 0.2, 0.2, 0.4], [0, 0, 0, 0]])
    _, report, err = run("--method", "plain", "--scale", "none", raw=shares)
    np.testing.assert_allclose(report["points"], [[0.25, 0.25], [0, -0.2], [0, 0]], atol=1e-12)
    assert "GBC does place" in err


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("--labels v0,v1", "At least three labels"),
        ("--weights 1,2", "takes three"),
        ("--weights 0,0,0", "must be above 0"),
        ("--weights 1,nan,1", "finite number"),
        ("--distances value,value,cosine", "'euclidean', 'correlation' or 'value'"),
        ("--iterations 100000", "less than or equal to 200"),
        ("--strength v0=2", "Only the families 'gravi', 'magnet'"),
        ("--family gravi --strength v0", "a label and a number"),
        ("--family gravi --strength v0=-1", "only the family magnet repels"),
        ("--family gravi --strength v9=1", "The labels are 'v0'"),
    ],
)
def test_bad_input_exits_2_with_a_message(run, options, message):
    code, report, err = run(*options.split())
    assert (code, report) == (2, "")
    assert message in err
