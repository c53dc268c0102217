"""Snakemake's usual flags on a tiny study, and the folders that the releases built for it."""

import hashlib
import json
import os
import re
import shutil
import signal
import subprocess
import time
from functools import wraps
from http.server import BaseHTTPRequestHandler, HTTPServer
from importlib import import_module
from pathlib import Path
from threading import Thread

import pytest
from builds import snakemake, snakemake_command
from pydantic import validate_call
from studies import ROOT

from covclust.config.method import Method
from covclust.runs.hooks import study_lock

STORED = Path(__file__).with_name("stored")  # as each release wrote it, and never to be edited
CONFIG = ["--configfile", "study.yaml"]
COUNTS = "reports/s/tables/misclassification.csv"
TABLES = ["--", COUNTS, "reports/s/provenance.json"]
OTHER_MEASURE = ["--config", "method={measure: correlation}"]


def unbuilt(folder):
    for name in ("study.yaml", "sheet.csv", "returns.csv"):
        shutil.copy(STORED / name, folder)
    return folder


def contents(folder):
    return {file.relative_to(folder): file.read_bytes() for file in folder.rglob("[!.]*") if file.is_file()}


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    folder = unbuilt(tmp_path_factory.mktemp("tiny study"))
    return folder, snakemake(folder, "--printshellcmds", *CONFIG, *TABLES)


@pytest.fixture
def study(built, tmp_path):
    return shutil.copytree(built[0], tmp_path / "a copy")


def planned(folder, *flags):
    return set(re.findall(r"Job \d+: (\w+)", snakemake(folder, "--dry-run", *CONFIG, *flags, *TABLES)))


def command_of(rule, output):
    return re.search(rf"Shell command: (.*/{rule}\.log)$", output, re.MULTILINE)[1]


def test_without_snakemakes_metadata_a_changed_measure_still_changes_the_numbers(study):
    shutil.rmtree(study / ".snakemake")
    assert planned(study) == set()
    before = (study / COUNTS).read_bytes()
    snakemake(study, *CONFIG, *OTHER_MEASURE, *TABLES)
    assert (study / COUNTS).read_bytes() != before
    shutil.rmtree(study / ".snakemake")
    assert {"dissimilarity", "market_tables"} <= planned(study)  # and so does changing it back


def test_under_dates_alone_an_older_replacement_of_the_data_counts(study):
    (study / "returns.csv").write_text((study / "returns.csv").read_text().replace("0.1", "0.2"))
    os.utime(study / "returns.csv", (0, 0))
    assert {"ingest_file", "market_tables"} <= planned(study, "--rerun-triggers", "mtime")


def test_looking_at_another_config_moves_nothing_and_causes_no_rebuild(study):
    before = contents(study / "reports")
    with study_lock(study / "data/interim/s"):  # nor does it wait for a run
        assert "dissimilarity" in planned(study, *OTHER_MEASURE)
        assert "update pending" in snakemake(study, "--summary", *CONFIG, *OTHER_MEASURE, *TABLES)
    assert contents(study / "reports") == before
    assert planned(study) == set()


def test_a_dry_run_counts_its_jobs_and_gives_reasons_and_a_build_does_not(built, study):
    for flag in ("-np", "--dry-run"):
        output = snakemake(study, flag, *CONFIG, *OTHER_MEASURE, *TABLES)
        assert all(text in output and text not in built[1] for text in ("Job stats", "Reason:"))


def test_in_a_copy_with_new_dates_another_configs_table_is_neither_printed_nor_left(study):
    planned(study, *OTHER_MEASURE)
    for file in study.rglob("*"):
        os.utime(file, (time.time(),) * 2)
    output = snakemake(study, "-F", *CONFIG, *OTHER_MEASURE, "--", "data/interim/s/sheet.json")
    assert "Table 2" not in output
    assert not (study / COUNTS).exists()


def test_a_job_cannot_make_a_current_table_of_outdated_inputs(study):
    alone = ["--allowed-rules", "market_tables", *CONFIG, *OTHER_MEASURE, "--", COUNTS]
    assert "input is out of date" in snakemake(study, *alone, succeeds=False)
    assert not (study / COUNTS).exists()


