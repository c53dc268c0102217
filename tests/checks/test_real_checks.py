"""The checks on real data, offline dataset, against an independent implementation."""

from dataclasses import replace

import pytest
from studies import case_of, monthly_of

from covclust import read_series
from covclust.checks import baselines, chance, drivers, roughness, row_order
from covclust.config.assets import Span
from covclust.jobs.home import MARKETS
from covclust.names.sheet import read_sheet
from covclust.study.clusters import dissimilarities
from covclust.study.drivers import found_by


@pytest.fixture(scope="module")
def case(real_data):
    returns = 100 * read_series(real_data / "msci/usd2.xls").pct_change()["2005-06":"2019-11"]
    sheet = read_sheet(MARKETS, ["region", "development"])
    return case_of(
        returns, sheet=sheet, checks={"permutations": 4999, "shuffles": 1000}, algorithms=["offline"]
    )


@pytest.fixture(scope="module")
def cds_case(case, real_data):
    quotes = read_series(real_data / "datastream/cds_daily_5y_13nov2020.csv")
    excluded = ["Netherlands", "Singapore", "Greece", "Qatar", "United Arab Emirates"]
    monthly = monthly_of(quotes, sheet=case.sheet, kind="spreads", exclude=excluded).table()
    spreads = replace(case, monthly=monthly, span=Span(start="2008-12", end="2019-11"), kind="spreads")
    increments, _ = spreads.increments_under(case.method)
    return replace(spreads, increments=increments, d=dissimilarities(increments, case.method))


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


@pytest.mark.parametrize(("asset", "rates"), [("case", [0.21, 0.21, 0.43]), ("cds_case", [0.18, 0.18, 0.44])])
def test_drivers(request, asset, rates):
    table = drivers.run(request.getfixturevalue(asset))[0].query("truth == 'development'")
    assert list(table["rate"][:3]) == pytest.approx(rates, abs=0.005)
    assert found_by(table)[:3] == (True, True, False)


@pytest.mark.parametrize(
    ("asset", "by_group", "paper_input"), [("case", [0.55, 0.54], 0.02), ("cds_case", [0.47, 0.43], 0.63)]
)
def test_roughness(request, asset, by_group, paper_input):
    """The reference estimates H by a Gaussian likelihood, and ours by a heavy-tailed one."""
    case = request.getfixturevalue(asset)
    table = roughness.run(case)[0].set_index("market")
    assert list(table["hurst"].groupby(case.sheet.groups["development"]).mean()) == pytest.approx(
        by_group, abs=0.02
    )
    means = table[["null_q05", "null_q95", "paper_input_hurst"]].mean()
    assert list(means) == pytest.approx([0.41, 0.58, paper_input], abs=0.03)
