"""Controls. Each names a path of the view or an event; `assets/base/controls.js` does the rest."""

import json
from collections.abc import Mapping
from typing import Any

import dash_bootstrap_components as dbc
from dash import html

from untangle_dash.actions.events import Event
from untangle_dash.core.measures import USES
from untangle_dash.web.part import Panel

Message = Event | dict[str, Any]

MEASURES = {measure: measure.capitalize() for measure in USES}
_GAP = "\u2003" * 4
METHODS = {
    "refined": "Refined",
    "greedy": "Greedy",
    "single": "Single start",
    "stochastic": "Stochastic",
    "mds": "MDS order",
}


def wired(**values: Any) -> dict[str, Any]:
    """Return `data-` attributes that hold JSON, leaving out those that are None."""
    return {
        f"data-{name}": json.dumps(value.message() if isinstance(value, Event) else value)
        for name, value in values.items()
        if value is not None
    }


def dropdown(path: str, label: str, options: Mapping[Any, str], hint: str = "") -> html.Label:
    return _setting(path, label, dbc.Select(_options(options), id=_id(path), size="sm"), hint)


def measures(path: str, label: str, hint: str, none: str = "") -> html.Label:
    """A dropdown whose entries say when to use them. Closed, it has room for the name alone."""
    options = {measure: f"{MEASURES[measure]}{_GAP}{use}" for measure, use in USES.items()}
    offered = _options({None: none, **options} if none else options)
    return _setting(
        path, label, dbc.Select(offered, id=_id(path), size="sm", className="measures"), hint
    )


def switch(path: str, label: str, hint: str = "") -> html.Div:
    return html.Div(dbc.Switch(id=_id(path), label=label), title=hint, **wired(setting=path))


def slider(
    path: str, label: str, low: float, high: float, step: float, end: str = "", hint: str = ""
) -> html.Label:
    """`label` stands before the slider and `end` after it."""
    track = dbc.Input(id=_id(path), type="range", min=low, max=high, step=step)
    return _setting(path, label, [track, html.Span(end), html.Output()], hint)


def worded_slider(path: str, label: str, words: Mapping[float, str], hint: str) -> html.Label:
    """A slider whose evenly spaced stops are told in `words`."""
    low, second, *_, high = sorted(words)
    track = dbc.Input(id=_id(path), type="range", min=low, max=high, step=second - low)
    return _setting(path, label, [track, html.Output(**wired(words=words))], hint)


def entry(path: str, label: str, kind: Any = "text", hint: str = "", **limits: Any) -> html.Label:
    """A box for `text`, a `number` (None if empty) or a `search`, which acts while typing."""
    return _setting(path, label, dbc.Input(id=_id(path), type=kind, size="sm", **limits), hint)


def choice(
    path: str, options: Mapping[Any, str], hints: Mapping[Any, str] | None = None
) -> html.Div:
    """A row of buttons, one of them pressed."""
    buttons = [
        html.Button(text, title=(hints or {}).get(value), **wired(choice=[path, value]))
        for value, text in options.items()
    ]
    return html.Div(buttons, className="choice", role="group")


def toggle(path: str, text: str, hint: str = "") -> html.Button:
    """A button that stays pressed while a flag is set."""
    return html.Button(text, className="action", title=hint, **wired(toggle=path))


def button(
    text: Any,
    event: Message | None = None,
    *,
    action: list[Any] | None = None,
    hint: str = "",
    className: str = "action",
    **attributes: Any,
) -> html.Button:
    """Send an event, or call `ud.actions[name](...arguments)` for `action=[name, *arguments]`."""
    wiring = wired(event=event, action=action)
    return html.Button(text, className=className, title=hint, **wiring, **attributes)


def history(page: str) -> list[html.Button]:
    """Undo and Redo for a page that keeps a history. `assets/js/history.js` has their keys."""
    ways = (("Undo", "past", "Ctrl+Z"), ("Redo", "future", "Ctrl+Shift+Z"))
    return [
        button(
            text,
            {"kind": f"{page}.{text.lower()}"},
            hint=keys,
            **wired(enabled=f"{page}.history.{steps}"),
        )
        for text, steps, keys in ways
    ]


