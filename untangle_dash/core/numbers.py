"""Numbers as people read them."""


def number(value: float) -> str:
    """Return a value to about three digits, with a real minus sign."""
    text = f"{value:,.0f}" if 100 <= abs(value) < 1e9 else f"{value:.3g}"
    return text.replace("-", "−")


def signed(value: float, digits: int = 2) -> str:
    return f"{round(value, digits) + 0:+.{digits}f}".replace("-", "−")
