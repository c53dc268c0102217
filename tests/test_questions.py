"""`match_groups`, `cluster_confidence` and `cluster_over_time`, on planted groups."""

from itertools import permutations

import numpy as np
import pandas as pd
import polars as pl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays

import covclust
from covclust import InputError, cluster_confidence, cluster_over_time, match_groups
from covclust.inference import matching
from covclust.inference.dates import anchored, moves
from covclust.inference.stability import stability

SIZES = np.tile([2.0, 8.0], 6)
RETURNS = pd.DataFrame(
    np.random.default_rng(0).standard_normal((120, 12)) * SIZES,
    pd.date_range("2010", periods=120, freq="MS"),
    list("abcdefghijkl"),
)
GROUPS = pd.Series(np.where(SIZES > 2, "wild", "calm"), RETURNS.columns)
#: a starts late, b ends early, and c has holes.
RAGGED = RETURNS.assign(
    a=RETURNS["a"][50:], b=RETURNS["b"][:80], c=RETURNS["c"].mask(np.arange(120) % 7 == 0)
)


def moving_together(generator):
    own, common = generator.standard_normal((81, 12)), generator.standard_normal((81, 2))
    return own + 4 * np.tile(common, 6)


@pytest.mark.parametrize("algorithm", ["offline", "online", "medoids", "ward"])
def test_all_three_give_the_labels_of_the_plain_functions(algorithm):
    lengths = {"lengths": RAGGED.count()} if algorithm == "online" else {}
    expected = getattr(covclust, f"cluster_{algorithm}")(
        covclust.pairwise_dissimilarity(RAGGED), 2, **lengths
    )
    assert match_groups(RAGGED, GROUPS, algorithm=algorithm, draws=1).labels.equals(expected)
    assert cluster_confidence(RAGGED, 2, algorithm=algorithm, resamples=1).labels.equals(expected)
    until_b_ends = cluster_over_time(RAGGED[:80], 2, algorithm=algorithm, every=80).iloc[0]
    assert (
        until_b_ends.tolist()
        == cluster_confidence(RAGGED[:80], 2, "paper", algorithm, resamples=1).labels.tolist()
    )


def test_a_planted_match_is_found_and_tabled():
    groups = GROUPS.mask(GROUPS.index == "a", "wild")
    found = match_groups(RAGGED, groups, "volatility", draws=99)
    assert (found.rate, found.p_value) == pytest.approx((1 / 12, 0.01), abs=0.011)
    assert 0.3 < found.chance_rate < 0.5
    assert found.table.equals(pd.crosstab(found.labels, groups)[["wild", "calm"]])


@pytest.mark.parametrize("form", [lambda r: r, lambda r: np.diff(r, axis=0)], ids=["returns", "changes"])
def test_moving_together_is_no_match_though_permuted_labels_would_say_so(form):
    generator, alike, permuted = np.random.default_rng(0), [], []
    for seed in range(40):
        found = match_groups(form(moving_together(generator)), GROUPS, draws=19, seed=seed)
        shuffled = [generator.permutation(SIZES) for _ in range(19)]
        permuted.append(all(covclust.misclassification_rate(found.labels, s) > found.rate for s in shuffled))
        alike.append(found.p_value <= 0.05)
    assert np.mean(alike) <= 0.1 < 0.3 <= np.mean(permuted)


@pytest.mark.parametrize(
    ("real", "named"),
    [(RAGGED, ": Gaussian noise"), (RAGGED.diff(), ": changes of"), (900 + RAGGED.cumsum(), "random walks")],
)
def test_surrogates_have_the_form_size_and_gaps_of_the_real_series(real, named):
    real = real.iloc[:, ::2]
    assert named in match_groups(real, list("xyxyxy"), draws=1).null
    draw = matching._stand_in(real.to_numpy(), matching.form_of(real.to_numpy()))
    drawn = pd.DataFrame(draw(np.random.default_rng(0)), real.index, real.columns)
    assert drawn.isna().equals(real.isna())
    for statistic, error in [(pd.Series.autocorr, 0.2), (lambda s: np.log(s.diff().std()), 0.15)]:
        assert drawn.apply(statistic).median() == pytest.approx(real.apply(statistic).median(), abs=error)
    assert drawn.median(axis=None) == pytest.approx(real.median(axis=None), abs=20)


def test_under_correlation_the_labels_are_permuted_and_it_says_so(caplog):
    x = np.random.default_rng(0).standard_normal((200, 12))
    found = match_groups(x + 2 * x[:, [0, 1] * 6], GROUPS, "correlation")
    assert (found.null, found.rate) == ("permuted labels", 0)
    assert found.p_value == pytest.approx(2 / 924 + 0.001, abs=0.004)  # 924 ways to choose 6 of 12
    assert "permuted labels" in caplog.text


