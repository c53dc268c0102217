"""The paper's claims about its method: that its algorithms are consistent, and that log* helps them."""

import numpy as np
import pandas as pd

from covclust.config.simulation import NO_LOG
from covclust.study.claims import FAILS, UNTESTED, Claim, span, verdict
from covclust.study.trends import longest, towards_zero

THEOREM = "In theory, the algorithms approach the true groups as the series grow"
LOG_STAR = "The log* transformation makes the algorithms more efficient"

#: On fewer values even a measure that converges has hardly begun to, so a plateau there shows nothing.
LONG_ENOUGH = 10_000


def converges(rates: pd.DataFrame) -> str:
    """Whether these rows of theorem.csv, or of one of its variants, fall towards 0."""
    judged = towards_zero(rates)
    return UNTESTED if judged == FAILS and rates["length"].max() < LONG_ENOUGH else judged


def theorem_claim(theorem: pd.DataFrame | None) -> Claim:
    """Theorems 2 and 3 are about the measure before log*, so the verdict rests on that alone."""
    if theorem is None:
        return Claim(THEOREM, "the experiment in the theorems' limit was not run", UNTESTED)
    plain, logged = (theorem[theorem["measure"] == measure] for measure in ("plain", "paper"))
    return Claim(
        THEOREM,
        f"the measure that the theorems cover misclassifies {span(longest(plain))} at "
        f"{theorem['length'].max():,} values; with log*, which they do not cover, {span(longest(logged))}",
        converges(plain),
    )


def log_star_claim(readings: pd.DataFrame, controls: pd.DataFrame) -> Claim:
    """Each case, row order and algorithm is a comparison of the mean rates over the steps that both have."""
    curve = ["case", "row_order", "dataset", "algorithm"]
    both = readings[readings["measure"] == "paper"].merge(
        controls[controls["control"] == NO_LOG], on=[*curve, "t"], suffixes=("", "_plain")
    )
    # The steps share their paths. However they are correlated, a mean's error is at most their mean error.
    both = both.assign(gain=both["rate_plain"] - both["rate"], noise=np.hypot(both["se"], both["se_plain"]))
    means = both.groupby(curve)[["gain", "noise"]].mean().fillna(0)
    helps, hurts = means["gain"] > 2 * means["noise"], means["gain"] < -2 * means["noise"]
    ours = [
        f"{word} the rate in {found.sum()}"
        + (f" (by {span(means['gain'][found].abs(), ' points')})" if found.any() else "")
        for word, found in (("lowers", helps), ("raises", hurts))
    ]
    return Claim(LOG_STAR, f"of {len(means)} comparisons, it clearly {' and '.join(ours)}", verdict(helps))
