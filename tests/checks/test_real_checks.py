"""The checks on real equity data, offline dataset, against an independent implementation."""

import pytest
from studies import case_of

from covclust import read_series
from covclust.checks import baselines, chance, row_order
from covclust.jobs.home import MARKETS
from covclust.names.sheet import read_sheet


@pytest.fixture(scope="module")
def case(real_data):
    returns = 100 * read_series(real_data / "msci/usd2.xls").pct_change()["2005-06":"2019-11"]
    sheet = read_sheet(MARKETS, ["region", "development"])
    return case_of(
        returns, sheet=sheet, checks={"permutations": 4999, "shuffles": 1000}, algorithms=["offline"]
    )


def test_chance(case):
    table = chance.run(case)[0].set_index("truth").drop(columns="algorithm")
    assert list(table.loc["region"]) == pytest.approx([0.64, 0.60, 0.92, -0.015], abs=0.015)
    assert list(table.loc["development"]) == pytest.approx([0.21, 0.44, 0, 0.315], abs=0.005)


def test_row_order(case):
    table = row_order.run(case)[0].set_index("truth")
    quantiles = table.loc["development", ["order_q05", "order_q50", "order_q95", "medoids_rate"]]
    assert list(quantiles) == pytest.approx([0.19, 0.43, 0.47, 0.21], abs=0.025)


def test_baselines(case):
    table = baselines.run(case)[0].set_index(["measure", "truth"])
    assert table.loc[("volatility", "region"), "correlation"] == pytest.approx(0.98, abs=0.005)
    assert list(table.loc["correlation", "ari"]) == pytest.approx([0.35, 0.15], abs=0.005)
