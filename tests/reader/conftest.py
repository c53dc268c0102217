import openpyxl
import pytest
from reader.remedies import assert_remedies_work

from covclust import InputError
from covclust.reader.options import ReadOptions
from covclust.reader.read import read_file


@pytest.fixture
def save(tmp_path):
    """Write text, bytes, or {sheet: rows} as a workbook, and give the path."""

    def save(content, name="export.csv"):
        path = tmp_path / name
        if isinstance(content, dict):
            workbook = openpyxl.Workbook()
            workbook.remove(workbook.active)
            for title, rows in content.items():
                sheet = workbook.create_sheet(title)
                for row in rows:
                    sheet.append(row)
            workbook.save(path)
        else:
            path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return save


@pytest.fixture
def read(save):
    """The reading of a file. No option that a warning suggests may lead to a dead end."""

    def read(content, dates_required=True, **options):
        reading = read_file(save(content), ReadOptions(**options), dates_required=dates_required)
        if reading.warnings:
            assert_remedies_work(save(content), options)
        return reading

    return read


@pytest.fixture
def values(read):
    """What a file holds, as {series: {day: value}}."""

    def values(content, **options):
        series = read(content, **options).series
        return {name: {f"{d:%Y-%m-%d}": v for d, v in series[name].dropna().items()} for name in series}

    return values


@pytest.fixture
def remarks(read):
    """What was dropped from a file, a line each."""
    return lambda content, **options: "\n".join(
        f"{dropped.series}: {dropped.detail}" for dropped in read(content, **options).dropped
    )


@pytest.fixture
def refusal(read, save):
    """The message that a file is refused with. No option that it suggests may lead to a dead end."""

    def refusal(content, **options):
        with pytest.raises(InputError) as caught:
            read(content, **options)
        assert "export.csv" in str(caught.value)
        assert_remedies_work(save(content), options)
        return str(caught.value)

    return refusal
