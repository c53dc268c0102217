import pytest
from hypothesis import given
from hypothesis import strategies as st

from covclust.reader.values.numbers import parse_cell


def table(*cells, separator="\t"):
    return f"Date{separator}A\n" + "".join(f'{2001 + i}-01-31{separator}"{c}"\n' for i, c in enumerate(cells))


@pytest.mark.parametrize(
    ("text", "number"),
    [
        *[(text, 1234.5) for text in ("1234.5", "1,234.5", "1.234,5", "1 234,5", "1\u202f234,5", "1'234.5")],
        *[
            (text, 1234.5)
            for text in ("+1234.5", "1.2345E+03", "1,2345e3", "$1,234.50", "1.234,50 €", "1.2345K")
        ],
        *[
            (text, -0.5)
            for text in ("-.5", "−0,5", "(0.5)", "0.5-", "-$0.50", "$(0.50)", "-0,5 %", "-0.5 bp")
        ],
        *[(text, 1234.5) for text in ("1 234,50 kr", "1 234,50 zł", "1234.5 PLN", " $   1,234.50 ")],
        ("12,34,567.5", 1234567.5),
        ("1.234.567", 1234567),
        ("0,123", 0.123),
        ("9007199254740993.0000001", 9007199254740994),
    ],
)
def test_spellings(read, text, number):
    assert read(table(text)).series["A"].tolist() == [number]


@given(st.floats(allow_nan=False, allow_infinity=False))
def test_any_float_reads_back_exactly(number):
    assert parse_cell(repr(number), ".") == parse_cell(repr(number).replace(".", ","), ",") == (number, False)


@pytest.mark.parametrize(("text", "separator"), [("1,234", ","), ("1,234", ";"), ("1.234", ";")])
def test_a_mark_that_could_be_either_needs_decimal(read, refusal, text, separator):
    content = table(text, separator=separator)
    assert f"'{text}' (row 2, column B)" in refusal(content)
    assert {read(content, decimal=mark).series.iloc[0, 0] for mark in ".,"} == {1.234, 1234}


def test_another_cell_settles_the_mark(read):
    assert read(table("1.234", "987,5")).series["A"].tolist() == [1234, 987.5]
    assert read("Date;Price;Open\n2020-01-31;1.234;987,5\n").series.iloc[0, 0] == 1234


def test_the_decimal_option_leaves_a_workbooks_real_numbers_alone(read):
    rows = [["Date", "A"], ["2020-01-30", 1.234], ["2020-01-31", "1.234"]]
    assert read({"S": rows}, decimal=",").series["A"].tolist() == [1.234, 1234]


def test_percent_signs_are_noted_and_not_applied(read):
    reading = read("Date,A,B\n2020-01-31,1.5%,2\n")
    assert (reading.series.iloc[0].tolist(), reading.percent) == ([1.5, 2], {"A"})


def test_words_are_missing_and_unusual_ones_are_reported(read, remarks):
    content = table("1.5", "NA", ".", "#N/A N/A", "halted", "#DIV/0!", "inf")
    assert read(content).series["A"].count() == 1
    assert (
        remarks(content) == "A: Took 3 cells with no number as missing, such as 'halted' (row 6, column B)."
    )


def test_a_few_numbers_among_many_words_are_found(read):
    assert read(table(*["halted"] * 101, "1.5", *["halted"] * 90)).series["A"].sum() == 1.5


def test_the_option_missing_adds_codes(read):
    assert read(table("1.5", "-99.0", "1e"), missing="-99|1e").series["A"].count() == 1


@pytest.mark.parametrize("text", ["1.2.3", "1O5", "2,5", "12,34.5", "--3", "0x1F", "2020-01-31"])
def test_a_garbled_number_is_refused(refusal, text):
    assert f"'{text}' (row 4, column B) is not a number" in refusal(table("1.5", "2.5", text))


def test_a_column_with_the_other_mark_is_refused(refusal):
    assert "'2,5' (row 2, column C)" in refusal("Date;A;B\n2020-01-31;1.5;2,5\n")
