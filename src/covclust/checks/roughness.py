"""Do the markets have long memory?

A random walk has a Hurst exponent H of 0.5, and long memory raises it. Each market's H is set against those
of its own values in shuffled order, which have no memory.
"""

import numpy as np
import pandas as pd

from covclust.checks.inputs import Inputs
from covclust.config.method import Method
from covclust.core.errors import InputError
from covclust.core.hurst.horizons import hurst_at
from covclust.core.hurst.inference import estimate

ESTIMATES = ["hurst", "null_q05", "null_q95", "paper_input_hurst"]
#: These follow `reason`, so that a program that reads the columns by position still finds the others.
ERRORS = ["se", "low", "high", "observations", "constant_p_value"]

#: Each shuffle estimates H again. This many place the band's ends to about 6% of its width.
MOST_SHUFFLES = 100


def run(inputs: Inputs) -> list[pd.DataFrame]:
    table = pd.DataFrame(np.nan, inputs.markets, ESTIMATES)
    series, left_out = _inputs(inputs, Method(measure="hurst"))
    found = pd.DataFrame(estimate(series.to_numpy())._asdict(), series.columns)
    series = series.loc[:, found["reason"] == ""]
    generator, shuffles = inputs.generator("roughness"), min(inputs.settings.shuffles, MOST_SHUFFLES)
    for market, values in series.items():
        # Gaps add to the estimate's noise, so they stay where they are.
        shuffled, known = np.repeat([values.to_numpy()], shuffles, axis=0), values.notna().to_numpy()
        shuffled[:, known] = generator.permuted(shuffled[:, known], axis=1)
        # With these plotting positions a series without memory falls outside the band 1 time in 10.
        band = np.quantile(hurst_at(shuffled.T), [0.05, 0.95], method="weibull")
        table.loc[market, ["null_q05", "null_q95"]] = band
    paper_input = _inputs(inputs, Method())[0]
    table["paper_input_hurst"] = pd.Series(hurst_at(paper_input.to_numpy()), paper_input.columns)
    table["hurst"], reasons = found["hurst"], found["reason"].to_dict() | left_out
    table["reason"] = [reasons.get(market, "") for market in inputs.markets]
    table[ERRORS] = found[ERRORS].astype({"observations": "Int64"})
    return [table.reset_index(names="market")]


def _inputs(inputs: Inputs, method: Method) -> tuple[pd.DataFrame, dict[str, str]]:
    """What a method would compare of the dataset's markets, and the reason for each that it leaves out."""
    try:
        series, left_out = inputs.increments_under(method)
    except InputError as error:
        return pd.DataFrame(), dict.fromkeys(inputs.markets, str(error))
    return series.filter(inputs.markets), left_out
