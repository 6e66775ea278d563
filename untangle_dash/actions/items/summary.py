"""What sets the selected items apart, and the clauses that chose them, in words."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from untangle_dash.actions.context import Context
from untangle_dash.analysis.memo import remembered
from untangle_dash.core import selection as clauses
from untangle_dash.core.arrays import Ints
from untangle_dash.core.dataset import Dataset
from untangle_dash.core.dates import written
from untangle_dash.core.errors import counted, listing
from untangle_dash.core.numbers import number


@dataclass(frozen=True)
class LabelMeans:
    label: str
    selected: float
    """The label's mean value over the selected items."""
    overall: float


def label_means(context: Context) -> list[LabelMeans]:
    """Return all labels, from the most over-represented in the selection to the most under."""
    data = context.data
    overall = remembered((data, "means"), lambda: _means(data, slice(None)))
    selected = _means(data, context.selected)
    order = np.argsort(overall - selected, kind="stable")
    return [LabelMeans(data.display[j], float(selected[j]), float(overall[j])) for j in order]


def _means(data: Dataset, rows: Ints | slice) -> np.ndarray:
    return np.array([column[rows].mean(dtype=np.float64) for column in data.values.T])


def wording(data: Dataset, clause: clauses.Clause) -> str:
    def name(label: str) -> str:
        """It may have been merged or excluded since."""
        return data.display[data.column(label)] if label in data.labels else label

    match clause:
        case clauses.Cell():
            place = "cell of" if clause.depth else "triangle"
            return f"{place} {' · '.join(map(name, clause.labels))}"
        case clauses.Region():
            return "region of the map"
        case clauses.Zone():
            return f"pattern in {' · '.join(map(name, clause.labels))}"
        case clauses.Majority():
            names = listing(map(name, clause.labels), 3)
            return f"mostly {names}" if names else "decided by one label"
        case clauses.Having():
            names = listing((name(label) for label, _ in clause.lows), 3)
            some = f"{clause.least} or more of " * (clause.least < len(clause.lows))
            return f"has {some}{names}"
        case clauses.Holding():
            both = "between " if len(clause.labels) > 1 else "rich in "
            return both + " and ".join(map(name, clause.labels))
        case clauses.Both():
            return f"{wording(data, clause.group)}, {wording(data, clause.having)}"
        case clauses.OneOf():
            values = listing((value or "missing" for value in clause.values), 3)
            return f"{clause.column} is {'none' if clause.others else 'one'} of {values}"
        case clauses.Lasso():
            return f"region of {'RadViz' if clause.plot == 'radviz' else 'the GBC layout'}"
        case clauses.Topmost():
            return " and ".join(name(label) for label, _ in clause.among) + " on top"
        case clauses.Ranges():
            ends = (f"{name(r.label)} {number(r.low)} to {number(r.high)}" for r in clause.ranges)
            return " and ".join(ends)
        case clauses.Value():
            return f"{clause.column} is {clause.value or 'missing'}"
        case clauses.Between():
            spelled = written if clause.dates else "{:.10g}".format
            low = "" if clause.low is None else f" from {spelled(clause.low)}"
            high = "" if clause.high is None else f" up to {spelled(clause.high)}"
            return f"{clause.column}{low + high or ' is known'}"
        case clauses.Items():
            one = len(clause.rows) == 1
            return f"item {data.ids[clause.rows[0]]}" if one else counted(len(clause.rows), "row")
        case clauses.Matching():
            return f"matches “{clause.text}”"
        case clauses.Mistaken():
            return f"top label differs from {clause.column}"
        case clauses.Judged():
            return _of_judged(clause, name)
        case clauses.Listed():
            return clause.title


def _of_judged(clause: clauses.Judged, name: Callable[[str], str]) -> str:
    true, top = (
        " or ".join(map(name, labels)) if len(labels) < 4 else f"one of {len(labels)} labels"
        for labels in (clause.true, clause.top)
    )
    if len(clause.true) == 2 and clause.true == clause.top and clause.verdict == "wrong":
        return " and ".join(map(name, clause.true)) + " confused"
    parts = [f"truly {true}"] * bool(true) + [f"taken for {top}"] * bool(top)
    if clause.bins:
        low, high = clause.bins[0] / clauses.BINS, (clause.bins[1] + 1) / clauses.BINS
        subject = "confidence" if clause.label is None else name(clause.label)
        parts.append(f"{subject} {low:.2f} to {high:.2f}")
    if clause.verdict:
        parts.append(clause.verdict + ("ly" if top else ""))
    said = {"wrong": "mistakes", "": "with a true label"}
    text = ", ".join(parts)
    return f"{clause.group}: " * bool(clause.group) + said.get(text, text)
