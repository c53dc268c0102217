from datetime import date, datetime

import pandas as pd
import pytest


@pytest.fixture
def days(values):
    """The days that these texts are read as, in the same order."""

    def days(*texts, **options):
        rows = "".join(f"{text}\t{position}\n" for position, text in enumerate(texts))
        found = values(f"Date\tA\n{rows}", **options)["A"]
        return sorted(found, key=found.get)

    return days


@pytest.mark.parametrize(
    "text",
    [
        *(
            "2020-03-31",
            "2020/3/31",
            "2020.03.31",
            "2020. 3. 31.",
            "2020年3月31日",
            "2020년 3월 31일",
            "20200331",
        ),
        *(
            "31/03/2020",
            "3/31/20",
            "31.3.20",
            "31. 3. 2020",
            "31-Mar-20",
            "31MAR2020",
            "Mar 31, 2020",
            "2020-Mar-31",
        ),
        *(
            "March 31st, 2020",
            "Tuesday, March 31, 2020",
            "Tue 31 Mar 2020",
            "Di., 31.03.2020",
            "31. März 2020",
        ),
        *("31/03/2020 16.00.00", "31.3.2020 klo 16.00.00", "31 marca 2020", "2020. márc. 31."),
        *("2020M03D31", "2020-03-25/2020-03-31", "20201"),
        *("1585612800000000", "1585612800000000000", "Tue 31.03.20"),
        *("31 de marzo de 2020", "31 mars 2020", "31 марта 2020 г.", "2020/03/31(火)", "２０２０／３／３１"),
        *(
            "2020-03-31T23:30:00-05:00",
            "2020-03-31 00:00:00+09:00",
            "2020-03-31T00:00:00.000Z",
            "3/31/2020 4:00 PM",
        ),
        *(
            "31MAR2020:00:00:00",
            "Tue Mar 31 16:00:00 EDT 2020",
            "20200331 16:00:00",
            "2020-03-31 16:00 Asia/Tokyo",
        ),
        *(
            "2020-03",
            "2020M03",
            "2020-M03",
            "2020m3",
            "03/2020",
            "202003",
            "2020 Mar",
            "Mar-20",
            "March 2020",
        ),
        *(
            "2020年3月",
            "2020.03",
            "03.2020",
            "2020:03",
            "2020Q1",
            "Q1 2020",
            "1Q2020",
            "2020.Q1",
            "2020-T1",
            "2020K1",
            "43921",
            "43921.75",
            "1585612800",
        ),
    ],
)
def test_spellings(days, text):
    assert days(text) == ["2020-03-31"]


def test_one_date_settles_the_order_for_the_column(days):
    assert days("01/02/2020", "13/02/2020") == ["2020-02-01", "2020-02-13"]
    assert days("01/02/2020", "01/13/2020") == ["2020-01-02", "2020-01-13"]


def test_an_open_order_needs_dayfirst(days, refusal):
    message = refusal("Date,A\n01/02/2020,1\n01/03/2020,2\n")
    assert "'01/02/2020' (row 2, column A)" in message
    assert "`dayfirst`" in message
    assert days("01/02/2020", dayfirst=True) == ["2020-02-01"]
    assert days("01/02/2020", dayfirst=False) == ["2020-01-02"]


@pytest.mark.parametrize("form", ["%d/%m/%Y", "%m/%d/%y", "%y/%m/%d"])
def test_years_of_consecutive_months_settle_the_order(days, form):
    months = [date(year, month, 1) for year in (2019, 2020) for month in range(1, 13)]
    assert days(*(f"{month:{form}}" for month in months)) == list(map(str, months))


def test_two_digit_years_run_back_across_the_century(days):
    years = range(1926, 2020, 10)
    assert days(*(f"12/31/{year % 100:02}" for year in years)) == [f"{year}-12-31" for year in years]


def test_a_two_digit_year_may_come_first(days, refusal):
    assert days("19/12/30", "19/12/31", "20/01/02") == ["2019-12-30", "2019-12-31", "2020-01-02"]
    assert "year first or last" in refusal("Date,A\n20/01/06,1\n20/01/07,2\n")


def test_october_as_a_number_has_lost_its_zero(days):
    assert days("1871.09", "1871.1", "1871.11") == ["1871-09-30", "1871-10-31", "1871-11-30"]


def test_date_format_reads_what_no_rule_does(days):
    assert days("200331", "200401", date_format="%y%m%d") == ["2020-03-31", "2020-04-01"]
    assert days("02~2020", date_format="%m~%Y") == ["2020-02-29"]


