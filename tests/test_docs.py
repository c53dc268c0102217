"""The manual's links lead somewhere, and the README's table is the published one."""

import re

import pytest
from studies import ROOT, table_in

from covclust.study import paper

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


def test_the_readme_shows_the_published_table_2():
    readme = (ROOT / "README.md").read_text()
    shown = [(int(ours), int(theirs)) for ours, theirs in re.findall(r"\*\*(\d+)\*\* / (\d+)", readme)]
    published = table_in(ROOT / "reports/published/paper", "misclassification")
    expected = []
    for (asset, dataset), cells in published.groupby(["asset", "dataset"], sort=False):
        expected.append((cells["markets"].iloc[0], paper.MARKETS[asset]))
        expected += [
            (cell.misclassified, paper.TABLE_2[asset, dataset, cell.algorithm, cell.truth])
            for cell in cells.itertuples()
        ]
    assert shown == expected
