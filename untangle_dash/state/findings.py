"""What the Findings tab remembers."""

from typing import Annotated, Literal

from pydantic import Field

from untangle_dash.core.model import Model, Name


class Followed(Model):
    """The labels of the finding last followed. They are marked while its selection stands."""

    labels: Annotated[tuple[Name, ...], Field(max_length=4000)]
    selection: Name
    """A digest."""


class FindingsState(Model):
    section: Literal["highlights", "clusters", "pairs", "answers"] = "highlights"
    outlines: bool = True
    guide: bool = False
    given: Annotated[tuple[Name, ...], Field(max_length=2)] = ()
    """The labels asked about; none is the strongest."""
    followed: Followed | None = None
