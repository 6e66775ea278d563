"""A tab without a browser: it keeps a view, and talks to the app as the scripts do."""

from untangle_dash.actions.context import Context
from untangle_dash.state.view import View
from untangle_dash.web.app import PARTS, create_app

PANELS = {panel.name: panel for part in PARTS for panel in part.panels}


class Client:
    def __init__(self, workspace, page="map", **options):
        self.workspace = workspace
        self.http = create_app(workspace, **options).server.test_client()
        self.view = {"page": page}
        self.send("start")

    @property
    def context(self):
        return Context(self.workspace, View.checked(**self.view))

    def attempt(self, kind, /, **fields):
        """Send an event, and return the faults that the user would read."""
        body = {"view": self.view, "events": [{"kind": kind, **fields}]}
        answer = self.http.post("/api/events", json=body).json
        self.view, self.notices = answer["view"], answer["notices"]
        return answer["faults"]

    def send(self, kind, /, **fields):
        assert self.attempt(kind, **fields) == []
        return self

    def set(self, path, value):
        return self.send("set", path=path, value=value)

    def finish(self):
        """Do the long work that the view is waiting for, if any."""
        return (
            self.send("finish", key=self.view["waiting"]["key"]) if self.view["waiting"] else self
        )

    def ask(self, name, /, **question):
        return self.http.post(f"/api/ask/{name}", json={"view": self.view, "question": question})

    def panel(self, name):
        """Return what a panel draws from its own slice of the view."""
        view = {}
        for path in PANELS[name].needs:
            *parents, last = path.split(".")
            source, target = self.view, view
            for key in parents:
                source = source[key] or {}
            if last in source:
                for key in parents:
                    target = target.setdefault(key, {})
                target[last] = source[last]
        return PANELS[name].draw(Context(self.workspace, View.checked(**view)))
