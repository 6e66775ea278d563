"""The colours of the items."""

from typing import Annotated, Literal

import numpy as np
import pandas as pd
from pydantic import Field

from untangle_dash.core.columns import AUTOMATIC, Columns
from untangle_dash.core.model import Model, Name
from untangle_dash.core.text import TEXT
from untangle_dash.figures.colouring import Colouring, colour_by, colour_by_metadata
from untangle_dash.figures.theme import Theme
from untangle_dash.radial.gbc.matrices import ray_errors
from untangle_dash.radial.gbc.scene import Scene

MOST_CLUSTERS = 10
Colour = Literal["cluster", "metadata", "error", "distance", "variable_error"]
OF_A_VARIABLE: tuple[Colour, ...] = ("distance", "variable_error")


class Paint(Model):
    colour: Colour = "cluster"
    clusters: Annotated[int, Field(ge=1, le=MOST_CLUSTERS)] = 3
    column: Name | None = None
    variable: Name | None = None

    def variable_in(self, scene: Scene) -> int:
        """Return the chosen variable, or the first if the layout does not hold it."""
        labels = scene.table.labels
        return labels.index(self.variable) if self.variable in labels else 0


def item_colours(
    scene: Scene, paint: Paint, theme: Theme, columns: Columns = AUTOMATIC
) -> Colouring:
    """Return a colouring whose codes are in the order of `scene.shown`."""
    metadata = scene.data.facts
    if paint.colour == "metadata" and len(metadata.columns):
        column = paint.column if paint.column in metadata else metadata.columns[0]
        return colour_by_metadata(metadata[column], scene.table.rows[scene.shown], columns, theme)
    variable = paint.variable_in(scene)
    if paint.colour == "error":
        title, amounts = "Item's overall error", scene.item_errors()
    elif paint.colour == "distance":
        title = f"True distance to {scene.names[variable]}"
        amounts = scene.far(scene.shown)[:, variable]
    elif paint.colour == "variable_error":
        title = f"Error to {scene.names[variable]}, in radii"
        amounts = np.abs(ray_errors(scene, scene.shown)[:, variable])
    else:
        clusters = pd.Series(
            scene.clusters(paint.clusters, scene.shown) + 1, name="k-means cluster"
        )
        return colour_by(clusters.astype(TEXT), theme)
    return colour_by(pd.Series(amounts.round(4), name=title), theme)
