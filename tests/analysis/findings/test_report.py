from collections import Counter

import numpy as np
import pandas as pd
import pytest

import untangle_dash as ud
from benchmarks.measure import topic_mixtures
from untangle_dash.analysis.engine import Engine
from untangle_dash.analysis.findings import answers, document, sentences
from untangle_dash.analysis.findings.evidence import Evidence
from untangle_dash.analysis.findings.report import Report
from untangle_dash.core import arrays
from untangle_dash.core.dataset import Dataset
from untangle_dash.core.errors import InputError
from untangle_dash.core.numbers import percent
from untangle_dash.trimap.findings.examples import example
from untangle_dash.trimap.findings.zones import OF_TRIANGLES, OF_VERTICES
from untangle_dash.trimap.mesh import Mesh
from untangle_dash.trimap.objective import Objective
from untangle_dash.trimap.search import Search


def evidence_of(data, mesh=None, only=None):
    engine = Engine(data, only=only)
    mesh = mesh or engine.mesh("spearman", Search(method="single"))
    return Evidence(engine, engine.scene(mesh, "spearman"))


def table(values, **options):
    values = np.asarray(values, float)
    return Dataset.build(values, [f"L{n}" for n in range(values.shape[1])], **options)


def everything(evidence):
    report = Report(evidence)
    asked = [*answers.standing(evidence), *answers.about(evidence, [0, 1])]
    return [*report.ranked, *report.cluster_findings, *report.apart, *asked]


@pytest.fixture(scope="module")
def topics():
    return evidence_of(table(topic_mixtures(1500, 30)))


@pytest.mark.parametrize("kind", ["topics", "counts", "some items", "32 bits"])
def test_every_finding_states_the_count_of_its_selection(kind, monkeypatch):
    values = topic_mixtures(800, 24, seed=1)
    if kind == "32 bits":
        monkeypatch.setattr(arrays, "MOST_DOUBLE_CELLS", 0)
    data = table(np.floor(values * 6) if kind == "counts" else values)
    evidence = evidence_of(data, only=np.arange(800) % 3 > 0 if kind == "some items" else None)
    found = everything(evidence)
    assert {"cluster", "decided", "given"} < {finding.kind for finding in found}
    # Small counts lie at the corners, of which nothing is to be said.
    assert any(finding.kind in OF_TRIANGLES for finding in found) == (kind != "counts")
    for finding in found:
        assert len(evidence.rows(finding.selection)) == finding.items
        assert f"{finding.items:,} " in finding.sentence


@pytest.mark.parametrize("pattern", [*OF_TRIANGLES, *OF_VERTICES])
def test_a_planted_pattern_is_among_the_ranked_findings(pattern):
    evidence = evidence_of(*example(pattern, seed=3))
    (finding,) = (each for each in Report(evidence).ranked if each.kind == pattern)
    assert len(evidence.rows(finding.selection)) == finding.items > 750
    assert finding.vertices == tuple(range(len(evidence.scene.mesh.labels)))


def test_the_ranked_list_is_short_and_of_several_sorts(topics):
    ranked = Report(topics).ranked
    kinds = Counter(finding.kind for finding in ranked)
    assert len(ranked) <= 8
    assert len(kinds) >= 4
    assert max(kinds.values()) == 2
    assert ranked[0].weight == max(finding.weight for finding in ranked)


def test_uniform_items_have_nothing_to_rank():
    report = Report(evidence_of(table(np.random.default_rng(0).dirichlet(np.ones(4), 2000))))
    assert (report.ranked, report.cluster_findings, report.apart) == ([], [], [])


def test_the_strongest_and_weakest_label_and_the_decided_share(topics):
    frame = pd.DataFrame(topics.scene.data.values)
    strongest, weakest, decided, *_ = answers.standing(topics)
    assert strongest.labels == (frame.mean().idxmax(),)
    assert weakest.labels == (frame.mean().idxmin(),)
    assert weakest.number == pytest.approx(frame.mean().min())
    assert decided.items == (frame.max(axis=1) > frame.sum(axis=1) / 2).sum()


@pytest.mark.parametrize("priors", [[4], [4, 9]])
def test_given_labels_rank_the_others_as_pandas_does(topics, priors):
    frame = pd.DataFrame(topics.scene.data.values)
    held = frame[(frame[priors] > frame[priors].mean()).all(axis=1)]
    expected = held.drop(columns=priors).mean().nlargest(3)
    given, linear, *_ = answers.about(topics, priors)
    assert given.labels == (*priors, *expected.index)
    assert (given.items, given.number) == (len(held), pytest.approx(expected.iloc[0]))
    assert linear.labels == (4, frame.corr()[4].drop(4).abs().idxmax())


