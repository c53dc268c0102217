"""`covclust run --set`, `--as` and `covclust init --from`, as far as the config that Snakemake is given."""

import shlex
from pathlib import Path

import pytest
import yaml
from hypothesis import given
from hypothesis import strategies as st

from covclust import InputError
from covclust.cli.run import snakemake_command
from covclust.config.assignments import as_assignments, changes_of
from covclust.jobs.home import MARKETS
from covclust.runs import startup
from covclust.runs.extending import original, study_in
from covclust.runs.variant import Variant

pytestmark = pytest.mark.usefixtures("covclust")  # which works in an empty folder


def config_of(line):
    command = snakemake_command(shlex.split(line))
    return Path(command[command.index("--configfile") + 1])


def changes(line):
    return [f"{change.key} {change.in_words()}" for change in Variant.of(study_in(config_of(line))).changes]


def test_set_saves_the_few_lines_that_repeat_it():
    file = config_of("paper --set method.series=returns --as returns")
    assert file.read_text() == "extends: paper\nstudy: returns\nmethod:\n  series: returns\n"
    assert config_of("returns") == config_of("--as=returns --set=method.series=returns paper") == file


@pytest.mark.parametrize(
    ("assignments", "words"),
    [
        ("assets.cds.exclude+=Turkey", "assets.cds.exclude gained Turkey"),
        ("assets.cds.exclude+=greece", None),
        (
            "assets.equity.exclude+=Greece assets.equity.exclude+=Peru",
            "assets.equity.exclude gained Greece, Peru",
        ),
        ("'assets.cds.exclude-=[Qatar, greece]'", "assets.cds.exclude lost Greece, Qatar"),
        ("method.algorithms+=medoids", "method.algorithms gained medoids"),
        ("method.series=returns", "method.series is returns, and was increments"),
        ("assets.cds.sources.1.unit=bp", "assets.cds.sources.1.unit is bp"),
        ("assets.cds=null", "assets.cds is left out"),
        ("simulation=false", "simulation is left out"),
        ("checks=false", "checks is off"),
    ],
)
def test_each_kind_of_change(assignments, words):
    assert changes(f"paper --set {assignments}") == ([words] if words else [])


def test_different_changes_get_different_names():
    names = [config_of(f"paper --set {change}").stem for change in ("checks.seed=1", "simulation.seed=1")]
    assert names[0] == "paper-seed-1"
    assert names[1].startswith("paper-seed-1-")


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("--set method.serie=returns", "Did you mean 'series'"),
        ("--set method.series=retruns", "Did you mean 'returns'"),
        ("--set assets.cd.exclude+=Peru", "Did you mean 'cds'"),
        ("--set assets.cds.exclude+=Turky", "Did you mean 'Turkey'"),
        ("--set assets.cds.exclude-=Quatar", "Did you mean 'Qatar'"),
        ("--set assets.cds.sources.2.unit=bp", "from 1 to 1"),
        ("--set method.series.x=1", "at method.series"),
        ("--set method.series+=returns", "at method.series"),
        ("--set 'truths=[a'", "--set truths, line 1"),
        ("--set returns", "write KEY=VALUE"),
        ("--set", "needs a value"),
        ("--set study=mine", "with --as"),
        ("--as paper", "over its base"),
        ("--as jkp", "another study"),
        ("--as theirs", "another study"),
        ("--as ../up", "names a folder"),
        ("--config method.series=returns", "write --set method.series=returns"),
        ("--config mirror=x markets", "Put a target after"),
    ],
)
def test_a_mistake_is_refused_and_nothing_is_saved(line, message):
    Path("reports/theirs").mkdir(parents=True)
    Path("reports/theirs/provenance.json").write_text("{}")
    with pytest.raises(InputError, match=message):
        config_of(f"paper {line}")
    assert not list(Path().rglob("*.yaml"))


def test_a_saved_variant_is_never_overwritten():
    file = config_of("paper --set checks.seed=1 --as mine")
    with pytest.raises(InputError, match="holds other changes"):
        config_of("paper --set checks.seed=2 --as mine")
    assert study_in(file).checks.seed == 1


def test_snakemakes_own_set_flags_reach_it():
    theirs = ["--set-threads", "cluster=2", "--set-resources", "page:mem_mb=1", "-c1", "--", "markets"]
    assert snakemake_command(["paper", "--set", "checks.seed=1", *theirs])[-len(theirs) :] == theirs


@pytest.mark.parametrize("base", ["paper", "my.yaml"])
def test_the_command_for_rebuilding_repeats_a_variant_without_its_file(base):
    Path("my.yaml").write_text("extends: paper")
    sets = """--set 'assets.cds.exclude=[]' robustness.jkp=null 'caveats+="It is: so"' mirror=/here"""
    file = config_of(f"{base} {sets} --as 'my try'")
    study, command = study_in(file), startup.rebuilding_command([file.absolute()], {})
    file.unlink()
    assert command.startswith(f"covclust run {base} --set")
    assert study_in(config_of(command.removeprefix("covclust run"))) == study.model_copy(
        update={"mirror": None}
    )


KEYS = st.sampled_from(["a", "b", "c d", "e.f", "g="])
VALUES = st.recursive(
    st.none() | st.booleans() | st.integers() | st.text(max_size=8),
    lambda inner: st.lists(inner, max_size=2) | st.dictionaries(KEYS, inner, max_size=2),
)


@given(st.dictionaries(st.sampled_from("xy"), VALUES))
def test_any_changes_can_be_written_as_assignments(settings):
    assert changes_of(list(as_assignments(settings)), {}, {}) == settings


def test_a_variant_in_another_encoding_still_finds_its_base():
    Path("configs").mkdir()
    Path("configs/base.yaml").write_text("simulation: true")
    Path("configs/my.yaml").write_text("extends: base.yaml", encoding="utf-16")
    assert study_in(original(config_of("configs/my.yaml").absolute())).simulation


def test_init_from_a_preset_extends_it_with_a_sheet_to_edit(covclust):
    covclust("init", "korea", "--from", "paper")
    written = yaml.safe_load(Path("korea/config.yaml").read_text())
    assert written == {"extends": "paper", "study": "korea", "markets": "markets.tsv"}
    assert Path("korea/markets.tsv").read_bytes() == MARKETS.read_bytes()
    assert "no such file" in covclust("init", "other", "--from", "papr", status=1).err
    assert not Path("other").exists()


def test_init_from_ones_own_study_tells_the_two_sheets_apart(covclust, monkeypatch):
    covclust("init", "mine")
    covclust("init", "tries/mine", "--from", "mine/config.yaml")
    monkeypatch.chdir("tries/mine")
    variant = Variant.of(study_in(Path("config.yaml")))
    assert (variant.study.study, variant.study.markets) == ("mine-variant", "markets.tsv")
    assert variant.sheet == Path("../../mine/markets.tsv")
