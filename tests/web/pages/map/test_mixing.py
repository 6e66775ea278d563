"""The mixing layout on the page: a new tab, copies, edits, undo and saved views."""

import json

import numpy as np
import pytest

import untangle_dash as ud
from benchmarks.evidence import dataset
from benchmarks.measure import topic_mixtures
from tests.browser.mapping import LABELS, animals, rim, triangles
from tests.trimap.search.test_mixing import plain_weight
from tests.web.client import Client
from untangle_dash.actions.findings.events import report_of
from untangle_dash.actions.map.results import MapResults
from untangle_dash.analysis.findings.primer import primer_of
from untangle_dash.cli import main
from untangle_dash.storage.cache import MemoryCache
from untangle_dash.storage.workspace import Workspace

DATA = animals()


@pytest.fixture(scope="module")
def workspace(tmp_path_factory):
    return Workspace(tmp_path_factory.mktemp("store"), [DATA], cache=MemoryCache())


@pytest.fixture
def client(workspace):
    return Client(workspace)


def placed(client):
    return {(q, r): label for label, q, r in client.view["map"]["plan"]["placed"]}


def status(client):
    return dict(client.panel("map-status"))


def test_a_new_tab_has_it_up_to_30_labels_and_the_papers_layout_above(client, tmp_path):
    expected = ud.layout(DATA, measure="auto", objective="mixing", repeats="auto")
    assert placed(client) == {(each.q, each.r): each.label for each in expected.placements}
    assert status(client)["Mixing shown"] == f"{expected.mixing_shown:.0%}"
    assert client.ask("export.layout").json == json.loads(json.dumps(expected.to_dict()))
    for labels, objective in ((30, "mixing"), (31, "average")):
        other = Client(Workspace(tmp_path, [dataset(topic_mixtures(99, labels))]), "data")
        assert other.view["map"]["settings"]["objective"] == objective


def test_show_more_shows_more_and_undo_takes_back_each_setting(client):
    client.set("map.settings.objective", "average").set("map.settings.measure", "pearson")
    before = placed(client), client.view["map"]["settings"]
    shown = [MapResults(client.context).scene.mixing_shown]
    for _ in range(2):
        shown.append(MapResults(client.send("map.more").context).scene.mixing_shown)
    assert shown[0] < shown[1] < shown[2]
    client.send("map.undo").send("map.undo")
    assert (placed(client), client.view["map"]["settings"]) == before
    assert client.send("map.undo").view["map"]["settings"]["measure"] == "auto"
    assert client.send("map.redo").view["map"]["settings"] == before[1]


def test_undo_after_a_change_of_measure_leaves_the_edit_before_it(client):
    edited = placed(client.send("map.drop", label="ant", target=(9, 0)))
    client.set("map.settings.measure", "kendall").send("map.undo")
    assert (placed(client), client.view["map"]["settings"]["measure"]) == (edited, "auto")


def test_the_clicked_label_is_followed_through_a_swap_and_its_undo(client):
    (source, label), (target, _) = list(placed(client.set("map.settings.repeats", 0)).items())[:2]
    client.send("map.pick", label=label, slot=source)
    client.send("map.drop", label=label, source=source, target=target).send("map.undo")
    assert client.view["map"]["current"]["slot"] == list(source)
    assert "Place" not in str(client.panel("map-guidance"))


def test_recommendations_are_the_true_scores(client):
    weights = MapResults(client.context).scorer.weights

    def score(at):
        return plain_weight({slot: LABELS.index(label) for slot, label in at.items()}, weights)

    at = placed(client)
    source, label = list(at.items())[-1]
    rest = {slot: each for slot, each in at.items() if slot != source}
    advice = client.ask("map.slots", label=label, source=source).json
    maps = {slot: rest | {slot: label} for slot in rim(rest)}
    valid = {s: score(m) for s, m in maps.items() if any(s in t for t in triangles(m))}
    assert dict(
        zip(map(tuple, advice["slots"]), advice["objectives"], strict=True)
    ) == pytest.approx(valid)
    slot = rim(at)[0]
    for fit in client.ask("map.fits", slot=slot).json:
        assert float(fit["objective"]) == pytest.approx(score(at | {slot: fit["label"]}), abs=6e-5)
    preview = dict(
        client.ask("map.preview", label=label, source=source, target=slot).json["scores"]
    )
    client.send("map.drop", label=label, source=source, target=slot)
    assert float(preview.pop("Objective")) == pytest.approx(score(placed(client)), abs=6e-5)
    assert preview == status(client)


@pytest.mark.parametrize("stray", [False, True])
def test_optimising_keeps_the_pins_and_the_copies(client, stray):
    at = placed(client)
    first, *_, last = at
    client.send("map.drop", label=at[first], source=first, target=last).send("map.pin", slot=last)
    if stray:
        client.send("map.drop", label="ant", target=(20, 0))
    before = MapResults(client.context)
    after = MapResults(client.send("map.optimise").context)
    assert placed(client)[last] == at[first]
    assert sorted(after.mesh.labels) == sorted(before.mesh.labels)
    assert after.scorer.score(after.mesh) > before.scorer.score(before.mesh)
    assert after.mesh.wholeness()[2]


