"""Any valid study builds to a page that reads whole, or is refused with one message.

Snakemake plans each study, and its jobs then run in this process. COVCLUST_STUDIES sets how many are drawn.
"""

import html
import os
import re
from contextlib import chdir
from pathlib import Path

import pytest
from builds import snakemake
from PIL import Image
from random_studies import random_study
from studies import write_config

from covclust.config.assets import Asset
from covclust.config.method import Checks, Method
from covclust.config.study import Study
from covclust.core.errors import InputError
from covclust.jobs import runner
from covclust.stages import figures

FIRST, _, LAST = os.environ.get("COVCLUST_STUDIES", "0:27").partition(":")
#: Only these stages see enough of the data to refuse it, as when too few markets span a dataset.
MAY_REFUSE = {"histories", "increments", "dissimilarity", "cluster", "compare"}


def run_jobs(folder):
    """Run the jobs of a study, and return the refusal if there is one."""
    plan = snakemake(folder, "--configfile", "study.yaml", "--dry-run", "--printshellcmds")
    jobs = re.findall(r"-m covclust\.jobs (\S+/recipes/(\S+)/\w+\.json)", plan)
    with chdir(folder):
        for file in set(re.findall(r"(?:data/interim|reports)/[^\s,]+", plan)):
            Path(file).parent.mkdir(parents=True, exist_ok=True)
        for recipe, name in jobs:
            try:
                runner.run(Path(recipe), 1)
            except InputError as error:
                # A check need not wait for `cluster`, and so can be the first to find too few markets.
                if name.rpartition("/")[2] not in MAY_REFUSE and "Lower `clusters`" not in str(error):
                    raise
                return str(error)
    return None


def faults_of(page):
    source = page.read_text(encoding="utf-8")
    prose = re.sub(r"<(pre|script|style)\b.*?</\1>", "", source, flags=re.DOTALL)
    text = " ".join(
        html.unescape(re.sub(r"<[^>]*>", " ", re.sub(r"</?(a|b|i|code|cite)\b[^>]*>", "", prose))).split()
    )
    faults = re.findall(
        r".{0,40}(?:\b(?:nan|NaN)\b|\bNone\b|<NA>|\binf\b|\[\]|\(\)| [,.;:] |[,;:]\.|\w\.\.\s|[{}]).{0,40}",
        text,
    )
    faults += re.findall(r"<(?:ul|li|p|b|tbody)>\s*</\w+>", prose)
    ids = re.findall(r' id="([^"]*)"', source)
    faults += [f"{name} is the id of two parts" for name in set(ids) if ids.count(name) > 1]
    for link in re.findall(r'<a href="([^"]*)"', source):
        faults += [] if (link[1:] in ids if link[0] == "#" else (page.parent / link).exists()) else [link]
    return faults


@pytest.mark.parametrize("seed", range(int(FIRST), int(LAST)))
def test_a_valid_study_builds_a_page_with_no_hole_in_it(seed, tmp_path, monkeypatch):
    # Each figure is drawn. Laying it out and saving it would take most of the time.
    monkeypatch.setattr(figures, "write", lambda _, path: Image.new("RGB", (1, 1)).save(path, "png"))
    write_config(tmp_path, random_study(seed, tmp_path))
    if refusal := run_jobs(tmp_path):
        assert "\n" not in refusal
        assert re.search(r"(Change|Give|Add|Lower|Leave|Map|list a market|exclude)", refusal), refusal
    else:
        assert not (faults := faults_of(tmp_path / "reports/s/index.html")), "\n".join(faults)


def test_the_draws_reach_every_key_that_can_change_a_result(tmp_path):
    configs = [random_study(seed, tmp_path) for seed in range(60)]
    drawn = {
        Study: configs,
        Asset: [asset for config in configs for asset in config.get("assets", {}).values()],
        Method: [config.get("method", {}) for config in configs],
        Checks: [config.get("checks") or {} for config in configs],
    }
    missed = {key for model, given in drawn.items() for key in set(model.model_fields) - set().union(*given)}
    assert missed <= {"mirror", "refresh", "extends"}


def test_a_hole_in_a_page_is_seen(tmp_path):
    page = tmp_path / "index.html"
    for hole in [
        "<p>It is nan%.</p>",
        "<p>They beat chance on .</p> x",
        "<ul> </ul>",
        '<a href="#gone">x</a>',
    ]:
        page.write_text(hole)
        assert faults_of(page), hole
