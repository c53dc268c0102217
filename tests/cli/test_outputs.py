"""An output has the format that its name asks for, and is written whole or not at all."""

import errno
import os
import threading
from pathlib import Path

import pandas as pd
import pytest
from studies import SIZE, returns_by

RETURNS = returns_by(SIZE).rename(columns={"M0": "007", "M1": "a, b\tc"})
COMMANDS = [
    ["cluster", "-k", 2, "--kind", "returns", "--out"],
    ["cluster", "-k", 2, "--kind", "returns", "--matrix"],
    ["read", "--out"],
]
each_command = pytest.mark.parametrize("command", COMMANDS, ids=lambda command: command[0] + command[-1])


@pytest.fixture
def write(covclust):
    RETURNS.to_csv("data.csv")
    return lambda command, name, **options: covclust(*command, name, "data.csv", **options)


@each_command
def test_each_format_holds_the_same_table(write, command):
    for name in "out.csv", "out.TSV", "out.parquet", "out.txt":
        write(command, name)
    expected = pd.read_csv("out.csv", dtype={"series": str}, parse_dates=["date"] * (command[0] == "read"))
    assert Path("out.txt").read_text() == Path("out.csv").read_text()
    assert pd.read_csv("out.TSV", sep="\t", dtype=str).equals(pd.read_csv("out.csv", dtype=str))
    stored = pd.read_parquet("out.parquet")
    stored = stored.reset_index(drop=stored.index.name is None)
    pd.testing.assert_frame_equal(stored.fillna(""), expected.fillna(""), check_dtype=False)


@each_command
@pytest.mark.parametrize("name", ["out.xlsx", "out.csv.gz", "out.JSON"])
def test_another_format_is_refused(write, command, name):
    assert "End its name in .csv" in write(command, name, status=1).err
    assert not Path(name).exists()


def test_a_write_that_fails_leaves_the_old_file_and_no_other(write, monkeypatch):
    def until_the_disk_is_full(_):
        yield "date,"
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    monkeypatch.setattr("covclust.cli.files.exact_csv", until_the_disk_is_full)
    Path("out.csv").write_text("old")
    assert "out.csv cannot be written: No space left" in write(COMMANDS[-1], "out.csv", status=1).err
    assert Path("out.csv").read_text() == "old"
    assert sorted(path.name for path in Path().iterdir()) == ["data.csv", "out.csv"]


def test_a_link_stays_a_link_and_a_private_file_private(write):
    Path("private.csv").touch(0o600)
    Path("link.csv").symlink_to("private.csv")
    write(COMMANDS[0], "link.csv")
    assert Path("link.csv").is_symlink()
    assert Path("private.csv").read_text().startswith("series,cluster")
    assert Path("private.csv").stat().st_mode & 0o777 == 0o600


def test_a_pipe_is_written_to_and_not_replaced(write):
    os.mkfifo("pipe")
    received = []
    reader = threading.Thread(target=lambda: received.append(Path("pipe").read_text()), daemon=True)
    reader.start()
    write(COMMANDS[0], "pipe")
    reader.join(5)
    assert received[0].startswith("series,cluster")
    assert Path("pipe").is_fifo()
