import pandas as pd
import pytest
from planted import cell
from studies import SIZE, case_of, returns_by

import covclust
from covclust.checks import timeline


def test_each_month_of_the_timeline_uses_only_what_was_known_then(arriving):
    rates, clusters = timeline.run(arriving)
    for month, markets in (("2012-01", 10), ("2013-06", 10), ("2013-07", 12), ("2015-12", 12)):
        known = arriving.increments[:month].dropna(axis=1, thresh=24)
        labels = covclust.cluster_online(covclust.pairwise_dissimilarity(known), 3, known.count())
        truth = [arriving.sheet.groups["sector"][market] for market in known]
        row = cell(rates, truth="sector", month=month)
        assert (row.markets, row.rate) == (markets, covclust.misclassification_rate(labels, truth))
    assert rates["month"].min() == "2012-01"
    assert list(clusters.query("truth == 'sector' and month == '2015-12'")["cluster"]) == list(labels)


def test_a_shock_shows_in_its_own_month_and_no_earlier():
    calm, shocked = returns_by(SIZE, months=48), returns_by(SIZE, months=48)
    shocked.loc["2013-06-30", ["M0", "M1", "M2"]] = 90
    before, after = (timeline.run(case_of(r, "online", measure="volatility"))[0] for r in (calm, shocked))
    assert after["month"][after["rate"] != before["rate"]].min() == "2013-06"


@pytest.mark.parametrize(
    ("frequency", "step", "length", "dates"),
    [
        ("weekly", "W-FRI", 30, ["07-02", "07-09", "07-16", "07-23"]),
        ("daily", "B", 73, ["03-31", "04-05", "04-08", "04-13"]),
    ],
)
def test_weeks_and_days_are_evenly_spaced_up_to_the_last(frequency, step, length, dates, monkeypatch):
    monkeypatch.setattr(timeline, "MOST_STEPS", 4)
    returns = returns_by(SIZE, length).set_axis(pd.date_range("2010", periods=length, freq=step))
    rates, clusters = timeline.run(case_of(returns, "online", frequency=frequency))
    assert (
        list(rates["month"].unique()) == list(clusters["month"].unique()) == [f"2010-{day}" for day in dates]
    )
