"""No route and no event changes a read-only store."""

import shutil

import pytest

from tests.web.client import Client
from untangle_dash.core.dataset import Dataset
from untangle_dash.storage.cache import MemoryCache
from untangle_dash.storage.workspace import Workspace
from untangle_dash.web.app import DISPATCHER, PARTS

CSV = b"a,b,c\n1,2,3\n3,1,2\n2,3,1\n5,1,1\n"


def contents(folder):
    files = (path for path in folder.rglob("*") if path.is_file() and path.suffix != ".lock")
    return {path: path.read_bytes() for path in files}


def route(method, path, **body):
    return lambda tab: [tab.http.open(f"/api{path}", method=method, **body).text]


def event(kind, **fields):
    return lambda tab: tab.attempt(kind, **fields)


class Site:
    """A store with a dataset, a saved view, a whole upload and half of one."""

    def __init__(self, workspace, data):
        self.folder, self.key = workspace.folder, workspace.default_key
        self.saved = Client(workspace).send("view.save", name="kept").view["data"]["saved"]
        uploads = workspace.store.uploads
        self.whole, self.begun = (uploads.begin("t.csv", len(CSV)) for _ in range(2))
        Client(workspace).http.put(f"/api/uploads/{self.whole}?offset=0", data=CSV)
        self.unstored = Dataset.build(data.raw[:20], data.labels)
        self._copy = shutil.copytree(self.folder, self.folder.with_name("copy"))

    def visitor(self, read_only):
        """Return a tab on the store as it first was, which shows a dataset that is not in it."""
        shutil.rmtree(self.folder)
        shutil.copytree(self._copy, self.folder)
        workspace = Workspace(
            self.folder, [self.unstored], read_only=read_only, cache=MemoryCache()
        )
        return Client(workspace, page="data")

    def writes(self):
        """Return each way to write. It gives the faults that the user would read."""

        def reading(kind, **fields):
            return lambda tab: tab.attempt(kind, **fields) or tab.finish().notices

        def forged(tab):
            """A view that asks for a reading, with no event that could be refused."""
            tab.view["data"]["pending"] = {"id": self.whole, "reading": {"source": self.whole}}
            return [tab.send("start").finish().view["data"]["pending"]["outcome"]["problem"]]

        announced = {"name": "u.csv", "size": 9}
        return {
            "POST /uploads": route("POST", "/uploads", json=announced),
            "PUT /uploads/<upload>": route("PUT", f"/uploads/{self.begun}?offset=0", data=CSV),
            "POST /uploads/<upload>/cancel": route("POST", f"/uploads/{self.begun}/cancel"),
            "view.save": event("view.save", name="new"),
            "view.delete": event("view.delete", id=self.saved),
            "data.keep": event("data.keep"),
            "data.rename": event("data.rename", name="new"),
            "data.delete": event("data.delete", dataset=self.key, views=[self.saved]),
            "data.uploaded": reading("data.uploaded", upload=self.whole),
            "data.correct": reading("data.correct", scale="columns"),
            "data.flip": reading("data.flip", column="secret-oak"),
            "finish": forged,
        }


@pytest.fixture
def site(workspace, data):
    return Site(workspace, data)


def test_each_write_works_on_a_plain_server_and_is_refused_on_a_read_only_one(site):
    writes = site.writes()
    routes = {f"{method} {path}" for part in PARTS for method, path, _ in part.routes}
    assert routes - set(writes) == {"GET /images/<dataset>/<int:row>"}
    for name, write in writes.items():
        tab = site.visitor(read_only=False)
        before = contents(site.folder)
        write(tab)
        assert contents(site.folder) != before, name

        tab = site.visitor(read_only=True)
        before = contents(site.folder)
        assert "read-only" in write(tab)[0], name
        assert contents(site.folder) == before, name


def test_no_other_event_writes(site):
    tab = site.visitor(read_only=True)
    before, view = contents(site.folder), tab.view
    # As if a new reading of the stored dataset were waiting to replace it.
    outcome = {"key": view["dataset"]}
    pending = {"id": site.whole, "reading": {"source": site.whole}, "corrects": site.key}
    view["data"]["pending"] = pending | {"outcome": outcome}
    known = {"id": site.saved, "dataset": site.key, "upload": site.whole, "name": "new"}
    for kind, event in DISPATCHER.events.items():
        tab.view = view
        tab.attempt(kind, **{name: known[name] for name in event.model_fields if name in known})
        assert contents(site.folder) == before, kind


def test_a_visitor_still_opens_edits_selects_and_downloads(site):
    tab = site.visitor(read_only=True).send("view.open", id=site.saved)
    tab.send("map.drop", label="secret-oak", target=(9, 0)).send("select.row", row=3)
    assert ["secret-oak", 9, 0] in tab.view["map"]["plan"]["placed"]
    assert len(tab.ask("items.csv").text.splitlines()) == 2
