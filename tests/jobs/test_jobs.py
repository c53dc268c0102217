import re
import subprocess
import sys
from importlib.metadata import version

import pytest
from hypothesis import given
from hypothesis import strategies as st

from covclust.config.study import Study
from covclust.jobs import code
from covclust.jobs.code import files_behind
from covclust.jobs.home import PACKAGE
from covclust.jobs.naming import slug


def behind(stage):
    return {file.relative_to(PACKAGE).as_posix() for file in files_behind([f"covclust.stages.{stage}"])}


def test_a_stage_depends_on_what_it_imports_and_little_else():
    assert {"core/algorithms/offline.py", "study/truths.py"} <= behind("cluster")
    assert "report/page/page.css" in behind("page")
    unrelated = ("reader/", "names/", "series/", "study/", "report/")
    assert not {file for file in behind("simulate") if file.startswith(unrelated)}
    assert not {file for file in behind("cluster") if file.startswith(("simulation/", "report/", "checks/"))}


def test_a_measure_belongs_to_the_code_of_whatever_compares():
    assert "core/measures/hurst.py" in behind("dissimilarity") & behind("simulate")
    assert "core/measures/hurst.py" not in behind("export")


def test_a_librarys_version_counts_only_for_what_uses_it():
    stages = ["dissimilarity", "figures", "export"]
    used = {stage: code.code_behind(f"covclust.stages.{stage}")["libraries"] for stage in stages}
    for library, users in [("llvmlite", ["dissimilarity"]), ("matplotlib", ["figures"]), ("numpy", stages)]:
        assert [stage for stage in stages if used[stage].get(library) == version(library)] == users
    assert "matplotlib" in code.code_behind("covclust.stages.provenance")["libraries"]


def test_publish_takes_everything_unless_patterns_say_otherwise():
    assert Study(simulation={}).publishes("figures/a.pdf")
    study = Study(simulation={}, publish=["tables/*", "!tables/large.csv"])
    assert [study.publishes(name) for name in ("tables/a.csv", "tables/large.csv", "index.html")] == [1, 0, 0]


@given(st.text(), st.text())
def test_slugs_are_safe_and_distinct(one, other):
    assert re.fullmatch(r"[a-z0-9_]{1,49}", slug(one))
    assert (slug(one) == slug(other)) == (one == other)


def test_a_relative_import_and_a_packages_own_module_count_as_code(tmp_path, monkeypatch):
    package = tmp_path / "covclust"
    (package / "probe/inner").mkdir(parents=True)
    sources = {
        "inner/stage.py": "from ..a import x\nfrom . import b",
        "a.py": "",
        "inner/b.py": "",
        "__init__.py": "",
    }
    for name, source in (sources | {"unused.py": ""}).items():
        (package / "probe" / name).write_text(source)
    monkeypatch.setattr(code, "PACKAGE", package)
    assert files_behind(["covclust.probe.inner.stage"]) == {package / "probe" / name for name in sources}


@pytest.mark.parametrize(
    ("stage", "unneeded"),
    [
        ("sheet", "numba scipy"),
        ("histories", "numba"),
        ("market_tables", "numba"),
        ("page", "numba"),
        ("simulate", ""),
    ],
)
def test_a_job_imports_only_what_it_needs(stage, unneeded):
    probe = f"import sys, covclust.jobs.runner, covclust.stages.{stage}; print(*sys.modules)"
    loaded = set(subprocess.check_output([sys.executable, "-c", probe], text=True).split())
    assert not loaded & {"snakemake", "matplotlib", "yfinance", "requests", *unneeded.split()}