@pytest.mark.parametrize("flags", [["--touch"], ["-tj1"], ["--profile", "touching"]])
def test_touch_vouches_for_the_results_and_leaves_them_in_place(study, flags):
    (study / "touching").mkdir()
    (study / "touching/config.yaml").write_text("touch: true")
    before = contents(study / "reports")
    output = snakemake(study, *flags, *CONFIG, *OTHER_MEASURE, *TABLES)
    assert "index.html" not in output
    assert "Nothing to be done" in snakemake(study, *CONFIG, *OTHER_MEASURE, *TABLES)
    assert contents(study / "reports") == before


@pytest.mark.parametrize("flags", ["--summ", "--executor dryrun", "--cleanup-shadow", "--delete-temp-output"])
def test_a_run_that_runs_no_job_moves_nothing(study, flags):
    before = contents(study / "reports")
    snakemake(study, *flags.split(), *CONFIG, *OTHER_MEASURE, *TABLES)
    assert contents(study / "reports") == before


def test_a_run_with_nothing_to_do_names_what_is_out_of_date(study):
    elsewhere = ["--directory", study, "--configfile", study / "study.yaml"]
    output = snakemake(study.parent, *elsewhere, *OTHER_MEASURE, "--", "data/interim/s/sheet.json")
    assert re.search(r"Nothing to be done.*Out of date in reports/s: .*misclassification", output, re.DOTALL)


def test_without_hooks_a_run_still_sets_aside_what_is_out_of_date(study):
    snakemake(study, "--no-hooks", "-F", *CONFIG, *OTHER_MEASURE, "--", "data/interim/s/sheet.json")
    assert not (study / COUNTS).exists()
    assert (study / "reports/s/outdated/tables/misclassification.csv").exists()


def test_a_restored_backup_is_built_again_and_fails_verify(study):
    shutil.copytree(study / "reports/s/tables", study / "reports/published/s/tables")
    shutil.copytree(study / "reports", study / "backup")
    snakemake(study, *CONFIG, *OTHER_MEASURE, *TABLES)
    new = contents(study / "reports")
    shutil.rmtree(study / "reports")
    shutil.copytree(study / "backup", study / "reports", copy_function=shutil.copy)
    assert "tables differ" in snakemake(
        study, *CONFIG, *OTHER_MEASURE, "--", "verify", TABLES[2], succeeds=False
    )
    assert (study / COUNTS).read_bytes() == new[Path(COUNTS).relative_to("reports")]


def test_an_emptied_result_and_a_truncated_step_are_built_again(study):
    before, step = contents(study / "reports/s/tables"), study / "data/interim/s/misclassification.parquet"
    (study / COUNTS).write_text("")
    assert planned(study) == {"market_tables"}
    step.write_bytes(step.read_bytes()[:100])
    snakemake(study, *CONFIG, *TABLES)
    assert contents(study / "reports/s/tables") == before
    assert list(contents(study / "reports/s/kept").values()) == [b""]


def run_with(study, monkeypatch, code):
    """A run that fails, in which the job `market_tables` first runs `code`."""
    (study / "site").mkdir()
    hook = f"import sys\nif sys.orig_argv[-1].endswith('market_tables.log'):\n    {code}\n"
    (study / "site/sitecustomize.py").write_text(hook)
    monkeypatch.setenv("PYTHONPATH", str(study / "site"))
    forced = ["--forcerun", "market_tables"]
    return snakemake(study, *forced, *CONFIG, *TABLES, succeeds=False, fresh=True)


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs /dev/full")
def test_a_job_that_cannot_write_costs_no_result(study, monkeypatch):
    before = contents(study / "reports")
    full = "import os; os.symlink('/dev/full', f'reports/s/tables/.{os.getpid()}.table3.md')"
    assert "No space left on device. Make room" in run_with(study, monkeypatch, full)
    assert contents(study / "reports") == before


