import io
import json
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest

import untangle_dash as ud
from untangle_dash.cli import main

TABLE = "id,d,c,b,a\nw,5,1,0,2\nx,0,3,4,1\ny,2,2,1,7\nz,1,0,6,3\nv,4,4,1,0\nempty,0,0,0,0\n"


@pytest.fixture
def run(tmp_path, capsys):
    """Run a command on a table, and return its exit code, standard output and standard error."""

    def run(command, *options, table=TABLE):
        path = tmp_path / "table.csv"
        if table is not None:
            path.write_text(table)
        with pytest.raises(SystemExit) as stop:
            main([command, str(path), *options])
        return stop.value.code, *capsys.readouterr()

    return run


def test_inspect_prints_the_contracts_fields_and_warns_apart(run):
    code, out, err = run("inspect", "--json")
    report = json.loads(out)
    expected = {"items": 6, "labels": list("dcba"), "groups": {}, "metadata": [], "total": 47}
    assert code == 0
    assert report.items() >= (expected | {"scale": "rows"}).items()
    assert report["warnings"][0].startswith("1 item with no positive value")
    assert err == f"Warning: {report['warnings'][0]}\n"


def test_inspect_names_groups_and_metadata_in_words(run):
    table = "id,kind,g:a,g:b,h:a,h:b\nx,cat,.2,.8,.5,.5\ny,dog,.6,.4,.1,.9\nz,cat,1,0,0,1\n"
    lines = run("inspect", table=table)[1].splitlines()
    assert {"Items:    3", "Group:    h (h:a, h:b)", "Metadata: kind"} <= set(lines)


@pytest.mark.parametrize(
    ("options", "field", "expected"),
    [
        (["--labels", "d,b,a"], "labels", ["d", "b", "a"]),
        (["--labels", "c..a"], "metadata", ["d"]),
        (["--scale", "softmax"], "scale", "softmax"),
        (["--transpose"], "items", 4),
    ],
)
def test_reading_options_reach_the_reader(run, options, field, expected):
    assert json.loads(run("inspect", "--json", *options)[1])[field] == expected


@pytest.mark.parametrize("measure", ["spearman", "pearson", "kendall"])
def test_correlate_prints_the_matrix_of_the_scaled_values(run, measure):
    table = pd.read_csv(io.StringIO(TABLE), index_col=0)
    expected = table.div(table.sum(axis=1), axis=0).corr(measure)
    found = pd.read_csv(io.StringIO(run("correlate", "--measure", measure)[1]), index_col=0)
    pd.testing.assert_frame_equal(found, expected)


def test_layout_prints_what_the_python_interface_returns(run, tmp_path):
    options = {"measure": "kendall", "alpha": 0.1, "objective": "total", "method": "stochastic"}
    table = pd.DataFrame(np.random.default_rng(0).random((30, 25))).add_prefix("label ")
    flags = [f"--{name}={value}" for name, value in options.items()]
    printed = json.loads(run("layout", *flags, "--seed=4", table=table.to_csv(index=False))[1])
    assert printed.keys() >= {"placements", "objective", "edges", "triangles", "m1", "m2"}
    assert printed["placements"][0].keys() == {"label", "q", "r"}
    assert printed == ud.layout(tmp_path / "table.csv", **options, seed=4).to_dict()


def test_progress_goes_to_a_terminal_alone_and_never_into_the_result(run, monkeypatch):
    _, result, err = run("layout")
    assert "Laying out" not in err
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    _, out, err = run("layout")
    assert out == result
    assert "100%" in err.partition("Laying out")[2]


@pytest.mark.parametrize("command", ["inspect", "correlate", "layout"])
@pytest.mark.parametrize(
    ("table", "words"),
    [
        (None, ["table.csv"]),
        ("", ["empty"]),
        ("id,a,b,c\n", ["no items"]),
        ("id,a,b\nx,.5,.5\ny,.2,.8\n", ["three", "--labels"]),
        ("id,a,b,c\nx,1,-2,3\ny,1,2,3\n", ["-2 for 'b'", "columns"]),
        ("id,a,b,c\nx,1,-2,3\ny,-0.5,2,3\n", ["negative", "softmax", "columns"]),
        ("id,a,b,c\nx,1,inf,3\ny,1,2,3\n", ["finite", "'b'"]),
        ("id,a,b,a\nx,1,2,3\ny,3,2,1\n", ["'a'", "Rename"]),
    ],
)
def test_a_bad_file_exits_2_with_its_cause(run, command, table, words):
    code, out, err = run(command, table=table)
    assert (code, out) == (2, "")
    assert err.startswith("Error: ")
    assert [word for word in words if word not in err] == []


@pytest.mark.parametrize(
    ("option", "value", "word"),
    [
        ("--alpha", "1.5", "between 0 and 1"),
        ("--alpha", "nan", "between 0 and 1"),
        ("--seed", "-1", "0 or more"),
        ("--method", "best", "refined"),
        ("--measure", "cosine", "kendall"),
        ("--scale", "log", "softmax"),
        ("--labels", "a,b,nope", "nope"),
    ],
)
def test_a_bad_option_exits_2_with_what_it_allows(run, option, value, word):
    code, out, err = run("layout", option, value)
    assert (code, out) == (2, "")
    assert word in err


@pytest.mark.parametrize("arguments", [["--help"], ["layout", "--help"]])
def test_help_imports_nothing_heavy(arguments):
    command = [sys.executable, "-X", "importtime", "-m", "untangle_dash", *arguments]
    done = subprocess.run(command, capture_output=True, text=True, check=True)
    imported = {line.rpartition("|")[2].strip() for line in done.stderr.splitlines()}
    assert "Usage: untangle-dash" in done.stdout
    assert "typer" in imported
    assert not imported & {"dash", "numba", "pandas", "plotly"}
