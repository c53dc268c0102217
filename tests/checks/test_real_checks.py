"""The checks on real data, offline dataset, against an independent implementation."""

from dataclasses import replace

import pandas as pd
import pytest
from studies import ROOT, case_of, histories_of

from covclust import read_series
from covclust.checks import baselines, drivers, permutation, roughness, row_order, surrogates
from covclust.config.assets import Span
from covclust.config.method import Checks
from covclust.jobs.home import MARKETS
from covclust.names.sheet import read_sheet
from covclust.study.clusters import dissimilarities


@pytest.fixture(scope="module")
def case(real_data):
    returns = 100 * read_series(real_data / "msci/usd2.xls").pct_change()["1989-01":"2019-11"]
    sheet = read_sheet(MARKETS, ["region", "development"])
    checks = {"permutations": 4999, "shuffles": 1000}
    case = case_of(returns["2005-06":], sheet=sheet, checks=checks, algorithms=["offline"])
    return replace(case, histories=histories_of(returns, sheet=sheet).table(), span=Span(start="2005-06"))


@pytest.fixture(scope="module")
def cds_case(case, real_data):
    quotes = read_series(real_data / "datastream/cds_daily_5y_13nov2020.csv")
    excluded = ["Netherlands", "Singapore", "Greece", "Qatar", "United Arab Emirates"]
    monthly = histories_of(quotes, sheet=case.sheet, kind="spreads", exclude=excluded).table()
    spreads = replace(case, histories=monthly, span=Span(start="2008-12", end="2019-11"), kind="spreads")
    increments, _ = spreads.increments_under(case.method)
    return replace(spreads, increments=increments, d=dissimilarities(increments, case.method))


def test_chance(case):
    table = permutation.run(case)[0].set_index("truth").drop(columns="algorithm")
    assert list(table.loc["region"]) == pytest.approx([0.64, 0.60, 0.92, -0.015], abs=0.015)
    assert list(table.loc["development"]) == pytest.approx([0.21, 0.44, 0, 0.315], abs=0.005)


@pytest.mark.parametrize(("asset", "name"), [("case", "equity"), ("cds_case", "cds")])
def test_alike_markets(request, asset, name):
    case = request.getfixturevalue(asset)
    spans = {"offline": case.span, "online": Span(end="2019-11")}
    table = surrogates.run(replace(case, spans=spans, settings=Checks(draws=499)))[0].set_index("truth")
    expected = pd.read_csv(ROOT / "tests/reference/alike.csv").set_index("truth")
    expected = expected.query("asset == @name and dataset == algorithm == 'offline'")
    for column, tolerance in {"rate": 0.001, "null_rate": 0.015, "p_value": 0.06}.items():
        assert table[column].to_dict() == pytest.approx(expected[column].to_dict(), abs=tolerance)


def test_the_level_and_the_correlation_of_spreads_find_development(cds_case):
    table = drivers.run(cds_case)[0].query("truth == 'development'").set_index("driver")
    assert list(table.loc[["level", "correlation"], "rate"]) == pytest.approx([0.18, 0.18], abs=0.005)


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
    assert list(table["p_value"][:3] < 0.05) == [True, True, False]


@pytest.mark.parametrize(
    ("asset", "by_group", "paper_input"), [("case", [0.554, 0.547], 0.02), ("cds_case", [0.494, 0.446], 0.71)]
)
def test_roughness(request, asset, by_group, paper_input):
    """The reference estimates H by a Gaussian likelihood with a free mean, and ours by a heavy-tailed one."""
    case = request.getfixturevalue(asset)
    table = roughness.run(case)[0].set_index("market")
    assert list(table["hurst"].groupby(case.sheet.groups["development"]).mean()) == pytest.approx(
        by_group, abs=0.04
    )
    means = table[["null_q05", "null_q95", "paper_input_hurst"]].mean()
    reach = 1.645 * 0.8 / len(case.increments) ** 0.5  # That likelihood's standard error is 0.8 / sqrt(n).
    assert list(means) == pytest.approx([0.5 - reach, 0.5 + reach, paper_input], abs=0.02)
