"""The rows of tests/inputs/expected.tsv that `covclust read` answers. Those of `cluster` are in tests/cli."""

# A case reads best on one line.
# ruff: noqa: E501

import io
import subprocess
import sys
from pathlib import Path

import pandas as pd
import pytest

from covclust import read_series
from covclust.cli import main
from covclust.reader.options import ReadOptions
from covclust.reader.read import read_file

INPUTS = Path(__file__).parents[1] / "inputs"
NAN = float("nan")
CLOSES = [50, 50.18, 50.02, 49.48, 49.21, 48.63, 48.67, 49.46, 49.17, 48.8, 49.09, 49.3, 49.36, 48.81]
ALFA = {"ALFA": [19.58, 19.75, 19.4, 19.55, 19.39, 19.54, 19.56, 19.27]}

# A command, the first and last date, some of the series in full, and all the names.
READ = [
    ("crsp_one_stock.csv --value PRC", "2021-03-01", "2021-03-05", {"ZZA": [20, 20.5, 20.09, 21, 20.79]}, "ZZA"),
    ("crsp_negative_prc.csv --value PRC --signs drop", "2020-01-31", "2020-06-30", {"ZZA": [10, 10.5, 10.25, 10.75, 11, 11.5]}, "ZZA ZZB ZZC"),
    ("long_field_twice.xlsx --value Nominal_Equity", "2001-12-31", "2004-12-31", {"Norland": [0.1, 0.11, 0.12, 0.13]}, "Norland Sudland"),
    ("stacked_header_adjusted.xlsx", "1990-08-31", "1991-01-31", {"P": [100, 101.5, 103, 104.5, 106, 107.5]}, "P D E SAR"),
    ("imf_two_indicators.csv --value Share_prices,_Index", "2020-01-31", "2020-04-30", {"Norland": [100, 101, 103, 104]}, "Norland Sudland"),
    ("utc_midnight_shift.csv --timezone UTC+1", "2022-01-03", "2022-01-14", {}, "EURIDX USIDX"),
    ("filtered_rows.parquet", "2021-03-01", "2021-03-09", {"A": [10, 11, 12, 13, 14, 17, 18]}, "A B"),
    ("period_index.parquet", "2020-01-31", "2020-03-31", {"A": [1, 2, 3]}, "A B"),
    ("serials_1904.xlsx", "2020-01-13", "2020-01-24", {}, "A B"),
    ("missing_codes.csv --missing -999|-1", "2020-01-31", "2020-03-31", {"A": [1.5, NAN, 1.7], "B": [NAN, 2.5, 2.6]}, "A B"),
    ("yyyyq.csv", "2019-03-31", "2020-03-31", {"Index": [100.5, 102, 101.2, 105.4, 90.3]}, "Index Yield"),
    ("day_by_month_grid.csv", "2022-01-03", "2022-03-04", {"day_by_month_grid": [1000.1, 1002.3, 1010.5, 1012.75, 1015, 1011.2, 1030.25, 1028, 1031.4, 1035.6]}, "day_by_month_grid"),
    ("year_month_day_bare.txt", "2004-02-10", "2004-04-09", {}, "year_month_day_bare"),
    ("sdmx_last_update.csv", "2012-12-31", "2023-12-31", {}, "Austria Belgium Chile"),
    ("bilingual_ohlc.csv", "2021-01-04", "2021-02-12", {}, "bilingual_ohlc"),
    ("epoch_unit_changes.csv", "2019-05-01", "2019-05-30", {}, "TOY/USD"),
    ("epoch_minutes_bare.csv", "2021-03-01 10:00:00", "2021-03-01 10:39:00", {}, "epoch_minutes_bare"),
    ("prices.dta", "2019-01-31", "2019-04-30", {"A": [1, 2, 3, 4]}, "A B"),
    ("prices.feather", "2019-01-31", "2019-04-30", {"A": [1, 2, 3, 4], "B": [5, 6, 7, 8]}, "A B"),
    ("workspace_stock_a.csv", "2024-03-04", "2024-03-21", {"workspace_stock_a": CLOSES}, "workspace_stock_a"),
    ("workspace_stock_a.csv --value Close", "2024-03-04", "2024-03-21", {"workspace_stock_a": CLOSES}, "workspace_stock_a"),
    ("workspace_stock_?.csv", "2024-03-04", "2024-03-21", {"workspace_stock_a": CLOSES}, "workspace_stock_a workspace_stock_b"),
    ("folders/*/prices.csv", "2024-03-04", "2024-03-13", ALFA, "ALFA BETA"),
    ("folders/*/prices.csv --duplicates first", "2024-03-04", "2024-03-13", ALFA, "ALFA BETA"),
    ("folders_close/*/Close.csv --value Close", "2024-03-04", "2024-03-13", ALFA, "ALFA BETA"),
    ("week_ranges.csv", "2024-01-13", "2024-03-16", {"alpha": [27, 24, 29, 38, 20, 31, 36, 23, 26, 22]}, "alpha beta"),
]  # fmt: skip
# A command, whether it stops, and what it says.
SAID = [
    ("crsp_one_stock.csv", True, "--value to one of: 'PRC', 'VOL', 'RET', 'SHROUT'."),
    ("crsp_negative_prc.csv --value PRC", False, "ZZA: The minus signs of 2 of its values look like flags"),
    ("crsp_negative_prc.csv --value PRC", False, "--signs to drop"),
    ("long_field_twice.xlsx --value Equity", True, "--value to one of: 'Nominal Equity', 'Real Equity'."),
    ("imf_two_indicators.csv", True, "--value to one of: 'Share prices, Index', 'Share prices, Percent change'."),
    ("imf_two_indicators.csv --value Share_prices,_Index", False, "Ostland Share prices, Index: Left out row 6, which holds only yearly"),
    ("utc_midnight_shift.csv", False, "looks like local midnight further east, so those dates may be a day early. If so, set the option --timezone to UTC+1"),
    ("formulas_without_values.xlsx", False, "no saved values in 6 cells, from C8, so those read as missing or as 0. Open the workbook"),
    ("two_tables.csv", True, "'Value Weighted -- Monthly' from row 4, 'Equal Weighted -- Monthly' from row 10, 'Number of Firms' from row 16."),
    ("comma_in_field_names.csv", True, "one of: 'Shares traded, total', 'Firms, listed'.\n"),
    ("workspace_stock_a.csv --value Max", True, "no field 'Max', as the option --value says. Choose from: 'Close', 'Net', '%Chg', 'Open', 'Low', 'High', 'Volume', 'Turnover - USD', 'Flow'.\n"),
    ("workspace_stock_a.csv --value Price", True, "no field 'Price'"),
    ("workspace_stock_?.csv --header-row 20", True, "workspace_stock_b.csv: the option --header-row names row 20, which looks like data"),
    ("workspace_bond.csv", True, "--value to one of: 'Bid', 'Ask', 'BidYld',"),
    ("year_typo.csv", False, "The date 2020-01-11 in row 9 is out of order, between 2019-01-10 and 2019-01-14."),
    ("bloomberg_intraday.csv", True, "its days are headings, such as '11MAR2024_00:00:00.000000' (row 3, column A)"),
]  # fmt: skip