def test_copies_are_marked_and_point_to_each_other(client):
    mesh = MapResults(client.context).mesh
    picture, vertex = client.panel("map"), int(mesh.is_copy.argmax())
    [dots] = (each["marker"]["color"] for each in picture["traces"] if each["name"] == "Labels")
    assert [colour != dots[0] for colour in dots] == mesh.is_copy.tolist()
    assert mesh.is_copy.sum() == len(dots) - len(LABELS) > 0
    answer = client.ask(
        "map.probe", x=0, y=0, scale=99, depth=0, slot=mesh.slots[vertex].tolist()
    ).json
    assert answer["tip"]["title"].endswith("(a copy)")
    assert (
        answer["marks"]["map"][0]["xy"]["shape"]
        == f"{(mesh.labels == mesh.labels[vertex]).sum()},2"
    )


def test_a_second_copy_of_the_whole_map_changes_no_count_and_no_finding(tmp_path):
    client = Client(
        Workspace(tmp_path, [dataset(topic_mixtures(3000, 12) * np.arange(1, 13) ** 2)])
    )

    def told():
        report = report_of(MapResults(client.context))
        return (
            status(client),
            [each.sentence for each in (*report.ranked, *report.apart)],
            report.telling,
        )

    once, at = told(), client.view["map"]["plan"]["placed"]
    assert once[2]
    client.set(
        "map.plan", {"placed": at + [[label, q + 30, r] for label, q, r in at], "by_hand": True}
    )
    assert told() == once


def test_it_is_saved_compared_and_exported(client, workspace, tmp_path):
    at = placed(client)
    saved = client.send("view.save", name="Copies").view["data"]["saved"]
    assert placed(Client(workspace, "data").send("view.open", id=saved)) == at
    client.set("page", "compare").set("compare.measures.b.settings.objective", "mixing").set(
        "compare.label", "ant"
    )
    assert len(client.panel("compare-b")["texts"]) > len(client.panel("compare-a")["texts"])
    assert client.panel("compare-marked")["compare-b"]
    assert "B: Pearson, mixing" in client.ask("export.picture", kind="svg").text
    with pytest.raises(SystemExit, match="0"):
        main(
            [
                "export",
                "demo:cars",
                "-o",
                str(tmp_path / "a.svg"),
                "--objective",
                "mixing",
                "--repeats",
                "0.5",
            ]
        )
    assert "copy of a label" in (tmp_path / "a.svg").read_text()


def test_the_first_picture_has_one_scale_which_the_corners_do_not_set(tmp_path):
    values = np.vstack([np.eye(4)[np.arange(4000) % 4], np.tile([0.45, 0.55, 0, 0], (16, 1))])
    client = Client(Workspace(tmp_path, [dataset(values)]))
    [scale] = (legend for legend in client.panel("map")["legends"] if legend.is_ramp)
    assert scale.ticks[-1] == "16"
    assert client.set("map.layers.corners", True).panel("map")["legends"][0].ticks[-1] == "1,000"


def test_the_worked_triangle_counts_what_it_says(client):
    evidence = report_of(MapResults(client.context)).evidence
    primer = primer_of(evidence)
    values = DATA.values[:, primer.labels]
    shares = values / values.sum(axis=1, keepdims=True)
    rules = (
        shares[:, 0] > 3 / 4,
        (shares[:, 2] < 1 / 8) & (shares.max(axis=1) <= 3 / 4),
        shares.min(axis=1) > 1 / 8,
    )
    for place, rule in zip(primer.places, rules, strict=True):
        expected = np.flatnonzero(rule & (values.max(axis=1) > DATA.values.max(axis=1) / 2))
        assert evidence.rows(place.selection).tolist() == expected.tolist()
        assert place.items == len(expected) > 0


def test_a_demo_that_is_served_is_offered_once_and_says_what_it_holds(tmp_path):
    workspace = Workspace(tmp_path, [ud.load("demo:digits"), ud.load("demo:cars", scale="rows")])
    titles = [entry.title for entry in workspace.entries()]
    assert (titles.count("Handwritten digits"), titles.count("Cars, 1970 to 1982")) == (1, 2)
    assert Client(workspace, "data").panel("map-headline").children == "1,797 images, 10 digits"
    assert not ud.load("demo:speeches").metadata["excerpt"].str.contains(r"&\w+;").any()


def test_ticks_keep_all_rows_listed_and_leave_the_switch_on(client):
    def listed():
        return client.ask("items.rows", start=0, count=1).json["total"]

    client.send("select.row", row=3).send("select.row", row=5)
    assert (listed(), client.view["table"]["only_selected"]) == (400, True)
    assert "while you tick" in str(client.panel("grid-ticking"))
    client.send("select.between", column="year", high=1995)
    assert listed() == len(client.context.selected) < 400


def test_show_more_keeps_a_hand_made_layout_and_its_pins(client):
    at = placed(client.set("map.settings.objective", "average"))
    before = MapResults(client.send("map.pin", slot=next(iter(at))).context)
    after = MapResults(client.send("map.more").context)
    assert at.items() < placed(client).items() and after.state.plan.pins == before.state.plan.pins
    assert after.scene.mixing_shown > before.scene.mixing_shown
    assert after.mesh.wholeness()[0] == len(placed(client))


def test_the_pair_that_a_classifier_mixes_most_is_in_the_middle_and_leads(real_data, tmp_path):
    client = Client(Workspace(tmp_path, [ud.load(real_data / "classifiers" / "cifar10.npy")]))
    assert set(list(placed(client).values())[:2]) == {"4", "6"}
    assert report_of(MapResults(client.context)).ranked[0].sentence.startswith("'[3]' and '[5]'")
