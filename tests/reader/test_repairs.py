"""Whatever is left out or mended is said, and whatever cannot be mended safely is refused."""

import logging

import pytest

from covclust import InputError, read_series

HEAD = "Date,A,B\n2020-01-30,1,2\n"


def test_a_clean_file_needs_no_remark(remarks):
    assert remarks(HEAD) == ""


@pytest.mark.parametrize(
    ("content", "remark"),
    [
        ("Title\n" + HEAD, "1 row above the data: row 1, 'Title'"),
        (HEAD + "Total,1,2\n", "1 row below the data: row 3, 'Total 1 2'"),
        (HEAD + "Holiday\n2020-01-31,3,4\n", "1 row with no date: row 3, 'Holiday'"),
        (HEAD + "2020-01-30,1,\n", "Merged 1 row"),
        (HEAD + "2020-01-31,3\n2020-02-03,3,4\n", "1 row without the usual 3 cells, from row 3"),
        (HEAD + "2020-01-31,3*,4\n", "A: Kept the number, and not the flag"),
        ("Date,A,B\n2020-01-30,1,NA\n", "B: Left out column C, which holds no values"),
        ("Date,A,B\n2020-01-30,1,CR14\n", "B: Left out column C, which holds text, such as 'CR14'"),
        ("Date,A,A\n2020-01-30,1,1\n", "A: Left out column C, the same again"),
        ("Date,A,A\n2020-01-30,1,2\n", "A (column C): Named after its place"),
        ("Date,A,\n2020-01-30,1,2\n", "column C: Named after its place"),
        ("date,name,x\n2020-01-30,A,1\n2020-01-30,B,NA\n", "B: Left out, since all its values are missing"),
        ("date,name,x\n2020-01-30,A,1\n2020-01-30,,2\n2020-01-31,A,1\n", "1 row with no name: row 3"),
    ],
)
def test_each_repair_has_its_line(remarks, content, remark):
    assert remark in remarks(content)


@pytest.mark.parametrize(
    "content", [HEAD + "2020-01-30,5,2\n", "date,name,x\n2020-01-30,A,1\n2020-01-30,A,5\n2020-01-30,B,2\n"]
)
def test_a_date_with_two_values_needs_duplicates(read, refusal, content):
    assert "A on 2020-01-30 is 1.0 in row 2 but 5.0 in row 3" in refusal(content)
    assert read(content, duplicates="first").series.to_numpy().tolist() == [[1, 2]]
    assert read(content, duplicates="last").series.to_numpy().tolist() == [[5, 2]]


def test_files_that_disagree_are_named(save, tmp_path):
    save(HEAD, "one.csv")
    save(HEAD.replace(",1,", ",5,"), "two.csv")
    with pytest.raises(InputError, match=r"1\.0 in one\.csv but 5\.0 in two\.csv"):
        read_series(tmp_path / "*.csv")


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (HEAD + "2020-01-31,1,234.5,6\n", "'6' (row 3, column D) lies beyond the header"),
        ("Date,A\n2020-01-30,1,5\n2020-01-31,2,5\n", "lies beyond the header"),
        (HEAD + "2020-01-31,3", "cut short"),
        (HEAD + "2020-01-3", "cut short"),
        (HEAD + '2020-01-31,"3","4.2', "cut short"),
        (HEAD + '2020-01-31,"3,4\n2020-02-03,5,6\n2020-02-04,7,8\n', "not closed"),
        (HEAD + '2020-01-31,3,"x\n2020-02-03,5,y\n2020-02-04,7,"z"\n', "not closed"),
        ("Date A B\n2020-01-29 1 2\n2020-01-30 1 2\n2020-01-31   4\n", "row 4 has 2 cells"),
    ],
)
def test_rows_that_do_not_line_up_are_refused(refusal, content, cause):
    assert cause in refusal(content)


def test_names_are_tidied_and_guards_against_formulas_removed(values):
    header = "date,'=1+1,'-x,'s,\"Hong\nKong\",Co\u0302te\n"
    assert list(values(header + "2020-01-31,1,2,3,4,5\n")) == ["=1+1", "-x", "'s", "Hong Kong", "Côte"]


def test_read_series_logs_its_account(save, caplog):
    with caplog.at_level(logging.INFO, "covclust"):
        series = read_series(save("Title\n" + HEAD))
    assert (series.index.name, set(map(str, series.dtypes))) == ("date", {"float64"})
    assert "Dates are in column A" in caplog.text
    assert "'Title'" in caplog.text
