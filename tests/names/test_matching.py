import csv
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st
from python_calamine import CalamineWorkbook

from covclust import InputError
from covclust.names.matching import Matching, match_columns
from covclust.names.sheet import MarketsSheet, read_sheet

COUNTRIES = read_sheet(Path(__file__).parents[2] / "config/markets.tsv", ["region"])


def sheet_of(*markets, **aliases):
    return MarketsSheet(list(markets), {}, {market: [market, *aliases.get(market, [])] for market in markets})


def matched(columns, sheet=COUNTRIES):
    matching = match_columns(columns, sheet, {})
    assert matching.ambiguous == {}
    return matching.columns


@pytest.mark.parametrize(
    ("header", "market"),
    [
        ("  hong   KONG ", "Hong Kong"),
        ("HongKong", "Hong Kong"),
        ("new_zealand", "New Zealand"),
        ("NO", "Norway"),
        ("it", "Italy"),
        ("ARE", "United Arab Emirates"),
        ("U.S.", "USA"),
        ("U.S.A. (Gross)", "USA"),
        ("TURKIYE", "Turkey"),
        ("Korea, Rep.", "Korea"),
        ("The Netherlands", "Netherlands"),
        ("HONG KONG Standard (Large+Mid Cap)", "Hong Kong"),
        ("KINGDOM OF SPAIN SNR CR 5Y E - CDS PREM. MID", "Spain"),
        ("UNITED MX STATES SNR CR14 5Y $ - CDS PREM. MID", "Mexico"),
        ("PEOPLES REP OF CHINA SNR CR14 5Y $", "China"),
        ("REP OF CHINA SNR CR14 5Y $", "Taiwan"),
        ("Hong Kong SAR, China", "Hong Kong"),
        ("MXBR Index", "Brazil"),
        ("MXCH Index", "Switzerland"),
        ("BRAZIL CDS USD SR 5Y D14 Corp  (R1)", "Brazil"),
        ("MSCI BRAZIL U$ - TOT RETURN IND", "Brazil"),
        ("MSCI Japan TR in US$", "Japan"),
        ("US-DS Market - PRICE INDEX", "USA"),
        ("iShares MSCI South Korea ETF", "Korea"),
        ("Germany Historical Data", "Germany"),
        ("Italy CDS 5 Years USD Bond Yield Historical Data", "Italy"),
        ("Japan (Nikkei 225)", "Japan"),
        ("cds_5y_deu", "Germany"),
        ("MSCIGermanyNet", "Germany"),
        ("DEU5Y", "Germany"),
        ("Utd Mexican Sts", "Mexico"),
        ("S.Korea", "Korea"),
        ("CDS 5Y DE in bp", "Germany"),
        ("Germany (EWG)", "Germany"),
        ("USA (SPY)", "USA"),
        ("EWJ - Japan", "Japan"),
        ("Chile [CHL]", "Chile"),
        ("IT: Italy", "Italy"),
        ("Japan USD GDTR", "Japan"),
        ("iShares MSCI Brazil ETF (EWZ)", "Brazil"),
        ("Global X MSCI Greece ETF", "Greece"),
        ("Xtrackers MSCI Japan UCITS ETF 1C", "Japan"),
        ("MSCI Korea 25/50 Index", "Korea"),
        ("FTSE Japan All Cap", "Japan"),
        ("MSCI JAPAN - PRICE INDEX (~E )", "Japan"),
        ("France CAC40", "France"),
        ("China, P.R.: Mainland", "China"),
        ("Spain Credit Default Swap", "Spain"),
    ],
)
def test_a_name_is_found_through_spelling_and_decoration(header, market):
    assert matched([header]) == {market: header}


