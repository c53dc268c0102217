"""What stands above a table is not always its header."""

import pytest

SUMMARY = "Statistics\nPrice,,,Turnover,,\nHigh,9.5,2020-01-30,Max,70,2020-01-31\n\n"
ROWS = ["2020-01-29", "2020-01-30", "2020-01-31"]


def table(header, *forms):
    return "\n".join([header, *(form.format(day, n) for form in forms for n, day in enumerate(ROWS)), ""])


@pytest.mark.parametrize(
    "content",
    [
        table("Date,A,B", "{},1.{},2.5"),
        table("Date,Open,Close", "{},1.{},2.5"),
        table("Date,Ticker,Close", "{},A,1.{}", "{},B,2.{}"),
        table("Ticker,Date,Close", "A,{},1.{}", "B,{},2.{}"),
        table("Date,A,,Date,B", "{0},1.{1},,{0},2.{1}"),
    ],
)
def test_a_summary_above_a_table_changes_nothing(values, remarks, content):
    assert values(SUMMARY + content) == values(content)
    assert "Left out" in remarks(SUMMARY + content)


def test_a_summary_with_dates_in_the_tables_own_column_is_asked_about(refusal):
    assert "it holds 2 tables" in refusal(SUMMARY + table("Ticker,Close,Date", "A,1.{1},{0}", "B,2.{1},{0}"))


def test_a_table_that_ends_before_its_neighbour_starts_is_no_summary(values):
    early, late = "2019-01-30,1.5,,\n2019-01-31,2.5,,\n", "".join(f",,{day},3.5\n" for day in ROWS)
    assert list(values(f"Date,A,Date,B\n{early}{late}")) == ["A", "B"]


def test_names_above_their_statistics_are_kept(read):
    content = table(",Chile,Peru\nMean,1.5,2.5\n\nDate,X1,X2", "{},1.{},2.5")
    assert read(content).other_names == {"X1": ["Chile"], "X2": ["Peru"]}


@pytest.mark.parametrize("first", ["1.5,2.5", "100,200", "100,100", "NA,NA", ","])
def test_header_row_on_a_dated_row_is_refused(refusal, first):
    content = table(f"Date,A,B\n2020-01-28,{first}", "{},1.{},2.5")
    assert "names row 2, which looks like data" in refusal(content, header_row=2)


@pytest.mark.parametrize("names", ["A,B", "7203,6758"])
def test_a_header_may_have_a_date_in_its_corner(values, names):
    assert list(values(table(f"2020-02-03,{names}", "{},1.{},2.5"), header_row=1)) == names.split(",")


def test_header_row_on_undated_numbers_is_doubted(read):
    [warning] = read("A,B\n1.5,2.5\n3.5,4.5\n5.5,6.5\n", False, header_row=2).warnings
    assert "names row 2, which looks like data" in warning.detail
    assert read("7203,6758\n3.5,4.5\n5.5,6.5\n", False, header_row=1).warnings == []


@pytest.mark.parametrize("header", ["Bid Price,Ask Price,Duration", "BID_YIELD,ASK_YIELD,OAS", "Bid,Offer,G"])
def test_a_bid_and_an_ask_show_one_instrument(refusal, header):
    assert "it has several fields" in refusal(table(f"Date,{header}", "{},1.{},2.5,3.5"))


@pytest.mark.parametrize("header", ["BID,LOW,AAPL", "Chile Bid,Peru Bid,Cuba Bid"])
def test_other_bids_are_series(values, header):
    assert list(values(table(f"Date,{header}", "{},1.{},2.5,3.5"))) == header.split(",")


def test_one_day_above_times_of_day_is_a_title(read):
    assert read("2024-03-11\n09:00,1.5,2.5\n09:05,3.5,4.5\n", False).series.shape == (2, 2)
