"""The scores of the layout, and what they would be after an edit."""

from typing import Any

from untangle_dash.core.errors import InputError
from untangle_dash.core.model import Model, Name
from untangle_dash.figures.legend import signed
from untangle_dash.trimap import recommend
from untangle_dash.trimap.objective import Tally
from untangle_dash.web.part import Part
from untangle_dash.workspace.context import Context
from untangle_dash.workspace.map.board import LAYOUT, Board
from untangle_dash.workspace.map.plan import SlotField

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
    board = Board(context)
    return _scores(board, board.tally, len(board.mesh.labels))


@part.query("map.slots")
def slots(context: Context, held: Held) -> dict[str, Any]:
    """Each valid slot for a held label and the objective there, the best first."""
    board = Board(context)
    tallies = recommend.slots_for(board.mesh, board.corr, _label(board, held), held.source)
    values = {slot: board.objective.value(tally) for slot, tally in tallies.items()}
    ranked = sorted(values, key=values.__getitem__, reverse=True)
    return {"slots": ranked, "objectives": [values[slot] for slot in ranked]}


@part.query("map.preview")
def preview(context: Context, held: Held) -> dict[str, Any]:
    board = Board(context)
    mesh, label = board.mesh, _label(board, held)
    tally = recommend.after_drop(mesh, board.tally, board.corr, label, held.source, held.target)
    adds = held.source is None and held.target is not None and held.target not in mesh.label_at
    removes = held.source is not None and held.target is None
    change = board.objective.value(tally) - board.objective.value(board.tally)
    return {
        "scores": _scores(board, tally, len(mesh.labels) + adds - removes),
        "change": signed(change, 4),
    }


@part.query("map.fits")
def fits(context: Context, empty: EmptySlot) -> list[dict[str, Any]]:
    """The labels that would score best on an empty slot, the best first."""
    board, data = Board(context), context.data
    if empty.slot in board.mesh.label_at:
        raise InputError("That slot has a label already.")
    tallies = recommend.labels_for(board.mesh, board.corr, empty.slot)
    values = {label: board.objective.value(tally) for label, tally in tallies.items()}
    now, means = board.objective.value(board.tally), board.scene.means
    # Away from the map every label scores the same: the stronger ones come first.
    ranked = sorted(values, key=lambda label: (values[label], means[label]), reverse=True)
    return [
        {
            "label": data.labels[label],
            "name": data.display[label],
            "objective": _rounded(values[label]),
            "change": signed(values[label] - now, 4),
            "placed": label in board.mesh.labels,
        }
        for label in ranked[:_MOST_FITS]
    ]


def _label(board: Board, held: Held) -> int:
    label = board.context.data.column(held.label)
    if held.source is not None and board.mesh.label_at.get(held.source) != label:
        raise InputError(f"'{held.label}' has moved meanwhile. Take it up again.")
    return label


def _scores(board: Board, tally: Tally, labels: int) -> list[tuple[str, str]]:
    return [
        ("Objective", _rounded(board.objective.value(tally))),
        ("Mean edge", _rounded(tally.edge_mean)),
        ("Mean triangle", _rounded(tally.triangle_mean)),
        ("Labels", f"{labels:,}"),
        ("Edges", f"{tally.edges:,}"),
        ("Triangles", f"{tally.triangles:,}"),
    ]


def _rounded(value: float) -> str:
    # Rounded twice, so that a sum in another order never lands on the other side of a half.
    return signed(round(value, 10), 4).removeprefix("+")
