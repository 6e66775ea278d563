"""Which labels are on which ring."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from untangle_dash.core.dataset import Dataset
from untangle_dash.core.errors import InputError, listing

Groups = Sequence[str] | Mapping[str, Sequence[str]]


@dataclass(frozen=True)
class Ring:
    """Any labels, by column. A label may be on several rings, and a ring may be empty."""

    name: str
    columns: tuple[int, ...]

    def __post_init__(self) -> None:
        if len(set(self.columns)) < len(self.columns):
            raise InputError(f"Ring '{self.name}' has a label twice. Remove one.")


def rings_of(data: Dataset, groups: Groups | None = None) -> tuple[Ring, ...]:
    """Return a ring for each group, or for those named. Labels in no group share one more.

    A mapping makes groups of its own.
    """
    if isinstance(groups, Mapping):
        return tuple(Ring(name, tuple(map(data.column, own))) for name, own in groups.items())
    if isinstance(groups, str):
        groups = [groups]
    names = list(data.groups)
    if len(data.blocks) > len(names):
        rest = "other" if names else "labels"
        while rest in names:
            rest += " labels"
        names.append(rest)
    known = {name: Ring(name, block) for name, block in zip(names, data.blocks, strict=True)}
    if groups:
        known = {ring.name: ring for ring in rings_of(data, data.members)} | known
    for group in groups or ():
        if group not in known:
            raise InputError(f"There is no group '{group}'. The groups are {listing(known, 30)}.")
    return tuple(known[group] for group in dict.fromkeys(groups or known))
