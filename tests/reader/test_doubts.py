"""What is no series is left out, no guess is made between two candidates, and what looks wrong is named."""

# A sample file reads best on one line.
# ruff: noqa: E501

import logging

import numpy as np
import pandas as pd
import pytest

from covclust import InputError, read_series
from covclust.reader.options import ReadOptions
from covclust.reader.read import read_file

DAYS = ["2020-01-29", "2020-01-30", "2020-01-31"]


def table(header, *rows):
    """The rows, each on three days, with @ for the date and # for the day's number."""
    lines = [row.replace("@", day).replace("#", str(n)) for row in rows for n, day in enumerate(DAYS, 1)]
    return "\n".join([header, *lines, ""])


@pytest.fixture
def warnings(read):
    return lambda content, **options: "\n".join(map(str, read(content, **options).warnings))


@pytest.mark.parametrize(
    ("content", "names"),
    [
        (table("Date,SPX,Volume", "@,1.#,#00"), ["SPX"]),
        (table("Date,SPX,Trading Volume", "@,1.#,#00"), ["SPX"]),
        (table("Date,A,A Volume,B,B_vol", "@,1.#,#00,2.#,#00"), ["A", "B"]),
        (table("Date,A,A vol,Export volume", "@,1.#,0.#,#00"), ["A", "A vol", "Export volume"]),
        (table("Date,ifs,A,B", "@,111,1.#,2.#"), ["A", "B"]),
        (table("Date,SIC,CIK,B", "@,1#,1.#,2.#"), ["SIC", "CIK", "B"]),
        (table("index,date,A", "#7,@,1.#"), ["A"]),
        (table("date,A,__index_level_0__", "@,1.#,#7"), ["A"]),
        (table("A,B,date", "#,1.#,@"), ["A", "B"]),
        (table("Date,Ticker,1Y,5Y", "@,CHILE,1.#,2.#"), ["1Y", "5Y"]),
        (table("gvkey,iid,datadate,tic,exchg,prccd", "001690,01,@,ZZA,14,1.#"), ["ZZA"]),
        (table("REF_AREA,TIME_PERIOD,OBS_VALUE,UNIT_MULT,DECIMALS", "DE,@,1.#,0,4"), ["DE"]),
        (table("snapped_at,price,market_cap,total_volume", "@,1.#,#000,#00"), ["export"]),
        (table("Date,series,OPEN,close", "@,EQ,1.#,2.#"), ["export"]),
        (table(",Close,\nDate,A,B", "@,1.#,2.#"), ["A", "B"]),
        (table(",Broad,Cash,Adjusted\nDate,P,D,R", "@,1.#,2.#,3.#"), ["P", "D", "R"]),
        (table("Price,Close,,Volume,\nTicker,A,B,A,B", "@,1.#,2.#,#00,#00"), ["A", "B"]),
        (table("Date,Close,Close Price", "@,1.#,1.#"), ["export"]),
        (table("Date,Open,High,Low,Close," + ",".join(f"f{n}" for n in range(20)), "@" + ",1.#" * 24), ["export"]),
        (table(",index,date,A", "#,#7,@,1.#"), ["A"]),
        (table("date,A,ifs", "@,1.#,193.0"), ["A"]),
        (table("date,A,stock_id", "@,1.#,7"), ["A"]),
        (table("date,ticker,SecurityNo,x", "@,A,7,1.#", "@,B,8,2.#"), ["A", "B"]),
        ("date,A,Quarter,Week,Weekday,Date Fraction,ym\n2020-01-29,1.5,1,5,2,2020.04,202001\n2020-04-03,2.5,2,14,4,2020.29,202004\n", ["A"]),
        ("Date,A,Quarter,B\n2020-03-30,1.5,20201,9.5\n2020-06-29,2.5,20202,8.5\n", ["A", "B"]),
        ("date,A,obs\n" + "".join(f"2020-{n:02},0.{n},{n}\n" for n in range(1, 13)), ["A"]),
        # Tickers and whole numbers that only look like parts of dates, counters or codes.
        (table("Date,DAY,MON,YM,QTR,KEY,T,cds_ID", "@,4#,2#,2800#,2900#,17,#,10#"), ["DAY", "MON", "YM", "QTR", "KEY", "T", "cds_ID"]),
        ("Year,WK,KW\n2019,42,22\n2020,51,17\n", ["WK", "KW"]),
        # A ticker that two securities have at once, or in turn.
        (table("PERMNO,date,TICKER,PRC", *(f"{n},@,T{max(n, 2)},{n}.#" for n in range(1, 31))), [str(n) for n in range(1, 31)]),
        (table("PERMNO,date,TICKER,PRC", "1,@,A,1.#", "2,@,B,2.#") + "3,2021-01-04,A,9\n3,2021-01-05,A,8\n", ["1", "2", "3"]),
    ],
)  # fmt: skip
def test_only_series_come_back(values, content, names):
    assert list(values(content)) == names


