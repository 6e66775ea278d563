"""RadViz/GBC, Star Coordinates, Gravi++ and Dust & Magnet: one weighted sum of the anchors.

For an item's values x and the strengths s, its weight on anchor j is:

- `radviz`: x_j / Σx.
- `star`: x_j.
- `gravi`: s_j x_j / Σsx.
- `magnet`: a_j x_j. The paper leaves the attraction open, and ours is a_j = s_j x_j / Σ|s|x.
"""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from untangle_dash.core.arrays import Floats
from untangle_dash.core.dataset import Dataset
from untangle_dash.core.errors import InputError, listing
from untangle_dash.core.options import Family
from untangle_dash.radial.gbc.settings import GbcSettings
from untangle_dash.radial.gbc.table import Table
from untangle_dash.radial.mapping import place, project, shares

WITH_STRENGTHS: tuple[Family, ...] = ("gravi", "magnet")


@dataclass(frozen=True, eq=False)
class Mapping:
    family: Family
    strengths: Floats
    angles: Floats
    zoom: float = 1.0

    @classmethod
    def of(cls, table: Table, settings: GbcSettings, angles: Floats) -> Self:
        given = dict(settings.strengths) if settings.family in WITH_STRENGTHS else {}
        strengths = np.array([given.get(label, 1.0) for label in table.labels])
        mapping = cls(settings.family, strengths, angles)
        if settings.family != "star":
            return mapping
        # A sum that is no mean can leave the circle, so the whole picture shrinks to fit.
        sums = project(table.values, len(table), angles)
        return replace(mapping, zoom=1 / max(1.0, np.hypot(*sums.T).max()))

    def weights(self, values: Floats) -> Floats:
        """Return each item's weight on each anchor."""
        if self.family == "star":
            return values * self.zoom
        if self.family == "magnet":
            # A magnet's attraction is its share of all the pull on the item. It may repel.
            return shares(values * np.abs(self.strengths)) * np.sign(self.strengths) * values
        weights = shares(values * self.strengths.clip(0))
        # Not the origin, which is outside the polygon if the anchors keep to half the circle.
        weights[~weights.any(axis=1)] = 1 / values.shape[1]
        return weights

    def place(self, values: Floats) -> Floats:
        return place(self.weights(values), self.angles)


def check_strengths(settings: GbcSettings, data: Dataset) -> None:
    """Raise InputError for a strength that the mapping would pass over."""
    if settings.strengths and settings.family not in WITH_STRENGTHS:
        raise InputError(f"Only the families {listing(WITH_STRENGTHS)} have strengths. Choose one.")
    for label, strength in settings.strengths:
        data.column(label)
        if strength < 0 and settings.family != "magnet":
            raise InputError(f"'{label}' has a negative strength; only the family magnet repels.")
