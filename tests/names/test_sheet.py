from collections import Counter
from pathlib import Path

import openpyxl
import pytest

from covclust import InputError
from covclust.names import sheet as sheet_module
from covclust.names.sheet import read_sheet

PACKAGED = Path(__file__).parents[2] / "config/markets.tsv"
STOCKS = "market,sector,aliases\nApple,Tech,AAPL | Apple Computer\nNestlé,Food,\nSAP,Tech,\n"
SECTORS = {"sector": {"Apple": "Tech", "Nestlé": "Food", "SAP": "Tech"}}


@pytest.fixture
def read(tmp_path):
    def read(text, truths=("sector",), encoding="utf-8"):
        path = tmp_path / "mine.csv"
        path.write_bytes(text.encode(encoding))
        return read_sheet(path, truths)

    return read


def test_the_packaged_sheet_holds_the_papers_47_markets():
    sheet = read_sheet(PACKAGED, ["region", "development"])
    assert (sheet.markets[0], sheet.markets[-1], sheet.notes) == ("Canada", "Thailand", [])
    assert Counter(sheet.groups["development"].values()) == {"developed": 23, "emerging": 24}
    assert Counter(sheet.groups["region"].values()) == {"Americas": 7, "EMEA": 26, "Pacific": 5, "Asia": 9}
    assert sheet.names["Norway"][:3] == ["Norway", "NO", "NOR"]


def test_only_the_market_and_the_truths_are_required(read):
    sheet = read("market,region\nUSA,NA\nSpain,EU\n", ["region"])
    assert sheet.groups == {"region": {"USA": "NA", "Spain": "EU"}}
    assert sheet.names == {"USA": ["USA"], "Spain": ["Spain"]}


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        (STOCKS, "utf-8-sig"),
        (STOCKS.replace(",", "\t").replace("\n", "\r\n"), "utf-16"),
        (STOCKS.replace(",", ";"), "cp1252"),
        (STOCKS.replace("market,sector", " MARKET , Sector").replace("aliases", "Alias"), "utf-8"),
        (STOCKS.replace("\n", "\n\n,,\n"), "utf-8"),
        ("".join(f",{line},\n" for line in STOCKS.splitlines()), "utf-8"),
    ],
)
def test_the_way_it_was_saved_makes_no_difference(read, text, encoding):
    sheet = read(text, encoding=encoding)
    assert (sheet.groups, sheet.notes) == (SECTORS, [])
    assert sheet.names["Apple"] == ["Apple", "AAPL", "Apple Computer"]


@pytest.mark.parametrize(
    ("encoding", "names"),
    [
        ("gbk", ["中国", "日本"]),
        ("gbk", ["MSCI中国", "A股"]),
        ("cp1251", ["Россия", "Сбербанк"]),
        ("cp1251", ["Class А", "Class Б"]),
        ("cp932", ["トヨタ", "日本"]),
        ("cp932", ["アジア", "アフリカ"]),  # capitals, if read as Mac Roman
        ("cp932", ["Jリート", "TOPIX"]),
    ],
)
def test_a_sheet_in_another_script_is_never_misread_in_silence(tmp_path, encoding, names):
    path, text = tmp_path / "mine.csv", "market,sector\n" + "".join(f"{name},x\n" for name in names)
    path.write_bytes(text.encode(encoding))
    try:
        said = " ".join(read_sheet(path, ["sector"]).notes)
    except InputError as error:
        said = str(error)
        assert f"{names[0]!r} in {encoding.replace('gbk', 'gb18030')}" in said
    assert "`markets_encoding`" in said
    assert read_sheet(path, ["sector"], encoding).markets == names
    path.write_text(text, "utf-8-sig")  # saved again, with the key left in the config
    assert read_sheet(path, ["sector"], encoding).markets == names


