"""What a reader must be told of a map's numbers, on a page or in a file."""

from collections.abc import Iterable

from untangle_dash.analysis.engine import Engine
from untangle_dash.core.errors import counted, listing
from untangle_dash.core.floor import ON_FLOOR
from untangle_dash.core.numbers import percent
from untangle_dash.core.options import Measure
from untangle_dash.trimap.scene import Scene


def sampling_notes(engine: Engine, measures: Iterable[Measure]) -> list[str]:
    return [
        f"{measure.capitalize()} on a sample of {count:,} of {len(engine.rows):,} items."
        for measure in dict.fromkeys(measures)
        if (count := engine.correlated(measure)) < len(engine.rows)
    ]


def measure_notes(engine: Engine, measures: Iterable[Measure]) -> list[str]:
    return [note for measure in dict.fromkeys(measures) if (note := engine.basis(measure).note)]


def map_notes(scene: Scene) -> list[str]:
    """Return all that goes with one map away from the dashboard."""
    return [
        *filter(
            None,
            [
                scene.basis.note,
                on_mixing(scene),
                on_evidence(scene),
                on_absent(scene),
                on_floor(scene),
            ],
        )
    ]


def on_mixing(scene: Scene) -> str:
    if not scene.mixing.any():
        return "No item has more than one label."
    return f"The map shows {percent(scene.mixing_shown)} of the mixing."


def on_evidence(scene: Scene) -> str:
    count, edges = int(scene.established_pairs.sum()), len(scene.mesh.pairs)
    sample = f" on a sample of {scene.tested:,} items" * (scene.tested < len(scene.rows))
    if not count:
        return f"No edge is established{sample}, so this arrangement may be chance." * bool(edges)
    verb = "is" if count == 1 else "are"
    pairs = f"{counted(edges, 'pair')} of neighbours"
    return f"{count:,} of {pairs} {verb} established beyond chance{sample}."


def on_absent(scene: Scene) -> str:
    names = [scene.data.display[label] for label in scene.left_off]
    return f"Left off, as no item has any: {listing(names, 4)}." if names else ""


def on_floor(scene: Scene) -> str:
    """Count the items that are all floor, and so in no triangle."""
    data, rows = scene.data, scene.rows
    count = int((data.tops[rows] <= data.floors[rows] * ON_FLOOR).sum())
    if not (count and scene.relevance.part):
        return ""
    return f"Not drawn: {counted(count, 'item')} with the same value for every label."
