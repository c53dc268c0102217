import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import settings as limited
from hypothesis import strategies as st
from studies import histories_of, sheet_of, walk

from covclust import InputError
from covclust.series.histories import panel


def month_ends(count, start="2010-01-31"):
    return pd.date_range(start, periods=count, freq="ME")


def column(monthly, name="value", market="A"):
    series = panel(monthly.table(), name)[market]
    return series.set_axis(series.index.astype(str))


def found(monthly, finding):
    return [line for line in monthly.findings if line.finding == finding]


@pytest.mark.parametrize("step", ["B", "W-FRI", "ME", "MS"])
def test_prices_give_the_return_on_each_months_last_level(step):
    prices = walk(pd.date_range("2010-01-01", "2010-12-31", freq=step))
    last = {date.month: level for date, level in prices["A"].items()}
    expected = [100 * (last[month] / last[month - 1] - 1) for month in range(2, 13)]
    np.testing.assert_allclose(column(histories_of(prices, kind="prices")), expected)


def test_daily_returns_compound_to_the_return_on_prices():
    prices = walk(pd.bdate_range("2009-12-31", "2010-12-31"))
    from_returns = histories_of(prices.pct_change().iloc[1:], unit="fraction")
    pd.testing.assert_series_equal(column(from_returns), column(histories_of(prices, kind="prices")))


@pytest.mark.parametrize(("unit", "per_point"), [("bp", 1), ("percent", 0.01), ("fraction", 0.0001)])
def test_spreads_are_monthly_means_in_basis_points(unit, per_point):
    spreads = walk(pd.bdate_range("2010-01-01", "2010-03-31"))
    monthly = histories_of(spreads * per_point, kind="spreads", unit=unit)
    assert column(monthly)["2010-02"] == pytest.approx(spreads.loc["2010-02", "A"].mean())


@limited(max_examples=12)
@given(st.sets(st.integers(2, 21), max_size=4))
def test_a_missing_month_never_becomes_a_longer_return(missing):
    prices = walk(month_ends(24))
    whole = column(histories_of(prices, kind="prices"))
    holed = histories_of(prices.drop(prices.index[list(missing)]), kind="prices")
    lost = [row in missing or row - 1 in missing for row in range(1, 24)]
    pd.testing.assert_series_equal(column(holed), whole.mask(lost))
    assert bool(found(holed, "gap")) == bool(missing)


@pytest.mark.parametrize(
    ("dates", "last_month"),
    [
        (pd.bdate_range("2010-01-01", "2010-06-22"), "2010-05"),
        (pd.bdate_range("2010-01-01", "2010-06-23"), "2010-06"),
        (pd.date_range("2010-01-01", "2010-06-18", freq="W-FRI"), "2010-05"),
        (pd.date_range("2010-01-01", "2010-06-01", freq="MS"), "2010-06"),
        (month_ends(5).append(pd.to_datetime(["2010-06-10"])), "2010-05"),
        (month_ends(60, "2005-01-31").append(pd.bdate_range("2010-01-01", "2010-02-10")), "2010-01"),
    ],
)
def test_a_last_month_that_stops_early_is_left_out_and_reported(dates, last_month):
    monthly = histories_of(walk(dates), kind="prices")
    assert column(monthly).index[-1] == last_month
    assert bool(found(monthly, "partial month")) == (last_month != f"{dates[-1]:%Y-%m}")


@pytest.mark.parametrize(("step", "name"), [("QE", "quarterly"), ("YE", "yearly")])
def test_data_rarer_than_monthly_are_refused(step, name):
    with pytest.raises(InputError, match=f"file1.csv: the data are {name}"):
        histories_of(walk(pd.date_range("2000", periods=20, freq=step)), kind="prices")


def test_one_quarterly_column_is_left_out_with_the_reason():
    prices = walk(month_ends(36), "ABC")
    prices.loc[prices.index.month % 3 != 0, "C"] = np.nan
    assert "quarterly" in histories_of(prices, kind="prices").absent["C"]


def test_returns_taken_for_prices_are_refused():
    with pytest.raises(InputError, match="kind: returns"):
        histories_of(walk(month_ends(36)).pct_change(), kind="prices")


def test_the_first_source_that_has_a_market_supplies_it():
    first, second = walk(month_ends(12, "2011-01-31"), "AB"), walk(month_ends(24), "BC", seed=1)
    table = histories_of(first, second, kind="prices").table()
    assert table.groupby("market")["source"].agg(set).to_dict() == {
        "A": {"file1.csv: A"},
        "B": {"file1.csv: B"},
        "C": {"file2.csv: C"},
    }


