import bz2
import gzip
import io
import lzma
import pickle
import re
import zipfile
from datetime import date

import numpy as np
import openpyxl
import pandas as pd
import pytest
import xlwt

from covclust import InputError, read_series
from covclust.reader.formats import workbook_process
from covclust.reader.paths import matching_files
from covclust.reader.rows import read_rows
from covclust.reader.text import read_text

TEXT = "Date,Österreich,Türkiye\n2020-01-31,1.5,2\n"
EXPECTED = {"Österreich": {"2020-01-31": 1.5}, "Türkiye": {"2020-01-31": 2}}
ROWS = [["Date", "Österreich", "Türkiye"], [date(2020, 1, 31), 1.5, 2]]


def zipped(**members):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        for name, text in members.items():
            archive.writestr(name, text)
    return content.getvalue()


@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252", "mac-roman", "cp850"]
)
def test_encodings_and_line_ends(save, values, encoding, ending):
    content = TEXT.replace("\n", ending).encode(encoding)
    assert values(content) == EXPECTED
    assert read_text(save(content)) == TEXT


@pytest.mark.parametrize(
    ("encoding", "label", "name"),
    [
        ("cp932", "日付", "日本"),
        ("gbk", "日期", "中国"),
        ("cp949", "날짜", "한국"),
        ("cp1251", "Дата", "Россия"),
    ],
)
def test_a_header_word_gives_away_the_code_page(values, encoding, label, name):
    assert list(values(f"{label},{name}\n2020-01-31,1\n".encode(encoding))) == [name]


def test_the_options_encoding_and_separator(values):
    content = "Date~Česko\n2020-01-31~1\n".encode("cp1250")
    assert list(values(content, encoding="cp1250", separator="~")) == ["Česko"]


def test_archives(values):
    assert values(zipped(data=TEXT)) == EXPECTED
    for module in (gzip, bz2, lzma):
        assert values(module.compress(TEXT.encode())) == EXPECTED


def xls(rows, from_1904=False):
    workbook, content = xlwt.Workbook(), io.BytesIO()
    workbook.dates_1904 = from_1904
    sheet = workbook.add_sheet("Data")
    for row, cells in enumerate(rows):
        for column, cell in enumerate(cells):
            form = "D-MMM-YY" if isinstance(cell, date) else "General"
            sheet.write(row, column, cell, xlwt.easyxf(num_format_str=form))
    workbook.save(content)
    return content.getvalue()


def test_xls_is_told_by_content(values):
    assert values(xls(ROWS)) == EXPECTED


def test_both_xls_parsers_give_the_same_cells():
    content = xls([*ROWS, ["note"], [], [True, "x", -0.1]], from_1904=True)
    first, second = (parser(content) for parser in (workbook_process._by_calamine, workbook_process._by_xlrd))
    assert workbook_process._read(first, "", 15) == workbook_process._read(second, "", 15)
    assert "5 rows by 3 columns" in workbook_process._read(workbook_process._by_xlrd(content), "", 14)


def test_an_xls_may_count_from_1904(values):
    assert values(xls([ROWS[0], [42399, 1.5, 2]], from_1904=True)) == EXPECTED


def test_formulas_with_no_values_are_the_cause_that_is_named(refusal):
    assert "no saved values in 1 cell, from B2" in refusal({"S": [["Date", "A"], [date(2020, 1, 31), "=1"]]})


@pytest.mark.parametrize(("saved", "warns"), [("0", True), ("2", False)])
def test_a_zero_saved_for_every_formula_is_no_value(save, read, saved, warns):
    with zipfile.ZipFile(save({"S": [*ROWS, [date(2020, 2, 29), 1, "=1+1"]]})) as book:
        parts = {name: book.read(name).decode() for name in book.namelist()}
    parts = {name: re.sub("<v ?/>|<v></v>", f"<v>{saved}</v>", xml) for name, xml in parts.items()}
    assert bool(read(zipped(**parts)).warnings) == warns


def test_several_sheets_with_data_need_sheet(values, refusal):
    sheets = {"Old": [["Date", "A"], ["2020-01-31", 1]], "Notes": [["words"]], "New": ROWS}
    assert "`sheet` to one of: Old, New." in refusal(sheets)
    assert "Did you mean 'New'?" in refusal(sheets, sheet="Neww")
    assert "sheet 'Notes': found no dates" in refusal(sheets, sheet="Notes")
    assert values(sheets, sheet="new") == EXPECTED


def test_a_hidden_sheet_is_read_only_by_name(save):
    path = save({"Shown": ROWS, "Cache": [["Date", "A"], ["2020-01-31", 1]]}, "book.xlsx")
    workbook = openpyxl.load_workbook(path)
    workbook["Cache"].sheet_state = "hidden"
    workbook.save(path)
    assert list(read_series(path)) == list(EXPECTED)
    assert list(read_series(path, sheet="Cache")) == ["A"]


