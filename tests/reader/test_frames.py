"""Parquet, Feather and Stata files, as pandas writes them with each kind of index."""

import io

import pandas as pd
import pyarrow as pa
import pytest

from covclust.reader import limits

DATES = pd.date_range("2019-12-31", periods=3, freq="YE", name="date")
WIDE = pd.DataFrame({"A": [1.5, 2.5, 4.0], "B": [7, 9, 8]}, DATES)
LONG = WIDE.rename_axis(columns="name").stack().rename("x").to_frame()
EXPECTED = {name: dict(zip(DATES.strftime("%Y-%m-%d"), WIDE[name], strict=True)) for name in WIDE}
FRAMES = {
    "dates": WIDE,
    "unnamed dates": WIDE.rename_axis(None),
    "filtered rows": WIDE.reset_index().set_axis([3, 8, 4]),
    "named rows": WIDE.reset_index().set_axis(pd.Index([3, 8, 4], name="line")),
    "rows and dates": WIDE.reset_index().set_axis([3, 8, 4]).set_index("date", append=True),
    "rows made a column": WIDE.reset_index().set_axis([3, 8, 4]).reset_index(),
    "range of years": WIDE.set_axis(pd.RangeIndex(2019, 2022, name="year")),
    **{f"periods of {unit}": WIDE.to_period(unit) for unit in "YQMD"},
    "a column of periods": WIDE.to_period("M").reset_index(),
    "a column of lists": WIDE.assign(tags=[[1], [2], []]),
    "long": LONG,
    "long with categories": LONG.reset_index().astype({"name": "category"}).set_axis([5, 3, 8, 9, 1, 0]),
}


def written(frame, method, **options):
    content = io.BytesIO()
    getattr(frame, method)(content, **options)
    return content.getvalue()


@pytest.mark.parametrize("method", ["to_parquet", "to_feather"])
@pytest.mark.parametrize("index", FRAMES)
def test_every_index_gives_the_same_series(values, index, method):
    assert values(written(FRAMES[index], method)) == EXPECTED


def test_numbers_in_a_stored_index_can_name_series(values, read):
    assert list(values(LONG.rename(index={"A": 11, "B": 12}).rename_axis([None, None]).to_parquet())) == [
        "11",
        "12",
    ]
    assert list(read(WIDE.set_axis([3, 8, 4]).to_parquet(), dates_required=False).series) == ["A", "B"]


@pytest.mark.parametrize(
    ("unit", "version"), [("tc", 114), ("td", 117), ("tm", 118), ("tq", 114), ("ty", 118)]
)
def test_stata_dates_mean_the_end_of_their_period(values, unit, version):
    frame = FRAMES["long with categories"]
    assert values(written(frame, "to_stata", convert_dates={"date": unit}, version=version)) == EXPECTED


def test_an_arrow_stream(values):
    table, content = pa.table(WIDE), io.BytesIO()
    with pa.ipc.new_stream(content, table.schema) as stream:
        stream.write_table(table)
    assert values(content.getvalue()) == EXPECTED


@pytest.mark.parametrize("method", ["to_parquet", "to_feather", "to_stata"])
def test_a_cut_or_large_file_is_refused(refusal, monkeypatch, method):
    content = written(WIDE, method)
    for length in (20, len(content) // 2, len(content) - 9):
        assert "cut short" in refusal(content[:length])
    monkeypatch.setattr(limits, "CELLS", 5)
    assert "the limit is 5" in refusal(content)
