"""What reruns after a change, and what a killed or failed run leaves."""

import os
import re
import shutil
import signal
import subprocess

import pandas as pd
import pytest
from builds import snakemake, snakemake_command
from fake_yahoo import fake_yahoo, random_funds
from studies import NAMES, ROOT, SIZE, returns_by, table_in, write_config

from covclust.sources.yahoo.fetching import fetch_snapshot
from covclust.sources.yahoo.options import Yahoo

YAHOO = {"tickers": {name: f"RERUN{name}" for name in NAMES}, "snapshot": "2020-01-06"}
CONFIG = {
    "study": "s",
    "markets": "sheet.csv",
    "truths": ["size"],
    "assets": {
        "file": {"kind": "returns", "unit": "percent", "sources": [{"path": "returns.csv"}]},
        "funds": {"kind": "prices", "sources": [{"yahoo": YAHOO}]},
    },
    "simulation": {
        "repetitions": 3,
        "batch": 2,
        "at": [5],
        "measures": ["paper"],
        "cases": ["periodic"],
        "stress": False,
        "lengths": False,
        "windows": False,
    },
}
TARGETS = ["--configfile", "study.yaml", "--", "markets", "reports/s/tables/simulation.csv"]


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    """A study of two assets, one of them from a kept Yahoo snapshot that lacks a ticker."""
    folder = tmp_path_factory.mktemp("built")
    pd.DataFrame({"market": NAMES, "size": SIZE}).to_csv(folder / "sheet.csv", index=False)
    returns_by(SIZE).to_csv(folder / "returns.csv")
    write_config(folder, CONFIG)
    request = Yahoo(**YAHOO)
    with fake_yahoo(random_funds(list(request.symbols)[:-1]), tmp_path_factory.mktemp("yfinance")):
        fetch_snapshot(request, folder / "data/raw", request.snapshot)
    snakemake(folder, *TARGETS)
    return folder


@pytest.fixture
def study(built, tmp_path):
    return shutil.copytree(built, tmp_path / "study")


@pytest.fixture
def checkout(tmp_path):
    for name in ("src", "workflow", "config"):
        shutil.copytree(
            ROOT / name, tmp_path / "checkout" / name, ignore=shutil.ignore_patterns("__pycache__")
        )
    for name in ("Snakefile", "environment.yml"):
        shutil.copy(ROOT / name, tmp_path / "checkout")
    return tmp_path / "checkout"


def planned(folder, **options):
    """The logs of the jobs that a run would start."""
    return set(
        re.findall(r"--log data/interim/s/logs/(\S+)\.log", snakemake(folder, "-np", *TARGETS, **options))
    )


def tables(folder):
    return {path.name: path.read_bytes() for path in (folder / "reports/s/tables").iterdir()}


def test_a_ticker_that_failed_is_left_out_with_the_reason(built):
    (reason,) = set(table_in(built / "reports/s", "markets").query("not included")["reason"])
    assert "RERUNM11" in reason


def test_a_changed_file_reruns_only_its_asset_even_with_an_older_date(study):
    returns_by(SIZE, seed=1).to_csv(study / "returns.csv")
    os.utime(study / "returns.csv", (0, 0))
    jobs = planned(study)
    assert {"file/ingest-1", "file/cluster", "compare"} <= jobs
    assert not [job for job in jobs if job.startswith(("funds", "simul"))]


def test_a_snapshot_copied_over_ones_own_counts_even_with_an_older_date(study):
    prices = study / "data/raw/yahoo/2020-01-06/RERUNM0.json"
    prices.write_text(prices.read_text().replace("11", "12"))
    os.utime(prices, (0, 0))
    assert {"funds/ingest-1", "funds/cluster", "provenance"} <= planned(study)


def test_a_changed_sheet_counts_even_with_an_older_date(study):
    pd.DataFrame({"market": NAMES, "size": SIZE[::-1]}).to_csv(study / "sheet.csv", index=False)
    os.utime(study / "sheet.csv", (0, 0))
    assert {"file/cluster", "compare", "provenance"} <= planned(study)


