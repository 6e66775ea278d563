"""What the Metadata page remembers."""

from typing import Annotated

from pydantic import Field

from untangle_dash.analysis.facets.mixtures import MOST_LABELS
from untangle_dash.core.model import Model, Name


class MetadataState(Model):
    column: Name | None = None
    """None is the column that the labels differ by most."""
    labels: Annotated[tuple[Name, ...], Field(max_length=MOST_LABELS)] = ()
    """Empty for those that vary most."""
    page: Annotated[int, Field(ge=0, le=1000)] = 0
    """Which of very many groups are shown."""
