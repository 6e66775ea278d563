"""What the charts of mixtures share."""

from untangle_dash.figures.theme import Theme

WIDTH, HEIGHT = 800, 440
"""In units, which are pixels in a file."""


def label_colours(count: int, theme: Theme) -> tuple[str, ...]:
    return (*theme.categories, *theme.more_categories)[:count]
