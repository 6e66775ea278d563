"""The guide's pictures: generated items, counted and drawn as any map's are."""

from dataclasses import dataclass
from functools import cache

from untangle_dash.analysis.engine import Engine
from untangle_dash.figures.drawing import Drawing
from untangle_dash.figures.findings.specimen import specimen
from untangle_dash.figures.theme import THEMES, ThemeName
from untangle_dash.trimap.findings.examples import example
from untangle_dash.trimap.findings.zones import Pattern

_MEANINGS = {
    Pattern.NON_DOMINANT: "In the middle: the items mix all three labels evenly.",
    Pattern.UNI_DOMINANT: "At one corner: A holds the items.",
    Pattern.BI_DOMINANT: "Along an edge or at its ends: A and B hold the items, and C has little.",
    Pattern.BALANCED_FLOW: "From an edge's middle to C: A and B stay level, whatever C has.",
    Pattern.THREE_CORNER: "At every corner: each label has items of its own.",
    Pattern.THREE_EDGE: "Along every edge: the labels mix in pairs, seldom all three.",
    Pattern.CONSTANT: "Parallel to an edge: C keeps its share while A and B trade off.",
    Pattern.UNCLEAR: "Spread out, or in no shape that chance could not explain.",
    Pattern.TOO_FEW: "So few items that any shape might be chance.",
    Pattern.GLOBALLY_DOMINANT: "A draws the items of all its triangles.",
    Pattern.COMPLEMENTARY: "A mixes evenly with all its neighbours.",
    Pattern.ISOLATED: "The items keep to the far edges, away from A.",
}


@dataclass(frozen=True)
class Entry:
    pattern: Pattern
    meaning: str
    drawing: Drawing


@cache
def entries(theme: ThemeName) -> tuple[Entry, ...]:
    found = []
    for pattern, meaning in _MEANINGS.items():
        data, mesh = example(pattern)
        drawing = specimen(Engine(data).scene(mesh, "pearson"), THEMES[theme])
        found.append(Entry(pattern, meaning, drawing))
    return tuple(found)
