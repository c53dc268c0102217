"""One small panel, laid out as many programs and vendors do. The numbers are invented."""

# A sample file reads best on one line.
# ruff: noqa: E501

from datetime import date

import pandas as pd
import pytest

from covclust.reader.options import ReadOptions
from covclust.reader.read import read_file

CHILE = {"2020-01-31": 1.5, "2020-02-29": 2.5}
PANEL = {"Chile": CHILE, "Peru": {"2020-01-31": 30.25, "2020-02-29": 40.0}}
WIDE = "Date,Chile,Peru\n2020-01-31,1.5,30.25\n2020-02-29,2.5,40\n"
LONG = "2020-01-31,Chile,1.5\n2020-01-31,Peru,30.25\n2020-02-29,Chile,2.5\n2020-02-29,Peru,40\n"

PANELS = {
    "wide": WIDE,
    "titles and footers": f"Prices, monthly\n2024-05-01\nCurrency:,USD\n\n{WIDE}\nSource: us, 2024\n2024-05-01\n",
    "title with a date beside a number": f"Downloaded,2024-05-01,2\n\n{WIDE}",
    "title with dates far right": f"From,,,2020-01-01,to,2020-03-01\nChile's,and Peru's\n\n{WIDE}",
    "blank rows and columns": ",,,,\n,Date,Chile,,Peru\n,,,,\n,2020-01-31,1.5,,30.25\n\n,2020-02-29,2.5,,40\n",
    "newest first": "Date,Chile,Peru\n2020-02-29,2.5,40\n2020-01-31,1.5,30.25",
    "repeated header": "Date,Chile,Peru\n2020-01-31,1.5,30.25\nPage 2\nDate,Chile,Peru\n2020-02-29,2.5,40\n",
    "units row": "Date,Chile,Peru\n,CLP,PEN\n2020-01-31,1.5,30.25\n2020-02-29,2.5,40\n",
    "summary rows": WIDE + "Average,2,35.125\n,4,70.25\n",
    "groups above": ",Americas,\n" + WIDE,
    "dates last": "Chile,Peru,Date\n1.5,30.25,2020-01-31\n2.5,40,2020-02-29\n",
    "text column": "Date,Name,Chile,Peru\n2020-01-31,x,1.5,30.25\n2020-02-29,x,2.5,40\n",
    "two date columns": "DATE,TIME PERIOD,Chile,Peru\n2020-01-31,2020Jan,1.5,30.25\n2020-02-29,2020Feb,2.5,40\n",
    "year beside date": "Year,Date,Chile,Peru\n2020,2020-01-31,1.5,30.25\n2020,2020-02-29,2.5,40\n",
    "year and month": "Year,Month,Chile,Peru\n2020,1,1.5,30.25\n2020,2,2.5,40\n",
    "year, month name and day": "Day,Month,Year,Chile,Peru\n31,Jan,2020,1.5,30.25\n29,Feb,2020,2.5,40\n",
    "year and month name": "Year,Month,Chile,Peru\n2020,January,1.5,30.25\n2020,February,2.5,40\n",
    "trailing separators": "Date,Chile,Peru\n2020-01-31,1.5,30.25,\n2020-02-29,2.5,40,\n",
    "padded and quoted": 'Date , "Chile", "Peru"\n2020-01-31 , "1.5", "30.25"\n2020-02-29 , "2.5", "40"\n',
    "declared separator": "sep=|\n" + WIDE.replace(",", "|"),
    "aligned by spaces": "DATE        Chile   Peru\n2020-01-31    1.5  30.25\n2020-02-29    2.5  40\n",
    "months aligned by spaces": "A title\n\n        Chile   Peru\n202001    1.5  30.25\n202002    2.5  40\n",
    "R write.csv": '"","date","Chile","Peru"\n"1",2020-01-31,1.5,30.25\n"2",2020-02-29,2.5,40\n',
    "R write.table": '"Chile" "Peru"\n"2020-01-31" 1.5 30.25\n"2020-02-29" 2.5 40\n',
    "R write.table with row numbers": "date\tChile\tPeru\n1\t2020-01-31\t1.5\t30.25\n2\t2020-02-29\t2.5\t40\n",
    "Markdown": "| Date | Chile | Peru |\n|---|---|---|\n| 2020-01-31 | 1.5 | 30.25 |\n| 2020-02-29 | 2.5 | 40 |\n",
    "described columns with flags": (
        '"";Chile;Chile_FLAGS;Peru;Peru_FLAGS\n"";Yield of Chile;;Yield of Peru;\nEinheit;Prozent;;Prozent;\n'
        "Dezimalstellen;2;;2;\nStand vom;01.03.2020 10:00;;01.03.2020 10:00;\n"
        '2020-01;1,5;;30,25;\n2020-02;2,5;vorläufig;40;\n"";Bemerkung: neu;;;\n'
    ),
    "request rows": (
        "Start,2020-01-31\nEnd,2020-02-29\nFrequency,M\nName,Chile,#ERROR,Peru\nCode,C1(RI),,P1(RI)\n"
        "CURRENCY,U$,,U$\nBase date,1987-12-31,,1992-12-31\n2020-01-31,1.5,$$ER: 9898,30.25\n2020-02-29,2.5,,40\n"
    ),
    "fields over tickers": (
        "Price,Adj Close,Adj Close,Close,Close\nTicker,Chile,Peru,Chile,Peru\nDate,,,,\n"
        "2020-01-31,1.5,30.25,7,7\n2020-02-29,2.5,40,7,7\n"
    ),
    "tickers over fields": ",Chile,,Peru,\nDates,PX_LAST,PX_BID,PX_LAST,PX_BID\n2020-01-31,1.5,7,30.25,7\n"
    "2020-02-29,2.5,7,40,7\n",
    "tickers over one field": ",Chile,Peru\nDate,TRDPRC_1,TRDPRC_1\n2020-01-31,1.5,30.25\n2020-02-29,2.5,40\n",
    "tickers over an unknown field": ",Chile,Peru\nDate,TRI,TRI\n2020-01-31,1.5,30.25\n2020-02-29,2.5,40\n",
    "joined fields": "Index,Chile.Close,Chile.Adjusted,Peru.Close,Peru.Adjusted\n2020-01-31,7,1.5,7,30.25\n"
    "2020-02-29,7,2.5,7,40\n",
    "fields first": "Date,Open_Chile,Open_Peru,Adj Close_Chile,Adj Close_Peru\n2020-01-31,7,7,1.5,30.25\n"
    "2020-02-29,7,7,2.5,40\n",
    "pairs": "Chile,,,Peru,\nDate,PX_LAST,,Date,PX_LAST\n2020-01-31,1.5,,2020-02-29,40\n"
    "2020-02-29,2.5,,2020-01-31,30.25\n",
    "pairs of an unknown field": "Chile,,Peru,\nDate,TRI,Date,TRI\n2020-01-31,1.5,2020-02-29,40\n"
    "2020-02-29,2.5,2020-01-31,30.25\n",
    "pairs under one row": "Title\nDate,Chile,Date.1,Peru\n2020-01-31,1.5,43890,40\n2020-02-29,2.5,43861,30.25\n",
    "pairs under tickers alone": "Chile,,Peru,\n2020-01-31,1.5,2020-02-29,40\n2020-02-29,2.5,2020-01-31,30.25\n",
    "pairs, values first": "Chile,Date,Peru,Date\n1.5,2020-01-31,40,2020-02-29\n2.5,2020-02-29,30.25,2020-01-31\n",
    "triples": "Ticker,Date,Close,Ticker,Date,Close\nChile,2020-01-31,1.5,Peru,2020-02-29,40\n"
    "Chile,2020-02-29,2.5,Peru,2020-01-31,30.25\n",
    "long": "date,country,spread\n" + LONG,
    "long, unknown headers": "when,who,what\n" + LONG,
    "long, no header": LONG,
    "long with attributes": "FREQ,REF_AREA,TIME_PERIOD,OBS_VALUE,OBS_STATUS,DECIMALS,UPDATED\n"
    "M,Chile,2020-01,1.5,A,2,2024-05-01\nM,Chile,2020-02,2.5,P,2,2024-05-01\n"
    "M,Peru,2020-01,30.25,A,2,2024-05-01\nM,Peru,2020-02,40,A,2,2024-05-01\n",
    "long with a column of fields": "date,ticker,field,value\n"
    + LONG.replace("e,", "e,close,").replace("u,", "u,close,")
    + LONG.replace("e,", "e,open,7").replace("u,", "u,open,7"),
    "long with merged names": "ticker,date,close\nChile,2020-01-31,1.5\n,2020-02-29,2.5\n"
    "Peru,2020-01-31,30.25\n,2020-02-29,40\n",
    "long with row numbers": ",date,id,x\n" + "".join(f"{i},{r}\n" for i, r in enumerate(LONG.split())),
    "long with other spellings": "date,country,x\n" + LONG.replace("29,Chile", "29,CHILE"),
    "long with years and quarters": "date,country,x\n2020,Chile,9\n2020-Q1,Chile,8\n"
    + LONG.replace("-31", "").replace("-29", ""),
    "given twice": "Date,Note,Chile,Peru\n" + "2020-01-31,a,1.5,30.25\n2020-02-29,b,2.5,40\n" * 2,
    "described fields": ",Chile,,Peru,\n,Last Price,Return,Last Price,Return\nDates,PX_LAST,TRI,PX_LAST,TRI\n2020-01-31,1.5,7,30.25,7\n2020-02-29,2.5,7,40,7\n",
    "transposed with years and quarters": "Country,Code,2020,2020Q1,2020M1,2020M2,Base\nChile,228,9,8,1.5,2.5,2010\nPeru,293,9,8,30.25,40,2010\n",
    "transposed under dates": "Prices,2024-05-01,2024-06-01\n\nName,2020-01-31,2020-02-29\nChile,1.5,2.5\nPeru,30.25,40\n",
    "transposed": "Country,2020-01-31,2020-02-29\nChile,1.5,2.5\nPeru,30.25,40\n",
    "transposed with codes": "Data Source,Us\nLast Updated Date,2024-05-01\n\n"
    "Country Name,Country Code,Indicator,2020M01 [2020M01],2020M02 [2020M02],\n"
    "Chile,CHL,Index,1.5,2.5,\nPeru,PER,Index,30.25,40,\n\nData from our database\n",
    "transposed with start dates": "Name,Start date,2020-01-31,2020-02-29\nChile,1987-12-31,1.5,2.5\n"
    "Peru,1992-12-31,30.25,40\n",
    "transposed with flags": "geo\\TIME\t2020-02 \t2020-01 \nChile\t2.5 p\t1.5 \nPeru\t40 e\t30.25 \n",
    "transposed bare months": ",202001,202002\nChile,1.5,2.5\nPeru,30.25,40\n",
    "lines in quotes": "".join(f'"{line}"\n' for line in WIDE.split()),
    "lines in a workbook's first column": {"S": [[line] for line in WIDE.split()]},
    "lines padded with another separator": WIDE.replace("\n", ";;\n"),
    "header padded with another separator": "Date;Chile;Peru,,\n2020-01-31;1,5;30,25\n2020-02-29;2,5;40,\n",
    "year written once": "Year,Month,Chile,Peru\n2020,Jan,1.5,30.25\n,Feb,2.5,40\n",
    "saved twice by pandas": ",Unnamed: 0,Date,Chile,Peru\n0,4,2020-01-31,1.5,30.25\n1,7,2020-02-29,2.5,40\n",
    "transposed with columns of flags": "TIME,2020-01,,2020-02,\nChile,1.5,,2.5,p\nPeru,30.25,e,40,\n",
    "transposed with a title above its flags": "Unit,,Index,,\nTIME,2020-01,,2020-02,\nChile,1.5,,2.5,p\nPeru,30.25,e,40,\n",
    "transposed under fiscal years": ",FY2019,FY2020\nName,2020-01-31,2020-02-29\nChile,1.5,2.5\nPeru,30.25,40\n",
    "long with labelled codes": "TIME_PERIOD:Time,REF_AREA:Area,OBS_VALUE:Observation Value,DECIMALS:Decimals\n"
    + LONG.replace("\n", ",2\n"),
    "long with a row of units": "Trddt,Stkcd,Opnprc,Clsprc\nnone,none,yuan,yuan\n"
    + LONG.replace("e,", "e,7,").replace("u,", "u,7,"),
    "Chinese code page": WIDE.replace("Date", "指标名称").encode("gbk"),
    "workbook": {
        "Notes": [["Read me"]],
        "Data": [
            [],
            [None, "Date", "Chile", "Peru"],
            [None, date(2020, 1, 31), 1.5, "30,25"],
            [None, date(2020, 2, 29), 2.5, 40],
        ],
    },
}


