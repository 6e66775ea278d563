"""The datasets that ship with the package."""

import json
from dataclasses import dataclass
from functools import cache

import pandas as pd

from untangle_dash.core.bundled import bundled
from untangle_dash.core.dataset import Dataset
from untangle_dash.core.errors import InputError, listing
from untangle_dash.core.options import Scale

PREFIX = "demo:"


@dataclass(frozen=True)
class Demo:
    title: str
    about: str
    credit: str
    labels: list[str]
    scale: Scale
    truth: str | None
    """The metadata column that holds the true labels."""


@cache
def demos() -> dict[str, Demo]:
    """Return the demos by name; the first is the default."""
    entries = json.loads((bundled("data") / "demos.json").read_text(encoding="utf-8"))
    return {name: Demo(**entry) for name, entry in entries.items()}


def read_demo(name: str) -> Dataset:
    if name not in demos():
        raise InputError(f"There is no demo '{name}'. The demos are {listing(demos())}.")
    demo = demos()[name]
    table = pd.read_parquet(bundled("data") / f"{name}.parquet")
    return Dataset.build(
        table[demo.labels].to_numpy(),
        demo.labels,
        name=demo.title,
        ids=table["id"],
        scale=demo.scale,
        metadata=table.drop(columns=["id", *demo.labels]),
    )
