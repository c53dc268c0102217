"""The three lists of dependencies, and the version, stay in step."""

import tomllib

import yaml
from hatchling.metadata.core import ProjectMetadata
from hatchling.plugin.manager import PluginManager
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name
from studies import ROOT

import covclust

PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]


def test_the_conda_environment_has_the_dependencies_of_the_package():
    *from_conda, from_pip = yaml.safe_load((ROOT / "environment.yml").read_text())["dependencies"]
    listed = [entry.replace("matplotlib-base", "matplotlib") for entry in from_conda + from_pip["pip"]]
    assert sorted(listed) == sorted([f"python{PROJECT['requires-python']}", "pip", *PROJECT["dependencies"]])
    # Bioconda's Snakemake cannot be installed beside pandas 3.
    assert "snakemake" in {Requirement(entry).name for entry in from_pip["pip"]}


def test_jobs_get_the_same_environment():
    assert (ROOT / "workflow/envs/covclust.yaml").read_text() == (ROOT / "environment.yml").read_text()


def test_every_dependency_is_pinned_to_a_version_that_it_allows():
    lines = (ROOT / "requirements.txt").read_text().splitlines()[1:]
    pins = {canonicalize_name(name): version for name, version in (line.split("==") for line in lines)}
    extras = PROJECT["optional-dependencies"]
    for wanted in map(Requirement, PROJECT["dependencies"] + extras["dev"] + extras["slurm"]):
        assert pins[canonicalize_name(wanted.name)] in wanted.specifier


def test_the_libraries_whose_internals_we_use_stay_within_their_major_version():
    allowed = {wanted.name: wanted.specifier for wanted in map(Requirement, PROJECT["dependencies"])}
    assert "10.0" not in allowed["snakemake"]
    assert "2.0" not in allowed["yfinance"]


def test_one_version_everywhere():
    citation = yaml.safe_load((ROOT / "CITATION.cff").read_text())
    assert ProjectMetadata(str(ROOT), PluginManager()).version == covclust.__version__ == citation["version"]