def test_a_sheet_edited_after_it_was_read_fails_the_run(study, monkeypatch):
    output = run_with(study, monkeypatch, "open('sheet.csv', 'a').write('\\n')")
    assert "Error: sheet.csv changed after the run began" in output
    assert not (study / COUNTS).exists()


@pytest.mark.parametrize("stage", ["increments", "dissimilarity", "cluster"])
def test_a_job_is_given_each_key_of_the_method_that_it_reads(study, monkeypatch, stage):
    (file,) = study.glob(f"data/interim/s/recipes/file/{stage}/*.json")
    recipe, read = json.loads(file.read_text()), set()

    class Watched(Method):
        def __getattribute__(self, name):
            read.add(name)
            return super().__getattribute__(name)

    @wraps(stage_run := import_module(f"covclust.stages.{stage}").run)
    def once_validated(**arguments):
        read.clear()
        stage_run(**arguments)

    monkeypatch.chdir(study)
    run, method = validate_call(once_validated), Watched(**recipe["settings"]["method"])
    more = {"method": method} | ({"threads": 1} if stage == "dissimilarity" else {})
    run(**recipe["inputs"], **recipe["outputs"], **recipe["settings"] | more)
    assert {"measure"} < read & set(Method.model_fields) <= set(recipe["settings"]["method"])


def test_a_printed_command_reruns_its_job_in_a_shell_and_under_a_debugger(built, study):
    command, before = command_of("market_tables", built[1]), (study / COUNTS).read_bytes()
    (study / COUNTS).unlink()
    subprocess.run(command, shell=True, cwd=study, env={"PATH": os.defpath}, check=True)
    assert (study / COUNTS).read_bytes() == before
    debugged = command.replace(" -m ", " -m pdb -m ")
    orders = f"break {ROOT}/src/covclust/stages/export.py:{export_line()}\ncontinue\np len(files)\nquit\n"
    run = subprocess.run(debugged, shell=True, cwd=study, input=orders, capture_output=True, text=True)
    assert "(Pdb) 6\n" in run.stdout


def export_line():
    return (ROOT / "src/covclust/stages/export.py").read_text().splitlines().index(
        "    for path in files:"
    ) + 1


def test_a_command_from_a_dry_run_of_another_config_leaves_nothing_stale(study):
    other = snakemake(study, "-np", *CONFIG, "--config", "markets_encoding=latin-1", *TABLES)
    subprocess.run(command_of("sheet", other), shell=True, cwd=study, check=True)
    assert "sheet" in planned(study)


def test_a_failed_jobs_log_is_shown_on_request_and_its_mistake_without_hooks(study):
    (study / "returns.csv").write_text("date,M0,M1\n01/02/2020,1,2\n03/04/2020,3,4\n05/03/2020,5,6\n")
    output = snakemake(study, "--show-failed-logs", "--no-hooks", *CONFIG, *TABLES, succeeds=False)
    live, _, log = output.partition("Logfile data/interim/s/logs/file/ingest-1.log:")
    assert all(re.search(r"^Error: returns\.csv.*dayfirst", part, re.MULTILINE) for part in (live, log))


def test_a_urls_secrets_reach_the_server_and_nothing_that_the_run_writes(tmp_path, monkeypatch):
    content, asked = (STORED / "returns.csv").read_bytes(), []

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            asked.append((self.path, "Authorization" in self.headers))
            self.send_response(200)
            self.end_headers()
            self.wfile.write(content)

    monkeypatch.setenv("no_proxy", "127.0.0.1")
    with HTTPServer(("127.0.0.1", 0), Handler) as server:
        Thread(target=server.handle_request, daemon=True).start()
        url = f"http://me:hush@127.0.0.1:{server.server_port}/returns.csv?token=hush"
        config = unbuilt(tmp_path) / "study.yaml"
        source = f"{{url: '{url}', sha256: {hashlib.sha256(content).hexdigest()}}}"
        config.write_text(config.read_text().replace("path: returns.csv", source))
        output = snakemake(tmp_path, "-p", *CONFIG, "--until", "ingest_url", *TABLES, fresh=True)
    assert asked == [("/returns.csv?token=hush", True)]
    assert "hush" not in output
    assert not [name for name, text in contents(tmp_path / "data").items() if b"hush" in text]


