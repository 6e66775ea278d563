"""A derived demo: its table, and its entry in demos.json."""

from dataclasses import dataclass
from pathlib import Path

import pandas as pd

SEED = 0
DECIMALS = 4


@dataclass(frozen=True)
class Demo:
    """Items by labels, with metadata. The ids, values and metadata share one row order."""

    title: str
    about: str
    credit: str
    ids: list[str]
    values: pd.DataFrame
    metadata: pd.DataFrame
    scale: str = "none"
    rival: str | None = None
    item: str = "item"
    label: str = "label"
    terms: pd.DataFrame | None = None
    """Long: topic, term and weight."""

    def entry(self) -> dict[str, object]:
        """Return what demos.json says about this demo."""
        return {
            "title": self.title,
            "about": self.about,
            "credit": self.credit,
            "labels": list(self.values.columns),
            "scale": self.scale,
            "rival": self.rival,
            "item": self.item,
            "label": self.label,
        }

    def write(self, path: Path) -> None:
        """Write the id, the labels and the metadata as a Parquet file, and any terms beside it."""
        values = self.values.astype("float64").round(DECIMALS)
        table = pd.concat([pd.Series(self.ids, name="id"), values, self.metadata], axis=1)
        if not table["id"].is_unique or table.isna().any(axis=None):
            raise ValueError(f"{path.name} would have repeated ids or missing values")
        packing = {"index": False, "compression": "zstd", "compression_level": 19}
        table.to_parquet(path, **packing)
        if self.terms is not None:
            self.terms.to_parquet(path.with_stem(f"{path.stem}-terms"), **packing)