def test_parquet_keeps_exact_values_and_the_local_day(values):
    index = pd.DatetimeIndex(["2020-01-31"], tz="Asia/Tokyo")
    columns = pd.MultiIndex.from_product([["Open", "Close"], ["A"]])
    assert values(pd.DataFrame([[7, 0.1 + 0.2]], index, columns).to_parquet()) == {
        "A": {"2020-01-31": 0.1 + 0.2}
    }


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "empty"),
        (b"\xef\xbb\xbf \r\n", "empty"),
        (",,\n,,\n", "empty"),
        ({"Sheet": []}, "empty"),
        ("Date,A\n", "found no dates"),
        ("Date,A\n2020-01-29,NA\n2020-01-30,NA\n2020-01-31,NA\n", "no numbers"),
        ("<!DOCTYPE html><html>Log in</html>", "web page"),
        ('<?xml version="1.0"?><Workbook/>', "XML"),
        ('{"error": "limit"}', "JSON"),
        ("Date,A\n2020-01-31,1\0\n", "line 2 holds a zero byte"),
        ("Date,Россия\n2020-01-31,1\n".encode("cp1251"), "`encoding`"),
        ("Date,닺쐐꾈 균반\n2020-01-31,1\n".encode("cp949"), "`encoding`"),
        (TEXT.encode() + "Süd".encode("cp1252"), "line 3 is not valid UTF-8"),
        (b"%PDF-1.7\n", "PDF"),
        (bytes(range(256)) * 4, "binary"),
        (TEXT.encode("utf-16")[:-1], "not valid utf-16"),
        (zipped(data=TEXT)[:-10], "damaged"),
        (gzip.compress(TEXT.encode())[:-10], "damaged"),
        (zipped(one=TEXT, two=TEXT), "2 files (one, two)"),
        (zipped(**{"[Content_Types].xml": "<a/>"}), "not a workbook"),
        (b"\xd0\xcf\x11\xe0" + "EncryptedPackage".encode("utf-16-le"), "password"),
        (b"PAR1 and no more", "Parquet"),
        (b"MATLAB 5.0 MAT-file, Platform: PCWIN\0\1IM", "writetable"),
        (gzip.compress(b"X\n\0\0\0\3\0\4\3\1"), "write.csv"),
        (lzma.compress(b"RDX3\nX\n\0\0\0\3"), "write.csv"),
        (bytes(12) + b"\xc2\xea\x81\x60\xb3\x14", "PROC EXPORT"),
        (b"HEADER RECORD*******LIBRARY HEADER RECORD!!!!!!!", "SAS"),
        (pickle.dumps(pd.DataFrame()), "pickle"),
    ],
    ids=lambda value: "bytes" if isinstance(value, bytes) else None,  # archives hold the time of day
)
def test_what_is_no_table_is_refused_with_the_cause(refusal, content, cause):
    assert cause in refusal(content).partition("export.csv")[2]


@pytest.mark.parametrize(
    "options",
    [{"decimal": ";"}, {"encoding": "zip"}, {"separator": "ab"}, {"date_format": "dd/mm"}, {"sheet": "A"}],
)
def test_a_bad_option_is_named(save, options):
    with pytest.raises(InputError, match=f"`{next(iter(options))}`"):
        read_series(save(TEXT), **options)


def test_paths(save, tmp_path):
    odd, plain = save(TEXT, "a[1].csv"), save(TEXT, "a1.csv")
    save("lock", "~$a1.csv")
    assert matching_files(odd) == [odd]
    assert matching_files(tmp_path / "*.csv") == [plain, odd]
    with pytest.raises(InputError, match="is a folder"):
        matching_files(tmp_path)
    with pytest.raises(InputError, match=r"Did you mean 'a1\.csv'"):
        matching_files(tmp_path / "a1.cvs")


@pytest.mark.parametrize("separator", [",", ";", "\t", None])
def test_read_rows_keeps_text_and_row_numbers(save, separator):
    rows = [["market", "aliases"], ["", ""], ["NA", "NO|578|x"], ["Peru", "PE|604|y"]]
    content = "\n".join(f" {separator}".join(row) for row in rows) if separator else {"Sheet": rows}
    assert read_rows(save(content)) == (rows, "")


@pytest.mark.parametrize("interruption", ["", "Page 2\n"])
def test_a_file_of_many_blocks_and_batches_reads_back_exactly(save, monkeypatch, interruption):
    monkeypatch.setattr("covclust.reader.formats.delimited._BLOCK_BYTES", 2000)
    monkeypatch.setattr("covclust.reader.layouts.observations._BATCH_CELLS", 500)
    monkeypatch.setattr("covclust.reader.grid._CHUNK", 100)
    numbers = np.random.default_rng(0).normal(size=(200, 9))
    dates = pd.date_range("2020", periods=200, name="date", unit="us")
    panel = pd.DataFrame(numbers, dates, list("ABCDEFGHI")).mask(numbers > 1)
    lines = panel.to_csv(na_rep=" NA").splitlines(keepends=True)
    found = read_series(save("".join([*lines[:150], interruption, *lines[150:]])))
    pd.testing.assert_frame_equal(found, panel, check_exact=True, check_freq=False)


def test_an_ods_workbook(values):
    day = '<table:table-cell office:value-type="date" office:date-value="{}"/>'
    number = '<table:table-cell office:value-type="float" office:value="{}"/>'
    text = '<table:table-cell office:value-type="string"><text:p>{}</text:p></table:table-cell>'
    rows = [
        text.format("Date") + text.format("A"),
        *(
            day.format(date) + number.format(value)
            for date, value in [("2020-01-31", 1.5), ("2020-02-29", 2)]
        ),
    ]
    table = "".join(f"<table:table-row>{row}</table:table-row>" for row in rows)
    with zipfile.ZipFile(content := io.BytesIO(), "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest:manifest/>")
        archive.writestr("content.xml", f'<table:table table:name="Prices">{table}</table:table>')
    assert values(content.getvalue()) == {"A": {"2020-01-31": 1.5, "2020-02-29": 2}}