@pytest.mark.parametrize(
    ("content", "choices"),
    [
        (table("PERMNO,HdrCUSIP,Ticker,PERMCO,DlyCalDt,DlyPrc,DlyRet,sprtrn", "7,12345610,A,5,@,1.#,0.#,0.0#"), "'DlyPrc', 'DlyRet', 'sprtrn'"),
        (table("date,PRC,VOL,RET,other", "@,1.#,#00,0.#,7"), "'PRC', 'VOL', 'RET', 'other'"),
        (table("date,tenor,cds_ID,cds_MY", "@,1Y,1.#,2.#", "@,5Y,3.#,4.#"), "'cds_ID', 'cds_MY'"),
        (table("Date,Price Close Daily,Trading Volume Daily", "@,1.#,#00"), "'Price Close Daily', 'Trading Volume Daily'"),
        (table("date,symbol,mktcap,pe", "@,A,1.#,2.#"), "'mktcap', 'pe'"),
        (table("Date,Close (EUR),Close (USD)", "@,1.#,2.#"), "'Close (EUR)', 'Close (USD)'"),
        (table("Date,Open,Close,Open.1,Close.1", "@,1,1.#,2,2.#"), "'Close', 'Close.1'"),
        (table("date,name,close,close", "@,A,1.#,2.#", "@,B,1.#,2.#"), "'close (column C)', 'close (column D)'"),
        ("Country,Indicator,2020-01,2020-02\n" + "".join(f"{c},Index,1,2\n" for c in "ABCDEF") + "A,Change,3,4\n", "'Index', 'Change'"),
    ],
)  # fmt: skip
def test_the_choices_are_offered_and_each_works(read, refusal, content, choices):
    assert f"`value` to one of: {choices}." in refusal(content)
    for choice in choices.strip("'").split("', '"):
        assert read(content, value=choice).taken_field == choice


def test_countries_name_the_series_however_many_indicators_they_have(values):
    rows = [f"{c},Indicator {n},I{n},Value,{n},{n + 1}" for c in ("Chile", "Peru") for n in range(5)]
    content = "\n".join(["Country Name,Indicator Name,Indicator Code,Attribute,2020M1,2020M2", *rows])
    assert (
        list(values(content, value="I3")) == list(values(content, value="indicator 3")) == ["Chile", "Peru"]
    )


def test_a_second_dimension_goes_into_the_names(values):
    rows = [f"{c},{i},{u},1,2" for c in ("Chile", "Peru") for i in ("CPI", "GDP") for u in ("SA", "NSA")]
    content = "\n".join(["Country,Indicator,Adjustment,2020M1,2020M2", *rows])
    assert list(values(content, value="GDP")) == ["Chile SA", "Chile NSA", "Peru SA", "Peru NSA"]


def test_a_rare_second_indicator_is_not_called_a_duplicate_only(refusal):
    content = table("date,country,subject,x", *(f"@,{c},Index,1.#" for c in "ABCDEFGH"), "@,A,Change,0.#")
    assert "differ in column C, as 'Index' and 'Change'. If those are series" in refusal(content)


def test_one_everyday_word_is_no_proof_of_one_instrument(values, refusal, warnings):
    content = table("Date,Chile,Last", "@,1.#,2.#")
    assert "`layout` to wide" in refusal(content)
    assert list(values(content, layout="wide")) == ["Chile", "Last"]
    assert list(values(content, value="Last")) == ["export"]
    assert "beside 'Chile'" in warnings(content.replace("Last", "Close"))
    assert warnings(content.replace("Last", "PX_LAST")) == ""


def test_an_option_that_fits_two_columns_is_refused(refusal):
    content = table("Date,Who,Who,x", "@,A,C,1.#", "@,B,D,2.#")
    assert "`name_column` to one of: 'column B', 'column C'." in refusal(content, name_column="Who")