def run(command, capfd):
    file, *options = command.split()
    status = main(["read", str(INPUTS / file), *(word.replace("_", " ") for word in options)])
    return status, *capfd.readouterr()


@pytest.mark.parametrize(("command", "first", "last", "some", "names"), READ, ids=[row[0] for row in READ])
def test_the_right_series(capfd, command, first, last, some, names):
    status, table, said = run(command, capfd)
    assert (status, "Warning" in said) == (0, False)
    series = pd.read_csv(io.StringIO(table), index_col="date")
    assert (series.index[0], series.index[-1], list(series)) == (first, last, names.split())
    for name, values in some.items():
        assert series[name].tolist() == pytest.approx(values, nan_ok=True)


@pytest.mark.parametrize(("command", "stops", "words"), SAID, ids=[row[0] for row in SAID])
def test_the_right_message(capfd, command, stops, words):
    status, _, said = run(command, capfd)
    assert status == stops
    assert words in said


@pytest.mark.parametrize(
    ("file", "shape", "first", "last"),
    [
        ("class_label_first.tsv", (40, 8), 0.0089, -1.7148),
        ("series_in_rows.ts", (40, 8), 0.0089, -1.7148),
        ("time_in_seconds.csv", (80, 3), 0.03084, -0.00715),
        ("epoch_minutes_bare.csv", (40, 1), 249.81, 249.23),
        ("year_month_day_bare.txt", (60, 1), 330.37, 91.56),
        ("hourly_panel.csv", (96, 4), 100.078, 96.824),
        ("hourly_newest_first_long.csv", (96, 4), 100.078, 96.824),
        ("sdmx_last_update.csv", (12, 3), 103.1, 110.2),
        ("bare_ohlc/*.csv", (40, 3), 1.20948, 1.19247),
        ("bilingual_ohlc.csv", (30, 1), 3940.15, 3818.25),
        ("workspace_stock_b.csv", (14, 1), 81.94, 83.87),
        ("epoch_unit_changes.csv", (30, 1), 162.89, 150.77),
    ],
)
def test_the_ends_of_the_first_series(file, shape, first, last):
    reading = read_file(INPUTS / file, ReadOptions(), dates_required=False)
    assert (reading.series.shape, *reading.series.iloc[[0, -1], 0], reading.warnings) == (
        shape,
        first,
        last,
        [],
    )


def test_a_list_of_files_is_the_glob_that_matches_them():
    files = sorted(INPUTS.glob("closes/*.csv"), reverse=True)
    series = read_series([*files, str(files[0])])
    assert list(series) == ["ALFA", "BETA", "GAMA"]
    pd.testing.assert_frame_equal(series, read_series(INPUTS / "closes/*.csv"))


def test_every_row_for_read_is_tested():
    rows = pd.read_csv(INPUTS / "expected.tsv", sep="\t")
    assert set(rows.file[rows.covclust.str.startswith("read")]) <= {row[0].split()[0] for row in READ + SAID}


NO_POSIX = """
import os, signal, sys
sys.modules.update(dict.fromkeys(["resource", "fcntl", "pwd", "grp", "termios"]))
for name in ("fork", "sched_getaffinity", "getuid", "killpg", "setsid"):
    vars(os).pop(name, None)
for name in ("SIGALRM", "SIGHUP", "SIGKILL", "alarm"):
    vars(signal).pop(name)
"""


def test_reading_and_clustering_need_nothing_of_posix(tmp_path, monkeypatch):
    (tmp_path / "sitecustomize.py").write_text(NO_POSIX)  # so that the workbook's process lacks it too
    monkeypatch.setenv("PYTHONPATH", str(tmp_path), prepend=":")
    script = (
        "import sys, covclust.cli as cli; assert sys.modules['resource'] is None;"
        "sys.exit(cli.main(['read', 'serials_1904.xlsx']) or cli.main('cluster control_no_jump.csv -k 2'.split()))"
    )
    done = subprocess.run([sys.executable, "-c", script], cwd=INPUTS, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    assert "2020-01-13,100.5" in done.stdout