@pytest.mark.parametrize("layout", PANELS)
def test_every_layout_gives_the_same_panel(values, layout):
    assert values(PANELS[layout]) == PANEL


@pytest.mark.parametrize(
    ("header", "name"),
    [
        ("Date,Open,Close,Volume", "export"),
        ("Date,Close,Adj Close,Volume", "export"),
        ("Date, Open, Close/Last, Volume", "export"),
        ("timestamp,1. open,4. close,5. volume", "export"),
        ("Datum,Eröffn.,Zuletzt,Vol.", "export"),
        ("Fecha,Apertura,Último,% var.", "export"),
        ("日付け,始値,終値,出来高", "export"),
        ("תאריך,פתיחה,שער,נפח", "export"),
        ("Date,Close,AdjustmentClose,Volume", "export"),
        ("Date,Close,Price Adjusted,Volume", "export"),
        ("Tarikh,Buka,Harga,Vol.", "export"),
        ("<DATE>,<OPEN>,<CLOSE>,<VOL>", "export"),
        ("Historical prices\nDate,Open,Close,Volume", "export"),
        ("Currency,USD\nDate,Open,Close,Volume\n,USD,USD,shares", "export"),
        ("Security,IPSA Index\nPeriod,M\nCurrency,CLP\n\nDate,PX_OPEN,PX_LAST,PX_VOLUME", "IPSA Index"),
        ("Statistics\nPrice,Volume\nHigh,105,31-Jan-2020\n\nExchange Date,Net,Close,Flow", "export"),
        ("IPSA Index\nDate,PX_OPEN,PX_LAST,PX_VOLUME", "IPSA Index"),
        (",ECH,,\nDate,Open,Close,Volume", "ECH"),
        ("Price,Open,Close,Volume\nTicker,ECH,ECH,ECH\nDate,,,", "ECH"),
    ],
)
def test_one_instrument_gives_its_close_named_by_ticker_or_file(values, header, name):
    assert values(f"{header}\n2020-01-31,7,1.5,900\n2020-02-29,8,2.5,800\n") == {name: CHILE}


