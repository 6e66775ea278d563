"""The filter that weakens an item's low values, so that it moves toward its top labels."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np

from untangle_dash.core.arrays import Floats
from untangle_dash.core.errors import InputError


@dataclass(frozen=True)
class Sigmoid:
    scale: float = 0.0
    """The steepness, s. At 0 there is no filter."""
    shift: float = 1.0
    """The shift, t. The curve is steepest at the value −t."""

    def __post_init__(self) -> None:
        if not (0 <= self.scale < np.inf and -1 <= self.shift <= 1):
            raise InputError(
                "The sigmoid takes a finite scale of 0 or more and a shift from -1 to 1; "
                f"got {self.scale:g} and {self.shift:g}."
            )

    @classmethod
    def of(cls, pair: str | Sequence[float]) -> Self:
        """Return the sigmoid of a scale and a shift, given as two numbers or as "S,T"."""
        try:
            scale, shift = map(float, pair.split(",") if isinstance(pair, str) else pair)
        except (TypeError, ValueError) as error:
            raise InputError(
                f"The sigmoid takes a scale and a shift, such as 10,-0.8; got {pair!r:.60}."
            ) from error
        return cls(scale, shift)

    def __call__(self, values: Floats) -> Floats:
        """Return the factor for values in 0..1: (σ(v) − σ(0)) / (σ(1) − σ(0)), or 1 if s is 0."""
        s, t = self.scale, self.shift
        if s == 0:
            return np.ones_like(values)
        # Factored, because the differences cancel to 0/0 where the curve is steep or flat.
        with np.errstate(over="ignore"):
            ratio = (1 + np.exp(-s * (1 + t))) / (1 + np.exp(-s * (values + t)))
        return ratio * (np.expm1(-s * values) / np.expm1(-s))


PRESETS = {"off": Sigmoid(0, 1), "medium": Sigmoid(10, -0.8), "strong": Sigmoid(20, -1)}
"""The three settings of the paper's tables, from the mildest."""
