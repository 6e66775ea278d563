"""A dataset with some labels merged, excluded or renamed."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from untangle_dash.analysis.memo import remembered
from untangle_dash.core.arrays import Floats, empty_matrix
from untangle_dash.core.dataset import Dataset
from untangle_dash.core.errors import InputError, listing
from untangle_dash.core.model import digest_of
from untangle_dash.core.relabelling import Relabelling
from untangle_dash.storage.stamps import set_stamps, stamps_of

Parts = Sequence[Sequence[int]]
"""For each new label, the columns that it consists of."""


def relabelled(source: Dataset, changes: Relabelling) -> Dataset:
    """Return the same object for the same changes. Labels that it lacks are passed over."""
    data = source
    if structure := changes.of_values:
        data = remembered((source, "relabelled", structure), lambda: _rebuilt(source, structure))
    if not changes.names:
        return data
    display = [*map(dict(changes.names).get, data.labels, data.display)]
    return remembered((data, "renamed", changes.names), lambda: data.called(data.name, display))


def _rebuilt(source: Dataset, changes: Relabelling) -> Dataset:
    named = changes.parts(source.labels)
    if len(named) == len(source.labels):
        return source
    if len(named) < 3:
        raise InputError(f"A map needs three labels, and that would leave {listing(named)}.")
    parts = [[source.column(label) for label in members] for members in named.values()]
    group_of = {label: group for group, members in source.groups.items() for label in members}
    groups: dict[str, tuple[str, ...]] = {}
    for key, members in named.items():
        if len({group_of.get(label) for label in members}) > 1:
            raise InputError(f"{listing(members)} are in different groups, and cannot be merged.")
        if (group := group_of.get(members[0])) is not None:
            groups[group] = (*groups.get(group, ()), key)

    def said(texts: Sequence[str], between: str) -> tuple[str, ...]:
        joined = (dict.fromkeys(filter(None, (texts[at] for at in part))) for part in parts)
        return tuple(map(between.join, joined)) if texts else ()

    values = _joined(source.values, parts, np.add if source.are_shares else np.maximum)
    data = replace(
        source,
        labels=tuple(named),
        display=said(source.display, " + "),
        descriptions=said(source.descriptions, " | "),
        families=said(source.families, " + "),
        groups=groups,
        terms=source.terms and source.terms.joined(parts),
        raw=values,
        scale="none",
    )
    if source.scale == "columns" and not changes.merged:  # Measurements keep their units.
        data = replace(data, raw=_joined(source.raw, parts, np.add), scale="columns")
    rescaled = changes.rescaled and source.are_shares
    # These are cached properties, which look in the instance's dictionary first.
    vars(data).update(_known(source, data, values, parts, rescaled), values=values)
    vars(data).update(facts=source.facts, are_shares=source.are_shares)
    whole = rescaled or sum(map(len, parts)) == len(source.labels)
    vars(data).update(sums_to_1=source.sums_to_1 and whole)
    truths = [truth for truth in source.truths if any(part[0] in truth.labels for part in parts)]
    vars(data)["truths"] = tuple(truth.joined(parts, source.display) for truth in truths)
    vars(data)["fingerprint"] = digest_of(repr((source.fingerprint, parts, rescaled)))
    set_stamps(data, stamps_of(source))
    if not len(data.active):
        raise InputError("No item has any of the labels that would be left.")
    return data


def _known(
    source: Dataset, data: Dataset, values: Floats, parts: Parts, rescaled: bool
) -> dict[str, Floats]:
    """Rescale `values` if asked, and return what they alone no longer show."""
    floors, factors = source.floors, np.ones(len(values))
    for block in data.blocks if rescaled else ():
        sums = sum(values[:, label].astype(np.float64) for label in block)
        factors = 1 / np.where(sums > 0, sums, 1)
        for label in block:
            values[:, label] *= factors
    floors = (floors * factors).astype(values.dtype)
    known = {} if rescaled and len(data.blocks) > 1 else {"floors": floors}
    if known and floors.any() and source.are_shares and max(map(len, parts)) > 1:
        known["evened"] = evened = values.copy(order="F")
        for label, part in enumerate(parts):
            evened[:, label] -= (len(part) - 1) * floors
    if not rescaled:
        # An item is still judged against an excluded top value, or its traces would fill the map.
        tops = values.max(axis=1)
        known["tops"] = np.where(tops > 0, np.maximum(tops, source.tops), 0).astype(values.dtype)
    return known


def _joined(values: Floats, parts: Parts, join: np.ufunc) -> Floats:
    joined = empty_matrix(len(values), len(parts)).astype(values.dtype, copy=False)
    for column, (first, *rest) in zip(joined.T, parts, strict=True):
        column[:] = values[:, first]
        for other in rest:
            join(column, values[:, other], out=column)
    return joined
