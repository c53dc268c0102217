"""The lists of dependencies and the version stay in step, and a clone is whole on any system."""

import os
import re
import shutil
import subprocess
import sys
import tomllib
from itertools import product

import pytest
import yaml
from hatchling.metadata.core import ProjectMetadata
from hatchling.plugin.manager import PluginManager
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name
from studies import ROOT, SIZE, returns_by

import covclust

PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
EXTRAS = PROJECT["optional-dependencies"]
SYSTEMS = [("linux", "x86_64"), ("linux", "aarch64"), ("darwin", "arm64"), ("darwin", "x86_64")]
WINDOWS = ("win32", "AMD64")


def wanted_on(lines, system=SYSTEMS[0], python="3.11.7"):
    machine = {"sys_platform": system[0], "platform_machine": system[1], "python_full_version": python}
    machine["python_version"] = python.rpartition(".")[0]
    listed = [Requirement(line) for line in lines if not line.startswith("#")]
    return [entry for entry in listed if not entry.marker or entry.marker.evaluate(machine)]


def pins_in(file, *machine):
    entries = wanted_on((ROOT / file).read_text().splitlines(), *machine)
    pins = {canonicalize_name(entry.name): str(entry.specifier).removeprefix("==") for entry in entries}
    assert len(pins) == len(entries)
    return pins


def test_the_conda_environment_has_the_dependencies_of_the_package():
    *from_conda, from_pip = yaml.safe_load((ROOT / "environment.yml").read_text())["dependencies"]
    listed = [entry.replace("matplotlib-base", "matplotlib") for entry in from_conda + from_pip["pip"]]
    needed = [f"python{PROJECT['requires-python']}", "pip", *PROJECT["dependencies"]]
    assert {entry.name: entry.specifier for entry in wanted_on(listed)} == {
        entry.name: entry.specifier for entry in wanted_on(needed)
    }
    # Bioconda's Snakemake cannot be installed beside pandas 3.
    assert "snakemake" in {Requirement(entry).name for entry in from_pip["pip"]}


@pytest.mark.parametrize(
    ("original", "copy"),
    [
        ("environment.yml", "workflow/envs/covclust.yaml"),
        ("workflow/profiles/default/config.yaml", "profiles/default/config.yaml"),
    ],
)
def test_a_file_that_is_needed_in_two_places_is_the_same_in_both(original, copy):
    assert (ROOT / copy).read_bytes() == (ROOT / original).read_bytes(), f"Run: cp {original} {copy}"


@pytest.mark.parametrize("machine", list(product([*SYSTEMS, WINDOWS], ["3.11.0", "3.14.0"])), ids=str)
def test_every_dependency_has_one_pin_that_it_allows(machine):
    to_run, to_test = pins_in("requirements.txt", *machine), pins_in("requirements-dev.txt", *machine)
    assert to_run.items() <= to_test.items()
    for pins, lines in [(to_run, PROJECT["dependencies"]), (to_test, EXTRAS["dev"] + EXTRAS["slurm"])]:
        for wanted in wanted_on(lines, *machine):
            assert pins[canonicalize_name(wanted.name)] in wanted.specifier
    assert not to_run.keys() & set(EXTRAS["dev"])
    assert ("snakemake" in to_run) == ("immutables" in to_run) == (machine[0] != WINDOWS)


def test_the_libraries_whose_internals_we_use_stay_within_their_major_version():
    allowed = {wanted.name: wanted.specifier for wanted in wanted_on(PROJECT["dependencies"])}
    assert "10.0" not in allowed["snakemake"]
    assert "2.0" not in allowed["yfinance"]


def test_one_version_everywhere():
    citation = yaml.safe_load((ROOT / "CITATION.cff").read_text())
    assert ProjectMetadata(str(ROOT), PluginManager()).version == covclust.__version__ == citation["version"]
    assert (
        re.search(r"^## (\S+)", (ROOT / "CHANGELOG.md").read_text(), re.MULTILINE)[1] == citation["version"]
    )


