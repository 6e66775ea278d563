"""Numbers as people read them."""

import math


def number(value: float) -> str:
    """Return a value to about three digits, with a real minus sign."""
    text = f"{value:,.0f}" if 100 <= abs(value) < 1e9 else f"{value:.3g}"
    return text.replace("-", "−")


def signed(value: float, digits: int = 2) -> str:
    return f"{round(value, digits) + 0:+.{digits}f}".replace("-", "−")


def percent(share: float) -> str:
    """Return a share in whole per cent, which is 0% or 100% only if it is exactly that."""
    if 0 < share < 0.005:
        return "under 1%"
    return "over 99%" if 0.995 <= share < 1 else f"{share:.0%}"


def fine_percent(share: float) -> str:
    """Return a share to a tenth of a per cent, which is 0% or 100% only if it is exactly that."""
    if math.isnan(share):
        return "–"
    if 0 < share < 0.0005:
        return "<0.1%"
    return (
        ">99.9%" if 0.9995 <= share < 1 else f"{share:.0%}" if share in (0, 1) else f"{share:.1%}"
    )


def rough(value: float) -> str:
    """Return a value to about two digits."""
    return number(float(f"{value:.2g}"))
