"""Merging, excluding and renaming, on every page."""

import io

import numpy as np
import pandas as pd
import pytest

import untangle_dash as ud
from tests.browser.mapping import animals
from tests.web.client import Client
from tests.web.test_panels import panels_for
from untangle_dash.analysis.engine import Engine
from untangle_dash.analysis.relabelled import relabelled
from untangle_dash.core.relabelling import Relabelling
from untangle_dash.storage.workspace import Workspace
from untangle_dash.web.pages import PAGES

DATA = animals()
FRAME = pd.DataFrame(DATA.values, columns=DATA.labels)
RANDOM = np.random.default_rng(0)


@pytest.fixture
def tab(tmp_path):
    return Client(Workspace(tmp_path, [DATA]))


def shown(tab):
    data = tab.context.data
    return pd.DataFrame(data.values, columns=data.display)


def on_map(tab):
    return {label for label, _, _ in tab.view["map"]["plan"]["placed"]}


@pytest.mark.parametrize(
    ("values", "join", "words"),
    [
        (RANDOM.dirichlet([1] * 5, 50).round(2), np.add, "sums"),
        (RANDOM.integers(0, 9, (50, 5)), np.add, "sums"),
        (RANDOM.random((50, 5)), np.maximum, "greater"),
        (RANDOM.integers(0, 2, (50, 5)), np.maximum, "greater"),
    ],
)
def test_merging_sums_shares_and_takes_the_greater_of_scores(tmp_path, values, join, words):
    data = ud.load(values, labels=list("abcde"))
    tab, before = Client(Workspace(tmp_path, [data])), data.values.copy()
    assert words in tab.send("labels.merge", label="d", other="b").notices[0]
    assert list(shown(tab)) == ["a", "b + d", "c", "e"]
    np.testing.assert_allclose(shown(tab)["b + d"], join(before[:, 1], before[:, 3]))
    np.testing.assert_array_equal(tab.context.source.values, before)


def test_excluding_says_whether_the_rest_is_rescaled(tab):
    rest = FRAME.drop(columns="cat")
    lost = (rest.max(axis=1) <= FRAME.max(axis=1) / 2).sum()
    assert (
        f"not rescaled. Not drawn: {lost} items"
        in tab.send("labels.exclude", label="cat").notices[0]
    )
    pd.testing.assert_frame_equal(shown(tab), rest)
    # Traces of other labels are not blown up into the triangles.
    tab.send("select", clause={"kind": "holding", "labels": ["ant"], "part": 0.5})
    assert (
        tab.context.mask(tab.context.view.selection) == (FRAME.ant > FRAME.max(axis=1) / 2)
    ).all()
    tab.send("labels.rescale", to=True)
    pd.testing.assert_frame_equal(shown(tab), rest.div(rest.sum(axis=1), axis=0))
    assert "is rescaled" in str(tab.panel("changed-labels"))


def test_every_page_follows_and_the_selection_stays(tab):
    for page in PAGES:
        tab.set("page", page.name).finish()
    tab.set("page", "compare").set("compare.groups.split.column", "year")
    tab.set("compare.mode", "groups").set("page", "map")
    tab.send("select.brush", label="bee", low=0.3).send("only.selected")
    tab.send("select.brush", label="cat", low=0.1).send("map.pick", label="bee")
    tab.send("metadata.by", column="year", labels=["bee", "cat", "ant"])
    tab.set("compare.pair", ["bee", "cat"]).set("compare.label", "cat")
    tab.set("radviz.own_groups", True).set("gbc.variables", ["ant", "bee", "cat", "dog", "eel"])
    tab.send("findings.ask", first="cat", second="bee")
    selected = tab.context.selected.tolist()
    tab.send("labels.merge", label="ant", other="bee").send("labels.exclude", label="cat")
    tab.send("labels.rename", label="ant + bee", name="insects")
    assert len(selected) > 10 and tab.context.selected.tolist() == selected
    for page in PAGES:
        tab.set("page", page.name).finish()
        drawn = ""
        for name in set(panels_for(page)) - {"changed-labels"}:
            try:
                drawn += str(tab.panel(name))
            except ud.InputError as error:  # A panel of another mode says that it is hidden.
                assert page.name == "compare" and "There is no label" not in str(error), name
        assert tab.notices == [] and "insects" in drawn, page.name
        if page.name != "data":
            svg = tab.ask("export.picture", kind="svg").text
            assert "insects" in svg and ">cat<" not in svg and "Excluded" in svg, page.name


def test_each_change_is_one_step_of_undo_among_the_edits(tab):
    steps = [
        ("map.pin", {"slot": tab.view["map"]["plan"]["placed"][0][1:]}),
        ("labels.merge", {"label": "ant", "other": "bee"}),
        ("labels.rename", {"label": "dog", "name": "hound"}),
        ("labels.merge", {"label": "ant + bee", "other": "dog"}),
        ("map.reset", {}),
        ("labels.exclude", {"label": "ant + bee + dog"}),
        ("labels.revert", {}),
    ]

    def state():
        assert on_map(tab) == set(tab.context.data.labels)
        return tab.view["relabelling"], tab.view["map"]["plan"]

    states = [state(), *(tab.send(kind, **fields) and state() for kind, fields in steps)]
    assert [tab.send("map.undo") and state() for _ in steps] == states[-2::-1]
    assert [tab.send("map.redo") and state() for _ in steps] == states[1:]


def test_what_cannot_be_done_is_refused_and_changes_nothing(tmp_path):
    values = np.hstack([RANDOM.dirichlet([1, 1], 30), RANDOM.dirichlet([1, 1], 30)])
    tab = Client(Workspace(tmp_path, [ud.load(values, labels=["x:a", "x:b", "y:a", "y:b"])]))
    assert "different groups" in tab.attempt("labels.merge", label="x:a", other="y:a")[0]
    assert "Another label" in tab.attempt("labels.rename", label="x:a", name="y:a")[0]
    before = tab.send("labels.exclude", label="x:a").view
    assert "three labels" in tab.attempt("labels.exclude", label="y:a")[0]
    assert tab.view == before


def test_merged_labels_do_not_correlate_through_their_floors():
    random = np.random.default_rng(0)
    counts = np.array(
        [
            random.multinomial(n, random.dirichlet([0.02] * 30))
            for n in random.integers(3, 300, 2000)
        ]
    )
    data = ud.load((counts + 0.1) / (counts + 0.1).sum(axis=1, keepdims=True))
    merged = relabelled(data, Relabelling(merged=(("1", "2"), ("3", "4"))))
    assert abs(Engine(merged).correlation("auto")[0, 1]) < 0.1
    assert not Engine(merged).established()[0, 1]
    assert Engine(ud.load(merged.values)).correlation("auto")[0, 1] > 0.3


def test_the_result_is_read_back_as_it_was_shown(tab, tmp_path):
    tab.send("labels.merge", label="ant", other="bee").send("labels.exclude", label="cat")
    tab.send("labels.rename", label="dog", name="=hound")
    (tmp_path / "t.parquet").write_bytes(tab.ask("labels.table", kind="parquet").data)
    again = ud.load(tmp_path / "t.parquet")
    pd.testing.assert_frame_equal(pd.DataFrame(again.values, columns=again.labels), shown(tab))
    assert again.ids.equals(DATA.ids) and list(again.metadata) == ["truth", "year"]
    table = pd.read_csv(io.StringIO(tab.ask("labels.table", kind="csv").text))
    np.testing.assert_allclose(table[["ant + bee", "'=hound"]], shown(tab)[["ant + bee", "=hound"]])