def form(event: Message, *children: Any, submit: str | None = None) -> html.Div:
    """Send an event with the values of the fields inside, on `submit` or Enter.

    With no `submit`, it is sent when a field changes.
    """
    send = [html.Button(submit, className="action", **wired(submit=True))] if submit else []
    return html.Div([*children, *send], className="form", **wired(form=event))


def field(name: str, label: str, kind: Any = "text", **properties: Any) -> html.Label:
    box = dbc.Input(type=kind, size="sm", **properties)
    return html.Label([html.Span(label), box], className="control", **wired(field=name))


def pick(name: str, label: str, options: Mapping[Any, str], value: Any = None) -> html.Label:
    """A form's field that offers `options`."""
    value = value if value in options else next(iter(options), None)
    box = dbc.Select(_options(options), json.dumps(value), size="sm")
    return html.Label([html.Span(label), box], className="control", **wired(field=name))


def when(path: str, *children: Any, equals: Any = True, className: str = "") -> html.Div:
    """Show `children` only while a path has a value. Hidden panels are not drawn."""
    return html.Div(list(children), className=className, hidden=True, **wired(when=[path, equals]))


def unless(path: str, *children: Any, equals: Any, className: str = "") -> html.Div:
    """Show `children` only while a path has any other value."""
    wiring = wired(when=[path, equals, "not"])
    return html.Div(list(children), className=className, hidden=True, **wiring)


def when_any(paths: tuple[str, ...], *children: Any) -> html.Div:
    """Show `children` only while one of the paths is not None."""
    return html.Div(list(children), hidden=True, **wired(any=paths))


def tabs(path: str, contents: Mapping[str, tuple[str, Any]]) -> html.Div:
    """`contents` gives each value of the path a title and a component."""
    bar = choice(path, {value: title for value, (title, _) in contents.items()})
    panes = [when(path, pane, equals=v, className="pane") for v, (_, pane) in contents.items()]
    return html.Div([bar, *panes], className="tabbed")


def section(title: str, *children: Any) -> html.Section:
    return html.Section([html.H2(title), *children])


def hint(text: str) -> html.P:
    return html.P(text, className="hint")


def stage(panel: Panel, label: str, behaviour: str | None = None, className: str = "") -> html.Div:
    """Mount a stage. `label` is for screen readers; `behaviour` is a key of `ud.behaviours`."""
    attributes = {"aria-label": label, "role": "application"} | wired(behaviour=behaviour)
    return panel.mount(f"stage {className}", **attributes)


def stage_bar(name: str, tools: Mapping[str, str], *children: Any) -> html.Div:
    """The row above a stage: its tools, a line of guidance, and the zoom."""
    hints = {
        "pan": "Drag to pan. Hold Shift to add items with a lasso, or Alt to subtract.",
        "box": "Drag a box around items.",
        "lasso": "Draw around items.",
        "labels": "Draw around labels to lay out only those.",
    }
    zoom = [
        button("−", action=["zoom", name, 1 / 1.6], hint="Zoom out (−)"),
        button("+", action=["zoom", name, 1.6], hint="Zoom in (+)"),
        button("Fit", action=["fit", name], hint="Show everything (0)"),
    ]
    middle = html.Div(list(children), className="guidance")
    return html.Div([choice("tool", tools, hints), middle, *zoom], className="stage-bar")


def page_frame(toolbar: list[Any], main: list[Any], side: Any) -> list[Any]:
    """A toolbar above the picture, and a side panel that folds away."""
    fold = toggle("side", "Panel", "Fold the side panel away, or bring it back")
    return [
        html.Div([*toolbar, html.Span(className="spacer"), fold], className="toolbar"),
        html.Div([html.Main(main), when("side", side, className="side")], className="workbench"),
    ]


def _setting(path: str, label: str, control: Any, hint: str) -> html.Label:
    children = [html.Span(label), *(control if isinstance(control, list) else [control])]
    return html.Label(children, className="control", title=hint, **wired(setting=path))


def _options(options: Mapping[Any, str]) -> list[Any]:
    return [{"label": text, "value": json.dumps(value)} for value, text in options.items()]


def _id(path: str) -> str:
    return "set-" + path.replace(".", "-")