def test_a_column_of_one_symbol_names_the_instrument(values):
    assert values("Date,Symbol,Open,Close\n2020-01-31,ECH,7,1.5\n2020-02-29,ECH,8,2.5\n") == {"ECH": CHILE}


def test_series_that_share_no_date_are_still_told_apart(values):
    content = "date,country,cds\n2020-01-31,Chile,1.5\n2020-02-29,Peru,40\n"
    assert values(content) == {"Chile": {"2020-01-31": 1.5}, "Peru": {"2020-02-29": 40}}


def test_years_and_quarters_in_columns_of_their_own(values):
    assert values("year,quarter,A\n2019,4,1.5\n2020,1,2.5\n,Q2,3\n") == (
        {"A": {"2019-12-31": 1.5, "2020-03-31": 2.5, "2020-06-30": 3}}
    )


def test_a_grid_of_years_by_months_is_one_series(values):
    content = "Year,Jan,Feb,Mar,Apr,May,Jun,Jul,Aug,Sep,Oct,Nov,Dec,Annual\n2019,1,2,3,4,5,6,7,8,9,10,11,12,78\n2020,13,14,,,,,,,,,,,\n"
    found = values(content)["export"]
    assert [found[day] for day in sorted(found)] == list(range(1, 15))
    assert (found["2019-12-31"], found["2020-02-29"]) == (12, 14)
    assert len(values(content, layout="wide")) == 13


