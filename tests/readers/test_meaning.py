"""`--label-info` and `--terms`."""

import json

import numpy as np
import pandas as pd
import pytest

import untangle_dash as ud
from untangle_dash.analysis.metadata import mistaken
from untangle_dash.cli import main

SHARES = np.random.default_rng(0).dirichlet([1, 2, 3], 40)
NAMED = pd.DataFrame(SHARES, columns=["oak", "elm", "ash"])
WORDS = ["the", "tax", "war", "sea", "2020"]
WEIGHTS = np.array([[50.0, 30, 1, 0, 2], [40, 2, 20, 1, 0], [60, 0, 3, 9, 1]])
TERMS = pd.DataFrame(WEIGHTS, columns=WORDS)


@pytest.fixture
def file(tmp_path):
    def write(text, name="side.txt", encoding="utf-8"):
        (tmp_path / name).write_bytes(text.encode(encoding))
        return tmp_path / name

    return write


@pytest.mark.parametrize(
    "text",
    [
        "cat\ndog, small\nöwl\n",
        "\ufeffcat\r\ndog, small\r\n\r\nöwl",
        'name\ncat\n"dog, small"\nöwl\n',
        "0 cat\n1 dog, small\n2 öwl\n",
        "3\töwl\n1\tcat\n2\tdog, small\n",
        'index,label\n2,öwl\n0,cat\n1,"dog, small"\n',
        '["cat", "dog, small", "öwl"]',
        '{"id2label": {"2": "öwl", "0": "cat", "1": "dog, small"}}',
        '{"öwl": 2, "cat": 0, "dog, small": 1}',
    ],
)
def test_names_for_an_array(file, text):
    data = ud.load(SHARES, label_info=file(text))
    assert data.labels == data.display == ("cat", "dog, small", "öwl")
    assert not any("position from 0" in each for each in data.assumptions)


def test_class_numbers_still_count_from_0_on_labels_that_were_named():
    truth = {"y": SHARES.argmax(axis=1)}
    for options in ({"label_info": ["cat", "dog", "owl"]}, {"terms": TERMS}):
        assert not mistaken(ud.load(SHARES, metadata=truth, **options), "y").any()


def test_a_table_is_matched_by_name_and_the_keys_stay(file):
    text = "label;name;description;group\nash;Ash;Pale;b\noak;Oak;Hard, heavy;a\nelm;;;a\n"
    data = ud.load(NAMED, label_info=file(text, "info.csv"))
    assert (data.labels, data.display) == (("oak", "elm", "ash"), ("Oak", "elm", "Ash"))
    assert data.descriptions == ("Hard, heavy", "", "Pale")
    assert data.members == {"a": ("oak", "elm"), "b": ("ash",)}
    again = ud.load(data, labels=["ash", "elm", "oak"])
    assert (again.descriptions[0], again.families) == ("Pale", ("b", "a", "a"))


def test_groups_change_no_value_unless_each_is_a_whole():
    counts = np.random.default_rng(1).integers(1, 9, (30, 4))
    info = pd.DataFrame({"name": list("abcd"), "group": list("xxyy")})
    np.testing.assert_array_equal(ud.load(counts, label_info=info).values, ud.load(counts).values)
    tasks = np.c_[counts[:, 0], 100 - counts[:, 0], counts[:, 1], 100 - counts[:, 1]]
    data = ud.load(tasks, label_info=info)
    assert data.groups == {"x": ("a", "b"), "y": ("c", "d")}
    np.testing.assert_allclose(data.values, tasks / 100)


@pytest.mark.parametrize(
    ("option", "side", "rows"),
    [
        ("label_info", ["a", "b"], 2),
        ("label_info", list("abcd"), 4),
        ("label_info", pd.DataFrame({"name": ["oak", "elm"], "group": ["a", "a"]}), 2),
        ("label_info", pd.DataFrame({"name": ["elm", "oak", "fir"], "group": list("abc")}), 3),
        ("terms", TERMS[:2], 2),
        ("terms", pd.concat([TERMS, TERMS[:1]], ignore_index=True), 4),
    ],
)
def test_a_table_that_does_not_fit_is_refused_with_both_counts(option, side, rows):
    with pytest.raises(ud.InputError, match=f"{rows} rows .* 3 labels"):
        ud.load(NAMED, **{option: side})


def test_a_catalogue_of_more_labels_is_taken_with_a_warning():
    info = pd.DataFrame({"name": ["fir", "ash", "elm", "oak"], "description": list("FAEO")})
    data = ud.load(NAMED, label_info=info)
    assert data.descriptions == ("O", "E", "A") and "4 rows for 3 labels" in data.warnings[0]


