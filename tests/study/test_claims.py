from itertools import product

import pandas as pd
import pytest

from covclust.study import paper
from covclust.study.comparison import CELL
from covclust.study.readings import claim_tables

READINGS = list(product(["paper", "matlab"], ["shuffled", "grouped"]))
AS_CLAIMED = {"monotonic": 0.07, "periodic": -0.005}
OPPOSITE = {"monotonic": -0.07, "periodic": 0.07}
FALLING = {305: 0.34, 1000: 0.2, 3000: 0.12}
PLATEAU = {305: 0.34, 1000: 0.29, 3000: 0.31}
NONE_WRONG = {305: 0.02, 1000: 0}
NO_THEOREM = "not tested"  # The last claim's verdict without theorem.csv.


def markets(rate):
    return pd.DataFrame([(*cell, rate(*cell)) for cell in paper.TABLE_2], columns=[*CELL, "rate"])


def simulation(lead, levels, odd_one=None, last=0.4, se=0.01, short=PLATEAU):
    """Every reading has online's `lead` and the `levels` by length, but the last, which has `odd_one`.

    `short` has the levels of short windows. Rows that must not count have a rate of 0.
    """
    by_step, by_length, by_window = [], [], []
    for reading in READINGS:
        leads, rates = odd_one if odd_one and reading == READINGS[-1] else (lead, levels)
        for case, name in product(leads, ("offline", "online")):
            ahead = leads[case] * (name == "online")
            by_step += [(case, t, *reading, name, name, r - ahead) for t, r in ((1, 0.7), (100, last))]
            by_length += [(case, n, *reading, name, name, r) for n, r in rates.items()]
            by_length += [(case, n, *reading, name, "medoids", 0) for n in rates]
    for case, (n, rate), window in product(lead, short.items(), (5, 10)):
        cells = [
            ("offline", "offline", None),
            ("online", "online", "unsquared"),
            ("online", "online", "equal"),
        ]
        by_window += [(case, "clean", n, window, *cell, rate) for cell in cells]
        by_window += [(case, "scale", n, window, *cell, 0) for cell in cells]
        by_window += [(case, "clean", n, window, "offline", "medoids", None, 0)]
        by_window += [(case, "clean", n, None, *cell, 0) for cell in cells if window == 5]
    columns = ["measure", "row_order", "dataset", "algorithm", "rate"]
    of_windows = ["case", "condition", "length", "window", "dataset", "algorithm", "beta", "rate"]
    return {
        "readings": pd.DataFrame(by_step, columns=["case", "t", *columns]).assign(se=se),
        "lengths": pd.DataFrame(by_length, columns=["case", "length", *columns]).assign(se=se),
        "windows": pd.DataFrame(by_window, columns=of_windows).assign(se=se),
    }


def judged(simulated, rates=None):
    """claims.csv and claim_readings.csv. By default the markets are as in the paper's own table."""
    tables = claim_tables(
        {"misclassification": markets(paper.printed_rate) if rates is None else rates} | simulated
    )
    return tables["claims"], tables["claim_readings"]


def simulated_verdicts(simulated):
    return list(judged(simulated)[0]["verdict"])[3:6]


def claim_on(words, tables, rates=None):
    table, _ = judged(tables, rates)
    (claim,) = table[table["claim"].str.contains(words, regex=False)].itertuples()
    return claim


def test_the_papers_two_tables_agree_with_each_other():
    for asset in paper.MARKETS:
        for name in ("offline", "online"):
            named = sum(len(paper.TABLE_3[asset, name, group]) for group in ("emerging", "developed"))
            assert named == paper.TABLE_2[asset, name, name, "development"]


def test_results_as_the_paper_describes_them_bear_out_every_claim():
    rates = markets(
        lambda _, dataset, algorithm, truth: 0.6 if truth == "region" else 0.3 - 0.1 * (dataset == algorithm)
    )
    assert list(judged(simulation(AS_CLAIMED, FALLING), rates)[0]["verdict"]) == ["holds"] * 6 + [NO_THEOREM]


def test_opposite_results_bear_out_none():
    rates = markets(
        lambda _, dataset, algorithm, truth: 0.1 if truth == "region" else 0.3 + 0.1 * (dataset == algorithm)
    )
    assert list(judged(simulation(OPPOSITE, PLATEAU), rates)[0]["verdict"]) == ["does not hold"] * 6 + [
        NO_THEOREM
    ]


def test_one_asset_as_claimed_and_one_opposite_bear_out_each_claim_about_markets_in_part():
    def rate(asset, dataset, algorithm, truth):
        sign = 1 if asset == "equity" else -1
        return 0.5 + sign * (0.2 if truth == "region" else -0.1 - 0.1 * (dataset == algorithm))

    table, _ = judged({}, markets(rate))
    assert list(table["verdict"]) == ["holds in part"] * 3
    assert table["ours"].str.extract(r"(\d of \d)")[0].tolist() == ["4 of 8", "2 of 4", "2 of 4"]


