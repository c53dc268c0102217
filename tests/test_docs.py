"""The manual's links lead somewhere, and the README's figures are the published ones."""

import re
import runpy

import pytest
from studies import ROOT, table_in

import covclust
from covclust.cli.parser import parse
from covclust.report.wording import p_is

PUBLISHED = ROOT / "reports/published/paper"
PAGES = [*ROOT.glob("*.md"), *ROOT.glob("docs/*.md"), ROOT / "config/README.md", ROOT / "data/README.md"]


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", sorted(PAGES), ids=lambda page: str(page.relative_to(ROOT)))
def test_links_lead_to_files_and_headings(page):
    for path, anchor in re.findall(r"\]\((?!https:)([^)#]*)#?([^)]*)\)", page.read_text()):
        target = page.parent / (path or page.name)
        assert target.exists(), path
        assert not anchor or anchor in anchors(target), anchor


def test_the_python_reference_is_whole_and_current():
    script = runpy.run_path(str(ROOT / "scripts/python_reference.py"))
    assert sorted(name for names in script["TOPICS"].values() for name in names) == sorted(covclust.__all__)
    assert script["PAGE"].read_text(encoding="utf-8") == script["page"](), "Run scripts/python_reference.py."


@pytest.mark.parametrize("command", ["cluster", "hurst"])
def test_the_manual_names_each_flag(command, capsys):
    with pytest.raises(SystemExit):
        parse([command, "--help"])
    own = capsys.readouterr().out.partition("reading the file")[0]
    flags, manual = (
        set(re.findall(r"--[a-z-]+", text)) for text in (own, (ROOT / "docs/commands.md").read_text("utf-8"))
    )
    assert "--plot" in flags
    assert flags <= manual


def test_the_readme_gives_the_published_findings():
    text = " ".join((ROOT / "README.md").read_text().split())
    tests = table_in(PUBLISHED, "pooled").query("asset == ''")
    assert len(tests) == 2
    for test in tests.itertuples():
        numbers = f"{test.rate:.0%}", f"{test.null_rate:.0%}", " ".join(p_is(test).split())
        assert re.search(r"By {}[^.]* {}[^.]* against {} by chance \({}\)".format(test.truth, *numbers), text)
    verdicts = table_in(PUBLISHED, "verdicts").query("truth == 'development'")
    (search,) = verdicts.query("subject == 'search'")["p_value"]
    assert f"over settings, p = {float(search):.3f}" in text
    for window in verdicts.query("question == 'ten-year window' and asset == 'equity'").itertuples():
        assert re.search(rf" {float(window.rate):.0%} (of markets )?in {window.subject}", text)
    daily = "asset == 'daily' and dataset == 'offline' and horizon == 1 and group == 'emerging'"
    (gap,) = table_in(PUBLISHED, "hurst_groups").query(daily)[["gap", "low", "high"]].to_numpy(float)
    assert "higher by {:.3f} ({:.3f} to {:.3f})".format(*gap) in text


def test_the_readme_shows_the_published_stress_test():
    shown = re.findall(r"\| (\d+) \| (\d+) \| (\d+) \|$", (ROOT / "README.md").read_text(), re.MULTILINE)
    rows = table_in(PUBLISHED, "stress").query("case == 'monotonic' and algorithm == 'medoids'")
    rates = rows.set_index(["condition", "measure", "length"])["rate"]
    columns = [("paper", 305), ("hurst", 305), ("hurst", 1000)]
    assert shown == [
        tuple(f"{100 * rates[condition, *column]:.0f}" for column in columns)
        for condition in ("clean", "volatility", "stable")
    ]
