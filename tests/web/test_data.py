"""The Data page's events, routes and panels, without a browser."""

import io
import json

import numpy as np
import pandas as pd
import pytest
from plotly.io.json import to_json_plotly

from tests.web.client import Client
from untangle_dash.actions.data import settle
from untangle_dash.core.dataset import Dataset
from untangle_dash.storage.jobs import CancelledError
from untangle_dash.storage.workspace import Workspace
from untangle_dash.web.app import long_work

TABLE = b"name,kind,a,b,c,d,P-value\n007,x,1,2,3,4,0.5\nNA,y,4,3,2,1,0.1\nq,x,0,5,5,0,0.2\n"
LOGITS = b"id,a,b,c\nx,-1.5,2,0.5\ny,0.25,-2,1\nz,1,1.5,-3\n"
PANELS = ("drop", "library", "summary", "table", "options", "names")


class User(Client):
    def __init__(self, folder, *datasets, **options):
        super().__init__(Workspace(folder, datasets, **options), "data")

    @property
    def data(self):
        return self.context.data

    def upload(self, content, name="table.csv"):
        id = self.http.post("/api/uploads", json={"name": name, "size": len(content)}).json[
            "upload"
        ]
        for at in range(0, len(content), 999):
            answer = self.http.put(f"/api/uploads/{id}?offset={at}", data=content[at : at + 999])
        assert answer.json == {"whole": True}
        return id

    def read(self, kind, /, **fields):
        return self.send(kind, **fields).finish().send("data.adopt")

    def add(self, content=TABLE, name="table.csv"):
        return self.read("data.uploaded", upload=self.upload(content, name))

    def page(self):
        drawn = to_json_plotly([self.panel(f"data-{name}") for name in PANELS])
        return json.dumps(json.loads(drawn), ensure_ascii=False)


@pytest.fixture
def user(tmp_path):
    return User(tmp_path)


def test_an_upload_is_shown_with_its_assumptions(user):
    user.add()
    assert user.data.labels == ("a", "b", "c", "d")
    assert all(json.dumps(sentence)[1:-1] in user.page() for sentence in user.data.assumptions)
    columns = user.panel("data-table")["columns"]
    assert [(c["name"], c["role"], c["cells"]) for c in columns[:4]] == [
        ("name", "id", ["007", "NA", "q"]),
        ("kind", "metadata", ["x", "y", "x"]),
        ("P-value", "metadata", ["0.5", "0.1", "0.2"]),
        ("a", "label", ["1", "4", "0"]),
    ]
    assert [c["name"] for c in columns if c["flip"]] == ["P-value", "a", "b", "c", "d"]


def test_a_correction_keeps_the_layout_and_the_selection_as_far_as_they_apply(user):
    user.add().set("page", "map").send("map.drop", label="a", target=(9, 9))
    placed = user.send("select.row", row=1).view["map"]["plan"]["placed"]
    user.read("data.correct", id="")
    assert list(user.data.ids) == ["1", "2", "3"]
    assert (user.view["map"]["plan"]["placed"], list(user.context.selected)) == (placed, [1])

    user.read("data.flip", column="d")
    assert user.view["map"]["plan"]["placed"] == [each for each in placed if each[0] != "d"]
    assert (list(user.context.selected), user.notices) == ([1], [])

    user.read("data.correct", transpose=True)
    assert "selection is cleared" in user.notices[0]


def test_naming_the_encoding_ends_its_warning_at_once(user):
    user.add(TABLE.replace(b"q,", "é,".encode("cp1252")))
    assert "encoding" in str(user.data.warnings)
    assert "encoding" not in str(user.read("data.correct", encoding="cp1252").data.warnings)


def test_each_demo_is_shown_with_its_credit(user):
    for entry in user.workspace.entries():
        user.send("open", dataset=entry.key)
        assert json.dumps(entry.credit, ensure_ascii=False) in user.page()


def test_a_refused_file_says_why_and_can_be_corrected(user):
    before = user.view["dataset"]
    user.add(LOGITS)
    assert user.view["dataset"] == before
    assert "must not be negative" in user.page()
    user.read("data.correct", scale="softmax")
    assert (user.data.scale, list(user.data.ids)) == ("softmax", ["x", "y", "z"])
    assert user.view["data"]["pending"] is None