@pytest.mark.parametrize(
    "header",
    [
        *["AC ASIA ex JAPAN", "World ex USA", "CHINA A", "CHINA 50", "JAPAN SMALL CAP", "JAPAN MID CAP"],
        *["PAPUA NEW GUINEA", "NORTH KOREA", "Korea, Dem. People's Rep.", "NEW MEXICO", "Northern Ireland"],
        *[
            "BANK OF IRELAND SNR MM 5Y E",
            "AIR FRANCE",
            "CHINA MOBILE",
            "Iceland",
            "Indiana",
            "Germany/France",
        ],
        *[
            "PRICE IN USD",
            "NO DATA",
            "IT Index",
            "RETURN PER STOCK",
            "PRICES ARE NET",
            "MSCI TR USD",
            "Col 1",
        ],
        *["TOT RETURN IND", "CR", "SR", "USD", "US$", "HK$", "US Dollar", "No.", "No", "ID", "Japan Volume"],
        *[
            "AAPL US Equity",
            "DE US Equity",
            "A US Equity",
            "R US",
            "BRK.B",
            "SAP.DE",
            "2020.HK",
            "stooq_spx_m",
        ],
        *["CREDIT SUISSE SNR MM 5Y E", "Canada Ltd", "DE Corp", "Global X Japan", "MSCI Japan Value"],
        *["Japan (REIT)", "China (A)", "Germany (US)", "EWG (US)", "EWG US", "China, P.R.: Macao"],
        *["", "%", "price " * 1000 + "Japan"],
    ],
    ids=lambda header: header[:30],
)
def test_something_else_is_not_taken_for_a_country(header):
    assert match_columns([header], COUNTRIES, {}) == Matching({}, [header], {})


def test_every_name_in_the_packaged_sheet_finds_its_own_market():
    for position in range(max(map(len, COUNTRIES.names.values()))):
        expected = {
            market: f"MSCI {names[position].upper()} Index"
            for market, names in COUNTRIES.names.items()
            if position < len(names)
        }
        assert matched(list(expected.values())) == expected
    assert all(COUNTRIES.find(name) == market for market, names in COUNTRIES.names.items() for name in names)


def test_a_code_that_is_a_word_counts_beside_a_plain_code_in_the_same_frame():
    assert matched(["IT 5Y", "DE 5Y", "IN USD"]) == {"Germany": "DE 5Y", "Italy": "IT 5Y"}
    assert matched(["ID", "TH"]) == {"Indonesia": "ID", "Thailand": "TH"}
    assert matched(["ID", "Thailand"]) == {"Thailand": "Thailand"}
    assert matched(["ID", "USA", "Indonesia"]) == {"USA": "USA", "Indonesia": "Indonesia"}


@pytest.mark.parametrize(
    "columns",
    [
        ["BRAZIL CDS USD SR 5Y D14 Corp", "BRAZIL CDS USD SR 10Y D14 Corp"],
        ["Brazil", "BRA"],
        ["Brazil", "MXBR Index"],
        ["Brazil", "Brazil"],
        ["Brazil", "Brazil.1"],
        ["Brazil", "Brazil (2)"],
        ["Brazil (EWZ)", "Brazil (EWZ).1"],
    ],
)
def test_two_candidates_are_never_chosen_between(columns):
    assert match_columns(columns, COUNTRIES, {}) == Matching({}, [], {"Brazil": columns})


def test_a_column_that_fits_two_markets_is_listed_under_both():
    sheet = sheet_of("Kinshasa", "Brazzaville", Kinshasa=["Congo"], Brazzaville=["Congo"])
    for column in ("Congo", "Congo 5Y"):
        assert match_columns([column], sheet, {}).ambiguous == {"Kinshasa": [column], "Brazzaville": [column]}


def test_stocks_are_found_by_ticker_and_share_classes_stay_apart():
    sheet = sheet_of("Apple", "BRK.B", "B", "IT", "T", "MSFT", Apple=["AAPL"])
    columns = ["AAPL US Equity", "BRK/B US Equity", "BRK.A", "IT UN Equity", "T Adj Close", "MSFT.O"]
    assert matched(columns, sheet) == dict(
        zip(["Apple", "BRK.B", "IT", "T", "MSFT"], [c for c in columns if c != "BRK.A"], strict=True)
    )


def test_the_longest_name_wins_within_a_header():
    sheet = sheet_of("Brazil", "Brazil 5Y", "Brazil 10Y")
    assert matched(["Brazil 10Y CDS", "Brazil 5Y CDS"], sheet) == {
        "Brazil 5Y": "Brazil 5Y CDS",
        "Brazil 10Y": "Brazil 10Y CDS",
    }


