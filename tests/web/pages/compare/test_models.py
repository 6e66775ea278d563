"""Compare → Models without a browser, and the selection that goes along to another dataset."""

import numpy as np
import pytest

import untangle_dash as ud
from tests.analysis.test_models import TOPICS, TURN, model
from tests.web.client import PANELS, Client
from untangle_dash.actions.compare.group_results import comparison_of, own_scenes
from untangle_dash.storage.cache import MemoryCache
from untangle_dash.storage.workspace import Workspace

ROWS = np.arange(300)[::-1]
SIDE = ("compare-answers", "compare-partners", "compare-correction", "compare-cards")
OWN = [name for name in PANELS if name.startswith("compare-model")]


@pytest.fixture
def opened(tmp_path):
    def open_page(a=None, b=None):
        both = [a or model(TOPICS), b or model(TOPICS[ROWS][:, TURN], ids=ROWS)]
        return Client(Workspace(tmp_path, both, cache=MemoryCache(), compared=True)).finish()

    return open_page


def partners(client):
    return comparison_of(client.context).matching.partners


def names_on(client, stage):
    return {" ".join(text.lines) for text in client.panel(stage)["texts"]}


def test_two_models_open_matched_and_do_not_differ(opened):
    client = opened()
    assert (client.view["page"], client.view["compare"]["mode"]) == ("compare", "models")
    assert partners(client) == {label: at for at, label in enumerate(TURN)}
    assert "changed in 0 " in str(client.panel("compare-answers"))
    client.set("compare.mode", "groups").set("compare.groups.split.by", "dataset")
    assert "No label's mean value differs" in str(client.panel("compare-changes"))


def test_a_pair_can_be_corrected_and_taken_back(opened):
    client = opened().send("compare.pair", label="topic_0", partner="topic_0")
    assert partners(client)[0] == 0 and 2 not in partners(client)
    client.send("compare.pair", label="topic_3", partner=None)
    assert set(partners(client)) == {0, 1, 4, 5}
    client.send("compare.pair", label="topic_2", partner="topic_0")
    assert (partners(client)[2], partners(client)[0]) == (0, 1)
    assert client.attempt("compare.pair", label="topic_0", partner="other")
    assert len(partners(client.set("compare.models.by_hand", []))) == 6


def test_each_model_is_drawn_with_its_own_names(opened):
    own = ["Tax", "War", "Sea", "Law", "Art", "Oil"]
    client = opened(b=model(TOPICS[:, TURN], label_info=own))
    assert names_on(client, "compare-group-b") == set(own)
    assert not names_on(client, "compare-group-a") & set(own)
    client.set("compare.models.layouts", "own").finish()
    assert names_on(client, "compare-model-b") == set(own)
    svg = client.ask("export.picture", kind="svg").text
    assert "Oil" in svg and "6 pairs of labels matched" in svg
    assert client.ask("export.picture", kind="html").status_code == 200


@pytest.mark.parametrize("layouts", ["one", "own"])
def test_a_region_of_bs_map_selects_the_same_items_of_a(opened, layouts):
    client = opened().set("compare.models.layouts", layouts).finish()
    if layouts == "own":
        scene = own_scenes(client.context)["b"]
        at, label = scene.mesh.positions[0], TURN[scene.mesh.labels[0]]
    else:
        picture = client.panel("compare-group-b")
        text, label = picture["texts"][0], int(picture["data"]["labels"][0][-1])
        at = np.array([text.x, text.y])
    square = at + 0.3 * np.array([(-1, -1), (1, -1), (1, 1), (-1, 1)])
    chosen = client.send("compare.region", letter="b", polygon=square.tolist()).context.selected
    assert len(chosen) > 10 and TOPICS[chosen, label].min() > 0.2


def test_models_that_cannot_be_matched_say_so_and_can_be_paired_by_hand(opened):
    client = opened(b=model(TOPICS[:100], ids=range(1000, 1100)))
    assert client.view["compare"]["models"]["layouts"] == "own"
    assert "cannot be matched" in str(client.panel("compare-partners"))
    client.send("compare.pair", label="topic_0", partner="topic_1").set("compare.label", "topic_0")
    assert partners(client) == {0: 1}
    assert all(client.panel(name) is not None for name in (*SIDE, *OWN))


def test_a_merge_in_a_reaches_b_only_through_names(opened):
    client = opened().send("labels.merge", label="topic_0", other="topic_1")
    comparison = comparison_of(client.context)
    assert len(comparison.b.data.labels) == 6
    assert [sorted(each.parts) for each in comparison.matching.likeness.splits] == [[1, 2]]
    names = np.array([*"uvwxyz"])
    client = opened(ud.load(TOPICS, labels=names), ud.load(TOPICS[:, TURN], labels=names[TURN]))
    comparison = comparison_of(client.send("labels.merge", label="u", other="w").context)
    assert (comparison.labels.shape[1], len(comparison.top_changed)) == (5, 0)


def test_each_outcome_selects_its_items(tmp_path):
    client = Client(Workspace(tmp_path), "compare").send("open", dataset="demo:digits")
    client.set("compare.mode", "models")
    a, b = (ud.load(f"demo:{name}") for name in ("digits", "digits-2"))
    in_a, in_b = (each.values.argmax(axis=1) == a.metadata.digit.astype(int) for each in (a, b))
    masks = {"fixed": ~in_a & in_b, "broken": in_a & ~in_b, "both_wrong": ~in_a & ~in_b}
    masks |= {"both_right": in_a & in_b, None: a.values.argmax(axis=1) != b.values.argmax(axis=1)}
    for outcome, mask in masks.items():
        chosen = client.send("compare.answers", outcome=outcome).context.selected
        assert chosen.tolist() == np.flatnonzero(mask).tolist()


def test_a_selection_carries_to_a_dataset_with_the_same_ids_and_to_no_other(opened):
    client = opened().send("select.brush", label="topic_0", low=0.5)
    ids, first = set(client.context.data.ids[client.context.selected]), dict(client.view)
    client.send("open", dataset=client.view["compare"]["other_dataset"])
    assert set(client.context.data.ids[client.context.selected]) == ids
    assert "came along by id" in client.notices[0]
    assert (
        client.send("open", dataset=first["dataset"], kept=first).view["selection"]
        == first["selection"]
    )
    assert not client.send("open", dataset="demo:cars").context.view.selection


def test_a_list_that_is_not_of_these_items_is_refused(opened):
    for bits in ("", "%%%", "eJxjYAAAAAIAAQ=="):
        assert opened().attempt("select", clause={"kind": "listed", "title": "x", "bits": bits})