def top(data, relevance=1):
    return [[data.terms.words[t] for t in data.terms.ranked([j], relevance, 9)] for j in range(3)]


@pytest.mark.parametrize(
    "form", ["csv", "key last", "bare", "turned", "long", "parquet", "npz", "json", "logs"]
)
def test_terms_in_each_shape(tmp_path, form):
    path = tmp_path / "terms"
    long = TERMS.rename_axis(index="topic", columns="term").stack().rename("beta").reset_index()
    writers = {
        "csv": lambda file: TERMS[::-1].to_csv(file),
        "key last": lambda file: TERMS.assign(topic=range(3), remark="fine")[::-1].to_csv(
            file, index=False
        ),
        "bare": lambda file: TERMS.to_csv(file, index=False),
        "turned": lambda file: TERMS.T.to_csv(file, index_label="word"),
        "long": lambda file: long.assign(topic=long.topic + 1)[::-1].to_csv(file, index=False),
        "parquet": TERMS.to_parquet,
        "npz": lambda file: np.savez(file, topic_term_dists=WEIGHTS, vocab=WORDS),
        "json": lambda file: file.write(
            json.dumps({"phi": WEIGHTS.tolist(), "vocab": WORDS}).encode()
        ),
        "logs": lambda file: np.log(TERMS.where(TERMS > 0) / 100).to_csv(file, index=False),
    }
    with path.open("wb") as file:
        writers[form](file)
    data = ud.load(SHARES, terms=path)
    assert top(data) == [
        ["the", "tax", "2020", "war"],
        ["the", "war", "tax", "sea"],
        ["the", "sea", "war", "2020"],
    ]
    assert (data.labels[0], data.display[0]) == ("1", "[0] the tax 2020")


@pytest.mark.parametrize("relevance", [0, 0.3, 0.6, 1])
def test_relevance_is_sievert_and_shirleys(tmp_path, relevance):
    random = np.random.default_rng(3)
    phi, lengths = random.dirichlet([0.5] * 60, 3), random.integers(5, 500, len(SHARES))
    words = [f"w{n}x" for n in range(60)]
    arrays = {"topic_term_dists": phi, "doc_topic_dists": SHARES, "doc_lengths": lengths}
    np.savez(tmp_path / "vis.npz", vocab=words, **arrays)
    overall = lengths @ SHARES @ phi / lengths.sum()
    scores = relevance * np.log(phi) + (1 - relevance) * np.log(phi / overall)
    expected = [[words[t] for t in np.argsort(-row)[:9]] for row in scores]
    assert top(ud.load(tmp_path / "vis.npz"), relevance) == expected


def test_only_labels_without_a_name_are_drawn_with_their_terms():
    assert ud.load(NAMED, terms=TERMS).display == ("oak", "elm", "ash")
    numbered = ud.load(NAMED.set_axis(["topic_0", "topic_1", "topic_2"], axis=1), terms=TERMS)
    assert numbered.display[1] == "1 the war tax"
    assert ud.load(numbered, terms=TERMS.drop(columns="the")).display[1] == "1 war tax sea"


def test_weights_without_words_are_refused_and_no_pickle_is_opened(tmp_path):
    np.savez(tmp_path / "t.npz", topic_term_dists=WEIGHTS, vocab=np.array(WORDS, object))
    pd.DataFrame(WEIGHTS).to_csv(tmp_path / "t.csv")
    for terms in (WEIGHTS, pd.DataFrame(WEIGHTS), tmp_path / "t.npz", tmp_path / "t.csv"):
        with pytest.raises(ud.InputError, match="no words"):
            ud.load(SHARES, terms=terms)


def test_the_command_takes_both(tmp_path, file, capsys):
    np.save(tmp_path / "p.npy", SHARES)
    info, terms = file("name,group\na,x\nb,x\nc,y\n"), file(TERMS.to_csv(), "terms.csv")
    arguments = ["inspect", str(tmp_path / "p.npy"), "--json", "--terms", str(terms)]
    with pytest.raises(SystemExit) as stop:
        main([*arguments, "--label-info", str(info)])
    found = json.loads(capsys.readouterr().out)
    assert (stop.value.code, found["labels"], found["terms"]) == (0, ["a", "b", "c"], 5)
    assert found["groups"] == {"x": ["a", "b"], "y": ["c"]}
    with pytest.raises(SystemExit) as stop:
        main([*arguments, "--label-info", str(tmp_path / "none.txt")])
    assert stop.value.code == 2 and "no file" in capsys.readouterr().err
