"""Describe all that a program can rely on. `python -m tests.release.surface` prints it as JSON."""

import contextlib
import inspect
import io
import json
import re
import tempfile
import typing
from pathlib import Path

import typer

import untangle_dash as ud
from untangle_dash import cli
from untangle_dash.api.notebook import Shown
from untangle_dash.storage.cache import MemoryCache
from untangle_dash.storage.workspace import Workspace
from untangle_dash.trimap.layout import Placement
from untangle_dash.web.app import PARTS, create_app
from untangle_dash.web.hosting.access import Access
from untangle_dash.web.hosting.celery_jobs import CeleryJobs
from untangle_dash.web.hosting.settings import Settings
from untangle_dash.web.pages import PAGES

REQUIRED = "(required)"
_PRINTING_JSON = {
    "inspect": ["demo:cars", "--json"],
    "layout": ["demo:cars"],
    "insights": ["demo:speeches", "--json", "--measure", "spearman"],
    "radviz": ["demo:digits", "--arrange", "spread", "--align", "3"],
    "gbc": ["demo:cars", "--method", "plain"],
}


def functions():
    """Each function, constructor and method: its parameters by name, and their places."""
    found = {name: getattr(ud, name) for name in ud.__all__ if name != "InputError"}
    for kind in _classes():
        members = inspect.getmembers(kind, lambda m: inspect.isfunction(m) or inspect.ismethod(m))
        found |= {f"{kind.__name__}.{name}": each for name, each in members if name[0] != "_"}
    return {name: _parameters(each) for name, each in found.items()}


def _classes():
    return [*filter(inspect.isclass, (getattr(ud, name) for name in ud.__all__)), Placement, Shown]


def _parameters(function):
    return {
        name: {
            "place": place if each.kind == each.POSITIONAL_OR_KEYWORD else None,
            "default": REQUIRED if _is_required(each) else repr(each.default),
            "choices": _choices(each.annotation),
        }
        for place, (name, each) in enumerate(inspect.signature(function).parameters.items())
    }


def _is_required(parameter):
    return parameter.default is parameter.empty and parameter.kind != parameter.VAR_KEYWORD


def _choices(annotation):
    if typing.get_origin(annotation) is typing.Literal:
        return list(typing.get_args(annotation))
    return [choice for part in typing.get_args(annotation) for choice in _choices(part)]


def attributes():
    return {
        kind.__name__: sorted(
            {name for name in (*dir(kind), *inspect.get_annotations(kind)) if name[0] != "_"}
            - set(dir(ValueError))
        )
        for kind in _classes()
    }


def commands():
    found = {}
    for name, command in typer.main.get_command(cli.app).commands.items():
        declared = inspect.signature(cli.COMMANDS[name]).parameters
        found[name] = {
            flag: {
                "place": None if flag.startswith("-") else place,
                "default": REQUIRED if each.required else repr(declared[each.name].default),
                "choices": _choices(declared[each.name].annotation),
                "takes_value": not getattr(each, "is_flag", False),
            }
            for place, each in enumerate(command.params)
            for flag in (*each.opts, *each.secondary_opts)
        }
    return found


def json_keys():
    """The paths of the keys that each command prints, such as `placements.label`."""
    found = {}
    for name, arguments in _PRINTING_JSON.items():
        with contextlib.redirect_stdout(io.StringIO()) as out, contextlib.suppress(SystemExit):
            cli.main([name, *arguments])
        found[name] = sorted(set(_paths(json.loads(out.getvalue()), "")))
    return found


def _paths(content, above):
    if isinstance(content, list):
        for each in content:
            yield from _paths(each, above)
    elif isinstance(content, dict):
        for key, each in content.items():
            yield above + key
            # Which kinds of clause turn up depends on what is found.
            if key != "clause":
                yield from _paths(each, f"{above}{key}.")


def routes():
    with tempfile.TemporaryDirectory() as folder:
        workspace = Workspace(Path(folder), cache=MemoryCache())
        rules = create_app(workspace, access=Access("x" * 16)).server.url_map.iter_rules()
    return {
        "rules": sorted(
            f"{method} {rule.rule}"
            for rule in rules
            for method in rule.methods - {"HEAD", "OPTIONS"}
            if not rule.rule.startswith("/_")  # Dash's own.
        ),
        "pages": [f"/{page.path}" for page in PAGES],
        "events": {event.kind: list(event.model_fields) for p in PARTS for event in p.events},
        "queries": sorted(name for part in PARTS for name in part.queries),
    }


def variables():
    sources = "".join(path.read_text() for path in Path(ud.__file__).parent.rglob("*.py"))
    read = re.findall(r'(?:_setting|os\.environ\.get)\("([A-Z]+_[A-Z_]+)"', sources)
    settings = [f"UNTANGLE_{name.upper()}" for name in Settings.model_fields]
    return sorted({*settings, *(name for name in read if f"UNTANGLE_{name}" not in settings)})


def tasks():
    # Nothing connects until a job is sent.
    jobs = CeleryJobs("redis://127.0.0.1", "queue", MemoryCache(), print)
    return sorted(name for name in jobs.celery.tasks if not name.startswith("celery."))


SECTIONS = (functions, attributes, commands, json_keys, routes, variables, tasks)

if __name__ == "__main__":
    print(json.dumps({section.__name__: section() for section in SECTIONS}, indent=1))
