"""Dates as people write them, as seconds since 1970."""

import warnings
from dataclasses import dataclass
from typing import Literal

import numpy as np
import pandas as pd
from pandas.tseries.api import guess_datetime_format

from untangle_dash.core.arrays import Floats
from untangle_dash.core.text import TEXT, fits

Order = Literal["day", "month"]
"""Which comes first in a date such as 03/04/2020."""

_TIME = r"(?:[ T,]+(?:at )?\d{1,2}:\d\d.*)?"
_MONTH = r"(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*\.?"
_DAY = r"\d{1,2}(?:st|nd|rd|th|\.)?"
# With dots and a short year, 1.2.10 is more often a version.
_EITHER = (
    r"(?:\d{1,2}[/-]\d{1,2}[/-](?:\d\d){1,2}|\d{1,2}\. ?\d{1,2}\. ?\d{4}|\d\d\.\d\d\.\d\d)" + _TIME
)
_PLAIN = (
    rf"(?:\d{{4}}[./-]\d{{1,2}}[./-]\d{{1,2}}|(?:[a-z]{{3,9}},? )?(?:{_DAY}[ /-](?:of )?{_MONTH}"
    rf"|{_MONTH} {_DAY})[ ,/-]+(?:\d\d){{1,2}}){_TIME}|\d{{4}}[/-](?:0[1-9]|1[0-2])"
    rf"|\d{{1,2}}/\d{{4}}|{_MONTH}[ ,-]+\d{{4}}|\d{{4}}[ -]?q[1-4]|q[1-4][ -]\d{{4}}"
    r"|(?:19|20)\d\d[01]\d[0-3]\d"
)
_LOOKED_AT = 200
_LEAST_SHARE = 0.9
_MOST_FORMATS = 4


@dataclass(frozen=True)
class Spelling:
    order: Order = "day"
    doubtful: str | None = None
    """A cell that could be read either way, if no cell shows the order."""

    def note(self, name: str, order: Order) -> str:
        first, second = ("day", "month") if order == "day" else ("month", "day")
        return (
            f"The dates in '{name}', such as {self.doubtful}, do not show whether the day or the "
            f"month comes first. They are read as {first}/{second}."
        )


def spelling_of(column: pd.Series) -> Spelling | None:
    """Return how a column writes its dates, or None if it holds none."""
    if column.dtype.kind == "M":
        return Spelling()
    spread = column.iloc[:: max(1, len(column) // _LOOKED_AT)].dropna()
    cells = _text(spread if len(spread) > _LOOKED_AT / 10 else column.dropna()[:_LOOKED_AT])
    either = fits(cells, _EITHER)
    if not (either | fits(cells, _PLAIN)).mean() >= _LEAST_SHARE:
        return None
    spelling = _order(column) if either.any() else Spelling()
    return spelling if np.isfinite(seconds(cells, spelling.order)).mean() >= _LEAST_SHARE else None


def seconds(column: pd.Series, order: Order) -> Floats:
    """Return each cell's time on its own clock; NaN where it is no date."""
    if column.dtype.kind == "M":
        return _counted(column.dt.tz_localize(None))
    codes, distinct = pd.factorize(column)
    cells = _text(pd.Series(distinct))
    either = fits(cells, _EITHER)
    parts = r"\3-\2-\1" if order == "day" else r"\3-\1-\2"
    turned = cells[either].str.replace(r"^(\d+)\D+(\d+)\D+(\d+)", parts, regex=True)
    turned = turned.str.replace(r"^(69|[7-9]\d)-", r"19\1-", regex=True)
    turned = turned.str.replace(r"^(\d\d)-", r"20\1-", regex=True)
    plain = cells[~either & fits(cells, _PLAIN)]
    found = np.full(len(cells) + 1, np.nan)
    for part in (turned, plain):
        found[part.index] = _parsed(part)
    return found[codes]


def written(at: float) -> str:
    """Return a time as a date, with its hour unless it is where a day begins or ends."""
    text = str(np.datetime64(int(np.clip(at, -6e10, 2e11) // 1), "s"))
    return text[:10] if text[11:] in ("00:00:00", "23:59:59") else text[:16].replace("T", " ")


def _text(column: pd.Series) -> pd.Series:
    return column.astype(TEXT).str.strip().str.removesuffix(".0")


def _order(column: pd.Series) -> Spelling:
    cells = _text(pd.Series(column.dropna().unique()))
    cells = cells[fits(cells, _EITHER)]
    days = pd.Series(cells.str.replace(r"^(\d+\D+\d+\D+\d+).*", r"\1", regex=True).unique())
    first, second = days.str.extract(r"(\d+)\D+(\d+)").astype(int).to_numpy().T
    if (first > 12).any() or (second > 12).any():
        return Spelling("day" if (first > 12).sum() >= (second > 12).sum() else "month")
    if (first == second).all():
        return Spelling()
    example = days[(first != second).argmax()]
    # Dots are European, and monthly data are dated by the first of the month.
    is_day_first = (first == 1).all() or ("/" not in example and not (second == 1).all())
    return Spelling("day" if is_day_first else "month", example)


def _parsed(cells: pd.Series) -> Floats:
    """Parse by one format after another, which is many times quicker than cell by cell."""
    cells = cells.str.replace(r"(?i)^q(\d)[ -](\d{4})$", r"\2Q\1", regex=True)
    cells = cells.str.replace(r"(?i)^(\d{4})[ -]q", r"\1Q", regex=True)
    cells = cells.str.replace(r"(:\d\d(?:\.\d+)?) ?(?:Z|UTC|[+-]\d\d:?\d\d)$", r"\1", regex=True)
    found = np.full(len(cells), np.nan)
    with warnings.catch_warnings(action="ignore"):
        for attempt in range(_MOST_FORMATS + 1):
            if not len(left := np.flatnonzero(np.isnan(found))):
                break
            rest = cells.iloc[left]
            guess = guess_datetime_format(rest.iloc[0]) if attempt < _MOST_FORMATS else None
            # A year comes before its month, whatever a cell such as 2020-13-01 suggests.
            form = "mixed" if guess is None or guess[:2] + guess[3:5] == "%Y%d" else guess
            times = pd.to_datetime(rest, format=form, errors="coerce", utc=True)
            found[left] = _counted(times.dt.tz_localize(None))
            if form == "mixed":
                break
    found[cells.str.match(r"\d{4}[./-](?:1[3-9]|[2-9]\d)").to_numpy(bool)] = np.nan
    return found


def _counted(times: pd.Series) -> Floats:
    whole = times.to_numpy().astype("datetime64[s]")
    return np.where(np.isnat(whole), np.nan, whole.astype(np.int64))