@pytest.mark.parametrize(
    "groups",
    [
        GROUPS[::-1],
        GROUPS[::-1].to_dict() | {"other": "else"},
        GROUPS[::-1].to_frame(),
        GROUPS[::-1].rename(lambda name: f"{name.upper()} "),
        pd.concat([GROUPS[::-1], GROUPS[:3]]).astype("category"),
        GROUPS.tolist(),
        pl.Series(GROUPS.tolist()),
    ],
    ids=lambda groups: type(groups).__name__,
)
@pytest.mark.parametrize("convert", [pd.DataFrame, pl.from_pandas])
def test_groups_are_matched_by_name_or_else_by_position(groups, convert):
    found = match_groups(convert(RETURNS[list("abcdefghijkl")]), groups, "volatility", draws=1)
    assert found.table.to_dict("list") == {"calm": [6, 0], "wild": [0, 6]}


def test_names_that_differ_only_in_case_keep_their_own_groups():
    twins = {"b": "A"}
    found = match_groups(RETURNS.rename(columns=twins), GROUPS.rename(twins)[::-1], "volatility", draws=1)
    assert found.rate == 0


def test_a_series_without_a_group_or_a_cluster_is_left_out_with_a_note():
    groups = GROUPS.drop("a").mask(lambda groups: groups.index == "b").to_dict() | {"flat": "a third"}
    with pytest.warns(
        UserWarning, match="Left out 2 series without a group: a, b|flat gets no cluster"
    ) as caught:
        found = match_groups(RETURNS.assign(flat=1.0), groups, "volatility", draws=19)
    assert len(caught) == 2
    expected = match_groups(RETURNS.iloc[:, 2:], GROUPS, "volatility", draws=19)
    assert found.labels.tolist() == [-1, -1, *expected.labels, -1]
    assert found[1:5] == expected[1:5]
    assert found.table.equals(expected.table)


def test_results_follow_the_seed_and_not_the_cores(monkeypatch):
    x = np.random.default_rng(1).standard_normal((300, 60))

    def results(cores, seed):
        monkeypatch.setattr("covclust.core.kernels.workers.available_cores", lambda: cores)
        match = match_groups(x, np.arange(60) % 3, draws=9, seed=seed)
        return match.chance_rate, cluster_confidence(x, 3, resamples=5, seed=seed).together.tolist()

    assert results(1, 0) == results(3, 0)
    assert all(one != other for one, other in zip(results(1, 0), results(1, 1), strict=True))


def test_confidence_is_low_only_on_the_border():
    border = RAGGED.assign(m=RETURNS["a"].to_numpy()[::-1] / RETURNS["a"].std() * 4)
    found = cluster_confidence(border, 2, "volatility")
    assert found.confidence.drop("m").min() == 1
    assert 0.4 < found.confidence["m"] < 0.9
    assert found.together.loc["m", "a"] + found.together.loc["m", "d"] == pytest.approx(1, abs=0.02)
    assert found.stability.between(0.9, 0.99).all()


def test_a_short_history_that_resamples_miss_costs_the_others_nothing():
    short = RETURNS.assign(a=RETURNS["a"][:4], flat=1.0)
    with pytest.warns(UserWarning, match="flat gets no cluster"):
        found = cluster_confidence(short, 2, "volatility", resamples=50)
    assert found.confidence.drop(["a", "flat"]).min() == 1
    assert found.confidence["a"] > 0.5
    assert np.isnan([found.confidence["flat"], *found.together["flat"]]).all()


@settings(derandomize=True, deadline=None, max_examples=40)
@given(arrays(int, (5, 7), elements=st.integers(-1, 2), fill=st.nothing()))
def test_stability_is_its_definition(labellings):
    labels = np.array([0, 0, 0, 1, 1, 2, 2])
    found = stability(labels, labellings, 3)
    for i, j in permutations(range(7), 2):
        same = [row[i] == row[j] for row in labellings if row[i] >= 0 and row[j] >= 0]
        assert found.together[i, j] == pytest.approx(np.mean(same) if same else np.nan, nan_ok=True)
    for label in range(3):
        indices = []
        for row in labellings:
            if own := {i for i in range(7) if labels[i] == label and row[i] >= 0}:
                others = [set(np.flatnonzero(row == other)) for other in range(3)]
                indices.append(max(len(own & other) / len(own | other) for other in others))
        assert found.jaccard[label] == pytest.approx(np.mean(indices) if indices else np.nan, nan_ok=True)
    best = [
        max(
            sum(order[new] == old for new, old in zip(row, labels, strict=True) if new >= 0)
            for order in permutations(range(3))
        )
        for row in labellings
    ]
    assert np.nansum(found.confidence * (labellings >= 0).sum(axis=0)) == pytest.approx(sum(best))


