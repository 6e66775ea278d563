"""The scores of the layout, and what they would be after an edit."""

from typing import Any

from dash import html

from untangle_dash.actions.context import Context
from untangle_dash.actions.map.results import LAYOUT, MapResults
from untangle_dash.core.errors import InputError, counted
from untangle_dash.core.model import Model, Name
from untangle_dash.core.numbers import percent, signed
from untangle_dash.state.plan import SlotField
from untangle_dash.trimap.mesh import Mesh
from untangle_dash.trimap.mixing import mixing_shown
from untangle_dash.web.part import Part

part = Part()

_MOST_FITS = 10


class Held(Model):
    label: Name
    source: SlotField | None = None
    target: SlotField | None = None


class EmptySlot(Model):
    slot: SlotField


@part.panel("map-status", *LAYOUT, painter="status")
def status(context: Context) -> Any:
    results = MapResults(context)
    return _status(results, results.mesh)


@part.panel("map-scores", *LAYOUT, "map.settings")
def scores(context: Context) -> Any:
    results = MapResults(context)
    mesh, tally = results.mesh, results.tally
    found = {
        "Objective": _rounded(results.scorer.score(mesh)),
        "Mean edge": _rounded(tally.edge_mean),
        "Mean triangle": _rounded(tally.triangle_mean),
        "Labels": f"{(~mesh.is_copy).sum():,}",
        "Copies": f"{mesh.is_copy.sum():,}",
        "Edges": f"{tally.edges:,}",
        "Triangles": f"{tally.triangles:,}",
    }
    return [html.Span([f"{name} ", html.B(value)]) for name, value in found.items()]


@part.query("map.slots")
def slots(context: Context, held: Held) -> dict[str, Any]:
    """Each valid slot for a held label and the objective there, the best first."""
    results = MapResults(context)
    values = results.scorer.slots_for(results.mesh, _label(results, held), held.source)
    ranked = sorted(values, key=values.__getitem__, reverse=True)
    return {"slots": ranked, "objectives": [values[slot] for slot in ranked]}


@part.query("map.preview")
def preview(context: Context, held: Held) -> dict[str, Any]:
    results = MapResults(context)
    mesh = results.mesh.dropped(_label(results, held), held.source, held.target)
    value = results.scorer.score(mesh)
    return {
        "scores": [*_status(results, mesh), ("Objective", _rounded(value))],
        "change": signed(value - results.scorer.score(results.mesh), 4),
    }


@part.query("map.fits")
def fits(context: Context, empty: EmptySlot) -> list[dict[str, Any]]:
    """The labels that would score best on an empty slot, the best first."""
    results, data = MapResults(context), context.data
    if empty.slot in results.mesh.label_at:
        raise InputError("That slot has a label already.")
    values = results.scorer.labels_for(results.mesh, empty.slot)
    now, means = results.scorer.score(results.mesh), results.scene.means
    # Away from the map every label scores the same: the stronger ones come first.
    ranked = sorted(values, key=lambda label: (values[label], means[label]), reverse=True)
    return [
        {
            "label": data.labels[label],
            "name": data.display[label],
            "objective": _rounded(values[label]),
            "change": signed(values[label] - now, 4),
            "placed": label in results.mesh.labels,
        }
        for label in ranked[:_MOST_FITS]
    ]


def _label(results: MapResults, held: Held) -> int:
    label = results.context.data.column(held.label)
    if held.source is not None and results.mesh.label_at.get(held.source) != label:
        raise InputError(f"'{held.label}' has moved meanwhile. Take it up again.")
    return label


def _status(results: MapResults, mesh: Mesh) -> list[tuple[str, str]]:
    established = results.established[*mesh.pairs.T]
    shown = percent(mixing_shown(mesh, results.mixing)) if results.mixing.any() else "no item mixes"
    return [
        ("Established", f"{established.sum():,} of {counted(len(established), 'pair')}"),
        ("Mixing shown", shown),
    ]


def _rounded(value: float) -> str:
    # Rounded twice, so that a sum in another order never lands on the other side of a half.
    return signed(round(value, 10), 4).removeprefix("+")
