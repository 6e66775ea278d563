"""Behind a proxy that names its users: who owns what, who may change it, and the log of it."""

import logging
import shutil
from pathlib import Path

import pytest

from tests.hosting.services import TOKEN, until
from tests.hosting.test_access import callback
from tests.hosting.test_read_only import contents, event, route
from tests.web.test_data import TABLE, User
from untangle_dash.core.errors import InputError
from untangle_dash.storage.cache import MemoryCache
from untangle_dash.storage.workspace import Workspace
from untangle_dash.web.app import DISPATCHER, PARTS, create_app
from untangle_dash.web.hosting.access import Access
from untangle_dash.web.hosting.settings import Settings


class Named(User):
    def __init__(self, folder, name, admins=("admin",)):
        self.workspace, self.view = Workspace(folder, cache=MemoryCache()), {"page": "data"}
        access = Access(None, "X-User", ("127.0.0.1",), admins)
        self.http = create_app(self.workspace, access=access).server.test_client()
        self.http.environ_base["HTTP_X_USER"] = name

    def library(self):
        body = callback("data-library", self.view)
        return str(self.http.post("/_dash-update-component", json=body).json)


class Site:
    """All of it is the owner's: a dataset, a view, half an upload, and two things in the trash."""

    def __init__(self, folder):
        self.folder, owner = folder, Named(folder, "owner")
        self.binned = owner.add(name="binned.csv").view["dataset"]
        self.key = owner.send("data.delete", dataset=self.binned).add().view["dataset"]
        self.saved, self.dropped = (
            owner.send("view.save", name=name).view["data"]["saved"] for name in ("Kept", "Dropped")
        )
        owner.send("view.delete", id=self.dropped)
        announced = {"name": "half.csv", "size": len(TABLE)}
        self.begun = owner.http.post("/api/uploads", json=announced).json["upload"]
        self.before, self._view = contents(folder), owner.view
        self._copy = shutil.copytree(folder, folder.with_name("copy"))

    def visitor(self, name, **options):
        shutil.rmtree(self.folder)
        shutil.copytree(self._copy, self.folder)
        tab = Named(self.folder, name, **options)
        tab.view = self._view
        return tab

    def is_untouched(self):
        """Others may add things of their own, but not put anything in the trash."""
        now = contents(self.folder)
        binned = {path for path in now if path.parent.name == "trash"}
        return now.items() >= self.before.items() and binned <= set(self.before)

    def changes(self):
        """Return each way to change what is there. It gives what the user would read."""

        def reading(kind, **fields):
            return lambda tab: tab.read(kind, **fields).notices

        return {
            "PUT /uploads/<upload>": route("PUT", f"/uploads/{self.begun}?offset=0", data=TABLE),
            "POST /uploads/<upload>/cancel": route("POST", f"/uploads/{self.begun}/cancel"),
            "view.delete": event("view.delete", id=self.saved),
            "data.rename": event("data.rename", name="Mine"),
            "data.delete": event("data.delete", dataset=self.key, views=[self.saved]),
            "trash.restore": event("trash.restore", id=self.binned),
            "trash.restore, a view": event("trash.restore", id=self.dropped),
            "trash.empty": event("trash.empty", ids=[self.binned]),
            "trash.empty, a view": event("trash.empty", ids=[self.dropped]),
            "data.correct": reading("data.correct", scale="columns"),
            "data.flip": reading("data.flip", column="a"),
            "data.attach": lambda tab: (
                tab.read("data.attach", upload=tab.upload(b"age\n1\n2\n3\n")).notices
            ),
        }


@pytest.fixture
def site(tmp_path):
    return Site(tmp_path / "store")


def test_every_write_route_refuses_a_user_who_is_not_the_owner(site):
    changes = site.changes()
    routes = {f"{method} {path}" for part in PARTS for method, path, _ in part.routes}
    assert routes - set(changes) == {"GET /images/<dataset>/<int:row>", "POST /uploads"}
    for name, change in changes.items():
        said = change(site.visitor("other"))[0]
        assert "belongs to" in said or "not yours to replace" in said, name
        assert site.is_untouched(), name

        # An upload under way is its sender's alone.
        for allowed in ("owner",) if "uploads" in name else ("owner", "admin"):
            change(site.visitor(allowed))
            assert not site.is_untouched(), (name, allowed)


