"""What a colour means. Pages draw legends as HTML, and standalone figures as traces."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Legend:
    title: str
    colours: tuple[str, ...]
    ticks: tuple[str, ...]
    """Evenly spaced along a ramp, or one for each colour of a set."""
    is_ramp: bool = True


def number(value: float) -> str:
    """Return a value to about three digits, with a real minus sign."""
    text = f"{value:,.0f}" if 100 <= abs(value) < 1e9 else f"{value:.3g}"
    return text.replace("-", "−")


def signed(value: float, digits: int = 2) -> str:
    return f"{round(value, digits) + 0:+.{digits}f}".replace("-", "−")
