"""Tables the wrong way round, panels, and matrices as other libraries give them."""

import re

import numpy as np
import pandas as pd
import pytest
from scipy.spatial.distance import pdist, squareform

from covclust import (
    InputError,
    SeriesClustering,
    cluster_confidence,
    cluster_over_time,
    cluster_ward,
    match_groups,
    pairwise_dissimilarity,
)

DAYS = pd.bdate_range("2024-01-01", periods=70, name="date")
WIDE = pd.DataFrame(4 * np.random.default_rng(0).normal(size=(70, 40)), DAYS).add_prefix("S")

FUNCTIONS = {
    "pairwise_dissimilarity": pairwise_dissimilarity,
    "match_groups": lambda x: match_groups(x, np.arange(np.shape(x)[1]) % 2, draws=1),
    "cluster_confidence": lambda x: cluster_confidence(x, 2, resamples=1),
    "cluster_over_time": lambda x: cluster_over_time(x, 2, every=9999),
}
each_function = pytest.mark.parametrize("function", FUNCTIONS.values(), ids=FUNCTIONS)


def remedy(message, increments):
    code = re.search(r"[Pp]ass (\S*increments.*?)\.( |$)", str(message))[1]
    return eval(code, {"increments": increments, "pd": pd})


@each_function
@pytest.mark.parametrize(
    "dates",
    [
        DAYS,
        DAYS.to_period("D"),
        DAYS.tz_localize("Asia/Tokyo"),
        pd.Index(DAYS.date),
        DAYS.astype("timestamp[s][pyarrow]"),
        DAYS.strftime("%Y-%m-%d"),
        DAYS.strftime("%d/%m/%Y"),
        pd.MultiIndex.from_product([["return"], DAYS]),
    ],
    ids=lambda dates: str(dates[0]),
)
def test_dates_along_the_columns_get_a_warning_at_the_callers_line(function, dates):
    with pytest.warns(UserWarning, match=r"70 dates are taken for series\. Pass increments\.T") as caught:
        function(WIDE.set_axis(dates).T)
    assert caught[0].filename == __file__


@each_function
def test_a_list_of_dated_series_is_refused_with_a_remedy(function):
    listed = [WIDE[name] for name in WIDE]
    with pytest.raises(InputError, match="a list is read as rows") as error:
        function(listed)
    assert remedy(error.value, listed).equals(WIDE)
    with pytest.warns(UserWarning, match="a list is read as rows"):
        function([one.reset_index(drop=True) for one in listed])


@each_function
@pytest.mark.parametrize("long", [WIDE.stack(), WIDE.unstack()], ids=["date, ticker", "ticker, date"])
def test_a_panel_is_refused_with_a_remedy(function, long):
    with pytest.raises(InputError, match="would pool several series") as error:
        function(long.to_frame("return"))
    assert np.array_equal(remedy(error.value, long)[WIDE.columns], WIDE)
    by_date = long.droplevel(1 - long.index.names.index("date")).sort_index().to_frame("return")
    with pytest.warns(UserWarning, match="2024-01-01 00:00:00 has several rows"):
        function(by_date.assign(other=by_date**2, third=-by_date))


@each_function
@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    "given",
    [
        WIDE.set_axis(pd.MultiIndex.from_arrays([DAYS.year, DAYS.day_of_year])),
        WIDE.set_axis(pd.MultiIndex.from_arrays([DAYS.month, DAYS])),
        WIDE.set_axis(pd.MultiIndex.from_product([DAYS[:7], pd.to_timedelta(range(10), "h")])),
        WIDE.set_axis(pd.to_timedelta(range(70), "min")).set_axis(DAYS[:40], axis=1),
        WIDE.set_axis([str(code) for code in range(1990, 2030)], axis=1),
        [row for _, row in WIDE.iterrows()],
    ],
    ids=["year and day", "month and date", "date and hour", "a column a day", "numeric tickers", "rows"],
)
def test_tables_that_only_look_like_these_pass_in_silence(function, given):
    function(given)


def test_the_estimator_warns_of_a_panel():
    with pytest.warns(UserWarning, match=r"Pass X\.unstack"):
        SeriesClustering().fit(WIDE.iloc[:5, :3].stack().to_frame("a").assign(b=1.0))


@pytest.mark.parametrize("convert", [np.asarray, pd.DataFrame])
@pytest.mark.parametrize("form", [lambda gap: gap, lambda gap: np.sqrt(2 * gap)])
def test_rounding_in_single_precision_is_accepted(convert, form):
    single = form(1 - np.corrcoef(WIDE.T.astype("f4"), dtype="f4"))
    assert single.diagonal().max() > 1e-7
    exact = squareform(form(pdist(WIDE.T, "correlation")))
    assert cluster_ward(convert(single), 3).tolist() == cluster_ward(exact, 3).tolist()
    with pytest.raises(InputError, match="zeros on its diagonal"):
        cluster_ward(convert(single + np.float32(0.01)), 3)


def test_a_condensed_matrix_is_named():
    with pytest.raises(InputError, match=r"must be square.*\(780,\).*squareform\(d\)"):
        cluster_ward(pdist(WIDE.T), 2)