def test_the_papers_own_table_meets_its_claims():
    table, by_reading = judged({})
    assert list(table["verdict"]) == ["holds"] * 3
    assert list(table["ours"]) == list(table["paper"])
    assert table["paper"][1].startswith("lower by 32 to 36 points")
    assert by_reading.empty


def test_a_gap_may_be_a_share_of_the_rate():
    table, _ = judged({}, markets(lambda *cell: 0.5 if cell[-1] == "region" else 0.3))
    assert table["verdict"][1] == "holds"
    assert table["ours"][1].startswith("lower by 40% of the rate")


def test_one_reading_that_bears_a_claim_out_saves_it_from_refutation():
    table, by_reading = judged(simulation(OPPOSITE, PLATEAU, odd_one=(AS_CLAIMED, FALLING)))
    assert list(by_reading["verdict"]) == (["does not hold"] * 3 + ["holds"]) * 3
    assert list(zip(by_reading["measure"], by_reading["row_order"], strict=True)) == READINGS * 3
    assert list(table["verdict"])[3:] == ["holds in part"] * 3 + [NO_THEOREM]
    assert "12 to 31% of paths are misclassified at 3,000 values" in table["ours"][3]
    assert "the authors' code and grouped rows, online averages 7.0 points better" in table["ours"][4]
    assert table["ours"][4].endswith("; true under 1 of 4 readings")


def test_one_reading_that_fails_keeps_a_claim_from_holding_outright():
    assert simulated_verdicts(simulation(AS_CLAIMED, FALLING, (OPPOSITE, PLATEAU))) == ["holds in part"] * 3


def test_a_lead_of_another_size_holds_in_part():
    table, _ = judged(simulation({"monotonic": 0.2}, FALLING))
    assert table["verdict"][4] == "holds in part"
    assert table["ours"][4].endswith("true under 0 of 4 readings, and partly under 4")


@pytest.mark.parametrize(
    ("levels", "last", "expected"),
    [
        (PLATEAU, 0.4, "does not hold"),
        (FALLING, 0.4, "holds"),  # far from 0 at every length, but on its way
        ({305: 0.6, 1000: 0.2, 3000: 0.2}, 0.4, "does not hold"),  # it fell, and then stopped
        ({305: 0.02, 3000: 0.02}, 0.02, "holds"),
        ({305: 0.34}, 0.4, "not tested"),
        ({305: 0.34, 400: 0.34}, 0.4, "not tested"),
        ({}, 0.02, "holds"),
        ({}, 0.4, "not tested"),
    ],
)
def test_only_a_plateau_on_longer_paths_refutes_the_limit(levels, last, expected):
    assert simulated_verdicts(simulation(AS_CLAIMED, levels, last=last))[0] == expected


@pytest.mark.parametrize(
    ("short", "expected", "ending"),
    [
        (
            NONE_WRONG,
            "holds in part",
            "windows of 5 to 10, which it allows, Algorithm 1 misclassifies 0% at 1,000",
        ),
        (FALLING, "holds in part", "12% at 3,000"),
        (PLATEAU, "does not hold", "31% at 3,000"),
        ({305: 0.34}, "not tested", "34% at 305"),
        ({}, "not tested", "short windows, which it allows, were not tried"),
    ],
)
def test_a_plateau_with_one_window_refutes_the_limit_only_if_short_ones_fail_too(short, expected, ending):
    table, by_reading = judged(simulation(AS_CLAIMED, PLATEAU, short=short))
    assert table["verdict"][3] == expected
    assert table["ours"][3].startswith("with the paper's one window, 31% of paths")
    assert table["ours"][3].endswith(ending)
    # The authors' code has no short windows.
    assert list(by_reading["verdict"][:4]) == [expected] * 2 + ["does not hold"] * 2


def test_a_gap_too_small_to_print_bears_out_neither_lead():
    _, by_reading = judged(simulation({"monotonic": 0.0002, "periodic": -0.0002}, FALLING))
    leads = by_reading[by_reading["claim"].str.contains("online")]
    assert set(leads["verdict"]) == {"does not hold"}
    assert leads["ours"].str.contains("level with offline").all()


def test_a_fall_within_the_noise_is_not_taken_for_convergence():
    assert simulated_verdicts(simulation(AS_CLAIMED, FALLING, se=0.05))[0] != "holds"


@pytest.mark.parametrize("rows", ["truth == 'region'", "algorithm == 'medoids'"])
def test_claims_that_cannot_be_tested_are_left_out(rows):
    assert judged({}, markets(paper.printed_rate).query(rows))[0].empty


def with_controls(tables, artefact=0.0, plain=(0, 0)):
    """On identical groups online leads by `artefact`. Without log* a case's rates rise by `plain`."""
    rates = tables["readings"]
    identical = rates.assign(
        control="identical groups", rate=0.7 - artefact * (rates["algorithm"] == "online")
    )
    no_log = rates.query("measure == 'paper'").assign(control="without log*", measure="plain")
    no_log["rate"] += no_log["case"].map(dict(zip(["monotonic", "periodic"], plain, strict=True)))
    return tables | {"controls": pd.concat([identical, no_log])}


