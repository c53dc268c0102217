"""The default build, once, in a folder with a space in its name."""

import json
import re
import shutil
import subprocess
from pathlib import Path

import pytest
from browser import opened
from builds import snakemake
from studies import ROOT, table_in

from covclust.jobs.code import files_behind
from covclust.jobs.home import PACKAGE

RELEASED = dict(line.split(": ") for line in (ROOT / "tests/format_1/columns.txt").read_text().splitlines())
# Each job leaves the files of the modules that it loaded beside its recipe.
NOTE_MODULES = """
import atexit, sys
def note():
    with open(sys.argv[1] + ".loaded", "w") as file:
        for module in list(sys.modules.values()):
            print(getattr(module, "__file__", ""), file=file)
if "covclust.jobs" in sys.orig_argv:
    atexit.register(note)
"""


@pytest.fixture(scope="module")
def demo(tmp_path_factory):
    folder = tmp_path_factory.mktemp("my demo")
    (folder / "site").mkdir()
    (folder / "site/sitecustomize.py").write_text(NOTE_MODULES)
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("PYTHONPATH", str(folder / "site"))
        return folder, snakemake(folder, fresh=True)


@pytest.fixture
def reports(demo):
    return demo[0] / "reports/demo"


def test_the_run_ends_with_table_2_and_where_the_results_are(demo):
    assert re.search(r"Table 2\..*synthetic.*Panel B.*reports/demo/index\.html", demo[1], re.DOTALL)


def test_a_second_run_does_nothing(demo):
    assert "Nothing to be done" in snakemake(demo[0])


def test_each_jobs_recipe_has_all_the_code_that_it_loaded(demo):
    notes = list(demo[0].glob("data/interim/demo/recipes/**/*.loaded"))
    runner = files_behind(["covclust.jobs.__main__"]) | {PACKAGE / "__init__.py"}
    assert len(notes) > 20
    for note in notes:
        loaded = {file for file in map(Path, note.read_text().splitlines()) if file.is_relative_to(PACKAGE)}
        listed = {PACKAGE / name for name in json.loads(note.with_suffix("").read_text())["code"]}
        assert loaded - runner
        assert loaded - runner <= listed, note


def test_the_terminal_names_each_job_in_few_lines(demo):
    assert len(demo[1].splitlines()) <= 200
    assert re.search(r"^Job \d+: cluster asset=cds$", demo[1], re.MULTILINE)


def test_a_target_sets_aside_what_it_leaves_out_of_date_and_nothing_else(demo, tmp_path):
    folder = shutil.copytree(demo[0], tmp_path / "copy")
    reports = folder / "reports/demo"
    (reports / "tables/mine.csv").write_text("mine")
    output = snakemake(folder, "--config", "method={beta: equal}", "--", "reports/demo/tables/table2.md")
    assert re.search(r"Out of date.*index\.html.*checks\.csv.*\n.*left alone: tables/mine\.csv", output)
    assert "out of date" in (reports / "outdated/index.html").read_text()
    kept = ["tables/table2.md", "tables/simulation.csv", "tables/mine.csv", "figures/measures.png"]
    assert all((reports / name).exists() for name in kept)
    assert not any((reports / name).exists() for name in ["index.html", "tables/checks.csv"])


@pytest.mark.parametrize("name", sorted(RELEASED.keys() - {"claims"}))
def test_tables_start_with_their_released_columns(reports, name):
    assert ",".join(table_in(reports, name).columns).startswith(f"{RELEASED[name]},")


def test_the_demo_has_the_papers_shape(reports):
    markets = table_in(reports, "markets").query("included")
    assert list(markets.groupby(["asset", "dataset"], sort=False).size()) == [47, 47, 42, 42]
    assert (markets["observations"] == 370).sum() == 33
    assert set(markets.query("dataset == 'offline'")["observations"]) == {173}


def test_the_checks_and_the_last_month_agree_with_the_main_table(reports):
    main = table_in(reports, "misclassification")
    assert list(table_in(reports, "checks")["rate"]) == list(main["rate"])
    last = table_in(reports, "timeline").query("month == '2019-11'")
    assert list(last["rate"]) == list(main.query("dataset == algorithm == 'online'")["rate"])


def test_every_table_says_synthetic_and_none_shows_the_papers_numbers(reports):
    for path in (reports / "tables").iterdir():
        text = path.read_text()
        assert "synthetic" in text or text.count("\n") == 1, path
    assert not re.search(
        r"the paper's</td>|paper&#39;s</td>|id=\"claims\"|The paper&#39;s</th>",
        (reports / "index.html").read_text(),
    )


@pytest.mark.skipif(not shutil.which("pdftotext"), reason="needs pdftotext")
def test_every_figure_says_synthetic(reports):
    figures = list((reports / "figures").glob("*.png"))
    assert len(figures) == 32
    for figure in figures:
        assert b"synthetic" in subprocess.check_output(["pdftotext", figure.with_suffix(".pdf"), "-"]), figure


def test_the_page_holds_no_path_of_this_machine(demo, reports):
    for name in ("index.html", "provenance.json"):
        text = (reports / name).read_text()
        assert str(demo[0]) not in text
        assert str(ROOT) not in text


@pytest.mark.parametrize("width", [1400, 375])
def test_the_page_opens_offline_and_fits_the_screen(reports, tmp_path, width):
    mailed = shutil.copy(reports / "index.html", tmp_path)
    with opened(mailed, width) as page:
        assert page.locator("#summary h2").bounding_box()["y"] < 400
        assert page.evaluate("document.documentElement.scrollWidth") <= width
        assert page.locator("details[open]").count() == 0
        page.evaluate("document.querySelectorAll('details').forEach(details => details.open = true)")
        assert page.evaluate("document.documentElement.scrollWidth") <= width
        drawn = page.evaluate("[...document.images].filter(image => image.naturalWidth && image.alt).length")
        repeats = list(reports.glob("figures/*-cds-online.png"))  # That dataset is the offline one again.
        assert drawn == len(list(reports.glob("figures/*.png"))) - len(repeats)


def test_every_section_of_the_appendix_links_to_files_that_exist(reports):
    sections = re.findall("<details>.*?</details>", (reports / "index.html").read_text(), re.DOTALL)
    links = [re.findall(r'href="([^#"]+)"', section) for section in sections]
    assert len(links) > 15
    assert all(links)
    assert all((reports / link).is_file() for some in links for link in some)


def test_snakemakes_own_report_builds_with_captions(demo):
    snakemake(demo[0], "--report", "report.html")
    assert "Classical scaling of the dissimilarities" in (demo[0] / "report.html").read_text()
