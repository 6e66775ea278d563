import json

import pandas as pd
import pytest

import untangle_dash as ud
from untangle_dash.cli import main
from untangle_dash.trimap.findings.examples import example
from untangle_dash.trimap.findings.zones import Pattern


@pytest.fixture
def dominated(tmp_path):
    data, _ = example(Pattern.UNI_DOMINANT, 200)
    frame = pd.DataFrame(data.raw, [f"doc{n}" for n in range(200)], ["oak", "elm", "ash"])
    frame.to_csv(tmp_path / "trees.csv", index_label="id")
    return str(tmp_path / "trees.csv")


def printed(capsys, *arguments):
    with pytest.raises(SystemExit) as stop:
        main(["insights", *arguments])
    out, err = capsys.readouterr()
    return stop.value.code, out, err


def test_the_text_and_the_json_say_the_same(dominated, capsys):
    code, text, _ = printed(capsys, dominated, "--given", "elm", "--item", "doc7")
    found = json.loads(printed(capsys, dominated, "--given", "elm", "--item", "doc7", "--json")[1])
    assert code == 0
    assert "'oak' dominates 'elm' and 'ash'" in text
    assert "Given 'elm'" in text
    assert "Item 'doc7' is strongest in" in text
    assert all(entry["sentence"] in text for entry in found["findings"] + found["answers"])
    assert all(entry["definition"] in text for entry in found["answers"])
    (triangle,) = found["triangles"]
    assert (triangle["pattern"], triangle["label"]) == ("uni-dominant", "oak")


def test_the_json_has_clusters_and_moves_for_a_demo(capsys):
    found = json.loads(printed(capsys, "demo:cars", "--json")[1])
    assert {"cylinders", "displacement", "horsepower", "weight"} == set(
        found["clusters"][0]["labels"]
    )
    assert found["cluster_correlations"][0][1] < 0 < found["cluster_correlations"][0][0]
    assert found["apart"][0]["move"]["label"] in found["apart"][0]["labels"]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["--given", "yew"], "There is no label 'yew'"),
        (["--item", "doc999"], "There is no item 'doc999'"),
        (["--given", "oak", "--given", "elm", "--given", "ash"], "one label or two"),
    ],
)
def test_a_wrong_question_exits_with_its_cause(dominated, capsys, options, message):
    code, out, err = printed(capsys, dominated, *options)
    assert (code, out) == (2, "")
    assert message in err


def test_python_gives_what_the_command_prints(dominated, capsys):
    found = ud.insights(dominated, given="elm", item="doc7")
    options = dominated, "--given", "elm", "--item", "doc7"
    assert printed(capsys, *options)[1] == f"{found}\n"
    assert json.loads(printed(capsys, *options, "--json")[1]) == json.loads(
        json.dumps(found.to_dict())
    )
    assert found.to_dict()["measure"] == "auto"
