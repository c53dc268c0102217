from datetime import date
from pathlib import Path

import pytest
import yaml
from pydantic import ValidationError

from covclust.names.sheet import read_sheet
from covclust.sources.yahoo.options import Yahoo

CONFIG = Path(__file__).parents[3] / "config"


def parse(text):
    return Yahoo.model_validate(yaml.safe_load(text))


def test_a_list_of_symbols_names_itself():
    assert parse("tickers: [spy, ^GSPC, BRK-B]").tickers == {"spy": "SPY", "^GSPC": "^GSPC", "BRK-B": "BRK-B"}


def test_a_month_or_a_year_is_taken_whole():
    request = parse(
        "{tickers: {Japan: EWJ, USA: SPY}, start: 2010, end: 2020-02, until: {Japan: 2015-03-04}}"
    )
    assert (request.start, request.end) == (date(2010, 1, 1), date(2020, 2, 29))
    assert [request.last_day(market) for market in request.tickers] == [date(2015, 3, 4), request.end]
    assert Yahoo.model_validate_json(request.model_dump_json()) == request


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("tickers: []", "at least 1"),
        ("tickers: SPY EWJ", "write a list"),
        ("tickers: {NO: NORW}", "Put it in quotes"),
        ("tickers: [0700]", "read as the number 448"),
        ("tickers: {Japan: }", "Japan has no symbol"),
        ("tickers: [../SPY]", "not a Yahoo symbol"),
        ("tickers: {Japan: EWJ, Korea: ewj}", "EWJ is listed 2 times"),
        ("{tickers: [SPY], start: 01/02/2020}", "not a date"),
        ("{tickers: [SPY], start: 2020-02, end: 2020-01}", "is after end"),
        ("{tickers: [SPY], snapshot: 2020-02}", "is not a day"),
        ("{tickers: [ERUS], until: {ERUSS: 2022-03-03}}", "Did you mean 'ERUS'"),
    ],
)
def test_a_mistake_is_named(text, message):
    with pytest.raises(ValidationError, match=message):
        parse(text)


def test_the_preset_accounts_for_every_market():
    equity = yaml.safe_load((CONFIG / "yahoo.yaml").read_text())["assets"]["equity"]
    request = Yahoo.model_validate(equity["sources"][0]["yahoo"])
    markets = read_sheet(CONFIG / "markets.tsv", ["region"]).markets
    assert [market for market in markets if market not in request.tickers] == ["Czech Republic", "Hungary"]
    assert len(request.tickers) == 45
    assert request.last_day("Russia") == date(2022, 3, 3)
