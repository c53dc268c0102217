import csv

import pytest

from covclust import InputError, read_series


def test_each_export_reads_as_expected(real_data):
    with (real_data / "exports" / "expected.tsv").open(encoding="utf-8") as file:
        exports = list(csv.DictReader(file, delimiter="\t"))
    assert exports
    for export in exports:
        frame = read_series(real_data / "exports" / export["file"], sheet=export["sheet"] or None)
        series = frame[export["series"]].dropna()
        assert len(series) == int(export["observations"]), export["file"]
        for end, position in (("first", 0), ("last", -1)):
            assert f"{series.index[position]:%Y-%m-%d}" == export[f"{end}_date"], export["file"]
            assert series.iloc[position] == float(export[f"{end}_value"]), export["file"]


@pytest.mark.parametrize(
    ("name", "value", "last"),
    [
        ("msci/usd2.xls", None, "2020-08-31"),
        ("datastream/cds_daily_5y_13nov2020.csv", None, "2020-11-13"),
        ("jkp/market_returns.csv", "mkt_vw", "2020-12-31"),
    ],
)
def test_the_studies_panels(real_data, name, value, last):
    series = read_series(real_data / name, value=value)
    assert len(series.columns) >= 47
    assert f"{series.index[-1]:%Y-%m-%d}" == last


@pytest.mark.parametrize(
    ("name", "option"), [("jkp/market_returns.csv", "`value`"), ("exports/datastream_cds.xlsx", "`sheet`")]
)
def test_ambiguous_files_ask(real_data, name, option):
    with pytest.raises(InputError, match=option):
        read_series(real_data / name)


def test_an_msci_download_is_refused_if_cut_short_or_past_a_limit(real_data, refusal, monkeypatch):
    content = (real_data / "exports/msci_as_downloaded.xls").read_bytes()
    assert "download it again" in refusal(content[:40_000])
    monkeypatch.setattr("covclust.reader.limits.WORKBOOK_CELLS", 100)
    assert "past the limit of 100 cells" in refusal(content)