def test_a_cover_sheet_is_passed_over(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(("Market", "The name that results use"))
    listed = book.create_sheet("List")
    for row in [("Market", "Tier"), ("A", "x"), ("B", "y")]:
        listed.append(row)
    book.save(tmp_path / "mine.xlsx")
    assert read_sheet(tmp_path / "mine.xlsx", ["tier"]).markets == ["A", "B"]


def test_a_workbook_with_numbers_for_names_and_groups(tmp_path):
    book = openpyxl.Workbook()
    for row in [("Market", "Tier"), (7203, 1), (6758, 2)]:
        book.active.append(row)
    book.save(tmp_path / "mine.xlsx")
    assert read_sheet(tmp_path / "mine.xlsx", ["tier"]).groups == {"tier": {"7203": "1", "6758": "2"}}


@pytest.mark.parametrize(
    ("text", "note"),
    [
        ("Market\n\n" + STOCKS, "took row 3 as the header"),
        (STOCKS + "Market,Sector,Aliases\n", "row 5: skipped a repeat of the header"),
        (STOCKS + "sap,TECH,\n", "row 5: skipped 'sap', a repeat of row 4"),
        (STOCKS.replace("SAP,Tech", "SAP,TECH"), "read the sector 'TECH' as 'Tech'"),
    ],
)
def test_each_repair_is_noted(read, text, note):
    sheet = read(text)
    assert sheet.groups == SECTORS
    assert [note in written for written in sheet.notes] == [True]


def test_groups_take_their_commonest_spelling(read):
    sheet = read("market,sector\nA,healthcare\nB,Health Care\nC,Health  Care\nD,Food\n")
    assert list(sheet.groups["sector"].values()) == ["Health Care"] * 3 + ["Food"]


def test_punctuation_parts_groups_only_where_it_means_something(read):
    groups = ["Asia Pacific", "Asia–Pacific.", "AA", "AA-", "AA+", "1.5", "15"]
    sheet = read("market,sector\n" + "".join(f"M{row},{group}\n" for row, group in enumerate(groups)))
    assert list(sheet.groups["sector"].values()) == ["Asia Pacific", "Asia Pacific", *groups[2:]]


def test_names_that_look_like_markup_or_formulas_stay_as_they_are(read):
    names = ["<b>A&B_50%</b>", "=1+1", "NA", "007", "#1"]
    sheet = read("market,sector\n" + "".join(f"{name},{len(name) % 2}\n" for name in names))
    assert sheet.markets == names


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("\n", "empty"),
        ("market,sector\nA,x\n", "must list 2 to 20,000 markets"),
        ("My stocks\nname,sector\nA,x\n", "no column is headed 'market'. Row 2 has name, sector"),
        (STOCKS.replace("sector", "sectors"), "row 1: .* ground truth 'sector'.*Did you mean 'sectors'"),
        (STOCKS.replace("aliases", "Sector"), "more than one column is headed 'sector'"),
        (STOCKS + "SAP,Food,\n", "rows 4 and 5: 'SAP' is listed twice, with different sector"),
        (STOCKS + "\nBP,,\nENI,#N/A,\n", r"row 6: 'BP' has no sector \(nor has ENI\)"),
        (STOCKS + ",Food,\n", "row 5: the market has no name"),
        ("market,sector\nA,x\nB,y\nKorea, South,y\n", "row 4: 'y' stands under no heading"),
    ],
)
def test_a_mistake_is_named_with_its_file_and_row(read, text, message):
    with pytest.raises(InputError, match=f"mine.csv.*{message}"):
        read(text)


def test_a_missing_file_is_named(tmp_path):
    with pytest.raises(InputError, match=r"absent\.tsv"):
        read_sheet(tmp_path / "absent.tsv", ["sector"])


@pytest.mark.parametrize(("limit", "message"), [("MAX_MARKETS", "lists 3"), ("MAX_BYTES", "too large")])
def test_limits(read, monkeypatch, limit, message):
    monkeypatch.setattr(sheet_module, limit, 2)
    with pytest.raises(InputError, match=message):
        read(STOCKS)


def test_find_takes_any_name_and_suggests_the_nearest():
    sheet = read_sheet(PACKAGED, ["region"])
    assert [sheet.find(name) for name in ("greece", " GRC", "hellenic  republic")] == ["Greece"] * 3
    with pytest.raises(InputError, match="Did you mean 'Qatar'"):
        sheet.find("Quatar")


def test_find_prefers_a_markets_own_name_and_refuses_a_shared_alias(read):
    sheet = read("market,sector,aliases\nA,x,B|both\nB,y,Both\n")
    assert sheet.find("b") == "B"
    with pytest.raises(InputError, match=r"names several markets.*A, B"):
        sheet.find("both")