@pytest.mark.parametrize(
    ("fields", "field", "expected"),
    [
        ({"id": "kind"}, "ids", ["x", "y", "x"]),
        ({"id": ""}, "ids", ["1", "2", "3"]),
        ({"labels": "b..d"}, "labels", ["b", "c", "d"]),
        ({"labels": "d, a, P-value"}, "labels", ["d", "a", "P-value"]),
        ({"groups": "x = a..b\n\ny = d, c"}, "blocks", [(0, 1), (3, 2)]),
        ({"transpose": True}, "labels", ["007", "NA", "q"]),
    ],
)
def test_a_correction_replaces_the_dataset_and_can_be_taken_back(user, fields, field, expected):
    first = user.add().view["dataset"]
    user.read("data.correct", **fields)
    assert list(getattr(user.data, field)) == expected
    assert (list(user.workspace.store.records()), user.notices) == ([user.view["dataset"]], [])
    assert user.read("data.automatic").view["dataset"] == first


def test_the_encoding_and_the_sheet(user):
    user.add("id,a,b,c\nЁж,1,2,3\nЯк,3,2,1\n".encode("cp1251"))
    assert list(user.read("data.correct", encoding="cp1251").data.ids) == ["Ёж", "Як"]
    assert list(user.read("data.correct", encoding="cp1252").data.ids) == ["¨æ", "ßê"]
    assert "nonsense" in user.read("data.correct", encoding="nonsense").page()
    book = io.BytesIO()
    with pd.ExcelWriter(book) as writer:
        for sheet, labels in {"One": "abcd", "Two": "xyz"}.items():
            frame = pd.DataFrame(np.eye(len(labels)), columns=list(labels))
            frame.to_excel(writer, sheet_name=sheet, index=False)
    assert "Automatic (One)" in user.add(book.getvalue(), "book.xlsx").page()
    assert user.read("data.correct", sheet="Two").data.labels == ("x", "y", "z")


def test_groups_stay_automatic_until_their_text_is_changed(user):
    user.add(b"g:a,g:b,h:a,h:b\n1,0,0.5,0.5\n0.2,0.8,1,0\n0.4,0.6,0,1\n")
    user.send("data.correct", groups="g = g:a, g:b\nh = h:a, h:b")
    assert user.view["data"]["pending"]["reading"]["groups"] is None
    assert "NAME = LABEL" in user.attempt("data.correct", groups="g:a, g:b")[0]
    assert user.read("data.correct", groups="").data.groups == {}


def test_a_tick_makes_a_column_a_label_or_metadata(user):
    user.add().read("data.correct", groups="x = a, b\ny = c, d")
    assert user.read("data.flip", column="P-value").data.labels == ("a", "b", "c", "d", "P-value")
    user.read("data.flip", column="b")
    assert (user.data.groups["x"], list(user.data.metadata["b"])) == (("a",), [2, 3, 5])
    assert user.read("data.flip", column="b").data.labels == ("a", "b", "c", "d", "P-value")


def test_every_field_file_can_lose_a_label(user, real_data):
    files = [path for path in (real_data / "field").iterdir() if path.stem != "expected"]
    tried = 0
    for path in files:
        uploads = user.workspace.store.uploads
        id = uploads.begin(path.name, path.stat().st_size)
        uploads.append(id, 0, io.BytesIO(path.read_bytes()))
        before = user.read("data.uploaded", upload=id).data
        if not user.view["data"]["pending"] and len(before.labels) > 3:
            after = user.read("data.flip", column=before.labels[1]).data
            assert after.labels == before.labels[:1] + before.labels[2:], path.name
            assert list(after.ids) == list(before.ids), path.name
            np.testing.assert_array_equal(after.raw, np.delete(before.raw, 1, axis=1))
            tried += 1
    assert tried > len(files) / 2


def test_a_side_file_is_joined_and_removed(user):
    user.add().read("data.attach", upload=user.upload(b"name,age\nq,3\n007,1\nNA,2\n", "ages.csv"))
    assert list(user.data.metadata["age"]) == [1, 2, 3]
    assert "ages.csv" in user.page()
    assert "age" not in user.read("data.attach", upload=None).data.metadata
    user.read("data.attach", upload=user.upload(b"age\n" + b"5\n" * 7))
    assert "7 rows and the data 3 items" in user.page()


def test_a_chosen_column_takes_the_place_of_a_truth_file(user):
    file = user.upload(b"name,y\nq,a\n007,b\nNA,c\n", "y.csv")
    assert user.add().read("data.attach", upload=file, option="truth_file").data.truths
    assert not user.read("data.correct", truth="").data.truths


