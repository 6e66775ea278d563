"""The measures in words: when to use each, and what one came to on a table."""

from dataclasses import dataclass

from untangle_dash.core.correlation import MOST_COMMON_RISE
from untangle_dash.core.errors import counted
from untangle_dash.core.numbers import signed
from untangle_dash.core.options import Measure

USES: dict[Measure, str] = {
    "auto": "start here; it chooses for your data and says why",
    "spearman": "plain ranks, as in the papers",
    "pearson": "when the large values should count most",
    "kendall": "ranks, for few items or many ties; slower",
    "adjusted": "when all labels rise and fall together",
    "overlap": "to see which labels share items",
}


@dataclass(frozen=True)
class Basis:
    """What a matrix of correlations stands for."""

    measure: Measure
    floored: int = 0
    """How many of the items have a floor that the measure ignores."""
    rise: float = 0.0
    """For `auto`, the mean rank correlation of all pairs."""

    @property
    def used(self) -> Measure:
        if self.measure != "auto":
            return self.measure
        return "adjusted" if self.rise > MOST_COMMON_RISE else "spearman"

    @property
    def quantity(self) -> str:
        return "Overlap" if self.used == "overlap" else f"{self.used.capitalize()} correlation"

    @property
    def note(self) -> str:
        """What was chosen and why, or nothing if that is all in the measure's name."""
        floor = f"a smoothing floor was ignored in {counted(self.floored, 'item')}"
        if self.measure != "auto":
            return f"{self.used.capitalize()}: {floor}." if self.floored else ""
        choice = "Spearman, as the labels do not all rise together"
        if self.used == "adjusted":
            choice = f"adjusted ranks, as all labels rise together (mean {signed(self.rise)})"
        return f"Auto chose {choice}{f'; {floor}' * bool(self.floored)}."