def test_git_for_windows_checks_out_every_file_as_it_is(tmp_path):
    if not (ROOT / ".git").exists():
        pytest.skip("this is not a clone")
    listing = subprocess.check_output(["git", "ls-files", "--stage", "-z"], cwd=ROOT, encoding="utf-8")
    names = [line.split("\t")[1] for line in listing.split("\0")[:-1]]
    assert not re.findall(r"(?:^|\0)120000 [^\0]*", listing), "A symbolic link becomes a text file."
    assert len({name.casefold() for name in names}) == len(names)
    refused = re.compile(r'[<>:"\\|?*]|[. ](/|$)|(^|/)(con|prn|aux|nul|com\d|lpt\d)([./]|$)', re.IGNORECASE)
    assert not list(filter(refused.search, names))

    for folder, convert in [("unix", "false"), ("windows", "true")]:
        command = ["git", "-c", f"core.autocrlf={convert}", "checkout-index", "--all"]
        subprocess.run([*command, f"--prefix={tmp_path / folder}/"], cwd=ROOT, check=True)
    for name in names:
        assert (tmp_path / "windows" / name).read_bytes() == (tmp_path / "unix" / name).read_bytes(), name


def test_the_file_commands_need_nothing_that_windows_goes_without(tmp_path):
    returns_by(SIZE, months=200).to_csv(tmp_path / "returns.csv")
    absent = pins_in("requirements.txt").keys() - pins_in("requirements.txt", WINDOWS).keys()
    script = f"""
import sys
sys.modules.update(dict.fromkeys({[name.replace("-", "_") for name in absent]}))
from covclust import *
from covclust.cli import main
for command in ["read", "cluster -k 2 --kind returns", "hurst --kind returns"]:
    assert not main([*command.split(), "returns.csv"])
assert not main(["init", "mine"])
sys.platform = "win32"
sys.exit(main(["run"]))
"""
    run = subprocess.run([sys.executable, "-c", script], cwd=tmp_path, capture_output=True, text=True)
    assert "series,cluster\nM0," in run.stdout
    assert run.returncode
    assert "WSL" in run.stderr.splitlines()[-1]


# As much of Python as the Makefile calls. It goes by the name of its file, and notes what it is asked to run.
PYTHON = """#!/bin/sh
case "$*" in
-c*base_prefix*) echo {name} ;;
-c*) ;;
"-m venv --clear .venv") rm -rf .venv; mkdir -p .venv/bin; cp "$0" .venv/bin/python ;;
"-m venv .venv") mkdir -p .venv/bin; cp -n "$0" .venv/bin/python; true ;;
*) echo {name} "$@" >> calls; [ {name} != unfit ] ;;
esac
"""


@pytest.fixture
def make(tmp_path):
    """Runs make beside stand-ins for Python, and returns what they were asked to do."""
    for name in ("Makefile", "pyproject.toml", "requirements.txt", "requirements-dev.txt"):
        shutil.copy(ROOT / name, tmp_path)
    (tmp_path / "bin").mkdir()
    for name in ("python3", "python", "unfit"):
        (tmp_path / "bin" / name).write_text(PYTHON.format(name=name))
        (tmp_path / "bin" / name).chmod(0o755)

    def run(*arguments):
        (tmp_path / "calls").write_text("")
        variables = {"PATH": f"{tmp_path}/bin:{os.defpath}"}
        subprocess.run([shutil.which("make"), *arguments], cwd=tmp_path, env=variables, capture_output=True)
        calls = (tmp_path / "calls").read_text()
        return re.findall(r"^(\w+) .*?(requirements\S+|snakemake|pytest)", calls, re.MULTILINE)

    return run


def test_make_installs_once_and_again_only_for_another_python(make):
    assert make("PYTHON=unfit") == [("unfit", "requirements.txt")]
    assert make("PYTHON=python3") == [("python3", "requirements.txt"), ("python3", "snakemake")]
    assert make("PYTHON=python3") == [("python3", "snakemake")]
    assert make("PYTHON=python") == [("python", "requirements.txt"), ("python", "snakemake")]
    assert make("PYTHON=misspelt") == []
    assert make() == [("python", "snakemake")]


def test_make_adds_the_test_tools_when_they_are_needed(make):
    assert make() == [("python3", "requirements.txt"), ("python3", "snakemake")]
    assert make("test-install") == [("python3", "requirements-dev.txt"), ("python3", "pytest")]