@pytest.mark.parametrize(
    ("artefact", "expected", "words"),
    [
        (
            0,
            ["holds", "does not hold"],
            "7.0 points better (12.7% of the rate), net of its lead of 0.0 ± 1.4",
        ),
        (0.03, ["holds", "holds"], "4.0 points better (7.3% of the rate), net of its lead of 3.0 ± 1.4"),
        (0.06, ["holds in part", "holds"], "1.0 points better"),
        (0.06, ["holds in part", "holds"], "(before that, it averages 7.0 points better)"),
        (0.08, ["does not hold", "holds"], "1.0 points worse"),
    ],
)
def test_online_is_judged_net_of_its_lead_on_identical_groups(artefact, expected, words):
    tables = with_controls(simulation({"monotonic": 0.07, "periodic": 0.01}, FALLING), artefact)
    assert simulated_verdicts(tables)[1:] == expected
    assert words in claim_on("monotonic", tables).ours


@pytest.mark.parametrize(
    ("plain", "expected", "words"),
    [
        ((0.1, 0.2), "holds", "lowers the rate in 8 (by 10 to 20 points) and raises the rate in 0"),
        ((-0.1, 0.2), "holds in part", "in 4 (by 20 points) and raises the rate in 4 (by 10 points)"),
        ((-0.1, -0.1), "does not hold", "lowers the rate in 0 and raises the rate in 8"),
        ((0.02, 0.02), "does not hold", "lowers the rate in 0 and raises the rate in 0"),
    ],
)
def test_log_star_helps_only_where_it_clearly_lowers_the_rate(plain, expected, words):
    claim = claim_on("log*", with_controls(simulation(AS_CLAIMED, FALLING), plain=plain))
    assert claim.verdict == expected
    assert words in claim.ours


@pytest.mark.parametrize(
    ("offline", "online", "expected"),
    [
        (0.2, 0.2, "holds"),
        (0.2, 0.5, "holds in part"),
        (0.5, 0.5, "does not hold"),
        (0.39, 0.39, "does not hold"),  # a dip within the noise
        (0.9, 0.9, "does not hold"),  # up and down
    ],
)
def test_periodic_rates_go_down_and_up_if_the_middle_is_clearly_lowest(offline, online, expected):
    tables = simulation({"periodic": 0}, FALLING)
    middle = tables["readings"].query("t == 1").assign(t=50)
    middle["rate"] = middle["algorithm"].map({"offline": offline, "online": online})
    tables["readings"] = pd.concat([tables["readings"], middle])
    assert claim_on("down and up", tables).verdict == expected


@pytest.mark.parametrize(
    ("offline", "online", "longest", "expected"),
    [
        (0, 0.06, 65536, "holds"),
        (0, 0.45, 65536, "holds in part"),
        (0.45, 0.45, 65536, "does not hold"),
        (0.45, 0.45, 4096, "not tested"),
    ],
)
def test_the_theorems_are_judged_on_the_measure_that_they_cover(offline, online, longest, expected):
    ends = {("plain", "offline"): offline, ("plain", "online"): online}
    ends |= {("paper", "offline"): 0.5, ("paper", "online"): 0.5}
    rows = [
        (m, n, a, rate, 0.02) for (m, a), end in ends.items() for n, rate in ((1024, 0.45), (longest, end))
    ]
    theorem = pd.DataFrame(rows, columns=["measure", "length", "algorithm", "rate", "se"])
    claim = claim_on("In theory", simulation(AS_CLAIMED, FALLING) | {"theorem": theorem})
    assert claim.verdict == expected
    assert claim.ours.endswith(f"at {longest:,} values; with log*, which they do not cover, 50%")


@pytest.mark.parametrize(
    ("equity", "cds", "expected"),
    [(3, 1, "holds"), (3, 3, "holds in part"), (1, 3, "does not hold"), (2, 2, "does not hold")],
)
def test_the_direction_of_the_errors_is_counted_in_the_cells_of_table_3(equity, cds, expected):
    """Of four errors in an asset, so many are developed markets."""
    rows = [
        (asset, name, name, "development", "developed" if error < developed else "emerging")
        for asset, developed in (("equity", equity), ("cds", cds))
        for error, name in enumerate(["offline", "online"] * 2)
    ]
    rows += [("equity", "offline", "online", "development", "emerging")] * 9
    rows += [("cds", "online", "online", "region", "Asia")] * 9
    claim = claim_on("Most errors", {"misclassified": pd.DataFrame(rows, columns=[*CELL, "group"])})
    assert claim.verdict == expected
    assert claim.ours.endswith(f"{equity} of 4 in equity and {4 - cds} of 4 in CDS")
    assert claim.paper.endswith("12 of 21 in equity and 17 of 23 in CDS")
