import inspect
import subprocess
import sys
from pathlib import Path

import pandas as pd
import pytest

from covclust import InputError, read_series
from covclust.cli.run import snakemake_command
from covclust.config.loading import checked_study, read_config
from covclust.jobs.home import PRESETS, PROFILES, SNAKEFILE
from covclust.reader.options import ReadOptions

AMBIGUOUS = "Day;=A;date B\n03/04/2020;0,30000000000000004;\n01/02/2020;1,5;2\n"


@pytest.mark.parametrize(
    ("flags", "first"),
    [
        (["--dayfirst"], "2020-02-01"),
        (["--dayfirst", "TRUE"], "2020-02-01"),
        (["--dayfirst=false"], "2020-01-02"),
        (["--no-dayfirst"], "2020-01-02"),
    ],
)
def test_read_asks_for_a_flag_and_takes_it(covclust, flags, first):
    Path("in.csv").write_text(AMBIGUOUS)
    assert "Set the option --dayfirst" in covclust("read", "in.csv", status=1).err
    assert covclust("read", *flags, "in.csv").out.startswith(f"date,'=A,date B\n{first},1.5,2.0\n")


def test_what_read_writes_reads_back_exactly(covclust):
    Path("in.csv").write_text(AMBIGUOUS)
    covclust("read", "in.csv", "--dayfirst", "--out", "out.csv")
    pd.testing.assert_frame_equal(
        read_series("out.csv"), read_series("in.csv", dayfirst=True), check_exact=True
    )


@pytest.mark.parametrize("command", ["read", "cluster", "hurst"])
def test_each_keyword_of_read_series_is_a_flag_and_a_config_key(covclust, command):
    keywords = list(inspect.signature(read_series).parameters)[1:]
    assert keywords == list(ReadOptions.model_fields)
    text = covclust(command, "--help").out
    assert all(f"--{keyword.replace('_', '-')} " in text for keyword in keywords)


def test_help_has_examples_and_loads_nothing_heavy():
    command = [sys.executable, "-X", "importtime", "-m", "covclust", "cluster", "--help"]
    run = subprocess.run(command, capture_output=True, text=True, check=True)
    assert "examples:" in run.stdout
    assert "covclust.cli" in run.stderr
    assert not [name for name in ("numpy", "pandas", "numba", "snakemake") if name in run.stderr]


def test_init_writes_a_valid_study_and_never_overwrites(covclust):
    covclust("init", "my study")
    config = Path("my study/config.yaml")
    assert checked_study(read_config(config), "").markets == "markets.tsv"
    config.write_text("mine")
    Path("my study/markets.tsv").unlink()
    assert "Kept" in covclust("init", "my study").out
    assert config.read_text() == "mine"
    assert Path("my study/markets.tsv").read_bytes() == (PRESETS / "markets.tsv").read_bytes()
    assert "Name another folder" in covclust("init", config, status=1).err


@pytest.mark.parametrize(
    ("given", "before", "after"),
    [
        ("", "--cores all", ""),
        ("markets -c2", "", "markets -c2"),
        ("my.yaml markets --cores 2", "--configfile my.yaml", "markets --cores 2"),
        ("--cores 2 my.yaml -n", "--configfile my.yaml", "--cores 2 -n"),
        ("-c1 --configfile my.yaml", "", "-c1 --configfile my.yaml"),
        ("-c1 --config mirror=my.yaml", "", "-c1 --config mirror=my.yaml"),
        ("paper -j 3 -- verify", "--configfile PRESETS/paper.yaml", "-j 3 -- verify"),
        ("-c all -n jkp", "--configfile PRESETS/jkp.yaml", "-c all -n"),
        ("-c1 -d paper", "", "-c1 -d paper"),
        ("--profile slurm", "", "--profile PROFILES/slurm"),
    ],
)
def test_run_finds_the_config_and_passes_the_rest_on(covclust, given, before, after):
    Path("my.yaml").write_text("study: mine")
    text = " ".join(snakemake_command(given.split())[4:])
    text = (
        text.replace(str(SNAKEFILE), "S").replace(str(PRESETS), "PRESETS").replace(str(PROFILES), "PROFILES")
    )
    assert text == f"{before} --snakefile S {after}".strip()


def test_run_refuses_a_missing_or_broken_config(covclust):
    with pytest.raises(InputError, match="demo, jkp, paper, yahoo"):
        snakemake_command(["papre"])
    Path("my.yaml").write_text("study: a\n\tassets: b")
    with pytest.raises(InputError, match=r"my\.yaml, line 2"):
        snakemake_command(["my.yaml"])


@pytest.mark.parametrize("encoding", ["utf-16", "cp1252"])
def test_run_hands_snakemake_a_config_in_utf8(covclust, encoding):
    Path("my.yaml").write_text("study: étude", encoding=encoding)
    command = snakemake_command(["my.yaml"])
    assert Path(command[command.index("--configfile") + 1]).read_bytes() == "study: étude".encode()