def test_a_clusters_items_are_those_that_have_two_of_its_labels(topics):
    values = topics.scene.data.values
    finding = Report(topics).cluster_findings[0]
    expected = np.flatnonzero(
        (values > values.mean(axis=0))[:, list(finding.labels)].sum(axis=1) > 1
    )
    assert topics.rows(finding.selection).tolist() == expected.tolist()


@pytest.mark.parametrize(("holders", "least"), [(40, 4), (5, 3)])
def test_a_large_cluster_leaves_out_the_items_that_have_two_labels_by_chance(holders, least):
    values, chance = np.zeros((400, 14)), np.random.default_rng(0)
    values[:, 12:] = chance.uniform(0.1, 0.4, (400, 2))
    sizes = [12] * holders + [3] * 20 + [2] * 100
    for row, size in enumerate(sizes):
        values[row, chance.choice(12, size, replace=False)] = chance.uniform(0.03, 0.05, size)
    evidence = evidence_of(table(values))
    finding = sentences.of_cluster(evidence, np.arange(12), 0.5)
    expected = [row for row, size in enumerate(sizes) if size >= least]
    assert evidence.rows(finding.selection).tolist() == expected
    assert f"{least} or more of them" in finding.sentence and finding.items == len(expected)


def test_exactly_half_decides_nothing():
    evidence = evidence_of(table([[3, 2, 1], [7, 7, 0], [4, 2, 1], [0, 0, 0]]))
    (decided,) = answers.decided(evidence)
    assert evidence.rows(decided.selection).tolist() == [2]
    assert "1 of 3 items" in decided.sentence
    assert answers.of_item(evidence, 1).sentence == (
        "Item '2' is strongest in 'L0' and 'L1' (0.5) and weakest in 'L2' (0); no label decides it."
    )


def test_each_group_is_decided_on_its_own():
    data = ud.load("demo:bikes")
    for finding, block in zip(answers.decided(evidence_of(data)), data.blocks, strict=True):
        values = data.values[:, list(block)]
        assert finding.items == (values.max(axis=1) > 0.500001 * values.sum(axis=1)).sum()


def test_a_constant_label_is_above_its_mean_nowhere():
    values = np.random.default_rng(0).random((70, 4))
    values[:, 0], values[:, 1] = 0.1, 0
    for label in (0, 1):
        given, linear = answers.about(evidence_of(table(values)), [label])
        assert given.items == 0
        assert "nothing to rank" in given.sentence
        assert linear.sentence.startswith("No label")


def test_three_conditions_are_refused(topics):
    with pytest.raises(InputError, match="one label or two"):
        answers.about(topics, [0, 1, 2])


@pytest.mark.parametrize("mesh", [None, Mesh.of({})])
def test_one_item_and_an_empty_map_are_reported_as_they_are(mesh):
    evidence = evidence_of(table([[0.2, 0.3, 0.5]]), mesh)
    report, asked = Report(evidence), answers.standing(evidence)
    assert "Too few items" in dict(document.as_sections(report, asked))["Findings"][0]
    patterns = [
        entry["pattern"] for entry in document.as_data(report, asked, Objective())["triangles"]
    ]
    assert patterns == ([] if mesh else ["too few items"])


def test_braces_in_names_stay_text():
    data, mesh = example(OF_TRIANGLES[1])
    data = Dataset.build(data.raw, ["{0}", "{own}", "{"])
    sentences = [finding.sentence for finding in everything(evidence_of(data, mesh))]
    assert any(
        text.startswith("'{0}' dominates '{own}' and '{': of the three, '{0}' has")
        for text in sentences
    )


def test_per_cent_never_rounds_to_none_or_all():
    shares = [0, 0.001, 0.5, 0.999, 1]
    assert [*map(percent, shares)] == ["0%", "under 1%", "50%", "over 99%", "100%"]


def test_what_nearly_every_triangle_shows_is_not_told():
    found = ud.insights("demo:speeches")
    triangles = Counter(each["pattern"] for each in found.to_dict()["triangles"])
    assert triangles["three-corner"] > triangles.total() / 2
    assert "three-corner" not in str(found)
    assert "items of their own" not in str(found)


def test_nothing_is_announced_on_a_handful_of_items():
    values = topic_mixtures(3000, 12).astype(float)
    values[:, :2] = 0
    values[:6, :2] = 0.3
    found = ud.insights(table(values)).to_dict()
    assert ["L0", "L1"] in found["established"]
    announced = [*found["findings"], *found["clusters"], *found["apart"]]
    assert announced and not any({"L0", "L1"} & set(each["labels"]) for each in announced)
    assert {v["pattern"] for v in found["vertices"] if v["label"] == "L0"} == {"too few items"}