def test_no_other_event_or_job_changes_what_is_the_owners(site):
    tab = site.visitor("other")
    source = tab.workspace.store.record(site.key).reading.source
    own = tab.add(TABLE + b"z,x,1,1,1,1,0.5\n").view
    reading = {"source": source, "encoding": "utf-8"}  # The same items, and so the same key.
    pending = {"id": source, "reading": reading, "corrects": site.key}
    for known in ({"id": site.saved, "dataset": site.key}, {"id": site.binned, "ids": [site.key]}):
        known |= {"upload": source, "name": "Mine", "views": [site.saved]}
        for kind, model in DISPATCHER.events.items():
            tab.view = own | {"dataset": site.key, "edition": ""}
            tab.view["data"] = {"pending": pending | {"outcome": {"key": own["dataset"]}}}
            tab.attempt(kind, **{name: known[name] for name in model.model_fields if name in known})
            assert site.is_untouched(), kind

    tab.view["data"] = {"pending": pending}
    tab.send("start")
    claim = {"view": tab.view | {"user": {"name": "owner"}}}
    assert tab.http.post("/api/jobs", json=claim).status_code == 400
    assert tab.finish().view["data"]["pending"]["outcome"]["key"] == site.key
    assert site.is_untouched()


def test_a_job_stores_for_whoever_started_it(tmp_path):
    tab = Named(tmp_path, "Zoë".encode().decode("latin-1"))
    tab.send("data.uploaded", upload=tab.upload(TABLE))
    job = tab.http.post("/api/jobs", json={"view": tab.view}).json["job"]
    until(lambda: tab.http.post(f"/api/jobs/{job}/poll").json["done"] is None)
    assert [record.owner for record in tab.workspace.store.records().values()] == ["Zoë"]


def test_owners_are_shown_and_only_they_are_offered_the_changes(site):
    for name, is_offered in (("other", False), ("owner", True), ("admin", True)):
        shown = site.visitor(name).library()
        assert shown.count("owner, ") >= 2
        assert {f"'{word}" in shown for word in ("Delete", "Restore", "Empty")} == {is_offered}


def test_an_administrators_correction_stays_the_owners(site):
    tab = site.visitor("admin").read("data.correct", scale="columns")
    assert tab.workspace.store.record(tab.view["dataset"]).owner == "owner"


def test_without_administrators_anyone_may_delete_but_not_a_colleagues_view_with_it(site):
    tab = site.visitor("other", admins=()).send("data.delete", dataset=site.key)
    assert not tab.workspace.store.records()
    assert tab.send("view.open", id=site.saved).view["dataset"] == site.key


def test_what_format_1_stored_is_open_to_all(tmp_path):
    shutil.copytree(Path(__file__).parents[1] / "storage/store/format-1", tmp_path / "store")
    first, second = (Named(tmp_path / "store", name) for name in ("first", "second"))
    [key], [view] = first.workspace.store.records(), first.workspace.store.views()
    first.send("open", dataset=key).send("data.rename", name="Mine")
    second.send("data.delete", dataset=key, views=[view.id])
    first.send("trash.restore", id=key)
    assert first.workspace.store.records()[key].owner is None


def test_with_a_shared_token_there_are_no_owners(tmp_path):
    tab = Named(tmp_path, "claimed")
    tab.http = create_app(tab.workspace, access=Access(TOKEN)).server.test_client()
    tab.http.get(f"/?token={TOKEN}")
    assert "there are no owners" in tab.add().library()
    assert tab.workspace.store.record(tab.view["dataset"]).owner is None
    with pytest.raises(InputError, match="there are no owners"):
        Settings.from_environment(token=TOKEN, admins="admin")


def test_the_log_has_one_line_for_each_deed(tmp_path, caplog):
    caplog.set_level(logging.INFO, "untangle_dash.audit")
    tab = Named(tmp_path, 'a" user="b').add()
    key = tab.read("data.correct", scale="columns").view["dataset"]
    view = tab.send("view.save", name="x\nlogin \x1b[31m\u2028y").view["data"]["saved"]
    tab.send("view.delete", id=view).send("data.delete", dataset=key).send("trash.restore", id=key)
    tab.send("trash.empty", ids=[view])
    deeds = ["upload", "correction", "save", "deletion", "deletion", "restore", "removal"]
    assert [line.split()[0] for line in caplog.messages] == deeds
    for line in caplog.messages:
        assert line.isascii() and line.isprintable() and r' user="a\" user=\"b" ' in line
    assert all('name="table.csv"' in caplog.messages[n] for n in (0, 1, 4, 5))
