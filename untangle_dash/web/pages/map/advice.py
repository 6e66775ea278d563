"""The scores of the layout, and what they would be after an edit."""

from typing import Any

from untangle_dash.actions.context import Context
from untangle_dash.actions.map.results import LAYOUT, MapResults
from untangle_dash.core.errors import InputError
from untangle_dash.core.model import Model, Name
from untangle_dash.core.numbers import signed
from untangle_dash.state.plan import SlotField
from untangle_dash.trimap import recommend
from untangle_dash.trimap.objective import Tally
from untangle_dash.web.part import Part

part = Part()

_MOST_FITS = 10


class Held(Model):
    label: Name
    source: SlotField | None = None
    target: SlotField | None = None


class EmptySlot(Model):
    slot: SlotField


@part.panel("map-status", *LAYOUT, "map.settings", painter="status")
def status(context: Context) -> Any:
    results = MapResults(context)
    return _scores(
        results,
        results.tally,
        Tally.of(results.mesh, results.established),
        len(results.mesh.labels),
    )


@part.query("map.slots")
def slots(context: Context, held: Held) -> dict[str, Any]:
    """Each valid slot for a held label and the objective there, the best first."""
    results = MapResults(context)
    tallies = recommend.slots_for(results.mesh, results.corr, _label(results, held), held.source)
    values = {slot: results.objective.value(tally) for slot, tally in tallies.items()}
    ranked = sorted(values, key=values.__getitem__, reverse=True)
    return {"slots": ranked, "objectives": [values[slot] for slot in ranked]}


@part.query("map.preview")
def preview(context: Context, held: Held) -> dict[str, Any]:
    results = MapResults(context)
    mesh, label = results.mesh, _label(results, held)
    tally = recommend.after_drop(mesh, results.tally, results.corr, label, held.source, held.target)
    # With 1 for an established pair as its correlation, a tally's sum is their count.
    pairs = results.established
    evidence = recommend.after_drop(
        mesh, Tally.of(mesh, pairs), pairs, label, held.source, held.target
    )
    adds = held.source is None and held.target is not None and held.target not in mesh.label_at
    removes = held.source is not None and held.target is None
    change = results.objective.value(tally) - results.objective.value(results.tally)
    return {
        "scores": _scores(results, tally, evidence, len(mesh.labels) + adds - removes),
        "change": signed(change, 4),
    }


@part.query("map.fits")
def fits(context: Context, empty: EmptySlot) -> list[dict[str, Any]]:
    """The labels that would score best on an empty slot, the best first."""
    results, data = MapResults(context), context.data
    if empty.slot in results.mesh.label_at:
        raise InputError("That slot has a label already.")
    tallies = recommend.labels_for(results.mesh, results.corr, empty.slot)
    values = {label: results.objective.value(tally) for label, tally in tallies.items()}
    now, means = results.objective.value(results.tally), results.scene.means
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


def _scores(
    results: MapResults, tally: Tally, evidence: Tally, labels: int
) -> list[tuple[str, str]]:
    return [
        ("Objective", _rounded(results.objective.value(tally))),
        ("Mean edge", _rounded(tally.edge_mean)),
        ("Mean triangle", _rounded(tally.triangle_mean)),
        ("Labels", f"{labels:,}"),
        ("Edges", f"{tally.edges:,}"),
        ("Established", f"{evidence.edge_sum:,.0f}"),
        ("Triangles", f"{tally.triangles:,}"),
    ]


def _rounded(value: float) -> str:
    # Rounded twice, so that a sum in another order never lands on the other side of a half.
    return signed(round(value, 10), 4).removeprefix("+")