def test_a_header_lined_up_with_extra_tabs_does_not_shift_the_names(values, refusal):
    content = WIDE.replace(",", "\t").replace("Date", "Date\t")
    assert "`separator` to space" in refusal(content)
    assert values(content, separator="space") == PANEL


def test_times_of_day_are_not_series(values, read):
    content = "Date,Time,A\n" + "".join(f"2020-01-{d},{h}:00,{h}\n" for d in (30, 31) for h in (10, 11))
    assert read(content).series["A"].to_dict() == {
        pd.Timestamp(2020, 1, day, hour): hour for day in (30, 31) for hour in (10, 11)
    }
    assert values(content, duplicates="last") == {"A": {"2020-01-30": 11, "2020-01-31": 11}}


def test_tickers_that_look_like_fields_or_codes_stay_series(values):
    assert list(values("Date,LOW,OPEN,ID,NA,AAPL\n2020-01-31,1,2,3,4,5\n2020-02-29,2,3,4,5,6\n")) == (
        ["LOW", "OPEN", "ID", "NA", "AAPL"]
    )


def test_layout_wide_keeps_every_field(values):
    assert list(values("Date,Open,Close\n2020-01-31,1,2\n", layout="wide")) == ["Open", "Close"]


def test_an_instrument_without_the_chosen_field_is_reported(read):
    reading = read(",A,,B,\nDate,Close,Adj Close,Close,Adj Close\n2020-01-31,1,2,3,\n")
    assert reading.series.iloc[0].to_dict() == {"A": 2, "B": 3}
    assert any(dropped.series == "B" and "'Close' stands in" in dropped.detail for dropped in reading.dropped)