def test_the_values_of_a_long_table_can_be_chosen(user):
    rows = (f"d{n // 3},{'abc'[n % 3]},{n + 0.5},{n * n + 5}\n" for n in range(12))
    user.add(f"doc,topic,weight,words\n{''.join(rows)}".encode())
    assert user.data.total == 72 and "Automatic (weight)" in user.page()
    assert user.read("data.correct", value="words").data.total == 566


def test_names_are_stored_and_can_be_taken_back(user, tmp_path):
    key = user.add().view["dataset"]
    user.send("data.rename", label="a", name=" <b>A</b> ").send("data.rename", name="Mine")
    later = Workspace(tmp_path).dataset(key)
    assert (later.name, later.display[0], later.labels[0]) == ("Mine", "<b>A</b>", "a")
    assert "Another label" in user.attempt("data.rename", label="b", name="c")[0]
    assert user.send("data.rename", label="a", name="").data.display == ("a", "b", "c", "d")
    user.send("open", dataset="demo:cars")
    assert "demo keeps its names" in user.attempt("data.rename", name="Mine")[0]


def test_an_open_dataset_can_be_kept(tmp_path):
    user = User(tmp_path, Dataset.build(np.eye(3), list("abc")))
    assert "Keep in the store" in user.page()
    assert "Keep in the store" not in user.send("data.keep").page()
    assert Workspace(tmp_path).dataset(user.view["dataset"]).total == 3


def test_deleting_names_the_views_also_one_saved_meanwhile(user):
    key = user.add().view["dataset"]
    seen = user.send("view.save", name="Figure 1").view["data"]["saved"]
    assert "also deletes 1 saved view" in user.set("data.deleting", key).page()
    late = user.workspace.save_view("Figure 2", {}, [key]).id
    user.send("data.delete", dataset=key, views=[seen])
    assert "'Figure 2'" in user.notices[0]
    assert "also deletes 2 saved views" in user.page()
    user.send("data.delete", dataset=key, views=[seen, late])
    assert user.view["dataset"] == user.workspace.default_key and "trash" in user.notices[0]
    assert not user.workspace.store.records()


def test_the_job_reads_and_its_end_does_not_read_again(user, monkeypatch):
    old = user.add().view["dataset"]
    user.send("data.correct", scale="columns")
    long_work(user.workspace)(user.view, lambda share: None)
    assert user.send("start").view["dataset"] == old
    monkeypatch.delattr(settle, "store_reading")
    assert user.finish().send("data.adopt").data.scale == "columns"


def test_a_cancelled_reading_stores_nothing(user):
    def cancelling(share):
        if share > 0:
            raise CancelledError

    user.send("data.uploaded", upload=user.upload(TABLE))
    with pytest.raises(CancelledError):
        long_work(user.workspace)(user.view, cancelling)
    assert not user.workspace.store.records()


def test_a_reading_cannot_name_a_path(user, tmp_path):
    (tmp_path / "own.csv").write_bytes(TABLE)
    pending = {"id": "0" * 16, "reading": {"source": "../own.csv"}}
    outcome = user.set("data.pending", pending).finish().view["data"]["pending"]["outcome"]
    assert (outcome["key"], outcome["found"]["columns"]) == (None, [])
    assert "Discard" in user.page()


def test_bad_uploads_get_a_message(user):
    begin = user.http.post("/api/uploads", json={"name": "t", "size": 10**8}).json
    piece = f"/api/uploads/{begin['upload']}"
    answers = {
        "limit": user.http.post("/api/uploads", json={"name": "t", "size": 10**10}),
        "name": user.http.post("/api/uploads", json=[]),
        "offset": user.http.put(piece, data=b"a"),
        "broken off": user.http.put("/api/uploads/unknown?offset=0", data=b"a"),
    }
    for word, answer in answers.items():
        assert answer.status_code == 400
        assert word in answer.json["fault"]
    assert user.http.put(f"{piece}?offset=0", data=bytes(begin["piece"] + 2)).status_code == 413


def test_a_read_only_page_offers_no_write(user, tmp_path):
    key = user.add().view["dataset"]
    guest = User(tmp_path, read_only=True).send("open", dataset=key)
    assert not any(word in guest.page() for word in ("Delete", "chooseFile", "data.correct"))
    assert guest.panel("save-view") is None
    events = {
        "data.correct": {"scale": "columns"},
        "data.rename": {"name": "x"},
        "data.delete": {"dataset": key},
        "view.save": {"name": "x"},
    }
    for kind, fields in events.items():
        assert "read-only" in guest.attempt(kind, **fields)[0]
