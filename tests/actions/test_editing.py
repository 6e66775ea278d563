"""Sequences of edits, through the same events that the page sends."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.browser.mapping import LABELS, animals, rim, triangles
from tests.web.client import Client
from untangle_dash.storage.cache import MemoryCache
from untangle_dash.storage.workspace import Workspace

pytestmark = pytest.mark.usefixtures("papers_layout")

DATA = animals()
CORR = pd.DataFrame(DATA.values, columns=LABELS).corr("spearman")
SLOTS = st.tuples(st.integers(-3, 3), st.integers(-2, 2))


@pytest.fixture(scope="module")
def started(tmp_path_factory):
    return Client(Workspace(tmp_path_factory.mktemp("store"), [DATA], cache=MemoryCache()))


def fresh(started):
    started.view = {}
    return started.send("start")


@pytest.fixture
def client(started):
    return fresh(started)


def placed(client):
    return {(q, r): label for label, q, r in client.view["map"]["plan"]["placed"]}


def objective(label_at):
    """The default objective, from nothing but its definition."""
    pairs = [
        (label, label_at.get((q + dq, r + dr), label))
        for (q, r), label in label_at.items()
        for dq, dr in [(1, 0), (0, 1), (-1, 1)]
    ]
    edges = [CORR.loc[a, b] for a, b in pairs if a != b]
    triples = [[label_at[slot] for slot in corners] for corners in triangles(label_at)]
    faces = [(CORR.loc[a, b] + CORR.loc[b, c] + CORR.loc[a, c]) / 3 for a, b, c in triples]
    return (np.mean(edges or [0]) + np.mean(faces or [0])) / 2


def draw_drop(data, label_at):
    source = data.draw(st.sampled_from([None, *label_at]))
    label = label_at[source] if source else data.draw(st.sampled_from(LABELS))
    return {
        "label": label,
        "source": source,
        "target": data.draw(st.none() | SLOTS if source else SLOTS),
    }


@given(st.data())
@settings(max_examples=25)
def test_each_preview_equals_its_drop_and_a_fresh_score(started, data):
    client = fresh(started)
    for _ in range(6):
        drop = draw_drop(data, placed(client))
        preview = client.ask("map.preview", **drop).json["scores"]
        after = client.send("map.drop", **drop).panel("map-status")
        assert preview[:-1] == [list(field) for field in after]
        assert preview[-1][1] in str(client.panel("map-scores"))
        value = float(preview[-1][1].replace("−", "-"))
        assert value == pytest.approx(objective(placed(client)), abs=5.1e-5)


@given(st.data())
@settings(max_examples=25)
def test_undo_and_redo_restore_each_plan_exactly(started, data):
    client = fresh(started)
    plans = [client.view["map"]["plan"]]
    for _ in range(6):
        label_at = placed(client)
        kind, fields = data.draw(
            st.sampled_from(
                [
                    ("map.drop", draw_drop(data, label_at)),
                    ("map.pin", {"slot": data.draw(st.sampled_from([(9, 9), *label_at]))}),
                    ("map.focus", {"label": data.draw(st.sampled_from(LABELS))}),
                    ("map.lay_out", {"labels": LABELS[2:7]}),
                    *[("map.clear", {}), ("map.reset", {}), ("map.optimise", {})],
                ]
            )
        )
        client.attempt(kind, **fields)
        if len(client.view["map"]["history"]["past"]) == len(plans):
            plans.append(client.view["map"]["plan"])
        assert client.view["map"]["plan"] == plans[-1]
    assert [client.send("map.undo").view["map"]["plan"] for _ in plans[1:]] == plans[-2::-1]
    assert [client.send("map.redo").view["map"]["plan"] for _ in plans[1:]] == plans[1:]


@given(st.data())
@settings(max_examples=15)
def test_the_recommended_slot_and_label_are_the_true_best(started, data):
    client = fresh(started)
    client.send("map.drop", **draw_drop(data, placed(client)))
    label_at = placed(client)
    held = draw_drop(data, label_at)
    rest = {slot: label for slot, label in label_at.items() if slot != held["source"]}
    maps = {slot: rest | {slot: held["label"]} for slot in rim(rest)}
    valid = {s: objective(m) for s, m in maps.items() if any(s in t for t in triangles(m))}
    advice = client.ask("map.slots", **held).json
    assert set(map(tuple, advice["slots"])) == set(valid)
    assert valid[tuple(advice["slots"][0])] == pytest.approx(max(valid.values()))

    slot = rim(label_at)[0]
    fits = [fit["label"] for fit in client.ask("map.fits", slot=slot).json]
    values = [objective(label_at | {slot: label}) for label in fits]
    assert values == pytest.approx(sorted(values, reverse=True))


def test_a_pin_moves_with_its_label_and_goes_with_it(client):
    slot, label = next(iter(placed(client).items()))
    client.send("map.pin", slot=slot).send("map.drop", label=label, source=slot, target=(9, 9))
    assert client.view["map"]["plan"]["pins"] == [[9, 9]]
    assert client.send("map.drop", label=label, source=(9, 9)).view["map"]["plan"]["pins"] == []


def test_focus_takes_the_chosen_partners_and_fills_up_with_the_strongest(client):
    client.send("map.focus", label="ant", partners=["ibis", "fox"])
    strongest = CORR["ant"].drop(["ant", "ibis", "fox"]).nlargest(4).index
    assert placed(client)[0, 0] == "ant"
    assert set(placed(client).values()) == {"ant", "ibis", "fox", *strongest}
    assert len(triangles(placed(client))) == 6


def test_a_hand_made_layout_returns_after_mapping_some_items(client):
    mine = placed(client.send("map.drop", label="ant", target=(7, 7)))
    client.send("select.between", column="year", low=2010).send("only.selected")
    assert len(placed(client)) == len(LABELS)
    theirs = placed(client.send("map.drop", label="bee", target=(8, 8)))
    assert placed(client.send("only.all")) == mine
    assert placed(client.send("map.undo")) == theirs


@pytest.mark.parametrize(
    ("kind", "fields", "words"),
    [
        ("map.drop", {"label": "yak", "target": (0, 0)}, "no label 'yak'"),
        ("map.drop", {"label": "ant", "source": (50, 50)}, "has moved"),
        ("map.drop", {"label": "ant", "target": (10**9, 0)}, "less than"),
        ("map.lay_out", {"labels": ["ant", "bee"]}, "three labels"),
        ("set", {"path": "map.settings.alpha", "value": 2}, "alpha"),
        ("set", {"path": "map.__class__", "value": 1}, "no setting"),
        ("open", {"dataset": "../x"}, "dataset"),
        ("only.selected", {}, "Select at least two"),
        ("unheard of", {}, "not known"),
    ],
)
def test_a_refused_event_says_why_and_loses_nothing(client, kind, fields, words):
    before = client.view
    (fault,) = client.attempt(kind, **fields)
    assert words in fault
    assert client.view == before