@pytest.mark.parametrize(
    "content",
    [
        "id,eom,ew,vw\nChile,2020-01-31,7,1.5\nPeru,2020-01-31,7,30.25\nChile,2020-02-29,7,2.5\nPeru,2020-02-29,7,40",
        ",Chile,Chile,Peru,Peru\n,ew,vw,ew,vw\n2020-01-31,7,1.5,7,30.25\n2020-02-29,7,2.5,7,40\n",
        "Country,Series,2020-01,2020-02\nChile,ew,7,7\nChile,vw,1.5,2.5\nPeru,ew,7,7\nPeru,vw,30.25,40\n",
    ],
)
def test_unknown_fields_need_value(values, refusal, content):
    assert "`value`" in refusal(content)
    assert "Did you mean 'vw'?" in refusal(content, value="vww")
    assert values(content, value="VW") == PANEL


def test_value_picks_a_field_that_is_part_of_the_names(values):
    content = "Name,Chile - PRICE INDEX,Chile - TOT RETURN IND\n2020-01-31,7,1.5\n2020-02-29,7,2.5\n"
    assert values(content, value="tot return ind") == {"Chile": CHILE}


def test_value_picks_a_field_that_is_part_of_the_codes(read, values):
    content = "Name,Chile,Chile cap,Peru,Peru cap\nCode,C(RI),C(MV),P(RI),P(MV)\n2020-01-31,1.5,7,30.25,7\n2020-02-29,2.5,7,40,7\n"
    assert "`value` picks one: 'RI', 'MV'" in str(*read(content).warnings)
    assert values(content, value="RI") == PANEL


@pytest.mark.parametrize(
    ("one", "other", "count"),
    [("d'Ivoire", "d’Ivoire", 1), ("Chile", "Ｃｈｉｌｅ", 1), ("Chile", "Chile.", 1), ("AV", "AV.", 2)],
)
def test_typography_does_not_split_a_series(values, one, other, count):
    content = f"date,name,x\n2020-01-31,{one},1.5\n2020-02-29,{other},2.5\n"
    assert list(values(content)) == [one, other][:count]


def test_other_numbers_name_the_series_only_if_headed_as_codes(values, refusal):
    rows = LONG.replace("Chile", "7").replace("Peru", "8")
    assert values(f"date,fund_id,nav\n{rows}") == {"7": CHILE, "8": PANEL["Peru"]}
    assert "`name_column`" in refusal(f"date,revision,nav\n{rows}")


def test_numeric_codes_name_the_series_of_a_long_file(read):
    rows = "".join(
        f"{code},2020{day},{tic},-7,0.5\n"
        for code, tic in [(101, "A"), (102, "B")]
        for day in ("0131", "0228")
    )
    reading = read("PERMNO,date,TICKER,PRC,RET\n" + rows.replace("0131,B", "0131,"), value="RET")
    assert reading.series.to_dict("list") == {"101": [0.5, 0.5], "102": [0.5, 0.5]}
    assert reading.other_names == {"101": ["A"], "102": ["B"]}


def test_two_keys_make_one_name_unless_value_picks_among_them(values):
    content = "date,ticker,tenor,spread\n" + "".join(
        LONG.replace("e,", f"e,{tenor},").replace("u,", f"u,{tenor},") for tenor in ("5Y", "10Y")
    )
    assert set(values(content)) == {"Chile 5Y", "Peru 5Y", "Chile 10Y", "Peru 10Y"}
    assert values(content, value="5Y") == PANEL


def test_codes_are_other_names_and_currencies_are_not(read):
    assert read(PANELS["request rows"]).other_names == {"Chile": ["C1(RI)"], "Peru": ["P1(RI)"]}


def test_a_pair_with_one_observation_keeps_its_own_date(values):
    content = "Date,Chile,Date,Peru\n2020-01-31,1.5,2020-02-29,40\n2020-02-29,2.5,,\n"
    assert values(content) == {"Chile": CHILE, "Peru": {"2020-02-29": 40}}


def test_a_second_column_of_dates_does_not_date_the_values(values):
    content = "Date,Chile,Maturity,Peru\n2020-01-31,1.5,2025-06-20,30.25\n2020-02-29,2.5,2025-06-20,40\n"
    assert values(content) == PANEL