def test_names_made_of_symbols_match_only_themselves():
    names = ["<b>A&B_50%</b>", "=1+1", "AA+", "AA-", "AA", "%", "日本", "ไทย"]
    matching = match_columns([*names, "$", "中国"], sheet_of(*names), {})
    assert matching == Matching({name: name for name in names}, ["$", "中国"], {})


def test_thousands_of_similar_names_each_find_their_own_column():
    names = [f"Fund {number}" for number in range(5000)]
    expected = {name: f"{name.upper()} - TOT RETURN IND" for name in names}
    assert matched(list(expected.values()), sheet_of(*names)) == expected


@pytest.mark.parametrize(
    "explicit", [{"Brazil 10Y": "Brazil"}, {"brazil  10y": "bra"}, {"Brazil": "Brazil 10Y"}]
)
def test_an_explicit_mapping_settles_a_doubt_either_way_round(explicit):
    matching = match_columns(["Brazil 5Y", "Brazil 10Y"], COUNTRIES, explicit)
    assert matching == Matching({"Brazil": "Brazil 10Y"}, ["Brazil 5Y"], {})


def test_an_explicit_mapping_beats_the_header_and_is_read_as_column_to_market_first():
    matching = match_columns(["Austria", "Australia"], COUNTRIES, {"Austria": "Australia"})
    assert matching == Matching({"Australia": "Austria"}, ["Australia"], {})


@pytest.mark.parametrize(
    ("explicit", "message"),
    [
        ({"NIKEI": "Japan"}, "no such column. Did you mean 'NIKKEI'"),
        ({"Japan": "NIKEI"}, "no such column. Did you mean 'NIKKEI'"),
        ({"NIKKEI": "Japn"}, "'Japn' is not in the markets sheet. Did you mean 'Japan'"),
        ({"Japn": "NIKKEI"}, "'Japn' is not in the markets sheet. Did you mean 'Japan'"),
        ({"NIKKEI": "Japan", "TOPIX": "JP"}, "gives Japan both 'NIKKEI' and 'TOPIX'"),
        ({"Japan": "NIKKEI", "Korea": "NIKKEI"}, "gives 'NIKKEI' to both Japan and Korea"),
        ({"spx": "USA"}, "fits 'SPX', 'Spx'"),
    ],
)
def test_a_mistake_in_the_mapping_is_named(explicit, message):
    with pytest.raises(InputError, match=message):
        match_columns(["NIKKEI", "TOPIX", "SPX", "Spx"], COUNTRIES, explicit)


def test_other_header_cells_are_only_a_fallback():
    others = {"Bovespa": ["MXBR", "USD"], "Japan": ["KOR"], "Topix": ["JPN"], "Merval": ["ARG5EAC(SM)", "CH"]}
    matching = match_columns(list(others), COUNTRIES, {}, others)
    assert matching == Matching({"Japan": "Japan", "Brazil": "Bovespa"}, ["Topix", "Merval"], {})
    assert (
        match_columns(list(others), COUNTRIES, {"ARG5EAC(SM)": "Chile"}, others).columns["Chile"] == "Merval"
    )


def test_a_row_of_two_letter_codes_counts_and_one_of_currencies_does_not():
    assert match_columns(["a", "b"], COUNTRIES, {}, {"a": ["DE"], "b": ["IT"]}).columns == (
        {"Germany": "a", "Italy": "b"}
    )
    currencies = {"a": ["CH"], "b": ["U$"], "c": ["E"], "d": ["NO"]}
    assert match_columns(list(currencies), COUNTRIES, {}, currencies).columns == {}


def test_the_row_that_matches_most_markets_beats_a_header_that_fits_by_chance():
    others = {"CAN": ["Chile"], "X2": ["Peru"], "X3": ["Canada"], "X4": ["Japan"]}
    matching = match_columns(list(others), COUNTRIES, {}, others)
    assert matching.columns == {"Canada": "X3", "Chile": "CAN", "Peru": "X2", "Japan": "X4"}
    assert list(matching.warnings) == ["Chile"]


