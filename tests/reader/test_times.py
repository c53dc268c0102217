"""Times of day: however they are written, each value comes back at the moment that it was written for."""

import numpy as np
import pandas as pd
import pytest

from covclust import read_series

TIMES = pd.date_range("2021-03-13 18:00", periods=60, freq="30min", unit="us")
HOURS = pd.date_range("2021-03-13 18:00", periods=60, freq="h", unit="us")
VALUES = np.random.default_rng(0).normal(100, 1, 60).round(2)


def lines(header, stamps, values=VALUES):
    return "".join(
        [f"{header}\n" * bool(header), *(f"{s},{v}\n" for s, v in zip(stamps, values, strict=True))]
    )


def assert_holds(series, times, values=VALUES):
    assert (list(series.index), series.iloc[:, 0].tolist()) == (list(times), list(values))


@pytest.mark.parametrize("step", [1, -1])
@pytest.mark.parametrize(
    ("header", "form"),
    [
        ("time", "%Y-%m-%dT%H:%M:%SZ"),
        ("time", "%Y-%m-%d %H:%M:%S.000 GMT+0100"),
        ("time", "%Y-%m-%d %H:%M EST"),
        ("Date", "%m/%d/%Y %I:%M %p"),
        ("Date", "%d.%m.%Y %H.%M.%S"),
        ("Date", "%d%b%Y:%H:%M:%S"),
        ("Date", "%a %b %d %H:%M:%S %Y"),
        ("MTU", "%d.%m.%Y %H:%M - %d.%m.%Y 23:59"),
        ("", "%Y%m%d %H%M%S"),
        ("", "%Y%m%d%H%M"),
        ("", "%Y.%m.%d,%H:%M"),
        ("", "%Y%m%d,%H%M"),
        ("<DATE>,<TIME>", "%Y%m%d,%H%M%S"),
        ("Datum,Anfang,Ende", "%d.%m.%Y,%H:%M,23:59"),
        ("Date,Time", "%Y-%m-%d 00:00:00,%I:%M %p"),
        ("Year,Month,Day,Hour,Minute", "%Y,%m,%d,%H,%M"),
    ],
)
def test_clocks_in_many_forms(read, header, form, step):
    reading = read(lines(header and f"{header},A", TIMES.strftime(form)[::step], VALUES[::step]))
    assert_holds(reading.series, TIMES)
    assert (reading.series.shape[1], reading.warnings) == (1, [])


@pytest.mark.parametrize("form", ["%Y-%m-%d %I-%p", "%Y-%m-%dT%H", "%Y%m%d%H", "%Y,%m,%d,%H"])
def test_whole_hours(read, form):
    assert_holds(read(lines("", HOURS.strftime(form))).series, HOURS)


@pytest.mark.parametrize(
    "form", ["%d%b%y:%H:%M:%S", "%d%b%Y:%H:%M:%S", "%a %b %d %H:%M:%S %Y", "%a %d.%m.%y"]
)
def test_no_part_of_a_date_is_taken_for_its_clock(read, form):
    days = pd.DatetimeIndex([f"{year}-10-{day}" for year in range(2000, 2030) for day in (23, 30)])
    assert_holds(read(lines("Date,A", days.strftime(form))).series, days)


def test_hours_may_count_from_one(read):
    assert_holds(read(lines("Date,Hour,A", [f"{t:%F},{t.hour + 1}" for t in HOURS])).series, HOURS)