@pytest.mark.parametrize(
    "content",
    [
        table("date,country,gdp,cpi", "@,Chile,1.#,2.#"),
        table("date,LOCATION,SUBJECT,Value", "@,CHL,IX,1.#", "@,CHL,PC,0.#", "@,PER,IX,2.#", "@,PER,PC,0.#"),
        "Country Name,Indicator Name,2020-01,2020-02\nChile,GDP,1,2\nChile,CPI,3,4\n",
    ],
)
def test_indicators_that_have_names_of_their_own_are_kept_with_a_warning(warnings, content):
    assert "Several indicators of a country" in warnings(content)


def test_bars_under_unknown_headers_are_named_and_ordered_series_are_not(warnings):
    def bars(spread):
        rows = (
            f"2020-01-{d:02},{51 - d % 2},{51 + spread},{50 - spread},{50 + d % 2}\n" for d in range(1, 25)
        )
        return "Date,a,b,c,d\n" + "".join(rows)

    assert "open, high, low" in warnings(bars(1))
    assert warnings(bars(20)) == ""


def test_a_mid_with_no_quotes_beside_it_may_be_one_series_of_three(warnings):
    assert "one series beside 'Low', 'High'" in warnings(table("Date,Low,Mid,High", "@,1.#,2.#,3.#"))
    assert warnings(table("Date,Bid,Mid,Ask", "@,1.#,2.#,3.#")) == ""


def test_a_total_is_named_only_if_it_adds_up(warnings):
    assert "Total: It is the sum or mean" in warnings(table("Date,A,B,Total", "@,1.#,2,3.#"))
    assert "Average: It is the sum or mean" in warnings(table("Date,A,B,Average", "@,1.#,3.#,2.#"))
    assert warnings(table("Date,BP,Shell,Total", "@,1.#,2.#,4.#")) == ""


def test_the_indicators_offered_are_those_that_countries_share(warnings):
    rows = [f"{c},{c}.{i},{i},1,2" for c in ("Chile", "Peru") for i in ("CPI", "GDP")]
    content = "\n".join(["Country,Series code,Topic,2020M1,2020M2", *rows])
    assert "picks one: 'CPI', 'GDP'." in warnings(content)


EARLY, LATE = "2019-01-30,1\n2019-01-31,2\n", "2020-01-30,50\n2020-01-31,60\n"


def test_one_instrument_below_another(refusal, warnings):
    assert "start again under 'B' (row 5)" in refusal(f"Date,Close\nA\n{LATE}B\n{EARLY}")
    assert "start again under 'B' (row 5)" in refusal(f"A\nDate,Close\n{LATE}B\nDate,Close\n{EARLY}")
    assert "under a new title, 'B' (row 5)" in warnings(f"Date,Close\nA\n{EARLY}B\n{LATE}")
    assert "start again in row 4" in warnings(f"Date,Close\n{LATE}{EARLY}")
    assert "one instrument stands below another" in refusal(f"Date,Close\n{LATE}{LATE.replace('50', '7')}")
    assert warnings(f"Prices\nDate,Close\n{EARLY}Page 2\nPrices\nDate,Close\n{LATE}") == ""


def stamped(index):
    return pd.DataFrame({"A": np.arange(len(index)) + 0.5}, index.rename("Date"))


@pytest.mark.parametrize("frequency", ["B", "W-MON", "MS"])
@pytest.mark.parametrize(
    ("home", "shown"),
    [
        ("Europe/Berlin", "UTC"),
        ("Asia/Kolkata", "UTC"),
        ("UTC", "America/New_York"),
        ("America/New_York", "America/Chicago"),
    ],
)
@pytest.mark.parametrize("form", ["text", "parquet", "unix"])
def test_a_shifted_midnight_is_named_with_a_remedy_that_works(read, home, shown, frequency, form):
    local = pd.date_range("2021-02-01", periods=60, freq=frequency, tz=home, unit="s")
    frame = stamped(local.tz_convert(shown))
    if form == "unix":
        frame = stamped(local.astype("int64"))
    content = frame.to_parquet() if form == "parquet" else frame.to_csv()
    warnings = read(content).warnings
    assert len(warnings) == (form != "unix" or shown == "UTC")
    for zone in [home, *(str(warning).split("`timezone` to ")[1].split(",")[0] for warning in warnings)]:
        assert list(read(content, timezone=zone).series.index) == list(local.tz_localize(None))


