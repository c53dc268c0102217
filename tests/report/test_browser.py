"""The published report in a real browser: in print, by keyboard and with scripts off."""

import re

import pytest
from browser import opened
from studies import ROOT, table_in

PUBLISHED = ROOT / "reports/published/paper"


@pytest.fixture(scope="module")
def page():
    with opened(PUBLISHED / "index.html", 1400) as page:
        yield page


def test_the_report_prints_on_eight_pages_at_most(page):
    page.reload()
    pages = re.findall(rb"/Type\s*/Page\b", page.pdf(prefer_css_page_size=True))
    assert 4 <= len(pages) <= 8


def test_the_summary_is_short_and_the_sources_are_named(page):
    assert 120 <= len(page.locator("#summary").inner_text().split()) <= 250
    data = page.locator("#data").inner_text()
    assert all(name in data for name in ["MSCI", "US dollars", "Datastream", "Jensen", "Yahoo"])


def test_every_file_that_the_page_links_to_is_published(page):
    links = page.locator("a:not([href^='#'])").evaluate_all("links => links.map(a => a.getAttribute('href'))")
    assert len(links) > 20
    assert [link for link in links if not (PUBLISHED / link).is_file()] == []


def test_a_market_can_be_looked_up_by_keyboard(page):
    page.reload()
    page.locator("#appendix nav a").last.focus()
    for key in ["Tab", "Enter", "Tab", "Tab", "Tab", "Tab"]:  # past the links to three files
        page.keyboard.press(key)
    page.keyboard.type("Portugal")
    (entry,) = page.locator("#lookup tbody:visible").all_inner_texts()
    assert entry.startswith("Portugal (region: EMEA, development: developed)")
    assert entry.count("(wrong)") == sum(table_in(PUBLISHED, "misclassified")["market"] == "Portugal")
    assert "Misclassified in the paper's Table 3: Stock returns, offline dataset" in entry


def test_a_link_opens_its_section_of_the_appendix(page):
    page.reload()
    page.locator("#conclusion a[href='#provenance']").click()
    assert page.locator("#provenance pre").is_visible()


def test_without_scripts_the_look_up_is_a_plain_table(page):
    with page.context.browser.new_page(java_script_enabled=False, offline=True) as plain:
        plain.goto(page.url.partition("#")[0])
        plain.locator("summary").first.click()
        assert plain.locator("#lookup tbody:visible").count() == 47
        assert not plain.locator("#lookup select").is_visible()
