"""A few of a file's tickers may spell countries' codes, while a wide file of countries must still serve."""

from itertools import product

import pandas as pd
import pytest
import yaml
from studies import ROOT, histories_of, walk

from covclust import InputError, read_series
from covclust.names.sheet import MarketsSheet, read_sheet

COUNTRIES = read_sheet(ROOT / "config/markets.tsv", [])
CODES = {n: sorted(code for code in COUNTRIES.iso_codes if len(code) == n) for n in (2, 3)}
OTHERS = {n: ["X" + "".join(rest) for rest in product("QWXYZJV", repeat=n - 1)] for n in (2, 3, 4)}
TICKERS = OTHERS[2] + OTHERS[3] + OTHERS[4][:30]


def study(names, sheet=COUNTRIES, **settings):
    prices = walk(pd.date_range("2010-01-31", periods=3, freq="ME"), names)
    return histories_of(prices, sheet=sheet, kind="prices", **settings)


@pytest.mark.parametrize(
    "codes", [["DE", "IT", "CL"], ["DE", "ARE"], ["DE Close", "IT Close"], CODES[2][:20] + CODES[3][-10:]]
)
def test_tickers_are_not_taken_for_countries_unless_that_is_confirmed(codes):
    with pytest.raises(InputError, match=r"86 of its \d+ series match no market") as caught:
        study(codes + TICKERS)
    confirmed = yaml.safe_load(str(caught.value).rpartition("`columns`: ")[2].removesuffix("."))
    assert len(study(codes + TICKERS, source={"columns": confirmed}).histories) == len(codes)


@pytest.mark.parametrize(
    ("names", "count", "is_doubted"),
    [
        (CODES[3] + TICKERS, 47, False),
        (["DE", "IT", "FR", "GDP"], 3, False),
        (["EGY", "ZAF", *OTHERS[3]], 2, True),
        (["Chile", "Peru", *TICKERS], 2, True),
    ],
)
def test_countries_are_picked_out_of_a_wider_file(names, count, is_doubted):
    found = study(names)
    assert len(found.histories) == count
    assert any("match no market" in line.detail for line in found.findings) == is_doubted


@pytest.mark.parametrize("are_countries", [False, True])
def test_a_small_sheet_picks_its_own_out_of_a_wide_file(are_countries):
    names = {"One": ["One", "DE"], "Two": ["Two", "IT"], "Three": ["Three", "CL"]}
    sheet = MarketsSheet(list(names), {}, names, iso_codes=frozenset(["DE", "IT", "CL"] * are_countries))
    assert list(study(["DE", "IT", *TICKERS], sheet).histories) == ["One", "Two"]


def test_real_stocks_are_no_countries(real_data):
    with pytest.raises(InputError, match="329 of its 336 series match no market"):
        histories_of(read_series(real_data / "panels/us_stocks_monthly.csv"), sheet=COUNTRIES, kind="prices")
