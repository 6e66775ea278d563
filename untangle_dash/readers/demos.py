"""The datasets that ship with the package."""

import json
from dataclasses import dataclass, replace
from functools import cache

import pandas as pd

from untangle_dash.core.bundled import bundled
from untangle_dash.core.errors import InputError, listing
from untangle_dash.core.options import Scale
from untangle_dash.readers.options import ReadOptions
from untangle_dash.readers.report import Report

PREFIX = "demo:"


@dataclass(frozen=True)
class Demo:
    title: str
    about: str
    credit: str
    labels: list[str]
    scale: Scale
    rival: str | None
    """Another model of the same items."""
    item: str
    label: str
    """What one item and one label are, as nouns that take an s."""


@cache
def demos() -> dict[str, Demo]:
    """Return the demos by name; the first is the default."""
    entries = json.loads((bundled("data") / "demos.json").read_text(encoding="utf-8"))
    return {name: Demo(**entry) for name, entry in entries.items()}


def open_demo(name: str, options: ReadOptions, report: Report) -> tuple[pd.DataFrame, ReadOptions]:
    """Return a demo's table, and `options` with the demo's own choices where they make none."""
    if name not in demos():
        raise InputError(f"There is no demo '{name}'. The demos are {listing(demos())}.")
    demo = demos()[name]
    terms = bundled("data") / f"{name}-terms.parquet"
    if terms.is_file() and not options.transpose:
        report.terms = pd.read_parquet(terms)
    own_labels = options.labels is None and not options.transpose
    return pd.read_parquet(bundled("data") / f"{name}.parquet"), replace(
        options,
        name=options.name or demo.title,
        labels=demo.labels if own_labels else options.labels,
        id="id" if options.id is None else options.id,
        scale=demo.scale if options.scale == "auto" else options.scale,
    )