@pytest.mark.parametrize(
    "index",
    [
        pd.date_range("2021-02-01 21:00", periods=30, freq="B", tz="UTC"),  # New York's close
        pd.date_range("2021-02-01", periods=30, freq="B", tz="Asia/Tokyo"),
        pd.date_range("2021-02-01 15:00", periods=30, freq=pd.offsets.CDay(weekmask="Sun Mon Tue Wed Thu")),
        pd.date_range("2021-01-31 23:59:59", periods=30, freq="ME", tz="UTC"),
    ],
)
def test_other_times_of_day_pass(warnings, index):
    assert warnings(stamped(index).to_csv()) == ""


def test_signs_are_doubted_only_where_sizes_stay_smooth(read):
    random = np.random.default_rng(0)
    steps = random.normal(size=(60, 40))
    honest = np.hstack([steps, steps.cumsum(axis=0), (0.01 * steps).cumsum(axis=0).round(2), np.sign(steps)])
    flagged = np.exp(3 + 0.05 * steps.cumsum(axis=0)) * np.where(random.random(steps.shape) < 0.2, -1, 1)
    dates = pd.date_range("2020", periods=60, name="Date")
    assert read(pd.DataFrame(honest, dates).add_prefix("s").to_csv()).warnings == []
    content = pd.DataFrame(flagged, dates).add_prefix("s").to_csv()
    assert len(read(content).warnings) == 40
    assert read(content, signs="keep").warnings == []
    assert read(content, signs="drop").series.to_numpy().tolist() == np.abs(flagged).tolist()


def test_crsps_codes_for_no_return_are_named(warnings):
    content = table("PERMNO,date,RET", "1,@,0.#", "2,@,-66.0")
    assert "`missing` to '-66'" in warnings(content)
    assert warnings(content, missing="-66") == ""


def test_the_usual_codes_for_no_value_are_named(warnings):
    content = table("Date,A,B", "@,1.#,2.#").replace("2.2", "-999")
    assert "`missing` to '-999'" in warnings(content)
    assert warnings(content, missing="-999") == warnings(content.replace("2.3", "-1200")) == ""


def test_a_note_for_many_series_is_given_once_and_a_warning_is_heard(save, caplog):
    names = [f"S{n}" for n in range(500)]
    content = f"Date,Close,Chile,{','.join(names)}\n2020-01-31,1,2{',' * 500}\n"
    with caplog.at_level(logging.INFO, "covclust"):
        read_series(save(content))
    assert len(caplog.records) < 10
    assert "Likewise for 499 more: S1, S2" in caplog.text
    assert [record.levelname for record in caplog.records].count("WARNING") == 1


def test_empty_columns_and_files_keep_their_places(read, save, tmp_path):
    assert read(table("Date,A,DEAD,B", "@,1.#,,2.#")).listed == ["A", "DEAD", "B"]
    assert read(table(",A,,B,\nDate,Open,Close,Open,Close", "@,,,1,2.#")).listed == ["A", "B"]
    for name, text in {
        "a": "",
        "b": table("Date,Close", "@,1.#"),
        "c": "Date,Close\n",
        "d": table("Date,Close", "@,null"),
    }.items():
        save(text, f"{name}.txt")
    reading = read_file(tmp_path / "*.txt", ReadOptions())
    assert (list(reading.series), reading.listed, len(reading.warnings)) == (["b"], list("abcd"), 3)
    save("Date,Close\nsome day,1.5\n", "e.txt")
    with pytest.raises(InputError, match=r"e\.txt: found no dates"):
        read_file(tmp_path / "*.txt", ReadOptions())


@pytest.mark.parametrize(
    "content",
    [
        table("Date,X1,X2\n,Chile,Peru", "@,1.#,2.#"),
        table(",Chile,Peru\n\nDate,X1,X2", "@,1.#,2.#"),
        table("X1,,X2,\nChile,,Peru,\nDate,PX_LAST,Date,PX_LAST", "@,1.#,@,2.#"),
        table("date,id,label,x", "@,X1,Chile,1.#", "@,X2,Peru,2.#"),
    ],
)  # fmt: skip
def test_every_row_that_names_the_series_is_kept_for_matching(read, content):
    assert read(content).other_names == {"X1": ["Chile"], "X2": ["Peru"]}


def test_a_grid_of_days_by_months_needs_its_year_and_real_days(refusal, values):
    grid = "Day,Jan,Feb,Mar\n28,1,2,3\n29,4,5,6\nMax,4,5,6\n"
    assert "grid of days by months" in refusal(grid)
    assert "'Feb' has a value on a day that the month lacks" in refusal(f"2021\n{grid}")
    assert values(f"2020\nExported on 2024-05-01\n{grid}")["export"]["2020-02-29"] == 5
