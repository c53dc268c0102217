"""Files that share a name: pieces of one series, or a folder for each instrument."""

# A case reads best on one line.
# ruff: noqa: E501

import pytest
from reader.remedies import assert_remedies_work

from covclust import InputError, read_series
from covclust.reader.options import ReadOptions
from covclust.reader.read import read_file


@pytest.fixture
def tree(tmp_path):
    """Write {path: (year, value)} as files of two days, and give the pattern for them all."""

    def tree(files, header="Date,Close"):
        for name, (year, value) in files.items():
            (path := tmp_path / f"{name}.csv").parent.mkdir(parents=True, exist_ok=True)
            path.write_text(f"{header}\n{year}-01-30,{value}\n{year}-01-31,{value}\n")
        return tmp_path / "**" / "*.csv"

    return tree


@pytest.mark.parametrize(
    ("files", "keep", "right"),
    [
        ({"A/day/p": (2019, 1), "B/day/p": (2019, 2), "C/day/p": (2020, 3)}, None, {"A": [1], "B": [2], "C": [3]}),
        ({"7203/p": (2019, 1), "1928/p": (2019, 2)}, None, {"1928": [2], "7203": [1]}),
        ({"A/2019": (2019, 1), "A/2020": (2020, 2), "B/2019": (2019, 3)}, "first", {"A": [1, 2], "B": [3]}),
        ({"2019/A/p": (2019, 1), "2020/A/p": (2020, 2), "2019/B/p": (2019, 3)}, None, {"A": [1, 2], "B": [3]}),
        ({"de/A": (2019, 1), "us/A": (2019, 2), "us/B": (2019, 3)}, None, {"de/A": [1], "us/A": [2], "us/B": [3]}),
        ({"2019/A": (2019, 1), "2020/A": (2020, 2)}, None, {"A": [1, 2]}),
        ({"2024-01-05/A": (2019, 1), "2024-02-05/A": (2019, 2)}, "last", {"A": [2]}),
        ({"v1/A": (2019, 1), "v2/A": (2019, 2), "v2/B": (2019, 3)}, "last", {"A": [2], "B": [3]}),
    ],
)  # fmt: skip
def test_the_part_of_the_path_that_differs_names_a_series(tree, files, keep, right):
    reading = read_file(tree(files), ReadOptions(duplicates=keep))
    assert {name: own.dropna().unique().tolist() for name, own in reading.series.items()} == right
    assert reading.warnings == []


def test_folders_that_share_no_date_are_joined_with_a_warning(tree):
    reading = read_file(tree({"old/A": (2019, 1), "new/A": (2020, 2)}), ReadOptions())
    assert reading.series["A"].tolist() == [1, 1, 2, 2]
    assert "were joined into one series" in str(reading.warnings[0])


def test_an_empty_file_keeps_its_folders_name(tree):
    pattern = tree({"A/p": (2019, 1), "B/p": (2019, "null"), "C/p": (2019, 2)})
    assert read_file(pattern, ReadOptions()).listed == ["A", "B", "C"]


@pytest.mark.parametrize("header", ["Date,Close", "Date,Load", "Date,p", ""])
@pytest.mark.parametrize("folders", [("A", "B"), ("2019", "2020")])
def test_the_remedies_for_files_that_differ_on_a_date(tree, header, folders):
    assert_remedies_work(tree({f"{folder}/p": (2019, n) for n, folder in enumerate(folders)}, header), {})


@pytest.mark.parametrize("inside", ["{}", "{}/p", "{}/day/p"])
def test_the_pattern_offered_for_a_folder_reads_it(tree, tmp_path, inside):
    tree({f"[2024]/{inside.format(name)}": (2019, n) for n, name in enumerate("AB")})
    (tmp_path / "[2024]" / ".hidden").touch()
    with pytest.raises(InputError, match="is a folder") as caught:
        read_series(tmp_path / "[2024]")
    assert list(read_series(str(caught.value).partition(" as in ")[2].removesuffix("."))) == ["A", "B"]
