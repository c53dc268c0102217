"""`covclust hurst`, and what `covclust cluster` says of H."""

import io
import re
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from scipy.signal import lfilter
from scipy.stats import false_discovery_control

import covclust as api
from covclust.cli import hurst
from covclust.core import progress
from covclust.report.figures import style

FIGURES = ["hurst", "se", "low", "high", "observations", "constant_p_value"]
ROWS = 2000


def noise(h, seed):
    moves = np.diff(api.simulate_mbm([h] * (ROWS + 1), 1, seed=seed)[:, 0])
    return moves / moves.std()


@pytest.fixture(scope="module")
def moves():
    columns = {"rough": noise(0.3, 0), "smooth": 0.2 + noise(0.8, 7), "=walk": noise(0.5, 2)}
    return pd.DataFrame(columns, pd.bdate_range("2010", periods=ROWS, name="date"))


def table(result):
    return pd.read_csv(io.StringIO(result.out))


@pytest.mark.parametrize("kind", ["prices", "returns", "spreads", "levels", "increments"])
def test_each_kind_gives_the_functions_table_for_the_paths_increments(covclust, moves, kind):
    levels = 900 + moves.cumsum()
    {"prices": (1 + moves / 100).cumprod(), "spreads": levels, "levels": levels}.get(kind, moves).to_csv(
        "a.csv"
    )
    result = covclust("hurst", "a.csv", "--kind", kind, "--horizons", "4,1")
    found, used = table(result), moves if kind in ("returns", "increments") else moves[1:]
    assert list(found.columns) == ["series", "horizon", *FIGURES, "reason"]
    assert found["series"].tolist() == np.repeat(["rough", "smooth", "'=walk"], 2).tolist()
    for horizon in 1, 4:
        expected = api.estimate_hurst(used, horizon=horizon)[FIGURES].to_numpy()
        assert found.loc[found["horizon"] == horizon, FIGURES].to_numpy() == pytest.approx(expected, rel=1e-4)
    assert not re.search("Warning|--series", result.err)


def test_the_gaps_of_a_lone_series_are_not_closed_up(covclust, moves):
    gappy = moves["rough"].mask(np.arange(ROWS) % 7 == 3)
    gappy.set_axis(pd.date_range("1850", periods=ROWS, freq="ME", name="date")).to_csv("a.csv")
    found = table(covclust("hurst", "a.csv", "--kind", "increments"))
    assert found[FIGURES].to_numpy() == pytest.approx(api.estimate_hurst(gappy)[FIGURES].to_numpy())


def test_among_many_series_of_pure_noise_hardly_any_is_said_to_change(covclust):
    """At 5% for each series, the three tests would name about 30."""
    noises = pd.DataFrame(np.random.default_rng(0).standard_normal((300, 200))).add_prefix("S")
    noises.to_csv("a.csv", index=False)
    said = covclust("hurst", "a.csv", "--kind", "increments").err
    assert said.count("200 series tested") == 2
    assert "--noise" not in said
    assert sum(map(int, re.findall(r"H changes .* in (\d+) of", said))) <= 3


def test_a_series_without_an_estimate_gets_an_empty_row_and_the_reason(covclust, moves):
    zeros = moves["rough"].where(np.arange(ROWS) % 5 == 0, 0)
    moves.assign(short=moves["rough"][:9], flat=2.0, zeros=zeros, empty=np.nan).to_csv("a.csv")
    result = covclust("hurst", "a.csv", "--kind", "increments", "--exclude", "=walk")
    found = table(result).set_index("series")
    assert found["hurst"].dropna().to_dict() == pytest.approx({"rough": 0.3, "smooth": 0.8}, abs=0.06)
    assert list(found["reason"].dropna().index) == ["short", "flat", "zeros", "empty"]
    for name, reason in found["reason"].dropna().items():
        assert re.search(f"No H for .*{name}.*: {reason}", result.err)


