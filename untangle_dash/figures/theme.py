"""Colours. Each ramp is ordered by lightness or runs between hues that colour-blind readers tell
apart, and none comes near the accent, which always means "selected"."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np
from plotly.colors import hex_to_rgb

from untangle_dash.core.arrays import Floats

ThemeName = Literal["light", "dark"]
FONT = "Helvetica, Arial, 'Liberation Sans', sans-serif"


@dataclass(frozen=True)
class Theme:
    paper: str
    face: str
    """An empty triangle or panel."""
    corner: str
    """A cell whose items are mostly one label."""
    line: str
    muted: str
    ink: str
    accent: str
    density: tuple[str, ...]
    """Few items to many."""
    correlation: tuple[str, ...]
    """Negative to positive."""
    dominance: tuple[str, ...]
    """Isolated to dominant."""
    amount: tuple[str, ...]
    """Low to high, for any other quantity."""
    categories: tuple[str, ...]
    more_categories: tuple[str, ...]
    """For classes past the tenth. These are harder to tell apart."""


THEMES: dict[ThemeName, Theme] = {
    "light": Theme(
        paper="#ffffff",
        face="#f4f6f9",
        corner="#dcdcda",
        line="#c5ccd6",
        muted="#687385",
        ink="#1b2230",
        accent="#e0148c",
        density=("#e3ecf7", "#a9c8e8", "#5f9bd3", "#2b65ad", "#12306b"),
        correlation=("#00706b", "#5fb5ad", "#d5d8dd", "#f2a444", "#b84a00"),
        dominance=("#5e2a84", "#b08fcd", "#f5f5f5", "#7cc47f", "#14692f"),
        amount=("#e8d21d", "#5ec962", "#21918c", "#3b528b", "#440154"),
        categories=(
            *("#0072b2", "#e69f00", "#009e73", "#d55e00", "#56b4e9"),
            *("#332288", "#999933", "#7a4a21", "#117733", "#44aa99"),
        ),
        more_categories=(
            *("#9467bd", "#ddcc77", "#8b0000", "#98df8a", "#000000"),
            *("#ff9896", "#004d59", "#c5b0d5", "#e8e000", "#00dbe8"),
        ),
    ),
    "dark": Theme(
        paper="#15191f",
        face="#1d232c",
        corner="#3a3b3e",
        line="#3d4756",
        muted="#97a3b4",
        ink="#e9edf3",
        accent="#ff5cb8",
        density=("#222f43", "#274d7d", "#3579bd", "#79b4ea", "#dceeff"),
        correlation=("#5ee0d2", "#2b8f87", "#454d59", "#c47a22", "#ffbe5c"),
        dominance=("#c79bf2", "#8458ad", "#59616d", "#3f9a55", "#93eb9b"),
        amount=("#51368c", "#3b68a0", "#21a09a", "#6ed06a", "#fde725"),
        categories=(
            *("#56b4e9", "#f0aa1e", "#1fbf8f", "#f0742e", "#b3e0fa"),
            *("#8f84f0", "#e3dc5a", "#b98a5e", "#8ad48a", "#3a7fd0"),
        ),
        more_categories=(
            *("#d5b8f5", "#f7dfb0", "#c0392b", "#4f8f24", "#ffffff"),
            *("#ff9896", "#0e8585", "#6a48c9", "#8f8a1a", "#00f0f0"),
        ),
    ),
}


def colours_at(ramp: Sequence[str], positions: Floats) -> list[str]:
    """Return the ramp's colour at each position from 0 to 1."""
    stops = np.linspace(0, 1, len(ramp))
    channels = [
        np.interp(positions, stops, levels) for levels in np.transpose([*map(hex_to_rgb, ramp)])
    ]
    return ["#{:02x}{:02x}{:02x}".format(*rgb) for rgb in np.rint(channels).astype(int).T]


def blended(colour: str, other: str, share: float) -> str:
    """Return `colour` with a share of `other` mixed in."""
    return colours_at((colour, other), np.array([share]))[0]


def colorscale(ramp: Sequence[str]) -> list[tuple[float, str]]:
    """Return the ramp as Plotly takes it."""
    return [(step / (len(ramp) - 1), colour) for step, colour in enumerate(ramp)]