def test_a_changed_beta_keeps_the_matrices(study):
    write_config(study, CONFIG | {"method": {"beta": "equal"}})
    assert {job.split("/")[-1] for job in planned(study) if "/" in job} == {"cluster"}


def test_a_credit_or_a_caveat_reruns_only_the_provenance(study):
    file = CONFIG["assets"]["file"] | {"sources": [{"path": "returns.csv", "credit": "My bank"}]}
    write_config(study, CONFIG | {"assets": CONFIG["assets"] | {"file": file}, "caveats": ["Be careful."]})
    assert planned(study) == {"provenance"}


def test_only_the_checks_need_the_files_of_further_sources(study):
    further = {"more": {"kind": "prices", "sources": [{"path": "absent.csv"}]}}
    write_config(study, CONFIG | {"robustness": further})
    assert planned(study) == {"provenance"}
    output = snakemake(study, "--dry-run", "--configfile", "study.yaml", "--", "checks", succeeds=False)
    assert "Error: absent.csv: no such file" in output


def test_an_edited_module_reruns_what_uses_it(study, checkout):
    with (checkout / "src/covclust/study/comparison.py").open("a") as module:
        module.write("# an edit\n")
    assert planned(study, root=checkout) == {"compare", "market_tables", "table2_figure"}


def test_a_new_version_reaches_the_provenance(study, checkout):
    with (checkout / "src/covclust/__init__.py").open("a") as module:
        module.write('__version__ = "99"\n')
    assert planned(study, root=checkout) == {"provenance"}


def test_a_killed_run_resumed_on_one_core_in_other_batches_gives_the_same_bytes(built, study):
    for name in ("reports", "data/interim/s/file", "data/interim/s/simulation", ".snakemake"):
        shutil.rmtree(study / name)
    write_config(study, CONFIG | {"simulation": CONFIG["simulation"] | {"batch": 3}})
    command = snakemake_command("--cores", 2, *TARGETS)
    with subprocess.Popen(
        command, cwd=study, stderr=subprocess.PIPE, text=True, start_new_session=True
    ) as run:
        assert any(": cluster" in line for line in run.stderr)
        os.killpg(run.pid, signal.SIGKILL)
    assert not (study / "reports/s/tables/table2.md").exists()
    snakemake(study, "--cores", 1, *TARGETS)
    assert tables(study) == tables(built)


def test_a_batch_that_another_rule_replaced_is_made_again(study):
    """With two repetitions one rule runs a whole case, and with three another runs each batch."""
    one_batch = CONFIG | {"simulation": CONFIG["simulation"] | {"repetitions": 2, "seed": 5}}
    batch = ["--configfile", "study.yaml", "--", "data/interim/s/simulation/periodic/0-1.parquet"]
    for config in (one_batch, CONFIG, one_batch):
        write_config(study, config)
        shutil.rmtree(study / ".snakemake")
        assert ": simulate" in snakemake(study, "--touch", *batch)


def test_verify_fails_on_any_difference(study):
    published = shutil.copytree(study / "reports/s/tables", study / "reports/published/s/tables")
    verify = ["--configfile", "study.yaml", "--", "verify"]
    assert "Verified" in snakemake(study, *verify)
    with (published / "assignments.csv").open("a") as table:
        table.write("one more line\n")
    assert "-one more line" in snakemake(study, *verify, succeeds=False)


def test_a_faulty_file_ends_the_run_with_one_message(study):
    (study / "returns.csv").write_text("date,M0,M1\n01/02/2020,1,2\n03/04/2020,3,4\n05/03/2020,5,6\n")
    output = snakemake(study, *TARGETS, succeeds=False)
    (message,) = re.findall(r"^Error: .*", output, re.MULTILINE)
    assert re.search(r"returns\.csv.*dayfirst", message)


def test_a_faulty_config_starts_no_job(tmp_path):
    write_config(tmp_path, CONFIG | {"metod": {}})
    output = snakemake(tmp_path, *TARGETS, succeeds=False)
    assert output.endswith("Error: study.yaml: unknown key 'metod'. Did you mean 'method'?\n")
    assert not (tmp_path / "data").exists()
