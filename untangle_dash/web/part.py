"""A part of the app: its panels, events, queries and routes, before any app exists.

Dash's global callbacks attach to the first app of a process only, so parts collect theirs here.
"""

import json
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any, TypeVar, get_type_hints

from dash import dcc, html

from untangle_dash.actions.context import Context
from untangle_dash.actions.dispatcher import Settle
from untangle_dash.actions.events import Event
from untangle_dash.actions.items.table import Ranking
from untangle_dash.core.model import Model
from untangle_dash.state.view import PageName
from untangle_dash.web.picture import Marks, Picture

Function = TypeVar("Function", bound=Callable[..., Any])

_SHARED_NEEDS = ("dataset", "edition", "relabelling", "only", "columns", "screen.theme")


@dataclass(frozen=True)
class Panel:
    """A place on a page that is drawn again when one of the paths that it needs has changed.

    `draw` sees those paths alone; the rest of its view has the defaults.
    """

    name: str
    needs: tuple[str, ...]
    draw: Callable[[Context], Any]
    painter: str | None
    """The function in `ud.painters` that takes the result. With none, it is Dash components."""

    def mount(self, className: str = "", **attributes: Any) -> html.Div:
        wiring: dict[str, Any] = {
            "data-panel": self.name,
            "data-needs": json.dumps(self.needs),
        }
        stores = []
        if self.painter:
            wiring["data-painter"] = self.painter
        else:
            stores = [dcc.Store(id=f"{self.name}-{end}") for end in ("slice", "reply")]
        return html.Div(
            [*stores, html.Div(id=self.name, className=className, **attributes)], **wiring
        )


@dataclass(frozen=True)
class Query:
    question: type[Model]
    answer: Callable[[Context, Any], Any]


@dataclass(eq=False)
class Part:
    parts: Sequence["Part"] = ()
    events: Sequence[type[Event]] = ()
    panels: list[Panel] = field(default_factory=list)
    queries: dict[str, Query] = field(default_factory=dict)
    routes: list[tuple[str, str, Callable[..., Any]]] = field(default_factory=list)

    def panel(
        self, name: str, *needs: str, painter: str | None = None, shared: bool = True
    ) -> Callable[[Callable[[Context], Any]], Panel]:
        """Unless `shared` is off, it also needs the dataset, its labels, items and theme."""
        needs = (*_SHARED_NEEDS, *needs) if shared else needs

        def register(draw: Callable[[Context], Any]) -> Panel:
            self.panels.append(Panel(name, needs, draw, painter))
            return self.panels[-1]

        return register

    def stage(self, name: str, *needs: str) -> Callable[[Callable[[Context], Picture]], Panel]:
        """A panel that shows a Picture. Mount it with `controls.stage`."""
        register = self.panel(name, *needs, painter="stage")
        return lambda draw: register(lambda context: draw(context).parts())

    def marks(self, name: str, *needs: str) -> Callable[[Callable[[Context], Marks]], Panel]:
        """A panel that paints over stages, such as the selected items, and redraws no figure."""
        return self.panel(name, *needs, painter="marks")

    def query(self, name: str) -> Callable[[Function], Function]:
        """Answer `ud.ask(name, question)`. The function takes a Context and a Model.

        It returns what `encoded` takes, or a file from `files.attachment`.
        """

        def register(answer: Function) -> Function:
            self.queries[name] = Query([*get_type_hints(answer).values()][1], answer)
            return answer

        return register

    def route(self, method: str, path: str) -> Callable[[Function], Function]:
        """Add a Flask route below `api/`. The function takes the Workspace and the path's parts.

        An InputError becomes status 400, or 403 for a forbidden write, with its words as `fault`.
        """

        def register(answer: Function) -> Function:
            self.routes.append((method, path, answer))
            return answer

        return register

    def walk(self) -> Iterator["Part"]:
        yield self
        for part in self.parts:
            yield from part.walk()


@dataclass(frozen=True)
class Page:
    name: PageName
    title: str
    part: Part
    layout: Callable[[], Any]
    """What never changes: controls, and the mounts of the panels."""
    settle: Settle | None = None
    ranking: Callable[[Context], Ranking | None] | None = None
    """A column for the item table."""
    ranking_needs: tuple[str, ...] = ()

    @property
    def path(self) -> str:
        return "" if self.name == "map" else self.name
