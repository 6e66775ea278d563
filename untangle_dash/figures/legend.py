"""What a colour means. Pages draw legends as HTML, and standalone figures as traces."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Legend:
    title: str
    colours: tuple[str, ...]
    ticks: tuple[str, ...]
    """Evenly spaced along a ramp, or one for each colour of a set."""
    is_ramp: bool = True
    sizes: tuple[float, ...] = ()
    """If given, the diameter in pixels of each colour's dot."""
