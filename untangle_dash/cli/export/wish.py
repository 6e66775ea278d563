"""Which options go with which export. One that would have no effect is refused."""

from dataclasses import dataclass
from typing import Any, Literal, Self, get_args

from untangle_dash.core.errors import InputError, check_choice
from untangle_dash.core.options import GbcMethod, Method

ViewName = Literal["map", "radviz", "gbc", "metadata"]
# As in `figures`, which is too slow to import for --help.
ThemeName = Literal["light", "dark"]
Dominance = Literal["none", "local", "global"]
Detail = Literal["auto", "rough", "medium", "fine"]

_SEARCH = ("layout", "measure", "alpha", "objective", "method", "seed", "repeats")
LAYERS = ("detail", "items", "dominance", "edge_colours", "corners", "grid", "relief")
_LOOKS = ("colour_by", "theme", "width")
_OF_VIEWS = {
    "map": (*_SEARCH, *LAYERS, *_LOOKS),
    "radviz": ("groups", "sigmoid", "arrange", "align", "seed", *_LOOKS),
    "gbc": ("method", *_LOOKS),
    "metadata": ("by", "show", "theme", "width"),
}
_OF_TABLES = {"json": _SEARCH, "csv": ("measure",)}
# Options that the first of each pair leaves with nothing to do.
_OVERRULED = {
    "layout": ("method", "seed", "repeats"),
    "relief": ("items", "grid", "colour_by", "dominance", "edge_colours"),
}


@dataclass(frozen=True)
class Wish:
    view: ViewName
    kind: str
    """The file's ending."""
    options: dict[str, Any]
    """Only those that the user gave."""

    @classmethod
    def of(cls, view: ViewName, kind: str, given: dict[str, Any]) -> Self:
        if view == "metadata" and kind == "json":
            raise InputError("--view metadata is exported as .html, .pdf, .svg, .png or .csv.")
        if kind in _OF_TABLES and view not in ("map", "metadata"):
            raise InputError(
                f"--view {view} is exported as .html, .pdf, .svg or .png. For its numbers, run "
                f"`untangle-dash {view}`."
            )
        known = {name for names in _OF_VIEWS.values() for name in names}
        options = {name: value for name, value in given.items() if name in known}
        if "layout" in options and kind != "json":
            # With a saved layout these change only its scores, which a picture does not show.
            for name in {"alpha", "objective"} & options.keys():
                _refuse(name, "--layout")
        for name in options:
            of_tables = {"csv": ("by",)} if view == "metadata" else _OF_TABLES
            if name not in of_tables.get(kind, _OF_VIEWS[view]):
                _refuse(name, f"a .{kind} file" if kind in _OF_TABLES else f"--view {view}")
            for other in _OVERRULED.get(name, ()):
                if other in options:
                    _refuse(other, f"--{name}")
        if "method" in options:
            methods = get_args(GbcMethod if view == "gbc" else Method)
            check_choice("--method", options["method"], methods)
        return cls(view, kind, options)

    def some(self, *names: str) -> dict[str, Any]:
        """Return those of the named options that were given."""
        return {name: self.options[name] for name in names if name in self.options}


def _refuse(option: str, reason: str) -> None:
    raise InputError(f"--{option.replace('_', '-')} does not go with {reason}. Leave it out.")
