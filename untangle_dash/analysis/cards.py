"""What to show of an item, and which items are typical of a label or lie between two."""

import re
from dataclasses import dataclass

import numpy as np

from untangle_dash.analysis.memo import remembered
from untangle_dash.core.arrays import Ints, sample
from untangle_dash.core.columns import as_text
from untangle_dash.core.dataset import Dataset
from untangle_dash.core.numbers import rough
from untangle_dash.core.selection import Holding

LONGEST_TEXT = 1000

_PROSE = r"(?i)text|excerpt|abstract|content|body|sentence|passage|review|caption|comment|message"
_PART_OF_ONE, _PART_OF_TWO = 1 / 2, 1 / 3
_LABELS_SHOWN = 4
_FACTS_SHOWN = 5
_LONGEST_FACT = 40
_MOST_TIES = 2000


@dataclass(frozen=True)
class ItemCard:
    row: int
    id: str
    text: str
    has_image: bool
    facts: list[tuple[str, str]]
    mixture: list[tuple[str, float, str]]
    """The strongest labels: each one's name, its share of the item's sum, and its value."""
    verdict: str = ""


def text_column(data: Dataset) -> str | None:
    """Return the column that reads most like the items' own text, if any does."""

    def find() -> str | None:
        merits = {}
        for name, column in data.facts.iloc[sample(np.arange(len(data)), 300)].items():
            cells = as_text(column.dropna())
            if column.dtype.kind == "O" and len(cells) and cells.nunique() > len(cells) / 2:
                words, is_named = cells.str.count(" ").mean() + 1, bool(re.search(_PROSE, name))
                if is_named or words >= 5 or cells.str.len().mean() >= 60:
                    merits[name] = words * (1 + 3 * is_named)
        return max(merits, key=merits.__getitem__, default=None)

    return remembered((data, "text column"), find)


def fact_texts(data: Dataset, name: str, rows: Ints) -> list[str]:
    """Return cells of metadata as text, with the label that a true class's number stands for.

    Only the table and the cards add it. Charts and filters give the number alone.
    """
    cells: list[str] = as_text(data.facts[name].iloc[rows]).tolist()
    for truth in data.truths:
        if truth.columns == (name,) and truth.classes is not None:
            for at in np.flatnonzero(truth.known[rows]):
                label = data.display[truth.labels[truth.classes[rows[at]]]]
                if cells[at].isdecimal() and not re.search(rf"(?<!\d){cells[at]}\]?$", label):
                    cells[at] += f" ({label})"
    return cells


def item_cards(data: Dataset, rows: Ints, labels: Ints | None = None) -> list[ItemCard]:
    """The mixtures are of `labels`, by default of all."""
    labels = np.arange(len(data.labels)) if labels is None else labels
    text, images = text_column(data), data.images
    shown = [
        name for name in data.facts if name != text and (images is None or name != images.name)
    ]
    facts = {name: fact_texts(data, name, rows) for name in shown[:_FACTS_SHOWN]}
    texts = as_text(data.facts[text].iloc[rows]).tolist() if text else [""] * len(rows)
    cards = []
    for at, (row, values) in enumerate(
        zip(rows.tolist(), data.values[rows][:, labels], strict=True)
    ):
        strongest = [j for j in np.argsort(-values, kind="stable")[:_LABELS_SHOWN] if values[j] > 0]
        mixture = [
            (data.display[labels[j]], values[j] / values.sum(), rough(values[j])) for j in strongest
        ]
        said = [(name, clipped(cells[at], _LONGEST_FACT)) for name, cells in facts.items()]
        cards.append(
            ItemCard(
                *(row, data.ids[row], clipped(texts[at], LONGEST_TEXT), images is not None),
                *([fact for fact in said if fact[1]], mixture),
            )
        )
    return cards


def content_of(data: Dataset, row: int) -> ItemCard | None:
    """Return an item's card if it has a text or an image, which no tooltip of numbers shows."""
    [card] = item_cards(data, np.array([row]))
    return card if card.text or card.has_image else None


def clipped(text: str, most: int) -> str:
    return text if len(text) <= most else f"{text[: most - 1]}…"


def holding(*labels: str) -> Holding:
    """Return the items of a label, or those that are between two."""
    return Holding(labels=labels, part=_PART_OF_ONE if len(labels) == 1 else _PART_OF_TWO)


def typical(data: Dataset, rows: Ints, labels: list[int], count: int) -> Ints:
    """Return those of `rows` that have most of the labels, and of two, most of the weaker.

    Among equals, as with ticks, items with little else go first, and then those with more counts.
    """
    least = np.min([data.values[:, label][rows] for label in labels], axis=0)
    if len(rows) > _MOST_TIES:
        best = np.sort(np.argpartition(-least, _MOST_TIES)[:_MOST_TIES])
        rows, least = rows[best], least[best]
    written = data.raw[rows][:, labels].min(axis=1)
    return rows[np.lexsort((-written, data.values[rows].sum(axis=1).round(3), -least))[:count]]
