"""What the Data page remembers."""

from typing import Literal

from untangle_dash.core.model import Model, Row
from untangle_dash.storage.store.documents import Found, Id, Key, Reading, Text

TRASH = "trash"


class Outcome(Model):
    """The key of the dataset that a reading gave, or why it gave none."""

    key: Key | None = None
    problem: Text | None = None
    found: Found = Found()
    was_read: bool = False
    """Whether the problem lies with the server, and not with the file or its options."""


class Pending(Model):
    """A reading that the user has asked for."""

    id: Id
    """New for each attempt, as one that failed for want of space may succeed later."""
    reading: Reading
    corrects: Key | None = None
    outcome: Outcome | None = None


class DataState(Model):
    pending: Pending | None = None
    deleting: Key | None = None
    """The dataset or saved view that the user is asked about, or TRASH."""
    fate: Key = ""
    """TRASH if the tab's dataset was deleted, or the key of the reading that has replaced it."""
    saved: Id | None = None
    """The view that this tab saved last."""
    changes: Row = 0
    """Counts this tab's changes to the store, so that its lists are drawn again."""
    tab: Literal["reading", "names"] = "reading"
