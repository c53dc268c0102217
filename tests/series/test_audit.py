import numpy as np
import pandas as pd
import pytest
from studies import SIZE, histories_of, returns_by

from covclust.config.assets import Asset
from covclust.jobs.home import MARKETS
from covclust.names.sheet import read_sheet
from covclust.reader.read import read_series
from covclust.series.histories import market_histories, panel
from covclust.sources.source_data import SourceData


def lines(monthly):
    return [line[:4] for line in monthly.findings]


@pytest.fixture
def spreads():
    dates = pd.bdate_range("2010-01-01", "2010-12-31")
    return pd.DataFrame(np.random.default_rng(0).uniform(90, 110, (len(dates), 2)), dates, ["A", "B"])


def test_clean_data_have_no_findings(spreads):
    assert histories_of(returns_by(SIZE)).findings == []
    assert histories_of(spreads, kind="spreads").findings == []


def test_late_starts_gaps_and_early_ends():
    returns = returns_by(SIZE)
    returns.loc[:"2010-06", "M0"] = returns.loc["2012-03":"2012-04", "M1"] = returns.loc["2015":, "M2"] = (
        np.nan
    )
    assert lines(histories_of(returns)) == [
        ("M0", "late start", "2010-01", "2010-06"),
        ("M1", "gap", "2012-03", "2012-04"),
        ("M2", "early end", "2015-01", "2015-12"),
    ]


def test_zeros_are_missing_and_do_not_lower_the_mean(spreads):
    spreads.loc["2010-03-01":"2010-03-05", "A"] = 0
    monthly = histories_of(spreads, kind="spreads")
    assert lines(monthly) == [("A", "zero or negative", "2010-03-01", "2010-03-05")]
    march = panel(monthly.table(), "value").loc["2010-03", "A"]
    assert march == pytest.approx(spreads.loc["2010-03-06":"2010-03-31", "A"].mean())


@pytest.mark.parametrize(("suspect", "april"), [("keep", 100), ("drop", np.nan)])
def test_frozen_quotes_are_flagged_and_dropped_on_request(spreads, suspect, april):
    spreads.loc["2010-03-15":"2010-05-14", "A"] = 100
    spreads.loc["2010-03-15":"2010-03-26", "B"] = 100  # a quiet fortnight is not frozen
    monthly = histories_of(spreads, kind="spreads", suspect=suspect)
    assert [line for line in lines(monthly) if "frozen" in line[1]] == [
        ("A", "frozen quotes", "2010-03-15", "2010-05-14")
    ]
    np.testing.assert_equal(panel(monthly.table(), "value").loc["2010-04", "A"], april)


def test_a_slipped_decimal_point_in_a_daily_spread(spreads):
    spreads.loc["2010-06-15", "B"] *= 10
    monthly = histories_of(spreads, kind="spreads", suspect="drop")
    assert lines(monthly) == [("B", "extreme quote", "2010-06-15", "2010-06-15")]
    assert panel(monthly.table(), "value").loc["2010-06", "B"] < 110


@pytest.mark.parametrize(("suspect", "value"), [("keep", 204), ("drop", np.nan)])
def test_extreme_returns_are_flagged_and_dropped_on_request(suspect, value):
    returns = returns_by(SIZE)
    returns.loc["2012-07-31", "M3"] = 204
    monthly = histories_of(returns, suspect=suspect)
    assert ("M3", "extreme return", "2012-07", "2012-07") in lines(monthly)
    np.testing.assert_equal(panel(monthly.table(), "value").loc["2012-07", "M3"], value)


def test_a_copy_is_found_under_another_base_and_start():
    prices = (1 + returns_by(SIZE) / 100).cumprod()
    prices["M5"] = 1000 * prices["M1"]["2012":]
    (copy,) = [line for line in histories_of(prices, kind="prices").findings if "duplicate" in line.finding]
    assert (copy.market, copy.start, copy.end, copy.detail) == ("M5", "2012-02", "2015-12", "equals M1; kept")


def test_a_wrong_unit_for_a_file_or_for_one_market(spreads):
    returns = returns_by(SIZE)
    assert ("", "likely wrong unit", "", "") in lines(histories_of(returns / 100))
    assert ("", "likely wrong unit", "", "") in lines(histories_of(returns, unit="fraction"))
    assert lines(histories_of(spreads / 100, kind="spreads")) == [("", "likely wrong unit", "", "")]
    assert lines(histories_of(returns.assign(M4=returns["M4"] / 100))) == [
        ("M4", "likely wrong unit", "", "")
    ]


@pytest.mark.parametrize(
    ("file", "settings", "expected"),
    [
        ("datastream/cds_daily_5y_13nov2020.csv", {}, [("Brazil", "frozen quotes", "2008-04")]),
        ("exports/markit_cds_zeros.csv", {}, [("Italy", "zero or negative", "2010-06")]),
        (
            "jkp/market_returns.csv",
            {"kind": "returns", "unit": "fraction"},
            [("Peru", "extreme return", "1992-01"), ("Brazil", "extreme return", "2005-07")],
        ),
    ],
)
def test_known_faults_of_the_real_files(real_data, file, settings, expected):
    series = read_series(real_data / file, value="mkt_vw" if settings else None)
    asset = Asset(**{"kind": "spreads", "sources": [{"path": file}]} | settings)
    findings = market_histories(asset, [SourceData(file, series)], read_sheet(MARKETS, [])).findings
    assert set(expected) <= {(line.market, line.finding, line.start[:7]) for line in findings}
