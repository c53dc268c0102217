"""The simulation under each measure, with medoids and the Bayes floor."""

import pandas as pd
from matplotlib.figure import Figure

from covclust.report.figures.simulation import rate_line
from covclust.report.figures.style import BLUE, INK, MARKERS, key, legend, new_figure, palette, rate_axis
from covclust.report.results import ALGORITHMS, SIMULATED, Results, measures_in, where
from covclust.report.wording import capital

CAPTION = """
The mean share of paths misclassified under each measure, in bands of two standard errors. The Bayes rule
knows the true covariances, so no clustering can be expected to beat it once the groups can be told apart.
The paper's measure has one window, and marks at the last step show it with short ones, on fresh paths.
"""

DASHES = ["-", "--", "-."]


def draw(results: Results) -> Figure:
    rates = results["simulation"]
    cases = list(rates["case"].unique())
    measures = measures_in(rates)
    styles = list(zip(measures, palette(len(measures)), DASHES * len(measures), strict=False))
    marks = _short_windows(results["windows"]) if "paper" in measures and results.has("windows") else []
    figure = new_figure(
        1.1 + 1.8 * len(cases), "Simulated paths under each measure", results.context.synthetic
    )
    panels = figure.subplots(len(cases), len(SIMULATED), sharex=True, sharey=True, squeeze=False)
    for row, case in zip(panels, cases, strict=True):
        for axes, (dataset, algorithm) in zip(row, SIMULATED, strict=True):
            shown = where(rates, case=case, dataset=dataset)
            rate_line(axes, where(shown, measure="bayes"), INK, ":")
            for measure, colour, dashes in styles:
                rate_line(axes, where(shown, measure=measure, algorithm=algorithm), colour, dashes)
            for look, short in marks:
                rate = where(short, case=case, algorithm=algorithm)["rate"].iloc[0]
                axes.plot(rates["t"].max(), rate, color=BLUE, clip_on=False, **look)
            rate_axis(axes, "y", rates["rate"].max() + 0.05)
            if case == cases[0]:
                axes.set_title(f"{ALGORITHMS[algorithm]}, {dataset} dataset")
            if case == cases[-1]:
                axes.set_xlabel("Time step t")
        row[0].set_ylabel(f"{capital(case)} case\nMisclassified")
    keys = [key(measure, colour, line=dashes) for measure, colour, dashes in styles]
    keys += [key(ALGORITHMS["bayes"], line=":"), *(key(colour=BLUE, **look) for look, _ in marks)]
    legend(figure, keys)
    return figure


def _short_windows(windows: pd.DataFrame) -> list[tuple[dict[str, str], pd.DataFrame]]:
    """How to mark each window, and its rates on the shortest clean paths, the simulation's own beta first."""
    length = windows["length"].min()
    rates = where(windows, condition="clean", length=length).sort_values("beta", ascending=False)
    return [
        ({"label": f"paper, windows of {size:.0f}, {length:,} values", "marker": shape, "mfc": "none"}, rows)
        for (size, rows), shape in zip(rates.groupby("window"), MARKERS, strict=False)
    ]