STACKED = (
    "Missing data are indicated by -99.99 or -999.\n\n  Value weighted\n,Food,Coal\n202001,1.5,-99.99\n202002,2.5,3\n"
    "\n  Equal weighted\n,Food,Coal\n202001,4,5\n202002,6,7\n"
)


def test_stacked_tables_need_header_row(values, refusal):
    assert "'Value weighted' from row 4, 'Equal weighted' from row 9" in refusal(STACKED)
    assert values(STACKED, header_row=4) == {"Food": CHILE, "Coal": {"2020-02-29": 3}}
    assert values(STACKED, header_row=9)["Coal"] == {"2020-01-31": 5, "2020-02-29": 7}


def test_a_yearly_table_below_a_monthly_one_is_left_out(values, remarks):
    content = ",Chile\n202001,1.5\n202002,2.5\n\n Annual\n,Chile\n2019,9\n2020,8\n\nCopyright 2024\n"
    assert values(content) == {"Chile": CHILE}
    assert "5 rows below the data" in remarks(content)


def test_header_row_reaches_a_yearly_table_below_a_monthly_one(values):
    content = ",Chile\n202001,1.5\n202002,2.5\n202003,3\n\n Annual\n,Chile\n2018,7\n2019,9\n2020,8\n"
    assert values(content, header_row=7) == {"Chile": {"2018-12-31": 7, "2019-12-31": 9, "2020-12-31": 8}}
    assert values("Close,Date\nChile,\n1.5,43861\n2.5,43890\n", header_row=2) == {"Chile": CHILE}


@pytest.mark.parametrize(("letters", "first"), [("X", 2018), ("F", 2018), ("YR", 2018), ("", 1700)])
def test_years_across_may_have_letters_or_be_many(values, letters, first):
    years = range(first, 2021)
    content = f"Country,{','.join(f'{letters}{y}' for y in years)}\nChile{',1.5' * len(years)}\n"
    assert values(content) == {"Chile": {f"{year}-12-31": 1.5 for year in years}}


@pytest.mark.parametrize("names", [["F2020", "F2021", "F2022"], ["Q1-21", "Q2-21", "Q3-21"]])
def test_contracts_are_not_taken_for_dates(values, read, names):
    header = ",".join(names)
    assert list(values(f"Date,{header}\n2020-01-31,1.5,2,3\n2020-02-29,2.5,3,4\n")) == names
    assert list(read(f"{header}\n1.5,2,3\n2.5,3,4\n", dates_required=False).series) == names


@pytest.mark.parametrize("dates", ["{0}1,{0}2,{0}3", "{0}1-01,{0}1-02,{0}1-03"])
def test_a_transposed_table_does_not_lend_its_dates_to_the_next(refusal, dates):
    one, other = (f"Country,{dates.format(decade)}\nChile,1.5,2,3\nPeru,4,5,6.5\n" for decade in (201, 202))
    assert "a second table starts with the dates in row 5" in refusal(f"{one}\n{other}")


def test_the_time_at_which_a_bar_closes_starts_no_second_table(values):
    content = (
        "Open time,Open,Close,Close time,Quote volume,Trades\n"
        "2020-01-31 00:00,7,1.5,2020-01-31 23:59,900,5\n2020-02-29 00:00,7,2.5,2020-02-29 23:59,800,6\n"
    )
    assert values(content) == {"export": CHILE}


def test_options_override_the_guessed_columns(values):
    content = (
        "Date,Settled,Desk,Who,x\n2019-01-01,2020-01-31,a,Chile,1.5\n2019-01-02,2020-02-29,b,Chile,2.5\n"
    )
    assert values(content, date_column="settled", name_column="D") == {"Chile": CHILE}


def test_an_unknown_column_suggests_the_nearest(refusal):
    assert "Did you mean 'Date'?" in refusal(WIDE, date_column="Dat")


def test_a_glob_joins_instruments_and_years(save, tmp_path):
    files = [
        save("Date,Open,Close\n2020-01-31,7,1.5\n2020-02-29,7,2.5\n", "Chile.csv"),
        save("Date,Peru\n2020-01-31,30.25\n", "part1.csv"),
        save("Datum;Peru\n29.02.2020;40\n", "part2.csv"),
    ]
    reading = read_file(tmp_path / "*.csv", ReadOptions())
    assert reading.series.to_dict("list") == {"Chile": [1.5, 2.5], "Peru": [30.25, 40]}
    assert reading.files == files
    assert list(map(str, reading.dropped)) == ["Chile.csv: Left out 1 column of other fields: Open."]
