"""What docs/replication.md and docs/tables.md name exists, and they leave nothing out."""

import re

import pandas as pd
import pytest
from studies import ROOT

PUBLISHED = ROOT / "reports/published/paper"
INDEX = (ROOT / "docs/replication.md").read_text()
ROWS = re.findall(
    r"^\| (.*) \| `(.*?)`(.*) \| `(\w+)` \| `(.*)::(\w+)` \| `(.*)::(\w+)` \|$", INDEX, re.MULTILINE
)
RULES = "".join(path.read_text() for path in ROOT.glob("workflow/rules/*.smk"))


@pytest.mark.parametrize("row", ROWS, ids=lambda row: row[0])
def test_a_result_has_its_columns_rule_function_and_test(row):
    _, file, columns, rule, module, function, tests, test = row
    header = (PUBLISHED / "tables" / file).read_text().partition("\n")[0]
    assert set(re.findall(r"`(\w+)`", columns)) <= set(header.split(","))
    assert re.search(rf"rule (_stage as )?{rule}\b", RULES)
    assert f"\ndef {function}(" in (ROOT / "src/covclust" / module).read_text()
    assert f"\ndef {test}(" in (ROOT / "tests" / tests).read_text()


def test_every_exhibit_of_the_report_has_a_row():
    assert len(ROWS) == INDEX.count("::test_")
    page = (PUBLISHED / "index.html").read_text(encoding="utf-8")
    shown = {f"{kind.title()} R{number}" for kind, number in re.findall(r'id="(table|figure)-r(\d+)"', page)}
    assert shown == set(re.findall(r"\| ((?:Table|Figure) R\d+)", INDEX)) != set()


@pytest.mark.parametrize("path", sorted(PUBLISHED.glob("tables/*.csv")), ids=lambda path: path.name)
def test_every_published_column_is_described(path):
    text = (ROOT / "docs/tables.md").read_text()
    assert f"`{path.name}`" in text
    named = [pattern.replace("*", r"\w+") for pattern in re.findall(r"`([\w*]+)`", text)]
    columns = pd.read_csv(path, nrows=0).columns
    assert [column for column in columns if not re.fullmatch("|".join(named), column)] == []
