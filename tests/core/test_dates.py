from datetime import UTC, date, datetime

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from untangle_dash.core.dates import seconds, spelling_of, written

FORMS = [
    *("%Y-%m-%d", "%Y/%m/%d", "%Y%m%d", "%d.%m.%Y", "%d/%m/%Y", "%m/%d/%Y", "%d-%m-%Y", "%m/%d/%y"),
    *("%d %B %Y", "%B %d, %Y", "%d-%b-%Y", "%d-%b-%y", "%a, %d %b %Y", "%b %d %Y"),
    *("%Y-%m-%dT00:00:00Z", "%Y-%m-%d 00:00:00+02:00", "%d/%m/%Y 00:00", "%m/%d/%Y 12:00 AM"),
]


def at(*parts):
    return datetime(*parts, tzinfo=UTC).timestamp()


def read(cells):
    column = pd.Series(cells)
    return seconds(column, spelling_of(column).order).tolist()


@given(st.lists(st.dates(date(1980, 1, 1), date(2060, 1, 1)), max_size=8), st.sampled_from(FORMS))
def test_dates_come_back_however_they_are_written(days, form):
    days = [*days, date(2020, 3, 25)]
    assert read([day.strftime(form) for day in days]) == [at(d.year, d.month, d.day) for d in days]


def test_months_quarters_and_ordinals_in_one_column():
    cells = ["2020-03", "Mar 2020", "3/2020", "2020Q2", "Q3 2020", "March 3rd, 2020", "1.3.1790"]
    expected = [*[at(2020, 3, 1)] * 3, at(2020, 4, 1), at(2020, 7, 1), at(2020, 3, 3)]
    assert read(cells) == [*expected, at(1790, 3, 1)]


def test_typed_times_keep_their_own_clock_and_gaps_stay_gaps():
    times = pd.Series(pd.to_datetime(["2020-01-01 23:30", None])).dt.tz_localize("Asia/Tokyo")
    np.testing.assert_array_equal(read(times), [at(2020, 1, 1, 23, 30), np.nan])
    assert read([date(2020, 1, 2)]) == [at(2020, 1, 2)]
    assert np.isnan(read([*["2020-01-02"] * 20, "soon", "2020-13-01"])[-2:]).all()


def test_an_order_that_no_cell_shows_is_named():
    column = pd.Series(["03/03/2020", "03/04/2020", "11/12/2020"])
    spelling = spelling_of(column)
    assert "03/04/2020" in spelling.note("day", spelling.order)
    assert "read as month/day" in spelling.note("day", spelling.order)
    assert seconds(column, "day")[1] == at(2020, 4, 3)
    # One cell anywhere settles it.
    settled = spelling_of(pd.Series([*["03/04/2020"] * 5000, "13/04/2020", "03/04/2020"]))
    assert (settled.order, settled.doubtful) == ("day", None)


@pytest.mark.parametrize(
    "cells",
    [["1790-1860", "1861-1900"], [1990, 1991], ["May", "June"], ["1.2.10"], ["99/99/2020"], [None]],
)
def test_what_is_no_date(cells):
    assert spelling_of(pd.Series(cells)) is None


def test_the_end_of_a_day_is_written_as_that_day():
    assert written(at(2020, 1, 1) - 1) == "2019-12-31"
    assert written(at(2020, 1, 1, 6)) == "2020-01-01 06:00"