def test_a_workbook_may_mix_dates_and_unformatted_serials(values):
    rows = [["Date", "A"], [43859, 1], [datetime(2020, 1, 30, 17), 2], [date(2020, 1, 31), 3]]
    assert values({"S": rows}) == {"A": {"2020-01-29": 1, "2020-01-30": 2, "2020-01-31": 3}}


@pytest.mark.parametrize(
    ("texts", "cause"),
    [
        (["2020-01-31", "2020-02-30", "2020-03-31"], "'2020-02-30' (row 3, column A) is not a date"),
        (["2020-01-31", "2020-02-2x", "2020-03-31"], "'2020-02-2x' (row 3, column A) is not a date"),
        (["2020-01-3x", "2020-02-29", "2020-03-31"], "'2020-01-3x' (row 2, column A) is not a date"),
        (["2020-01-31", "2020-02-29", "2020-03-3x"], "'2020-03-3x' (row 4, column A) is not a date"),
        (["2020-01-31", "", "2020-03-31"], "row 3 has numbers, but no date in column A"),
        (["2020-01-31", "#####", "2020-03-31"], "'#####' (row 3, column A) is not a date"),
        (["31/01/20", "31/02/20", "31/03/20"], "'31/02/20' (row 3, column A) is not a date"),
        (["Jan 2020", "Feb 2020", "Maalis 2020"], "'Maalis 2020' (row 4, column A) is not a date"),
        (["Tammik. 2020", "Feb 2020", "Mar 2020"], "'Tammik. 2020' (row 2, column A) is not a date"),
        (["13/01/2020", "01/14/2020"], "has the month first"),
        (["2020-11-01", "2020-12-01", "13/01/2020"], "swapped day and month"),
        (["Jan-06", "Jan-07", "Jan-08"], "no year"),
    ],
)
def test_bad_dates_are_refused_with_their_place(refusal, texts, cause):
    assert cause in refusal("Date,A\n" + "".join(f"{text},1\n" for text in texts))


def test_an_iso_week_means_its_sunday(values):
    assert values("TIME_PERIOD,A\n2020-W53,1\n2021-W01,2\n") == {"A": {"2021-01-03": 1, "2021-01-10": 2}}


@pytest.mark.parametrize(
    "content",
    ["Week,A\n2020W53,1\n2021 W1,2\n", "Year,Week,A\n2020,53,1\n2021,1,2\n"],
)
def test_other_ways_to_write_a_week(values, content):
    assert values(content) == {"A": {"2021-01-03": 1, "2021-01-10": 2}}


@pytest.mark.parametrize(
    "content",
    [
        "Quarter,A\n20194,1\n20201,2\n",
        "yq,A\n2019.4,1\n2020.1,2\n",
        "Period,A\n2019Q4,1\n2019,9\n2020Q1,2\n",
        "Year,Period,A\n2019,Q04,1\n2020,Q01,2\n",
        "Year,Period,A\n2019,M12,1\n2019,M13,9\n2020,M03,2\n",
    ],
)
def test_quarters_and_periods_without_their_yearly_rows(values, content):
    assert values(content) == {"A": {"2019-12-31": 1, "2020-03-31": 2}}


def test_bare_periods_are_not_guessed_to_be_months(refusal):
    rows = "".join(f"{year},{n},{n}.5\n" for year in (2019, 2020) for n in range(1, 5))
    assert "on 2019-12-31" in refusal(f"Year,Period,A\n{rows}")


def test_four_periods_a_year_stay_months_with_a_warning(read):
    rows = [f"{year}:{n},{n}.5\n" for year in (2019, 2020) for n in range(1, 5)]
    reading = read("Date,A\n" + "".join(rows))
    assert list(reading.series.index.month) == [1, 2, 3, 4] * 2
    assert "If they are quarters" in str(*reading.warnings)
    assert read("Date,A\n" + "".join(rows[:4])).warnings == []


@pytest.mark.parametrize("joint", [" - ", " – ", " to ", "~", "-"])
@pytest.mark.parametrize("form", ["%Y-%m-%d", "%d.%m.%Y", "%m/%d/%Y"])
def test_a_week_written_as_a_range_means_its_last_day(values, form, joint):
    ends = pd.date_range("2023-12-23", periods=4, freq="7D")
    rows = "".join(f"{end - pd.Timedelta('6D'):{form}}{joint}{end:{form}},1.5\n" for end in ends)
    assert list(values(f"Week,A\n{rows}")["A"]) == list(ends.strftime("%F"))


def test_a_longer_range_is_no_observation(refusal):
    rows = "2020-01-30,1.5\n2020-02-28,2.5\n2020-01-01 - 2020-03-31,4.0\n"
    assert "(row 4, column A) is not a date" in refusal(f"Date,A\n{rows}")
