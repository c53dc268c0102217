"""The simulation under each measure, with medoids and the Bayes floor."""

from matplotlib.figure import Figure

from covclust.report.figures.simulation import rate_line
from covclust.report.figures.style import INK, key, legend, new_figure, palette, rate_axis
from covclust.report.results import ALGORITHMS, SIMULATED, Results, measures_in, where
from covclust.report.wording import capital

CAPTION = """
The mean share of paths misclassified under each measure, in bands of two standard errors. The Bayes rule
knows the true covariances, so no clustering can be expected to beat it once the groups can be told apart.
"""

DASHES = ["-", "--", "-."]


def draw(results: Results) -> Figure:
    rates = results["simulation"]
    cases = list(rates["case"].unique())
    measures = measures_in(rates)
    styles = list(zip(measures, palette(len(measures)), DASHES * len(measures), strict=False))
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
            rate_axis(axes, "y", rates["rate"].max() + 0.05)
            if case == cases[0]:
                axes.set_title(f"{ALGORITHMS[algorithm]}, {dataset} dataset")
            if case == cases[-1]:
                axes.set_xlabel("Time step t")
        row[0].set_ylabel(f"{capital(case)} case\nMisclassified")
    keys = [key(measure, colour, line=dashes) for measure, colour, dashes in styles]
    legend(figure, [*keys, key(ALGORITHMS["bayes"], line=":")])
    return figure
