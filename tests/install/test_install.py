"""The package in a clean, read-only environment, in a path with spaces. `make test-install` runs these."""

import os
import shutil
import subprocess
import sys

import conda_stand_in
import pytest
from studies import ROOT, SIZE, returns_by, table_in

pytestmark = pytest.mark.install


def call(*command, **options):
    run = subprocess.run(list(map(str, command)), capture_output=True, text=True, **options)
    assert run.returncode == 0, run.stdout[-2000:] + run.stderr[-4000:]
    return run.stdout


def contents(folder):
    return {path: path.stat().st_mtime_ns for path in folder.rglob("*") if not path.is_dir()}


@pytest.fixture(scope="module", params=["wheel", "git"])
def covclust(request, tmp_path_factory):
    """Runs the installed command, and fails at the end if anything in the environment has changed."""
    top = tmp_path_factory.mktemp(f"from {request.param}")
    environment = top / "clean environment"
    call(sys.executable, "-m", "venv", environment)
    if request.param == "wheel":
        call(sys.executable, "-m", "hatchling", "build", "--target", "wheel", "--directory", top, cwd=ROOT)
    package = next(top.glob("*.whl"), f"git+{ROOT.as_uri()}")
    call(
        environment / "bin/python", "-m", "pip", "install", "--constraint", ROOT / "requirements.txt", package
    )

    # Root ignores a file's mode, so also put a plain file where numba's cache would go.
    (kernels,) = environment.glob("lib/*/site-packages/covclust/core")
    for cache in list(kernels.rglob("__pycache__")):
        shutil.rmtree(cache)
        cache.touch()
    call("chmod", "-R", "a-w", environment)
    before = contents(environment)
    variables = {"PATH": os.defpath, "HOME": str(top / "my home")}
    yield lambda folder, *arguments, **more: call(
        environment / "bin/covclust", *arguments, cwd=folder, env=variables | more
    )
    call("chmod", "-R", "u+w", environment)
    assert contents(environment) == before
    shutil.rmtree(environment)


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "my work").mkdir()
    return tmp_path / "my work"


def test_an_empty_folder_gets_the_demo(covclust, folder):
    assert "Table 2" in covclust(folder, "run", "--cores", 2)
    assert "covclust run --cores 2" in (folder / "reports/demo/index.html").read_text()


def test_a_new_study_runs_as_init_wrote_it(covclust, folder):
    covclust(folder, "init", "new study")
    covclust(folder / "new study", "run", "config.yaml", "--cores", 2, "--", "markets")
    assert set(table_in(folder / "new study/reports/mine", "misclassification")["markets"]) == {47}


def test_under_conda_jobs_find_the_package_in_an_environment_that_lacks_it(covclust, tmp_path):
    conda_stand_in.install(tmp_path / "conda")
    path = f"{tmp_path}/conda/bin:{os.defpath}"
    covclust(tmp_path, "run", "--cores", 2, "--sdm", "conda", "--", "reports/demo/provenance.json", PATH=path)
    (environment,) = set((tmp_path / "conda/activated").read_text().splitlines())
    assert subprocess.run([f"{environment}/bin/python", "-I", "-c", "import covclust"]).returncode == 1
    assert (tmp_path / "reports/demo/provenance.json").is_file()


def test_the_presets_and_the_profile_are_inside(covclust, folder):
    assert "ingest_url" in covclust(folder, "run", "paper", "--dry-run")
    package = next(folder.parents[1].glob("from */clean environment/lib/*/site-packages/covclust"))
    assert (package / "py.typed").is_file()
    for profile in ("default", "slurm"):
        assert (package / "bundled/workflow/profiles" / profile / "config.yaml").is_file()


def test_cluster_needs_no_workflow(covclust, folder):
    returns_by(SIZE).to_csv(folder / "my returns.csv")
    lines = covclust(folder, "cluster", "my returns.csv", "-k", 2, "--kind", "returns", "--plot", "a b.pdf")
    assert lines.startswith("series,cluster\nM0,")
    assert (folder / "a b.pdf").is_file()
