"""What an HTML file tells a colleague who has never seen such a picture."""

from collections.abc import Sequence
from dataclasses import dataclass

_HOW_TO_READ = {
    "map": "Labels that go together are neighbours. In each triangle an item lies nearest to the "
    "strongest of the three labels, so cells along an edge or in the middle hold items that mix "
    "them.",
    "compare": "Each map shows the items among the labels: nearest to their strongest label, and "
    "between labels that they mix. A map's title says which items or which measure it is of.",
    "metadata": "Each label's mean value is shown for each group of items, or along a scale.",
    "evaluate": "The first chart shows which labels the classifier gets wrong. The second sets its "
    "confidence against how often it is right; on the diagonal, the two agree.",
    "radviz": "Each ring holds the labels of one task. An item lies toward the labels on which it "
    "scores highest, so items near each other tend to be classified alike.",
    "gbc": "The variables stand round the circle, and an item lies near those on which it is "
    "high. The errors say how wrong the drawn distances are; 0 is exact.",
}


@dataclass(frozen=True)
class Caption:
    view: str
    """The page or the command's view that the picture is of."""
    findings: Sequence[str] = ()

    @property
    def how_to_read(self) -> str:
        return _HOW_TO_READ[self.view]
