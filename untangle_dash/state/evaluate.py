"""What the Evaluate page remembers."""

from typing import Literal

from untangle_dash.analysis.evaluation.verdicts import THRESHOLD
from untangle_dash.core.model import Model, Name, Share

Column = Literal["label", "support", "precision", "recall", "average_precision"]


class Order(Model):
    by: Column = "recall"
    descending: bool = False


class EvaluateState(Model):
    group: Name | None = None
    """None, or a group that has no truth, is the first that has one."""
    rates: bool = False
    threshold: Share = THRESHOLD
    label: Name | None = None
    """That of the reliability diagram; None is all."""
    tab: Literal["items", "labels", "slices"] = "items"
    order: Order = Order()
