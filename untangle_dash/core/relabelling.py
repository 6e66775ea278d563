"""A user's changes to the labels. They are part of a view, and leave the data as it is."""

from collections.abc import Sequence
from typing import Annotated

from pydantic import Field

from untangle_dash.core.model import Model, Name, digest_of

_MOST = 2000
_LONGEST_KEY = 200

Keys = Annotated[tuple[Name, ...], Field(max_length=_MOST)]
GivenName = Annotated[str, Field(min_length=1, max_length=200)]


class Relabelling(Model):
    merged: Annotated[tuple[Keys, ...], Field(max_length=_MOST // 2)] = ()
    """Each has the dataset's own labels that count as one."""
    excluded: Keys = ()
    rescaled: bool = False
    """Whether shares sum to 1 again without the excluded labels."""
    names: Annotated[tuple[tuple[Name, GivenName], ...], Field(max_length=_MOST)] = ()
    """By the key that a label has after merging."""

    def __bool__(self) -> bool:
        return bool(self.merged or self.excluded or self.names)

    @property
    def of_values(self) -> "Relabelling":
        """The changes without those that leave the values as they are."""
        rescaled = self.rescaled and bool(self.excluded)
        return Relabelling(merged=self.merged, excluded=self.excluded, rescaled=rescaled)

    def parts(self, labels: Sequence[str]) -> dict[str, tuple[str, ...]]:
        """Return each label that is left, in order, with those of `labels` that it consists of."""
        owner = {label: at for at, members in enumerate(self.merged) for label in members}
        found: dict[int | str, list[str]] = {}
        own, excluded = set(labels), set(self.excluded)
        for label in labels:
            if label not in excluded:
                found.setdefault(owner.get(label, label), []).append(label)
        parts: dict[str, tuple[str, ...]] = {}
        for members in found.values():
            key = " + ".join(members)
            if len(members) > 1 and (len(key) > _LONGEST_KEY or key in own or key in parts):
                key = f"{key[:_LONGEST_KEY]} ({digest_of(repr(members))[:6]})"
            parts[key] = tuple(members)
        return parts


UNCHANGED = Relabelling()
