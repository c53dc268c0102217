"""A variant's page says how its markets and their groups differ from its base's."""

from types import SimpleNamespace

from covclust.config.changes import Base
from covclust.report.page import variant

RESULTS = SimpleNamespace(label=str.upper, context=SimpleNamespace(labels={"cds": "CDS"}))


def base_with(**changes):
    sheet = {"came": [], "went": [], "reordered": False, "groups": changes.pop("groups", [])}
    return Base.model_validate({"study": "paper", "changes": [], "sheet": sheet} | changes)


def test_datasets_with_the_same_turnover_share_a_sentence():
    change = {"asset": "cds", "came": ["Qatar"], "went": ["Peru", "Chile"]}
    base = base_with(markets=[change | {"dataset": name} for name in ("offline", "online")])
    assert list(variant.in_the_data(base, RESULTS)) == [
        "CDS: both datasets gained Qatar, and lost Peru and Chile."
    ]


def test_markets_that_change_group_together_share_a_sentence():
    base = base_with(
        groups=[{"truth": "size", "market": m, "before": "small", "after": "large"} for m in "AB"]
    )
    assert list(variant.in_the_sheet(base.sheet)) == ["By size, A and B moved from small to large."]
    assert list(variant.in_the_data(base, RESULTS)) == ["No dataset gained or lost a market."]


def test_a_turnover_that_is_not_known_is_not_called_none():
    (sentence,) = variant.in_the_data(base_with(unknown=["cds"]), RESULTS)
    assert sentence.startswith("CDS: which markets came and went is not known.")