def test_slurms_reason_for_refusing_a_job_is_shown(tmp_path, monkeypatch):
    (tmp_path / "bin").mkdir()
    scripts = dict.fromkeys(["sacct", "sacctmgr", "scancel", "scontrol", "sinfo", "squeue"], "")
    for name, script in (scripts | {"sbatch": "echo 'sbatch: error: Invalid qos' >&2; exit 1"}).items():
        (tmp_path / "bin" / name).write_text(f"#!/bin/sh\n{script}\n")
        (tmp_path / "bin" / name).chmod(0o755)
    monkeypatch.setenv("PATH", f"{tmp_path}/bin:{os.environ['PATH']}")
    slurm = ["--profile", ROOT / "workflow/profiles/slurm", "--slurm-init-seconds-before-status-checks", 1]
    target = ["--", "data/interim/s/file/sources/1-path.parquet"]
    assert "Invalid qos" in snakemake(unbuilt(tmp_path), *slurm, *CONFIG, *target, succeeds=False, fresh=True)


@pytest.mark.parametrize("flags", [[], ["--no-hooks"]])
def test_a_second_run_is_kept_out(study, flags):
    before = contents(study / "reports")
    with study_lock(study / "data/interim/s"):
        assert "another run" in snakemake(study, *flags, "-F", *CONFIG, *TABLES, succeeds=False)
    assert contents(study / "reports") == before


def test_the_base_rule_is_no_target(study):
    targets = re.findall(r"^\w+", snakemake(study, "--list-target-rules", *CONFIG), re.MULTILINE)
    assert "markets" in targets
    assert "_stage" not in targets


def test_snakemakes_report_shows_the_command_and_no_path_of_this_machine(study):
    snakemake(study, "--report", "report.html", *CONFIG, *TABLES)
    report = (study / "report.html").read_text()
    assert "covclust.jobs" in report
    assert not [
        text for text in ["params.command", str(ROOT), str(study.parent), "bin/python"] if text in report
    ]


def test_ctrl_c_prints_no_traceback(tmp_path):
    command = snakemake_command("--cores", 1, *CONFIG, *TABLES)
    options = {"stderr": subprocess.PIPE, "text": True, "start_new_session": True}
    # A shell starts its background jobs deaf to Ctrl-C.
    hear = lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)  # noqa: E731
    with subprocess.Popen(command, cwd=unbuilt(tmp_path), preexec_fn=hear, **options) as run:
        while run.poll() is None and not any(log.stat().st_size for log in tmp_path.glob("data/**/*.log")):
            time.sleep(0.01)
        os.killpg(run.pid, signal.SIGINT)
        assert "Traceback" not in run.stderr.read()
    assert not (tmp_path / COUNTS).exists()


@pytest.mark.parametrize("release", ["3be1728", "16407dd"])
def test_a_releases_results_are_taken_over_and_an_edit_survives(study, release):
    reports = study / "reports/s"
    for folder in (reports, study / ".snakemake"):
        shutil.rmtree(folder)
    shutil.copytree(STORED / release, reports)
    (reports / "tables/table2.md").write_text("my own words")
    before = contents(reports)
    for file in reports.rglob("*"):
        os.utime(file, (1e9, 1e9))
    snakemake(study, *CONFIG, *TABLES)
    kept = contents(reports / "kept")
    # Only the later release recorded what it wrote. Of the first, everything may have been edited.
    assert set(kept.values()) == (set(before.values()) if release == "3be1728" else {b"my own words"})
    assert (reports / "tables/table2.md").read_text().count("Table 2")
    counts = [line.split(",")[:8] for line in (study / COUNTS).read_text().splitlines()]
    old = (STORED / release / "tables/misclassification.csv").read_text().splitlines()
    assert counts == [line.split(",")[:8] for line in old]
    assert json.loads((reports / "provenance.json").read_text())["config"]["study"] == "s"
    assert "Nothing to be done" in snakemake(study, *CONFIG, *TABLES)
    assert contents(reports / "kept") == kept