def test_spliced_prices_show_no_change_of_base():
    prices = walk(month_ends(36))
    spliced = histories_of(prices.iloc[12:24], 7 * prices, kind="prices", splice=True)
    for name in ("value", "increment"):
        pd.testing.assert_series_equal(
            column(spliced, name), column(histories_of(prices, kind="prices"), name)
        )
    assert list(column(spliced, "source").str[:5]) == ["file2"] * 12 + ["file1"] * 11 + ["file2"] * 12


def test_spliced_spreads_show_no_change_of_vendor():
    spreads = walk(month_ends(36))
    spliced = histories_of(spreads.iloc[12:24], spreads + 40, kind="spreads", splice=True)
    for name in ("value", "increment"):
        pd.testing.assert_series_equal(
            column(spliced, name), column(histories_of(spreads, kind="spreads"), name)
        )


def test_spreads_that_do_not_overlap_have_no_increment_at_the_joint():
    spreads = walk(month_ends(36))
    spliced = histories_of(
        spreads.iloc[12:24], spreads.iloc[:12] + 40, spreads.iloc[24:] + 9, kind="spreads", splice=True
    )
    expected = spreads["A"].diff().mask([row in (12, 24) for row in range(36)])
    np.testing.assert_allclose(column(spliced, "increment"), expected)


def test_every_market_has_a_history_or_a_reason():
    prices = walk(month_ends(24), "ABCDX").assign(D=np.nan)
    monthly = histories_of(prices, sheet=sheet_of("ABCDE"), kind="prices", exclude=["c"])
    assert list(monthly.histories) == ["A", "B"]
    assert monthly.absent == {
        "C": "excluded in the config",
        "D": "'D' in file1.csv has no usable month",
        "E": "no source has a column for it",
    }
    assert [line.detail for line in found(monthly, "unmatched column")] == ["file1.csv: X"]


def test_two_candidates_stop_the_run_until_the_config_settles_it():
    spreads = walk(month_ends(24), ["Brazil 5Y", "Brazil 10Y", "Chile", "Peru"])
    settings = {"sheet": sheet_of(["Brazil", "Chile", "Peru"]), "kind": "spreads"}
    with pytest.raises(InputError, match=r"which column is Brazil.*`columns`"):
        histories_of(spreads, **settings)
    settled = histories_of(spreads, source={"columns": {"Brazil 10Y": "Brazil"}}, **settings)
    np.testing.assert_allclose(column(settled, market="Brazil"), spreads["Brazil 10Y"])
    assert "Brazil" in histories_of(spreads, exclude="Brazil", **settings).absent


def test_a_file_that_matches_nothing_shows_its_columns():
    with pytest.raises(InputError, match=r"only 0 of the sheet's.*'A', 'B'.*`columns`"):
        histories_of(walk(month_ends(24)), sheet=sheet_of(["Chile", "Peru"]), kind="prices")


@pytest.mark.parametrize("kind", ["prices", "spreads"])
def test_a_third_source_bridges_the_first_two(kind):
    whole = walk(month_ends(36))
    shifted = whole + 40 if kind == "spreads" else 7 * whole
    spliced = histories_of(whole.iloc[:12], whole.iloc[24:], shifted.iloc[8:28], kind=kind, splice=True)
    for name in ("value", "increment"):
        pd.testing.assert_series_equal(column(spliced, name), column(histories_of(whole, kind=kind), name))


def test_a_splice_that_takes_a_spread_below_zero_is_flagged():
    later = pd.DataFrame({"A": [20.0, 90, 300, 400], "B": [50.0, 51, 52, 53]}, month_ends(4))
    findings = histories_of((later / 1.5).iloc[2:], later, kind="spreads", splice=True).findings
    assert [f.market for f in findings if f.finding == "spliced below zero"] == ["A"]


def test_a_month_that_closes_early_is_flagged_and_can_be_dropped():
    prices = walk(pd.bdate_range("2016-01-01", "2016-06-30"))
    prices.loc["2016-03-14":"2016-03-31", "A"] = np.nan
    kept, dropped = (histories_of(prices, kind="prices", suspect=fate) for fate in ("keep", "drop"))
    assert {(f.finding, f.start) for f in kept.findings} == {
        ("gap", "2016-03-11"),
        ("early close", "2016-03-11"),
    }
    assert column(kept, "value").notna().all()
    assert list(column(dropped, "value").isna()) == [False, True, True, False, False]


def test_the_months_between_a_jump_and_its_reversal_are_the_ones_dropped():
    spreads = walk(month_ends(12))
    spreads.iloc[4:7] *= 10
    values = column(histories_of(spreads, kind="spreads", suspect="drop"), "value")
    assert list(np.flatnonzero(values.isna())) == [4, 5, 6]


def test_a_monthly_source_is_not_refused_for_its_one_quarterly_market():
    first = walk(month_ends(24))
    found = histories_of(first, first.assign(C=first["A"][::3]), kind="prices")
    assert found.absent == {"C": "its data in file2.csv are quarterly, not monthly or finer"}