def test_series_join_and_leave_and_a_change_of_label_is_a_move():
    changing = RAGGED.assign(e=RETURNS["e"] * np.where(np.arange(120) < 60, 1, 4))
    labels = cluster_over_time(changing, 2, "volatility", span=48)
    assert labels.index.equals(RETURNS.index)
    firsts, lasts = (
        (labels >= 0).to_numpy().argmax(axis=0),
        119 - (labels >= 0).to_numpy()[::-1].argmax(axis=0),
    )
    assert firsts.tolist() == [50 + 23, *[47] * 11]
    assert lasts.tolist() == [119, 79 + 9, *[119] * 10]
    ((row, column, before, after),) = moves(labels.to_numpy())
    assert (labels.columns[column], before, after) == ("e", labels["g"].iloc[-1], labels["f"].iloc[-1])
    assert 60 < row < 85


def test_numbers_are_kept_when_the_algorithm_would_swap_them():
    swapping = RETURNS.assign(a=RETURNS["a"] * np.where(np.arange(120) < 60, 1, 4)).iloc[:, :6]
    labels = cluster_over_time(swapping, 2, "volatility", "offline", span=30, every=10)
    assert (labels[2:].drop(columns="a").nunique() == 1).all()


def test_a_crowd_that_crosses_the_border_does_not_take_its_number_along():
    # Series on a line, cut in two. The four at each end never move, and the ten between them waver.
    cuts = np.array([*[9] * 30, 4, 14, 4, 14, 14])
    labels = (np.arange(18) >= cuts[:, None]).astype(int)
    shuffled = labels ^ (np.arange(len(labels)) % 2)[:, None]
    assert np.array_equal(anchored(shuffled, 2), labels)


@pytest.mark.parametrize(("span", "every"), [(None, 1), (30, 1), (None, 7)])
def test_no_date_depends_on_later_data(span, every):
    noise = RAGGED / SIZES * 4
    whole, until = (cluster_over_time(x, 3, span=span, every=every) for x in (noise, noise[:84]))
    assert whole.index[-1] == RETURNS.index[-1]
    assert whole[: len(until)].equals(until)
    assert len(moves(whole.to_numpy())) > 5


def test_a_move_is_seen_across_an_absence():
    labels = np.array([[-1, 0, 1], [0, -1, 1], [1, 1, -1]])
    assert moves(labels).tolist() == [[2, 0, 0, 1], [2, 1, 0, 1]]


@pytest.mark.parametrize(
    ("function", "options", "message"),
    [
        (match_groups, {"groups": ["x"] * 12}, "are in 1 group"),
        (match_groups, {"groups": range(12)}, "fewer groups than series"),
        (match_groups, {"groups": [0, 1]}, "one group for each of the 12 series"),
        (match_groups, {"groups": [[0]] * 12}, "one name or number"),
        (match_groups, {"groups": GROUPS.reset_index(drop=True)}, "pass a list to match by position"),
        (match_groups, {"groups": pd.concat([GROUPS, pd.Series({"b": "x"})])}, "several groups for b"),
        (match_groups, {"groups": GROUPS, "draws": 0}, "draws must be"),
        (match_groups, {"groups": GROUPS, "algorithm": "pam"}, "Unknown algorithm"),
        (cluster_confidence, {"k": 13}, "12 of 12 series can be compared, too few for 13"),
        (cluster_confidence, {"k": 2, "block": 61}, "too few for two blocks of 61"),
        (cluster_confidence, {"k": 2, "seed": -1}, "seed must be"),
        (cluster_over_time, {"k": 2, "span": 121}, "more than the 120 rows"),
        (cluster_over_time, {"k": 2, "span": 5, "measure": "hurst"}, "Give a longer span"),
        (cluster_over_time, {"k": 2, "every": 0}, "every must be"),
        (cluster_over_time, {"k": 13}, "fewer clusters"),
        (cluster_over_time, {"k": 2, "increments": RETURNS[::-1]}, "sort_index"),
    ],
)
def test_mistakes_are_named(function, options, message):
    with pytest.raises(InputError, match=message):
        function(**{"increments": RETURNS} | options)
