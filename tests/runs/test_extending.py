"""A config that extends another."""

from pathlib import Path

import pytest
import yaml

from covclust import InputError
from covclust.config.loading import read_config
from covclust.config.study import Study
from covclust.runs import startup
from covclust.runs.extending import presets, study_in
from covclust.runs.variant import Variant

PAPER = study_in(presets()["paper"])
OWN = {"study": "own", "assets": {"a": {"kind": "prices", "sources": [{"path": "exports/*.csv"}]}}}


@pytest.fixture(autouse=True)
def _in_an_empty_folder(tmp_path, monkeypatch):
    (tmp_path / "top/here").mkdir(parents=True)
    monkeypatch.chdir(tmp_path / "top/here")


def write(name, content):
    Path(name).parent.mkdir(parents=True, exist_ok=True)
    Path(name).write_text(content if isinstance(content, str) else yaml.safe_dump(content))
    return Path(name).absolute()


def run_of(name, **config):
    """The study as Snakemake hands it over."""
    return startup.study_of_run(config, [write(name, config)])


def test_mappings_merge_lists_are_replaced_and_null_removes_a_key():
    assets = {"cds": {"exclude": ["Turkey"], "offline": {"start": None}}, "equity": None}
    study = run_of("mine.yaml", extends="paper", assets=assets, simulation={"seed": 3}, robustness=None)
    cds = study.assets["cds"]
    assert (list(study.assets), study.robustness) == (["cds"], {})
    assert (cds.exclude, cds.offline.start, cds.offline.end) == (["Turkey"], None, "2019-11")
    assert cds.sources == PAPER.assets["cds"].sources
    assert study.simulation == PAPER.simulation.model_copy(update={"seed": 3})


@pytest.mark.parametrize("preset", presets())
def test_to_extend_and_change_nothing_gives_the_same_study_under_another_name(preset):
    variant = Variant.of(run_of("copy.yaml", extends=preset, checks=True))
    assert (variant.study.study, variant.base.study, variant.changes) == ("copy", preset, [])


def test_the_papers_numbers_pass_down_to_real_data_only():
    write("first.yaml", {"extends": "paper"})
    assert run_of("second.yaml", extends="first.yaml").beside_paper
    invented = {"sources": [{"synthetic": True}]}
    assert not run_of("second.yaml", extends="paper", assets={"cds": invented}).beside_paper
    assert not run_of("second.yaml", extends="jkp").beside_paper


@pytest.mark.parametrize("file", ["paper.yaml", "config.yaml", "jkp.yaml"])
def test_a_variant_never_takes_a_presets_name_from_its_file(file):
    assert run_of(file, extends="paper").study == "paper-variant"


def test_extends_can_come_from_the_command_line():
    assert startup.study_of_run({"extends": "jkp"}, []).study == "jkp-variant"


@pytest.mark.parametrize(
    ("config", "message"),
    [
        ({"extends": "papr"}, r"^a\.yaml, at extends: papr: no such file.*Did you mean 'paper'"),
        ({"extends": ["paper", "jkp"]}, "name one preset or file"),
        ({"extends": "a.yaml"}, r"^a\.yaml extends a\.yaml, which has no end"),
        ({"extends": "b.yaml"}, r"^a\.yaml extends b\.yaml extends a\.yaml, which has no end"),
        ({"extends": "paper", "study": "Paper"}, "built over its base"),
        ({"extends": "c.yaml", "study": "paper"}, "built over its base"),
        ({"extends": "paper", "assets": {"cdss": {"exclude": []}}}, "Did you mean 'cds'"),
        ({"extends": "paper", "assets": {"cdss": None}}, "Did you mean 'cds'"),
        ({"extends": "paper", "metod": None}, "Did you mean 'method'"),
        ({"extend": "paper"}, "Did you mean 'extends'"),
    ],
)
def test_a_mistake_is_one_clear_error(config, message):
    write("b.yaml", {"extends": "a.yaml"})
    write("c.yaml", {"extends": "paper"})
    with pytest.raises(InputError, match=message):
        run_of("a.yaml", **config)


@pytest.mark.parametrize(
    ("base", "folders", "meant"),
    [
        ("config/base.yaml", [".", "config"], "exports/*.csv"),
        ("theirs/base.yaml", ["theirs"], "theirs/exports/*.csv"),
        ("../theirs/base.yaml", ["../theirs", "."], "../theirs/exports/*.csv"),
        ("../config/base.yaml", [".."], "../exports/*.csv"),
        ("../config/base.yaml", ["."], "exports/*.csv"),
    ],
)
def test_a_bases_paths_keep_their_meaning(base, folders, meant):
    write(base, OWN)
    for folder in folders:
        write(f"{folder}/exports/a.csv", folder)
    assert run_of("mine.yaml", extends=base).assets["a"].sources[0].path == meant


def test_a_path_that_could_mean_two_files_gets_a_line(capsys):
    write("../base.yaml", {"markets": "two.csv", "simulation": True})
    write("../two.csv", "theirs")
    write("two.csv", "mine")
    assert run_of("mine.yaml", extends="../base.yaml").markets == "../two.csv"
    assert "taken to be ../two.csv and not two.csv" in capsys.readouterr().err


def test_a_base_may_hold_only_settings_to_share():
    write("configs/shared.yaml", {"method": {"beta": "equal"}})
    study = run_of("configs/mine.yaml", extends="shared.yaml", simulation=True)
    assert (study.method.beta, Variant.of(study)) == ("equal", None)


def test_the_recorded_config_stands_alone():
    study = run_of("mine.yaml", extends="paper", assets={"cds": None})
    assert Study.model_validate(startup.public_config(study)).assets.keys() == {"equity"}


def test_a_list_that_config_replaces_is_named(capsys):
    config = read_config(file := presets()["paper"])
    config["assets"]["cds"]["exclude"] = ["Greece", "Turkey"]
    startup.study_of_run(config, [file])
    assert "assets.cds.exclude gained Turkey, and lost Netherlands, Singapore" in capsys.readouterr().err
