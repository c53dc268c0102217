import re
from pathlib import Path
from typing import get_args

import pytest
from pydantic import BaseModel

from covclust import InputError
from covclust.config.loading import checked_study, read_config
from covclust.config.study import Study
from covclust.jobs.home import PRESETS

CLEAN = """\
study: café
assets:
  equity:
    kind: prices
    sources:
      - path: prices.csv
    offline: {start: 2005-06, end: 2019-11}
"""
FURTHER = "{kind: prices, sources: [{path: other.csv}]}"


def load(tmp_path, text, encoding="utf-8"):
    path = tmp_path / "mine.yaml"
    path.write_bytes(text.encode(encoding))
    return checked_study(read_config(path), path.name)


@pytest.mark.parametrize("preset", sorted(PRESETS.glob("*.yaml")), ids=lambda path: path.name)
def test_presets_are_valid_and_only_the_paper_study_stands_beside_the_paper(preset):
    study = checked_study(read_config(preset), preset.name)
    assert study.beside_paper == (preset.stem == "paper")
    assert study.synthetic == (preset.stem == "config")


def test_synthetic_data_never_stand_beside_the_paper():
    assert not checked_study(read_config(PRESETS / "config.yaml") | {"study": "paper"}, "").beside_paper


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_other_encodings_and_spellings_give_the_same_study(tmp_path, encoding):
    text = CLEAN.replace("prices\n", "Prices\n").replace("2005-06", "2005-06-30").replace("2019-11", "201911")
    assert load(tmp_path, text.replace("\n", "\r\n"), encoding) == load(tmp_path, CLEAN)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("sources:", "sorces:", "at assets.equity: unknown key 'sorces'. Did you mean 'sources'?"),
        (
            "kind: prices",
            "kind: price",
            "at assets.equity.kind: 'price' is not a choice. Did you mean 'prices'?",
        ),
        ("    kind: prices\n", "", "at assets.equity.kind: this key is required"),
        ("kind: prices", "kind: returns", "returns need `unit: percent`"),
        ("kind: prices", "kind: prices\n    unit: bp", "prices have no `unit`"),
        ("kind: prices", "kind: prices\n    exclude: [NO]", "Put the word in quotes"),
        ("kind: prices", "kind: prices\n    kind: spreads", "line 5: 'kind' is given twice"),
        ("    kind", "\tkind", "line 4"),
        ("2005-06", "2005-13", "at assets.equity.offline.start: '2005-13' is not a month"),
        ("2005-06", "01/06/2005", "or could be read as two"),
        ("2005-06", "2005-02-30", "not valid YAML"),
        ("2005-06", "2020-06", "must come before `end`"),
        (
            "path: prices.csv",
            "url: https://example.org/a.csv",
            "sources.1: a `url` needs the file's `sha256`",
        ),
        ("path: prices.csv", "{path: a.csv, synthetic: true}", "exactly one of: path, url, yahoo, synthetic"),
        ("path: prices.csv", "{path: a.csv, kind: spreads}", "a source of spreads cannot supply prices"),
        ("café", "../up", "at study: it names a folder"),
        ("café", "Published", "holds the committed results"),
        ("study: café", "method: {windows: 3}", "give `window` too"),
        ("study: café", "checks: {shuffles: 0}", "at checks.shuffles: the value should be greater than or"),
        ("study: café", "checks: {draws: 19}", "at checks.draws: the value should be greater than or"),
        ("study: café", "caveats: [Note: it is short]", "at caveats.1: YAML reads text with a colon"),
        ("study: café", f"robustness: {{equity: {FURTHER}}}", "under both `assets` and `robustness`"),
        ("study: café", "robustness: {b: {kind: prices}}", "at robustness.b.sources: this key is required"),
        ("study: café", "robustness: {b: {kind: prices, sources: {synthetic: true}}}", "cannot check real"),
        (CLEAN, f"simulation: true\nrobustness: {{b: {FURTHER}}}", "Add `assets`"),
        (CLEAN, "study: empty", "nothing to build"),
        (CLEAN, "- a list", "`key: value`"),
    ],
)
def test_a_mistake_names_the_file_the_place_and_the_remedy(tmp_path, old, new, message):
    with pytest.raises(InputError, match=f"mine.yaml.*{re.escape(message)}"):
        load(tmp_path, CLEAN.replace(old, new))


@pytest.mark.parametrize(
    "month", ["2005M06", "Jun 2005", "06/2005", "30.06.2005", "6/30/2005", "30 Jun 2005"]
)
def test_a_month_may_be_spelled_as_in_a_data_file(tmp_path, month):
    assert load(tmp_path, CLEAN.replace("2005-06", month)) == load(tmp_path, CLEAN)


@pytest.mark.parametrize("off", ["false", "'False'"])
def test_parts_can_be_turned_off(tmp_path, off):
    study = load(tmp_path, f"{CLEAN}simulation: {off}\nchecks: {off}\nrobustness: {off}\n")
    assert (study.simulation, study.checks, study.robustness) == (None, None, {})


def test_a_caveat_may_stand_alone_and_run_over_lines(tmp_path):
    assert load(tmp_path, f"{CLEAN}caveats: |\n  It is\n  short.\n").caveats == ["It is short."]


def keys_of(annotation):
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        fields = annotation.model_fields
        return set(fields).union(*(keys_of(field.annotation) for field in fields.values()))
    return set().union(*map(keys_of, get_args(annotation)))


def test_every_key_is_documented():
    manual = Path(PRESETS / "README.md").read_text(encoding="utf-8")
    assert {key for key in keys_of(Study) if not re.search(rf"`([a-z]+\.)?{key}`", manual)} == set()
