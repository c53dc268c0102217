import gzip

import openpyxl
import pandas as pd
import pytest

from covclust import InputError, read_series
from covclust.reader import limits

TEXT = "Date,A,B,C\n2020-01-30,1,2,3\n2020-01-31,1,2,3\n"
LONG = "date,name,x\n" + "".join(f"2020-01-{10 + i // 2},s{i},1\n" for i in range(20))


@pytest.mark.parametrize(
    ("limit", "most", "content", "what"),
    [
        ("FILE_BYTES", 10, TEXT, "bytes"),
        ("UNPACKED_BYTES", 10, gzip.compress(TEXT.encode(), mtime=0), "unpacked"),
        ("UNPACKED_BYTES", 10, {"Sheet": [[1]]}, "unpacked"),
        ("CELLS", 10, TEXT, "12 cells"),
        ("CELLS", 10, pd.DataFrame({"A": range(11)}).to_parquet(), "11 cells"),
        ("CELLS", 100, LONG, "200 cells as a table of dates by series"),
        ("COLUMNS", 3, TEXT, "4 columns"),
        ("SERIES", 2, TEXT, "3 series"),
        ("SERIES", 2, LONG, "20 series"),
    ],
    ids=lambda given: given if isinstance(given, str) and len(given) < 20 else "",
)
def test_each_limit_is_stated_when_passed(monkeypatch, refusal, limit, most, content, what):
    monkeypatch.setattr(limits, limit, most)
    assert f"{what}, and the limit is {most}." in refusal(content)


@pytest.mark.parametrize("corner", ["XFD1048576", "Z1048576"])
def test_a_workbook_with_a_stray_cell_far_away_is_refused(tmp_path, corner):
    workbook = openpyxl.Workbook()
    workbook.active["A1"] = workbook.active[corner] = 1
    workbook.save(tmp_path / "sparse.xlsx")
    with pytest.raises(InputError, match="limit of 20,000,000 cells"):
        read_series(tmp_path / "sparse.xlsx")
