"""Read a layout from JSON: what `layout` prints, or what the Map page exports."""

import json
from dataclasses import dataclass
from typing import Annotated

from pydantic import ConfigDict, Field

from untangle_dash.core.dataset import Dataset
from untangle_dash.core.errors import InputError, counted, listing
from untangle_dash.core.model import Model, Name, SlotNumber
from untangle_dash.core.options import Measure
from untangle_dash.trimap.lattice import Slot
from untangle_dash.trimap.mesh import Mesh
from untangle_dash.trimap.placements import MOST_PLACED

MOST_BYTES = 1_000_000
_EXPECTED = 'A layout is JSON like {"placements": [{"label": "a", "q": 0, "r": 0}, ...]}.'


class _Placement(Model):
    model_config = ConfigDict(extra="ignore", coerce_numbers_to_str=True)

    label: Name
    q: SlotNumber
    r: SlotNumber


class _File(Model):
    # The scores in a file are those of the data that it was made from.
    model_config = ConfigDict(extra="ignore")

    placements: Annotated[tuple[_Placement, ...], Field(max_length=MOST_PLACED)]
    measure: Measure | None = None


@dataclass(frozen=True)
class Loaded:
    mesh: Mesh
    measure: Measure | None
    """What the file says that it was made with."""
    mismatches: list[str]
    """Sentences on the labels that only the file has, and those that only the data has."""


def read_layout(content: str | bytes, data: Dataset) -> Loaded:
    """Return the placements whose labels `data` has, by column name or by the name shown."""
    file = _parsed(content)
    columns = {name: at for names in (data.display, data.labels) for at, name in enumerate(names)}
    name_at: dict[Slot, str] = {}
    for each in file.placements:
        if (other := name_at.setdefault((each.q, each.r), each.label)) != each.label:
            raise InputError(
                f"The layout puts both '{other}' and '{each.label}' on the slot q={each.q}, "
                f"r={each.r}. Move one of them."
            )
    label_at = {slot: columns[name] for slot, name in name_at.items() if name in columns}
    unknown = [name for name in dict.fromkeys(name_at.values()) if name not in columns]
    if not label_at:
        raise InputError(
            f"None of the layout's labels is in this dataset. The layout has {listing(unknown)}; "
            f"the dataset has {listing(data.labels)}. Open the dataset that it was made from."
        )
    placed = set(label_at.values())
    unplaced = [name for at, name in enumerate(data.display) if at not in placed]
    mismatches = [
        f"Left out {counted(len(names), 'label')} that {lacker} does not have: {listing(names)}."
        for names, lacker in ((unknown, "the dataset"), (unplaced, "the layout"))
        if names
    ]
    return Loaded(Mesh.of(label_at), file.measure, mismatches)


def _parsed(content: str | bytes) -> _File:
    if len(content) > MOST_BYTES:
        raise InputError(f"The file is too large to be a layout. {_EXPECTED}")
    try:
        fields = json.loads(content)
    except (ValueError, RecursionError) as error:
        raise InputError(f"The file cannot be read as JSON. {_EXPECTED}") from error
    if not isinstance(fields, dict) or not fields.get("placements"):
        raise InputError(f"The file has no placements. {_EXPECTED}")
    try:
        return _File.checked(**fields)
    except InputError as error:
        raise InputError(f"The layout is faulty at {error}") from error