@pytest.mark.parametrize("scales", [[1], [10**3], [10**6], [10**9], [1, 10**3], [10**3, 10**6]])
def test_unix_clocks_in_any_unit_which_may_change(read, scales):
    counts = TIMES.as_unit("s").astype("int64") * np.repeat(scales, 60 // len(scales))
    assert_holds(read(lines("", counts)).series, TIMES)


def test_serials_formats_and_typed_cells(read):
    serials = (TIMES - pd.Timestamp("1899-12-30")) / pd.Timedelta(days=1)
    assert_holds(read(lines("Date,A", serials.round(8))).series, TIMES)
    form = "%Hh%M le %Y:%m:%d"
    assert_holds(read(lines("when,A", TIMES.strftime(form)), date_format=form).series, TIMES)
    assert_holds(read(pd.DataFrame({"A": VALUES}, TIMES).to_parquet()).series, TIMES)
    rows = [[t.date(), t.time(), v] for t, v in zip(TIMES, VALUES, strict=True)]
    assert_holds(read({"Bars": [["Date", "Time", "A"], *rows]}).series, TIMES)


def test_fractions_of_a_second(read):
    times = pd.date_range("2021-03-01", periods=60, freq="125ms", unit="us")
    assert_holds(read(lines("time,A", times)).series, times)


def test_one_quote_a_day_has_no_time_whenever_each_market_closes(values):
    content = "when,who,x\n" + "".join(
        f"2021-03-0{day} {clock},{name},{day}\n"
        for day in (1, 2)
        for name, clock in [("A", "15:00"), ("B", "24:00")]
    )
    assert values(content) == {name: {"2021-03-01": 1, "2021-03-02": 2} for name in "AB"}


def test_files_of_one_time_each_are_joined_with_their_times(save):
    files = [
        save(f"time,A\n{t},{v}\n", f"{i}.csv")
        for i, (t, v) in enumerate(zip(TIMES[:4], VALUES, strict=False))
    ]
    assert_holds(read_series(files), TIMES[:4], VALUES[:4])


def test_duplicates_still_keeps_one_row_a_day_by_its_place(read):
    reading = read(lines("time,A", TIMES[::-1], VALUES[::-1]), duplicates="last")
    assert_holds(reading.series, TIMES.normalize().unique(), VALUES[[0, 12]])
    assert "Leave it out to keep the times of day" in str(*reading.warnings)


@pytest.mark.parametrize("step", [1, -1])
@pytest.mark.parametrize("frequency", ["h", "15min"])
@pytest.mark.parametrize("form", ["%F %R", "%FT%T%z", "%F %R %Z", "UTC"])
@pytest.mark.parametrize(
    ("zone", "start"),
    [
        ("Europe/Berlin", "2021-10-30 20:00"),
        ("America/Chicago", "2021-11-06 20:00"),
        ("Australia/Sydney", "2021-04-03 20:00"),
    ],
)
def test_both_runs_of_the_repeated_hour_are_kept_in_order(read, zone, start, form, frequency, step):
    times = pd.date_range(start, periods=60, freq=frequency, tz=zone)
    stamps = times.tz_convert("UTC") if form == "UTC" else times.strftime(form)
    rows = [(f"{s},{name}", v) for s, v in zip(stamps, VALUES, strict=True) for name in "AB"][::step]
    reading = read(
        lines("time,name,x", *zip(*rows, strict=True)), **{"timezone": zone} if form == "UTC" else {}
    )
    series = reading.series
    assert series.to_dict("list") == {"A": list(VALUES), "B": list(VALUES)}
    assert list(series.index.floor("h")) == list(times.tz_localize(None).floor("h"))
    assert (series.index.is_unique, "comes twice" in str(reading.dropped), reading.warnings) == (
        True,
        True,
        [],
    )


def test_offsets_order_the_repeated_hour_in_a_shuffled_file(read):
    times = pd.date_range("2021-10-30 20:00", periods=60, freq="h", tz="Europe/Berlin")
    for seed in range(4):
        order = np.random.default_rng(seed).permutation(60)
        assert read(lines("time,A", times[order], VALUES[order])).series["A"].tolist() == list(VALUES)


def test_a_daily_date_twice_on_that_sunday_is_no_repeated_hour(refusal):
    assert "`duplicates`" in refusal(
        lines("time,A", [f"2021-10-{d} 02:00" for d in (29, 30, 31, 31)], range(4))
    )


@pytest.mark.parametrize("step", [1, -1])
def test_of_trades_in_one_second_the_later_is_kept_with_a_warning(read, step):
    times = TIMES.delete(6).insert(5, TIMES[5])
    reading = read(lines("time,A", times[::step], VALUES[::step]))
    assert_holds(reading.series, TIMES.delete(6), np.delete(VALUES, 5))
    assert "Kept the later value" in str(*reading.warnings)


def test_sensors_that_take_turns_are_told_apart_and_the_weather_names_no_series(read):
    stamps = [f"{time},{'ab'[row % 2]}" for row, time in enumerate(TIMES)]
    assert list(read(lines("time,what,x", stamps, VALUES + np.tile([0, 50], 30))).series) == ["a", "b"]
    assert_holds(read(lines("time,what,x", stamps)).series, TIMES)