@pytest.mark.parametrize("flags", [[], ["--noise"]])
@pytest.mark.parametrize("rows", [1, 2, 10])
def test_a_file_that_is_too_short_gets_empty_rows_and_no_picture(covclust, moves, rows, flags):
    (100 + moves[:rows]).to_csv("a.csv")
    result = covclust("hurst", "a.csv", "--horizons", "1,999999999", "--plot", "h.png", *flags)
    assert table(result)["reason"].count() == 6
    assert "h.png was not written" in result.err
    assert not Path("h.png").exists()


def test_it_names_the_series_whose_h_changes_and_draws_those_first(covclust, moves, monkeypatch):
    figures = []
    monkeypatch.setattr(style, "write", lambda figure, path: figures.append(figure))
    monkeypatch.setattr(hurst, "_MOST_DRAWN", 2)
    fading = lfilter([1], [1, -0.5], noise(0.5, 3))
    turning = np.r_[noise(0.3, 4)[: ROWS // 2], noise(0.7, 5)[ROWS // 2 :]]
    moves.assign(fading=fading, turning=turning).to_csv("a.csv")
    said = covclust("hurst", "a.csv", "--kind", "increments", "--plot", "h.png").err
    assert re.search(
        r"with the horizon in \d of 5 series tested: fading \(0\.[89]\d at horizon 1, 0\.[3-7]", said
    )
    assert "over time in 1 of 5 series tested: turning." in said

    (figure,) = figures
    assert "the 2 of 5 series" in figure.get_suptitle()
    fading_curve, fading_profile, turning_curve, _ = figure.axes
    assert (fading_curve.get_title("left"), turning_curve.get_title("left")) == ("fading", "turning")
    assert turning_curve.lines[0].get_ydata()[[0, -1]] == pytest.approx([0.3, 0.7], abs=0.12)
    profile = [api.estimate_hurst(fading, horizon=h)["hurst"].item() for h in (1, 2, 4, 8, 16)]
    assert list(fading_profile.lines[0].get_ydata()) == pytest.approx(profile)


@pytest.mark.parametrize(("longer", "named"), [(0.505, False), (0.55, True)])
def test_a_significant_change_with_the_horizon_must_also_be_large_enough_to_matter(longer, named):
    profile = pd.DataFrame({"series": "A", "horizon": [1, 4], "hurst": [0.5, longer], "se": 0.001})
    (line,) = hurst._about_horizons(pd.Series({"A": 1e-4}), profile)
    assert line.startswith("H changes") == named


@pytest.mark.parametrize("seed", range(10))
def test_the_allowance_for_many_series_is_scipys(seed):
    p_values = pd.Series(np.random.default_rng(seed).random(20) ** (1 + seed / 2))
    assert set(hurst._discoveries(p_values)) == set(np.flatnonzero(false_discovery_control(p_values) <= 0.05))


@pytest.mark.parametrize(
    "command", [["hurst"], ["cluster", "-k", 2], ["cluster", "-k", 2, "--measure", "hurst"]]
)
@pytest.mark.parametrize(
    ("holds", "flags", "warning"),
    [
        ("levels", ["--kind", "increments"], "near or above 1"),
        ("levels", ["--kind", "returns"], "near or above 1"),
        ("increments", [], "near 0"),
        ("increments", ["--kind", "levels"], "near 0"),
    ],
)
def test_the_flag_for_an_h_out_of_range_mends_it(covclust, command, holds, flags, warning):
    steps = pd.DataFrame(np.random.default_rng(0).standard_normal((500, 4))).add_prefix("S")
    (50 + (steps.cumsum() if holds == "levels" else steps)).to_csv("a.csv", index=False)
    said = covclust(*command, "a.csv", *flags).err
    assert re.search(f"Warning: H is {warning} for series S0, S1, S2, S3.*--kind (\\w+)", said)[1] == holds
    assert "Warning: H" not in covclust(*command, "a.csv", "--kind", holds).err


def test_smooth_curves_get_a_warning_only_if_h_is_what_is_compared(covclust, moves):
    moves[:300].cumsum().cumsum().to_csv("a.csv")
    command = ["cluster", "a.csv", "-k", 2, "--kind", "levels", "--measure"]
    assert "near or above 1" in covclust(*command, "scaling").err
    assert "near or above 1" not in covclust(*command, "volatility").err


def test_cluster_says_whose_mean_it_projected_out_and_describes_h_whatever_the_mean(covclust, moves):
    moves.assign(drifting=1 + noise(0.3, 6)).drop(columns="=walk").to_csv("a.csv")
    said = covclust("cluster", "a.csv", "-k", 2, "--kind", "increments", "--measure", "hurst").err
    assert re.search("projected out of series (smooth, )?drifting,", said)
    assert float(re.search(r"^ +\d +2 +\S+ +(\S+)", said, re.MULTILINE)[1]) == pytest.approx(0.3, abs=0.04)


@pytest.mark.parametrize("text", ["0", "1,x", "", "1.5", "9" * 30])
def test_bad_horizons_are_refused(covclust, text):
    assert "such as 1,4,16" in covclust("hurst", "a.csv", "--horizons", text, status=2).err


@pytest.fixture(scope="module")
def quotes(moves):
    generator, path = np.random.default_rng(0), pd.Series(noise(0.8, 8).cumsum(), moves.index)
    return moves.cumsum().assign(
        bounce=path + generator.normal(0, 0.7, ROWS),
        thin=path.mask(generator.random(ROWS) < 0.2).ffill(),
        holidays=path.mask(generator.random(ROWS) < 0.04).ffill(),
        rounded=(3 * moves["=walk"].cumsum()).round(),
    )


@pytest.mark.parametrize("flags", [[], ["--noise"]])
def test_it_names_the_series_with_noise_or_stale_quotes_and_offers_the_flag(covclust, quotes, flags):
    quotes.to_csv("a.csv")
    result = covclust("hurst", "a.csv", "--kind", "levels", *flags)
    assert re.search(r"Noise lowers H in 1 of 7 series tested: bounce \(0\.[45]\d, or 0\.[78]\d ", result.err)
    assert re.search(r"stale in 1 of 7 series tested: thin \((19|20|21)%\)\.", result.err)
    assert result.err.count("Give --noise") == (0 if flags else 2)
    assert ("noise_share" in table(result)) == bool(flags)


def test_strong_noise_is_not_blamed_on_differencing(covclust):
    steps, errors = np.random.default_rng(0).standard_normal((2, 8000))
    levels = pd.DataFrame({"noisy": steps.cumsum() + 4 * errors, "white": errors})
    with pytest.warns(UserWarning, match="near 0 for series noisy, white"):
        api.estimate_hurst(levels.diff())
    with pytest.warns(UserWarning, match=r"near 0 for series white\."):
        assert api.estimate_hurst(levels.diff(), noise=True)["hurst"]["noisy"] == pytest.approx(0.5, abs=0.1)
    levels.to_csv("a.csv", index=False)
    said = covclust("hurst", "a.csv", "--kind", "levels").err
    assert "Noise lowers H in 1 of 2 series tested: noisy" in said
    assert "near 0 for series white." in said


def test_with_noise_the_table_is_the_functions(covclust, moves):
    moves.to_csv("a.csv")
    result = covclust("hurst", "a.csv", "--kind", "increments", "--noise", "--horizons", "4")
    expected = api.estimate_hurst(moves, horizon=4, noise=True).drop(columns="reason")
    assert table(result)[expected.columns].to_numpy() == pytest.approx(expected.to_numpy(), rel=1e-4)
    assert "Noise makes no clear difference to H in the 3 series" in result.err


@pytest.mark.parametrize("flags", [[], ["--noise"]])
def test_a_large_file_goes_in_parts_with_progress_and_the_same_result(
    covclust, quotes, flags, monkeypatch, caplog
):
    quotes.to_csv("a.csv")
    command = ["hurst", "a.csv", "--kind", "levels", "--horizons", "1,4", *flags]
    whole = covclust(*command)
    monkeypatch.setattr(hurst, "_VALUES_AT_ONCE", 2 * ROWS)
    monkeypatch.setattr(hurst, "available_cores", lambda: 1)
    assert covclust(*command) == whole
    monkeypatch.setattr(progress, "DELAY_SECONDS", 0)
    with caplog.at_level("INFO", "covclust"):
        covclust(*command)
    assert "Estimating H: 25%" in caplog.text
