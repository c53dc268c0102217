"""Columns that are no series, and rows that are."""

from itertools import permutations

import numpy as np
import pandas as pd
import pytest

from covclust import InputError, read_series
from covclust.reader.options import ReadOptions
from covclust.reader.read import read_file

RANDOM = np.random.default_rng(0)
TICKS = 100 + RANDOM.normal(size=(40, 8)).cumsum().reshape(40, 8).round(2)
BARS = pd.DataFrame(
    {"o": TICKS[:, 0], "h": TICKS.max(axis=1), "l": TICKS.min(axis=1), "c": TICKS[:, -1]}
).round(2)
BARS.index = pd.date_range("2021-03-01", periods=40, name="date")
SECONDS = BARS.index.as_unit("s").astype("int64").to_numpy()
PATHS = RANDOM.normal(size=(12, 30)).cumsum(axis=1).round(3)


def closes(reading):
    assert reading.warnings == []
    return reading.series.to_numpy().tolist() == BARS[["c"]].to_numpy().tolist()


@pytest.mark.parametrize("order", list(map(list, permutations("ohlc"))), ids="".join)
def test_bars_with_no_header_in_any_order(read, order):
    assert closes(read(BARS[order][::-1].to_csv(header=False)))


def test_a_title_above_bars_is_no_header(read):
    assert closes(read("Saved on Monday\n" + BARS.to_csv(header=False)))


@pytest.mark.parametrize("scale", [1, 10**3, 10**6])
def test_bars_between_two_unix_clocks(read, scale):
    klines = BARS.assign(v=range(500, 540), end=(SECONDS + 86_400) * scale - 1, q=BARS["o"] * 7, zero=0)
    content = klines.set_axis(SECONDS * scale).to_csv(header=False)
    assert closes(read(content))
    assert read(content, value="open").series.iloc[:, 0].tolist() == BARS["o"].tolist()
    assert read(content, value="column F").series.iloc[:, 0].tolist() == list(range(500, 540))


@pytest.mark.parametrize(
    "header",
    [
        "开盘Open,最高High,最低Low,收盘Close",
        "Open 始値,High 高値,Low 安値,Close 終値",
        "Eröffnung / Open,Hoch / High,Tief / Low,Schluss / Close",
        "เปิด Open,สูง High,ต่ำ Low,ปิด Close",
    ],
)
def test_bars_under_two_languages(read, header):
    content = BARS.to_csv(header=header.split(","))
    assert closes(read(content))
    assert read(content, layout="wide").series.shape == (40, 4)


def test_a_name_beside_a_field_is_no_second_language(read):
    assert read(BARS[["o", "c"]].to_csv(header=["苹果Close", "微软Close"])).series.shape == (40, 2)


def test_bars_whose_headers_name_their_fields_keep_their_ticker_and_adjusted_close(read):
    table = BARS.assign(a=BARS["c"] / 2)
    series = read(
        table.to_csv(header=[f"X.{f}" for f in ("Open", "High", "Low", "Close", "Adjusted")])
    ).series
    assert series.to_dict("list") == {"X": table["a"].tolist()}


def test_small_counts_beside_years_are_no_months(values):
    assert list(values("Year,Storms,Major\n2001,12,3\n2002,7,1\n2003,9,2\n")) == ["Storms", "Major"]


def test_neither_the_number_nor_the_time_of_a_trade_is_a_series(read):
    times = 1_600_000_000_000 + RANDOM.integers(1, 900, 40).cumsum()
    trades = pd.DataFrame({"id": np.arange(40) + 1_200_000_000, "price": BARS["c"].to_numpy(), "time": times})
    assert closes(read(trades.to_csv(header=False, index=False), dates_required=False))


def test_a_title_about_the_download_does_not_make_the_dates_a_stamp(values):
    rows = "".join(f"2020-01-3{d},{n},2031-0{m}-20,{d}\n" for d in (0, 1) for m, n in enumerate("ABCD", 1))
    assert values(f"Downloaded today\nDate,bond,Maturity,x\n{rows}")["A"] == {
        "2020-01-30": 0,
        "2020-01-31": 1,
    }


def test_random_walks_with_no_header_are_never_bars(read):
    walks = RANDOM.normal(size=(40, 25, 4)).cumsum(axis=1) + np.array([0, 9, -9, 0])
    for paths in walks:
        assert read(pd.DataFrame(paths, BARS.index[:25]).to_csv(header=False)).series.shape[1] == 4


