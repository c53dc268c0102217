import pandas as pd
import pytest

from covclust.study.evidence import evidence


@pytest.fixture
def summary():
    columns = ["p_value", "order_q95", "bootstrap_q95"]
    cells = [(0.01, 0.3, 0.3), (0.01, 0.3, 0.5), (0.01, 0.5, 0.5), (0.2, 0.3, 0.3)]
    checks = pd.DataFrame(cells, columns=columns).assign(
        truth="t", rate=0.2, chance_rate=0.4, ari=0.5, medoids_rate=0.1, order_q05=0, bootstrap_q05=0
    )
    checks["order_q50"] = checks["bootstrap_q50"] = [0.1, 0.2, 0.3, 0.3]
    measures = {"paper": 0.2, "matlab": 0.3, "plain": 0.7, "log-euclidean": 0.9}
    specifications = pd.DataFrame(measures.items(), columns=["measure", "rate"]).assign(truth="t")
    realigned = pd.DataFrame({"truth": "t", "measure": ["paper", "hurst"], "rate": [0.1, 0.0]})
    pooled = pd.DataFrame({"asset": ["a", ""], "truth": "t", "found": [False, True]})
    return evidence(checks, specifications, pd.concat([specifications[:2], realigned]), pooled).iloc[0]


def test_a_cell_is_proof_only_if_its_upper_percentile_stays_below_chance(summary):
    counts = summary[["cells", "significant", "order_proof", "sample_proof", "order_helps", "supported"]]
    assert list(counts) == [4, 3, 2, 1, 2, True]


def test_the_papers_freedom_is_summed_up_apart_from_our_alternatives(summary):
    assert list(summary.filter(like="open_")) == [0.1, 0.2, 0.3]
    assert list(summary.filter(like="alternatives_")) == [0.7, 0.8, 0.9]
    assert list(summary.filter(like="choices_")) == [0.2, 0.5, 0.9]
