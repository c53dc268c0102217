"""Every option that a message suggests is followed, and must give the right values."""

# A case reads best on one line.
# ruff: noqa: E501

from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from reader.remedies import assert_remedies_work, attempt, suggestions

INPUTS = Path(__file__).parents[1] / "inputs"
FILES = sorted(
    path.name + "/**/*.csv" * path.is_dir()
    for path in INPUTS.iterdir()
    if path.stem not in ("README", "expected", "bloomberg_intraday")  # whose remedy is an edit
)
NAN = float("nan")

# For each path through a file's suggestions: how many series come out, and how the first one starts.
RIGHT = {
    "class_label_first.tsv": {"layout=wide": (41, [1, 2, 1, 2])},
    "comma_in_field_names.csv": {"value=Shares traded, total": (2, [1, 2, 3]), "value=Firms, listed": (2, [7, 8, 9])},
    "crsp_negative_prc.csv": {
        "value=PRC": (3, [10, 10.5, -10.25]),
        "value=PRC signs=drop": (3, [10, 10.5, 10.25]),
        "value=PRC signs=keep": (3, [10, 10.5, -10.25]),
        "value=VOL": (3, [100, 107, 114]),
    },
    "crsp_one_stock.csv": {
        "value=PRC": (1, [20, 20.5]),
        "value=VOL": (1, [1500, 1720]),
        "value=RET": (1, [0.010101, 0.025]),
        "value=SHROUT": (1, [9000, 9000]),
        "layout=wide": (4, [20, 20.5]),
    },
    "imf_two_indicators.csv": {"value=Share prices, Index": (2, [100, 101]), "value=Share prices, Percent change": (2, [0.5, 1])},
    "long_field_twice.xlsx": {
        "value=Nominal Equity": (2, [0.1, 0.11]),
        "value=Nominal Bills": (2, [0.05, 0.05]),
        "value=Real Equity": (2, [0.07, 0.08]),
        "value=Real Bills": (2, [0.02, 0.02]),
    },
    "missing_codes.csv": {"missing=-999": (2, [1.5, NAN, 1.7])},
    "two_tables.csv": {"header_row=4": (2, [1.1, -0.5]), "header_row=10": (2, [1.2, -0.6]), "header_row=16": (2, [12, 12])},
    "utc_midnight_shift.csv": {"timezone=UTC+1": (2, [900.75, 891.1])},
    "workspace_bond.csv": {
        "value=Bid": (1, [95.987, 94.766]),
        "value=Ask": (1, [96.107, 94.886]),
        "value=BidYld": (1, [4.253, 4.558]),
        "value=AskYld": (1, [4.223, 4.528]),
        "value=BidYChg": (1, [-0.0259, 0.0717]),
        "value=Z Spread": (1, [75.9, 75.5]),
        "value=Option Adjusted Spread Bid": (1, [75.5, 75.1]),
        "layout=wide": (7, [95.987, 94.766]),
    },
}  # fmt: skip


def followed(path, **options):
    """The series at each step of each path through the suggestions. No path may end in a refusal."""
    series, said = attempt(path, options)
    further = [(option, value) for option, value in suggestions(said) if option not in options]
    assert series is not None or further, said
    found = {" ".join(f"{key}={value}" for key, value in options.items()): series}
    for option, value in further:
        found |= followed(path, **options, **{option: value})
    return {steps: series for steps, series in found.items() if steps and series is not None}


def assert_right(path, right):
    found = followed(path)
    assert found.keys() == right.keys()
    for steps, (count, start) in right.items():
        first = found[steps].iloc[: len(start), 0].tolist()
        assert (found[steps].shape[1], first) == (count, pytest.approx(start, nan_ok=True)), steps


@pytest.mark.parametrize("file", FILES)
def test_the_remedies_for_each_input(file):
    assert_right(INPUTS / file, RIGHT.get(file, {}))


@pytest.mark.parametrize("wrong", [{"value": "Nothing"}, {"header_row": 3}, {"timezone": "UTC"}], ids=str)
@pytest.mark.parametrize("file", [file for file in FILES if file.endswith(".csv")])
def test_the_remedies_for_a_wrong_option(file, wrong):
    assert_remedies_work(INPUTS / file, wrong)


def rows(header, *forms, times=pd.date_range("2021-03-01", periods=24, freq="D")):  # noqa: B008
    lines = (form.format(t=t, i=i, j=i + 50, unix=int(t.timestamp()), up=51 - i % 2, down=50 + i % 2) for i, t in enumerate(times) for form in forms)  # fmt: skip
    return "\n".join([*filter(None, [header]), *lines, ""])


HOURS = pd.date_range("2021-03-01", periods=48, freq="h")
SMOOTH = np.random.default_rng(0).normal(size=(12, 40)).cumsum(axis=1).round(2)
CASES = {
    "units as numbers": (rows("date,unit,x", "{t},7,{i}.5", "{t},8,{j}.5"), {"name_column=column B": (2, [0.5, 1.5])}),
    "units by the hour": (rows("time,unit,x", "{t},7,{i}.5", "{t},8,{j}.5", times=HOURS), {"name_column=column B": (2, [0.5, 1.5])}),
    "a finer clock": (rows("date,ts,A,B", "{t:%F},{unix},{i}.5,{j}.5", times=HOURS), {"date_column=column B": (2, [0.5, 1.5, 2.5])}),
    "a correction": (rows("date,A", "{t:%F},{i}.5") + "2021-03-01,9.5\n", {"duplicates=first": (1, [0.5, 1.5]), "duplicates=last": (1, [9.5, 1.5])}),
    "bars": (rows("date,a,b,c,d", "{t:%F},{up},52,49,{down}"), {"value=d": (1, [50, 51, 50])}),
    "two zones": (rows("time,name,x", "{t}+09:00,A,{i}.5", "{t}-05:00,B,{j}.5", times=HOURS), {"timezone=UTC": (2, [0.5, 1.5])}),
    "rows": (pd.DataFrame(SMOOTH).to_csv(header=False, index=False), {"layout=transposed": (12, SMOOTH[0].tolist())}),
    "rows under steps": (pd.DataFrame(SMOOTH, list("abcdefghijkl")).to_csv(index_label="id"), {"layout=transposed": (12, SMOOTH[0].tolist())}),
    "rows under V1, V2": (pd.DataFrame(SMOOTH, list("abcdefghijkl")).add_prefix("V").to_csv(), {"layout=transposed": (12, SMOOTH[0].tolist())}),
    "year first": (rows("date,A", "{t:%y-%m-%d},{i}.5", times=HOURS[::24].append(HOURS[:1] + pd.Timedelta("2D"))), {"date_format=%y-%m-%d": (1, [0.5, 1.5])}),
}  # fmt: skip


@pytest.mark.parametrize(("content", "right"), CASES.values(), ids=CASES)
def test_the_remedies_for_other_faults(save, content, right):
    assert_right(save(content), right)


@pytest.mark.parametrize(("header", "field"), [("", "column B"), ("date,Load,Wind", "Load")])
def test_the_remedy_for_files_that_share_their_fields(save, tmp_path, header, field):
    save(rows(header, "{t:%F},{up}.5,{down}.25"), "north.csv")
    save(rows(header, "{t:%F},{down}.5,{up}.25"), "south.csv")
    assert_right(tmp_path / "*.csv", {f"value={field}": (2, [51.5, 50.5])})