@pytest.mark.parametrize(
    ("columns", "doubted"),
    [
        (["AU Curncy", "CA Curncy"], {"Australia", "Canada"}),
        (["Brazil BRL", "Japan (JPY) Last", "Mexico USD/MXN", "Chile"], {"Brazil", "Japan", "Mexico"}),
        (["MSCI Brazil BRL", "Japan USD", "CHILE CDS USD SR 5Y Curncy", "Peru US$"], set()),
        (["Japan EUR", "Brazil EUR"], set()),
    ],
)
def test_what_may_be_an_exchange_rate_is_doubted_until_the_config_confirms_it(columns, doubted):
    matching = match_columns(columns, COUNTRIES, {})
    assert (len(matching.columns), set(matching.warnings)) == (len(columns), doubted)
    assert match_columns(columns, COUNTRIES, matching.columns).warnings == {}


def test_a_column_given_to_no_market_is_left_out():
    matching = match_columns(["PH", "Philippines"], COUNTRIES, {"PH": None})
    assert matching == Matching({"Philippines": "Philippines"}, [], {}, left_out=["PH"])


PIECES = st.sampled_from(["Japan", "JP", "IT", "DE", "in", "5Y", "CDS", "ex", "Korea", "(2)", "$"])


@given(st.lists(st.lists(PIECES | st.text(max_size=3), max_size=3).map(" ".join), unique=True), st.randoms())
def test_every_column_is_accounted_for_once_whatever_the_order(columns, random):
    matching = match_columns(columns, COUNTRIES, {})
    in_doubt = set().union(*matching.ambiguous.values())
    assert sorted([*matching.columns.values(), *matching.unmatched, *in_doubt]) == sorted(columns)
    assert match_columns(random.sample(columns, len(columns)), COUNTRIES, {}).columns == matching.columns


def first_line(path, delimiter=","):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return next(csv.reader(file, delimiter=delimiter))


def workbook_row(path, row):
    with path.open("rb") as file:
        rows = CalamineWorkbook.from_filelike(file).get_sheet_by_index(0).to_python()
    return [cell for cell in rows[row] if cell]


def test_msci_file_has_all_47(real_data):
    found = matched(workbook_row(real_data / "msci/usd2.xls", 0))
    assert found == {market: f"{market.upper()} " for market in COUNTRIES.markets}


def test_jkp_file_has_all_47(real_data):
    with (real_data / "jkp/market_returns.csv").open() as file:
        codes = sorted({row["excntry"] for row in csv.DictReader(file)})
    found = matched(codes)
    assert list(found) == COUNTRIES.markets
    assert all(code in COUNTRIES.names[market] for market, code in found.items())


def test_datastream_file_has_40_and_none_is_mistaken(real_data):
    found = matched(first_line(real_data / "datastream/cds_daily_5y_13nov2020.csv"))
    absent = {"Canada", "Switzerland", "Egypt", "United Arab Emirates", "India", "Pakistan", "Taiwan"}
    assert set(COUNTRIES.markets) - set(found) == absent
    spelled_otherwise = {
        "Netherlands": "NETH.",
        "United Kingdom": "UK AND NI",
        "Australia": "COMMONWEALTH OF AU",
        "Hong Kong": "HK SPECIAL",
        "Mexico": "UNITED MX STATES",
        "Greece": "HELLENIC",
        "Philippines": "PHILIPINES",
    }
    assert all(spelled_otherwise.get(market, market.upper()) in column for market, column in found.items())


def test_vendor_exports_leave_only_what_is_not_among_the_47(real_data):
    def left(columns):
        matching = match_columns(columns, COUNTRIES, {})
        assert matching.ambiguous == {}
        return " ".join(column.split()[0] for column in matching.unmatched)

    exports = real_data / "exports"
    assert left(first_line(exports / "markit_cds_zeros.csv")) == "Date CY LT SK SI LV"
    assert left(first_line(exports / "yahoo_etfs_in_eur.csv")[1:]) == "Eurozona Saudi Kuwait Argentina"
    assert left(workbook_row(exports / "bloomberg_bdh.xlsx", 3)) == "MXWO SPX"
    assert (
        left(first_line(exports / "bloomberg_cds_semicolons.csv", ";"))
        == "Data ARGENT BGARIA CROATB ICELND MOROC SLOVEN BTUN VIETNM"
    )
