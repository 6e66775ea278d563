import json

import numpy as np
import pytest

from benchmarks.measure import topic_mixtures
from tests.web.client import Client
from untangle_dash.actions.map.results import MapResults
from untangle_dash.analysis import effort
from untangle_dash.core.dataset import Dataset
from untangle_dash.storage.workspace import Workspace

pytestmark = pytest.mark.usefixtures("papers_layout")

LISTS = ("highlights", "clusters", "pairs", "given", "standing")


def client_of(values, folder):
    data = Dataset.build(values, [f"L{n}" for n in range(values.shape[1])])
    return Client(Workspace(folder, [data])).set("map.settings.method", "single").finish()


@pytest.fixture
def client(tmp_path):
    return client_of(topic_mixtures(900, 24), tmp_path)


def cards(client, name):
    """Return each card's stated count, then the event of each of its buttons."""
    return [
        (
            int(card.children[0].children[0].children[1].children.split()[0].replace(",", "")),
            *(json.loads(getattr(button, "data-event")) for button in card.children),
        )
        for card in client.panel(f"findings-{name}")
        if card.className == "finding"
    ]


def clicked(client, event):
    return client.send(event["kind"], **event)


def hints(client, name):
    return " ".join(p.children for p in client.panel(f"findings-{name}") if p.className == "hint")


def neighbours(client):
    mesh, labels = MapResults(client.context).mesh, client.context.data.labels
    return [{labels[a], labels[b]} for a, b in mesh.labels[mesh.edges]]


@pytest.mark.parametrize("some", [False, True])
def test_every_card_selects_as_many_items_as_it_states(client, some):
    if some:
        client.send("select", clause={"kind": "items", "rows": list(range(0, 900, 2))})
        client.send("only.selected").finish()
    client.send("table.inspect", row=4).set("mode", "subtract")
    for name in LISTS:
        found = cards(client, name)
        assert found
        for count, follow, *_ in found:
            assert len(clicked(client, follow).context.selected) == count


def test_following_frames_the_labels_and_rings_them_until_the_selection_changes(client):
    _, follow = cards(client, "clusters")[0]
    count = client.view["map"]["frame"]["count"]
    frame = clicked(client, follow).view["map"]["frame"]
    (rings,) = client.panel("findings-place")["map"]
    left, right, bottom, top = frame["box"]
    assert frame["count"] == count + 1
    assert len(rings.xy) == len(follow["labels"])
    assert ((rings.xy > (left, bottom)) & (rings.xy < (right, top))).all()
    assert client.send("select.remove").panel("findings-place") == {"map": []}


def test_bringing_together_is_one_step_and_a_second_click_does_nothing(client):
    *_, join = cards(client, "pairs")[0]
    before = client.view["map"]["plan"]
    assert set(join["labels"]) not in neighbours(client)
    after = clicked(client, join).view["map"]["plan"]
    assert set(join["labels"]) in neighbours(client)
    assert "moved next to" in client.notices[0]
    assert clicked(client, join).view["map"]["plan"] == after
    assert client.send("map.undo").view["map"]["plan"] == before


def test_pinned_labels_are_not_brought_together(client):
    *_, join = cards(client, "pairs")[0]
    for label, q, r in client.view["map"]["plan"]["placed"]:
        if label in join["labels"]:
            client.send("map.pin", slot=[q, r])
    assert "pins" in client.attempt(join["kind"], **join)[0]


def test_a_question_about_an_unknown_label_is_refused(client):
    assert "no label 'yew'" in client.attempt("findings.ask", first="L1", second="yew")[0]
    assert client.send("findings.ask", first="L1", second="L1").view["findings"]["given"] == ["L1"]


def test_an_empty_map_has_no_findings(client):
    client.send("map.clear")
    assert not any(cards(client, name) for name in ("highlights", "clusters", "pairs", "standing"))
    assert "no labels on the map" in hints(client, "highlights")


def test_structureless_items_get_words_and_no_cards(tmp_path):
    client = client_of(np.random.default_rng(0).dirichlet(np.ones(4), 500), tmp_path)
    assert "Nothing stands out" in hints(client, "highlights")
    assert "No cluster is established" in hints(client, "clusters")
    assert client.panel("findings-matrix")["traces"] == []


def test_a_sampled_pearson_matrix_is_owned_up_to(client, monkeypatch):
    monkeypatch.setitem(effort._SECONDS, "first", 0)
    assert "a sample of 200 of 900 items" in hints(client, "standing")
