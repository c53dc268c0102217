import pandas as pd
import pytest


@pytest.mark.parametrize(
    ("content", "names"),
    [
        ("A,B\n1.5,2\n3,4\n2,1\n", ["A", "B"]),
        ("Title\n\nA;B\n1,5;2\n\n3;4\n2;1\nSource: us\n", ["A", "B"]),
        (",A,B\n0,1.5,2\n1,3,4\n2,2,1\n", ["A", "B"]),
        ("time,A,B\n0.0,1.5,2\n0.1,3,4\n0.2,2,1\n", ["A", "B"]),
        ('"A" "B"\n"1" 1.5 2\n"2" 3 4\n"3" 2 1\n', ["A", "B"]),
        ("0,1\n1.5,2\n3,4\n2,1\n", ["0", "1"]),
        (",7203,6758\n0,1.5,2\n1,3,4\n2,2,1\n", ["7203", "6758"]),
        ("1.5e0 2\n3 4\n2 1\n", ["column A", "column B"]),
        ('"A" "B"\n"x" 1.5 2\n"y" 3 4\n"z" 2 1\n', ["A", "B"]),
        ("# A B\n1.5 2\n3 4\n2 1\n", ["A", "B"]),
        ("# run 3\n# t A B\n# s m m\n0.0 1.5 2\n0.1 3 4\n0.2 2 1\n", ["A", "B"]),
        ("# A B\n1 1.5 2\n2 3 4\n3 2 1\n", ["A", "B"]),
        ("# my run\nA B\n1.5 2\n3 4\n2 1\n", ["A", "B"]),
        ('% from the "north" site\n1.5 2\n3 4\n2 1\n', ["column A", "column B"]),
        ("t,1,2\nsecond,Volt,Volt\n0.0,1.5,2\n0.1,3,4\n0.2,2,1\n", ["1", "2"]),
        ("unique_id,ds,y\nA,1,1.5\nA,2,3\nA,3,2\nB,1,2\nB,2,4\nB,3,1\n", ["A", "B"]),
        ("id,time,x\n7,0.2,2\n8,0.2,1\n7,0.1,3\n8,0.1,4\n7,0,1.5\n8,0,2\n", ["7", "8"]),
        ("@relation r\n@attribute A real\n@data\n1.5,2\n3,4\n2,1\n", ["column A", "column B"]),
        ("y,step,name\nm,s,\n-,-,-\n1.5,1,A\n3,2,A\n2,3,A\n2,1,B\n4,2,B\n1,3,B\n", ["A", "B"]),
        ("data,B\n1.5,2\n3,4\n2,1\n", ["data", "B"]),
        ("A,B,is_anomaly\n1.5,2,0\n3,4,1\n2,1,0\n", ["A", "B"]),
        ("who,A,B\nx,1.5,2\ny,3,4\nz,2,1\n", ["A", "B"]),
    ],
)
def test_a_table_with_no_dates_is_taken_in_row_order(read, content, names):
    expected = pd.DataFrame([[1.5, 2], [3, 4], [2, 1]], columns=names, dtype=float)
    pd.testing.assert_frame_equal(read(content, dates_required=False).series, expected, check_index_type=True)


def test_a_comment_with_commas_heads_no_columns(read):
    assert read("# logger, north\n5,2,7\n3,4,1\n", dates_required=False).series.shape == (2, 3)


def test_one_field_of_a_long_table_of_steps(read):
    rows = (
        f"{name},{step},{field},{step * int(scale)}\n"
        for name, field, scale in ("Ax2", "By3")
        for step in "123"
    )
    content = "name,step,field,v\n" + "".join(rows)
    assert read(content, dates_required=False, value="y").series.to_dict("list") == {"B": [111, 222, 333]}


def test_a_lost_step_is_refused(refusal):
    rows = (f"{name},{step},5\n" for name in "AB" for step in ("1", "2", "3", "4", "5" * (name == "A")))
    assert "row 11" in refusal("name,step,y\n" + "".join(rows), dates_required=False)


def test_a_square_wave_has_no_flags(read):
    wave = "".join(f"{(-1) ** (step // 3) * (1 + step % 2 / 50)}\n" for step in range(30))
    assert read(wave, dates_required=False).warnings == []


def test_a_row_of_missing_values_keeps_its_place(read):
    assert read("A,B\n1,2\nNA,NA\n3,4\n", dates_required=False).series["A"].isna().tolist() == [0, 1, 0]


def test_prices_in_the_range_of_serial_dates_stay_prices(read):
    assert read("A,B\n40000,1\n40100,2\n40200,3\n", dates_required=False).series.shape == (3, 2)


def test_a_row_for_each_series(read):
    series = read("A,1,2,3\nB,4,5,6\n", dates_required=False, layout="transposed").series
    assert series.to_dict("list") == {"A": [1, 2, 3], "B": [4, 5, 6]}


def test_dates_are_required_by_default(refusal):
    assert "found no dates" in refusal("A,B\n1,2\n3,4\n")


def test_dates_in_an_unknown_form_are_not_passed_over(refusal):
    assert "`date_format`" in refusal("Date,A\nweek 2,1\nweek 1,2\n", dates_required=False)
