import json

import numpy as np
import pytest

from tests.radial.radviz import twins
from untangle_dash.cli import main

SONGS = """id,genre:pop,genre:rock,"genre:soul, old",mood:happy,mood:sad
a,0.8,0.1,0.1,0.9,0.1
b,0.7,0.3,0,0.6,0.4
c,0.1,0.8,0.1,0.2,0.8
d,0,0,0,0,0
e,0.2,0.2,0.6,0,0
f,0.3,0.6,0.1,0.3,0.7
"""
VALUES = [list(map(float, line.split(",")[1:])) for line in SONGS.splitlines()[1:]]


@pytest.fixture
def run(tmp_path, capsys):
    (tmp_path / "songs.csv").write_text(SONGS)

    def run(*options):
        with pytest.raises(SystemExit) as stop:
            main(["radviz", str(tmp_path / "songs.csv"), *options])
        out, err = capsys.readouterr()
        return stop.value.code, out and json.loads(out, parse_constant=pytest.fail), err

    return run


def test_the_points_follow_from_the_printed_anchors(run):
    code, report, warnings = run("--groups", "mood,genre", "--sigmoid", "10,-0.8")
    angles = [anchor["angle"] for anchor in report["anchors"]]
    assert code == 0
    assert report["anchors"][0] == {"label": "mood:happy", "group": "mood", "angle": angles[0]}
    assert report["points"].pop(3) == [None, None]
    rings, placed = [[3, 4], [0, 1, 2]], [item for item in VALUES if any(item)]
    expected = [twins.position(item, rings, angles, 10, -0.8) for item in placed]
    np.testing.assert_allclose(np.array(report["points"]) @ [1, 1j], expected)
    classes = [twins.class_of(item, rings) for item in placed]
    assert report["map"] == pytest.approx(twins.mean_average_precision(report["points"], classes))
    assert (report["map_items"], report["not_drawn"]) == (5, 1)
    assert "r_precision" not in report
    assert "1 item with nothing on the rings" in warnings
    assert "nearest neighbours have the same top labels" in warnings


def test_an_arrangement_for_a_query_prints_the_same_keys(run):
    _, report, _ = run("--arrange", "query", "--align", "rock,sad")
    assert report.keys() == run("--arrange", "spread", "--align", "rock,sad")[1].keys()
    assert report["anchors"][1]["angle"] == report["anchors"][4]["angle"]
    assert (report["r_precision"], report["matches"]) == (1, 2)


def test_a_query_that_nothing_matches_is_still_aligned(run):
    _, report, _ = run("--arrange", "query", "--align", "pop,sad")
    assert report["anchors"][0]["angle"] == report["anchors"][4]["angle"]
    assert (report["r_precision"], report["matches"]) == (None, 0)


def test_align_adds_the_r_precision(run):
    _, report, _ = run("--arrange", "spread", "--align", "pop, mood:happy")
    assert report["anchors"][0]["angle"] == report["anchors"][3]["angle"]
    assert (report["r_precision"], report["matches"]) == (1, 2)


def test_a_name_with_a_comma_goes_in_quotes(run):
    _, report, _ = run("--arrange", "spread", "--align", '"soul, old",sad')
    assert (report["r_precision"], report["matches"]) == (None, 0)


def test_plain_radviz_has_one_even_circle_and_no_sigmoid(run):
    _, report, warnings = run("--arrange", "spread", "--plain", "--sigmoid", "20,-1")
    angles = np.array([anchor["angle"] for anchor in report["anchors"]])
    np.testing.assert_allclose(np.diff(np.sort(angles)), 2 * np.pi / 5)
    expected = np.average(np.exp(1j * angles), weights=VALUES[0])
    assert complex(*report["points"][0]) == pytest.approx(expected)
    assert "--sigmoid has no effect" in warnings


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["--groups", "voice"], "The groups are 'genre', 'mood'"),
        (["--groups", "mood", "--align", "pop"], "They have 'mood:happy', 'mood:sad'"),
        (["--groups", "mood\ngenre"], "on one line"),
        (["--arrange", "query"], "needs labels to align"),
        (["--sigmoid", "10"], "such as 10,-0.8"),
    ],
)
def test_bad_input_exits_2_with_the_way_out(run, options, message):
    code, report, error = run(*options)
    assert (code, report) == (2, "")
    assert message in error