@pytest.mark.parametrize(
    ("label", "clock", "dated"),
    [
        ("Time (s)", RANDOM.uniform(0, 1, 40).cumsum(), False),
        ("Elapsed", [f"{step / 8} s" for step in range(40)], False),
        ("t_ms", np.arange(40) // 2, False),
        ("seconds_elapsed", np.arange(40) / 8, False),
        ("stamp", SECONDS + 0.5, False),
        ("seconds_elapsed", SECONDS - SECONDS[0], True),
        ("ts", SECONDS * 1000 + RANDOM.integers(0, 10**7, 40), True),
        ("last_updated", np.full(40, 1_700_000_000), True),
        ("decimal date", 1970 + SECONDS / 86_400 / 365.25, True),
        ("label", np.arange(40) % 2, True),
    ],
)
def test_a_clock_is_left_out_with_a_note_unless_the_layout_is_wide(read, label, clock, dated):
    table = BARS[["o"]].assign(**{label: clock}, z=BARS["c"])
    reading = read(table.to_csv(index=dated), dates_required=dated)
    assert reading.series.to_dict("list") == table[["o", "z"]].to_dict("list")
    assert [note.series for note in reading.dropped] == [label]
    assert list(read(table.to_csv(index=dated), dates_required=dated, layout="wide").series) == list(table)


def test_the_wide_layout_keeps_hours_and_columns_below_a_title(read):
    table = BARS.set_axis(pd.date_range("2021-03-01", periods=40, freq="h")).assign(
        hour=lambda t: t.index.hour
    )
    table.columns = ["open", "high", "low", "close", "hour"]
    content = "Saved on Monday\n" + table.rename_axis("date").reset_index().iloc[:, ::-1].to_csv(index=False)
    assert list(read(content, layout="wide").series) == list(table)[::-1]


@pytest.mark.parametrize(
    ("label", "numbers"),
    [
        ("date", BARS.index.strftime("%Y%m%d").astype(int)),
        ("when", BARS.index.strftime("%Y%m%d").astype(int)),
        ("Day", SECONDS // 86_400 + 25_569),
        ("timestamp", SECONDS),
    ],
)
@pytest.mark.parametrize("mark", ",\xa0")
def test_dates_as_numbers_with_thousands_marks(read, label, numbers, mark):
    dates = pd.Index([f"{number:,}".replace(",", mark) for number in numbers], name=label)
    reading = read(BARS[["c"]].set_axis(dates)[::-1].to_csv(), dates_required=False)
    assert closes(reading)
    assert reading.series.index.tolist() == BARS.index.tolist()


@pytest.mark.parametrize("pace", ["7h", "47min"])
def test_a_column_of_clocks_with_dots(read, pace):
    times = pd.date_range("2021-03-13", periods=40, freq=pace)
    rows = (f"{time:%d/%m/%Y;%H.%M.%S};{step},5\n" for step, time in enumerate(times))
    assert read("Date;Time;A\n" + "".join(rows)).series.index.tolist() == times.tolist()


def test_the_numbers_of_trades_name_no_series(read):
    trades = {"id": range(500, 540), "price": BARS["c"], "time": SECONDS[0] * 1000 + 1500 * np.arange(40)}
    assert closes(read(pd.DataFrame(trades).to_csv(index=False)))


def test_years_with_thousands_marks_beside_an_update_stamp(values):
    rows = (f'2024-05-01,"2,00{year}",{year}.5\n' for year in range(5))
    found = values("LAST UPDATE,TIME_PERIOD,A\n" + "".join(rows))
    assert found == {"A": {f"200{year}-12-31": year + 0.5 for year in range(5)}}


def test_a_comment_heads_dated_columns(values):
    assert values("# date A B\n2020-01-31 1.5 2\n") == {"A": {"2020-01-31": 1.5}, "B": {"2020-01-31": 2}}


def test_falling_time_turns_the_rows_round(read):
    content = BARS[["c"]].set_axis(pd.Index(np.arange(40) / 4, name="Time (s)"))[::-1].to_csv()
    assert closes(read(content, dates_required=False))


@pytest.mark.parametrize("label", ["Time deposits", "Market value", "T"])
def test_series_that_only_grow_stay(read, label):
    table = BARS[["o"]].assign(**{label: (10**9 * np.exp(RANDOM.uniform(0, 0.02, 40).cumsum())).round()})
    assert list(read(table.to_csv()).series) == ["o", label]


@pytest.mark.parametrize(("label", "days"), [("LAST UPDATE", "1234"), ("Stand", "1111")])
def test_a_stamp_beside_the_period_does_not_date_the_rows(values, label, days):
    rows = (
        f"2024-05-0{d},{g},{y},{y % 7}\n"
        for g, d in zip("ABCD", days, strict=True)
        for y in (2001, 2002, 2003)
    )
    found = values(f"{label},geo,Year,value\n" + "".join(rows))
    assert found == {g: {f"{y}-12-31": y % 7 for y in (2001, 2002, 2003)} for g in "ABCD"}


def rows(form, separator=",", lengths=(30,) * 12, paths=PATHS):
    cells = (separator.join(map(str, path[:length])) for path, length in zip(paths, lengths, strict=True))
    return "".join(
        form.format(values=text, label=row % 3 - 1, row=row) + "\n" for row, text in enumerate(cells)
    )


TAGS = "# A note: toy\n@problemName Toy\n@univariate true\n"
ARCHIVES = {
    "tsv": rows("{label}\t{values}", "\t"),
    "txt": rows("   {label:.7e}  {values}", "  "),
    "titled": "Toy curves\n\n" + rows("{label},{values}"),
    "with a footer": rows("{label},{values}") + "Source: us\n",
    "label last": rows("{values},{label}.0"),
    "headed": f"target,{','.join(map(str, range(30)))}\n" + rows("{label},{values}"),
    "ts": f"{TAGS}@classLabel true -1 0 1\n@data\n" + rows("{values}:{label}"),
    "stamped ts": f"{TAGS}@timeStamps true\n@classLabel true -1 0 1\n@data\n"
    + rows("(0:00,{values}):{label}", "),(2020-01-01 10:00:00,"),
    "arff": "@relation Toy\n@attribute att1 numeric\n@data\n" + rows("{values},{label}"),
}


@pytest.mark.parametrize("content", ARCHIVES.values(), ids=ARCHIVES)
def test_a_series_to_a_row_without_its_label(save, content):
    series = read_series(save(content))
    assert series.to_numpy().T.tolist() == PATHS.tolist()
    assert series.attrs["classes"] == dict(zip(series, ["-1", "0", "1"] * 4, strict=True))


def test_the_monash_archive_has_names_and_starts_but_no_labels(save):
    tags = "@relation Toy\n@attribute series_name string\n@attribute start_timestamp date\n@data\n"
    series = read_series(save(tags + rows("T{row}:1979-01-01 00-00-00:{values}")))
    assert (series.to_numpy().T.tolist(), series.attrs) == (PATHS.tolist(), {})


def test_long_lines_parted_by_spaces(read):
    paths = np.random.default_rng(1).normal(size=(12, 300)).cumsum(axis=1).round(3)
    content = rows(
        "{label} {values}", " ", (300,) * 12, paths * 10.0 ** (np.arange(12) % 6)[:, None] // 1 + 0.5
    )
    assert read(content).series.shape == (300, 12)


def test_labels_of_series_that_hardly_differ_or_that_all_differ(read):
    spectra = (PATHS[0] + PATHS / 100).round(5)
    assert read(rows("{label},{values}", paths=spectra)).series.to_numpy().T.tolist() == spectra.tolist()
    assert read(rows("{row},{values}")).series.to_numpy().T.tolist() == PATHS.tolist()


@pytest.mark.parametrize("form", ["{label},{values},NaN,7,NaN", "{values},?,7:{label}", "{values},?,7"])
def test_unequal_lengths_and_missing_values(read, form):
    tags = f"{TAGS}@classLabel {':' in form}\n@data\n" * ("?" in form)
    series = read(tags + rows(form, lengths=range(15, 27))).series
    for row, name in enumerate(series):
        expected = [*PATHS[row, : 15 + row], np.nan, 7]
        np.testing.assert_array_equal(series[name].loc[: series[name].last_valid_index()], expected)


def test_paths_that_start_alike_keep_their_first_value(read):
    series = read(rows("0,{values}"), dates_required=False, layout="transposed").series
    assert series.to_numpy().T.tolist() == [[0, *path] for path in PATHS.tolist()]


@pytest.mark.parametrize(
    ("data", "words"),
    [("1,2:3,4:a", "line 6 has several channels"), ("1,2", "lacks its label"), ("", "no series")],
)
def test_ts_files_that_cannot_be_used(refusal, data, words):
    assert words in refusal(f"{TAGS}@classLabel true a\n@data\n{data}\n")


def test_files_with_no_dates_keep_their_series_apart(save):
    files = [save(ARCHIVES["tsv"], name) for name in ("TEST.tsv", "TRAIN.tsv")]
    reading = read_file(files, ReadOptions())
    assert reading.series.to_numpy().T.tolist() == 2 * PATHS.tolist()
    assert (reading.listed[0], reading.classes["TRAIN row 3"]) == ("TEST row 1", "1")
    with pytest.raises(InputError, match=r"no dates in TEST\.tsv"):
        read_series([files[0], save(BARS.to_csv())])
