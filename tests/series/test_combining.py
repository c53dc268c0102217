import numpy as np
import pandas as pd
import pytest
from studies import histories_of, sheet_of, walk

from covclust import InputError
from covclust.config.assets import Asset
from covclust.series.audit import outside_windows
from covclust.series.histories import market_histories, panel
from covclust.sources.source_data import SourceData

MONTHS = pd.date_range("2010-01-31", periods=36, freq="ME")
DAYS = pd.bdate_range("2010-01-01", "2011-12-30")
FREQUENCIES = ["daily", "weekly", "monthly"]


def joined(ingested, sources):
    asset = Asset(kind="prices", sources=[{"path": "unused"} | source for source in sources])
    return market_histories(asset, ingested, sheet_of("ABC"))


def suppliers(histories):
    return list(histories.table()["source"].unique())


def assert_same_histories(one, other):
    for column in ("value", "increment", "move"):
        pd.testing.assert_frame_equal(panel(one.table(), column), panel(other.table(), column))


def test_a_source_that_matches_nothing_warns_with_its_headers(caplog):
    histories_of(walk(MONTHS), walk(MONTHS), sheet=sheet_of("AB"), kind="prices")
    assert not caplog.records  # the second matches, although it is not needed
    histories_of(walk(MONTHS), walk(MONTHS, ["X1", "X2"]), sheet=sheet_of("AB"), kind="prices")
    (record,) = caplog.records
    assert (record.name, record.levelname) == ("covclust", "WARNING")
    assert "file2.csv" in record.message
    assert "'X1', 'X2'" in record.message


def test_the_readers_doubts_reach_the_terminal_and_the_audit(caplog):
    (line,) = joined([SourceData("one.csv", walk(MONTHS), warnings=["dates look shifted"])], [{}]).findings
    assert (line.finding, line.detail) == ("in doubt", "one.csv: dates look shifted")
    assert "dates look shifted" in caplog.text


@pytest.mark.parametrize("header", ["B", "b"])
def test_a_column_that_is_left_out_comes_from_the_next_source(header):
    ingested = [SourceData("one.csv", walk(MONTHS)), SourceData("two.csv", walk(MONTHS, seed=1))]
    histories = joined(ingested, [{"columns": {header: None}}, {}])
    assert suppliers(histories) == ["one.csv: A", "two.csv: B"]
    assert [(f.finding, f.detail) for f in histories.findings] == [("excluded in the config", "one.csv: B")]
    with pytest.raises(InputError, match=r"one\.csv: .*'Z', but there is no such column"):
        joined(ingested, [{"columns": {"Z": None}}, {}])


@pytest.mark.parametrize(
    ("files", "sheets", "names"),
    [
        ("xx", ["Asia", "Europe"], ["x [Asia]: A", "x [Europe]: B"]),
        ("xx", ["", ""], ["x [1]: A", "x [2]: B"]),
        ("xy", ["Asia", "Europe"], ["x: A", "y: B"]),
    ],
)
def test_sources_of_one_name_are_told_apart(files, sheets, names):
    ingested = [SourceData(f, walk(MONTHS, m), sheet=s) for f, m, s in zip(files, "AB", sheets, strict=True)]
    assert suppliers(joined(ingested, [{}, {}])) == names


@pytest.mark.parametrize("frequency", FREQUENCIES)
@pytest.mark.parametrize("kind", ["prices", "spreads"])
def test_a_splice_shows_no_change_of_vendor_at_any_frequency(kind, frequency):
    whole, settings = walk(DAYS), {"kind": kind, "frequency": frequency}
    other = whole + 40 if kind == "spreads" else 7 * whole
    spliced = histories_of(whole["2010-05-01":"2011-09-30"], other, splice=True, **settings)
    assert_same_histories(spliced, histories_of(whole, **settings))


@pytest.mark.parametrize("frequency", FREQUENCIES)
@pytest.mark.parametrize("kind", ["prices", "spreads"])
def test_gaps_are_filled_on_request_with_a_line_in_the_audit(kind, frequency):
    whole, settings = walk(DAYS), {"kind": kind, "frequency": frequency}
    other, first = whole + 40 if kind == "spreads" else 7 * whole, whole.copy()
    first.loc["2010-05-01":"2011-09-30", "A"] = np.nan

    unfilled = panel(histories_of(first, other, splice=True, **settings).table(), "value")
    assert unfilled.loc["2010-06-01":"2011-08-31", "A"].isna().all()
    filled = histories_of(first, other, fill_gaps=True, **settings)
    assert_same_histories(filled, histories_of(whole, **settings))
    (line,) = [line for line in filled.findings if line.finding == "gap filled"]
    assert (line.market, line.start[:7]) == ("A", "2010-05")
    assert line.detail.endswith("(s) taken from file2.csv")


def test_a_stray_early_quote_does_not_shut_a_later_source_out():
    whole = walk(MONTHS)
    first = whole.copy()
    first.iloc[1:24, 0] = np.nan
    values = panel(histories_of(first, (whole + 40)[6:], kind="spreads", fill_gaps=True).table(), "value")
    np.testing.assert_allclose(values["A"], whole["A"].mask(np.isin(np.arange(36), range(1, 6))))


def test_a_holiday_is_no_gap_to_fill():
    whole = walk(DAYS)
    first = whole.drop(DAYS[[100, 200]])
    settings = {"kind": "prices", "frequency": "daily"}
    assert_same_histories(
        histories_of(first, whole, fill_gaps=True, **settings), histories_of(first, **settings)
    )


def test_a_later_sources_faults_are_reported_only_where_it_is_used():
    whole = walk(MONTHS)
    first, second = whole.copy(), whole.copy()
    first.iloc[10:20, 0] = np.nan
    second.iloc[[5, 15], 0] = 0
    findings = histories_of(first, second, kind="spreads", fill_gaps=True).findings
    assert [line.start for line in findings if line.finding == "zero or negative"] == ["2011-04-30"]


@pytest.mark.parametrize("frequency", FREQUENCIES)
def test_findings_outside_both_windows_are_marked(frequency):
    spreads = walk(DAYS, "ABC")
    spreads.loc[["2010-02-10", "2010-06-10", "2011-02-10", "2011-06-10"], "A"] = 0
    spans = {"offline": {"start": "2010-05", "end": "2010-08"}, "online": {"start": "2011-05"}}
    histories = histories_of(spreads, sheet=sheet_of("AB"), kind="spreads", frequency=frequency, **spans)
    asset = Asset(kind="spreads", sources={"path": "unused"}, frequency=frequency, **spans)
    outside = outside_windows(histories.findings, panel(histories.table(), "value"), asset)
    assert outside[:5] == [False, True, False, True, False]  # first comes the unmatched column
