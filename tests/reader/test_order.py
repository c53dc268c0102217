"""A date that is out of order by itself is named, with its row."""

import pandas as pd
import pytest

DAYS = pd.bdate_range("2019-01-02", periods=12)


def content(days, names=("",)):
    rows = (f"{day:%F},{name}{',' * bool(name)}{n}.5" for name in names for n, day in enumerate(days))
    return "\n".join(["Date,Ticker,Close" if names[0] else "Date,A", *rows, ""])


def mistyped(days, place, years):
    return [day + pd.DateOffset(years=years * (n == place)) for n, day in enumerate(days)]


@pytest.mark.parametrize("way", [1, -1])
@pytest.mark.parametrize("years", [1, -1, 10])
@pytest.mark.parametrize("place", [0, 1, 5, 10, 11])
def test_a_mistyped_year_is_named_wherever_it_breaks_the_order(read, way, years, place):
    days = mistyped(DAYS[::way], place, years)
    is_in_order = days == sorted(days)[::way]
    said = [warning.detail.partition(" is out")[0] for warning in read(content(days)).warnings]
    assert said == ([] if is_in_order else [f"The date {days[place]:%F} in row {place + 2}"])


def test_each_series_of_a_long_table_has_its_own_order(read):
    assert read(content(DAYS, "ABC")).warnings == []
    [warning] = read(content(DAYS, "ABC").replace("2019-01-09,B", "2018-01-09,B")).warnings
    assert "2018-01-09 in row 19 is out of order, between 2019-01-08 and 2019-01-10" in warning.detail


def test_a_mistyped_date_that_the_file_has_already_is_named(refusal):
    said = refusal(content([*DAYS[:2], DAYS[9], *DAYS[3:]]))
    assert "2019-01-15 in row 4 is out of order" in said


def test_a_mistyped_date_does_not_hide_a_second_instrument(read):
    days = [*mistyped(DAYS, 5, 1), *(DAYS - pd.DateOffset(years=3))]
    typo, stacked = (warning.detail for warning in read(content(days)).warnings)
    assert "in row 7" in typo
    assert "start again in row 14" in stacked
