"""The stress test: each measure's rate under each condition."""

from matplotlib.figure import Figure

from covclust.report.figures.style import MARKERS, PALE, key, legend, new_figure, palette, rate_axis
from covclust.report.results import ALGORITHMS, Results, measures_in, where, with_short_window
from covclust.report.wording import capital

CAPTION = """
The mean share of simulated paths misclassified, with bars of two standard errors. In the paper's clean paths
the size of the moves gives the group away. The other conditions multiply each path by a random constant.
A short window for the paper's measure is tried on clean and on rescaled paths only.
"""

CONDITIONS = {
    "clean": "Clean,\nas in the paper",
    "scale": "Each path\nrescaled",
    "volatility": "Rescaled, with\nchanging volatility",
    "stable": "Rescaled, with\nheavy tails",
}


def draw(results: Results) -> Figure:
    rates = results["stress"]
    cases, measures = list(rates["case"].unique()), measures_in(rates)
    conditions = [name for name in CONDITIONS if name in set(rates["condition"])]
    lengths = sorted(set(rates["length"]))
    lengths = lengths[:1] + lengths[1:][-1:]  # The shortest and the longest. The table has all.
    algorithms = [name for name in ALGORITHMS if name in set(rates["algorithm"])]
    series = [(algorithm, length) for algorithm in algorithms for length in lengths]
    rates = with_short_window(results)
    measures[1:1] = set(rates["measure"]) - set(measures)  # The windowed form follows `paper`.
    colours = dict(zip(algorithms, palette(len(algorithms)), strict=True))

    def look(algorithm: str, length: int) -> dict[str, str]:
        face = colours[algorithm] if length == lengths[-1] else "white"
        return {"marker": MARKERS[algorithms.index(algorithm)], "markerfacecolor": face}

    height = 1.4 + len(cases) * (0.2 + len(measures) * (0.1 + 0.065 * len(series)))
    figure = new_figure(
        height, "Which measures find the groups without their size", results.context.synthetic
    )
    if rates.empty:
        figure.subplots().set(title="The paths are too short for every measure.", xticks=[], yticks=[])
        return figure
    panels = figure.subplots(len(cases), len(conditions), sharex=True, sharey=True, squeeze=False)
    for row, case in zip(panels, cases, strict=True):
        for axes, condition in zip(row, conditions, strict=True):
            for place in range(1, len(measures)):
                axes.axhline(place - 0.5, color=PALE, linewidth=0.6)
            for number, (algorithm, length) in enumerate(series):
                shown = where(rates, case=case, condition=condition, algorithm=algorithm, length=length)
                places = shown["measure"].map(measures.index) + 0.8 * ((number + 0.5) / len(series) - 0.5)
                low, high = shown["rate"] - 2 * shown["se"], shown["rate"] + 2 * shown["se"]
                axes.hlines(places, low, high, color=colours[algorithm], linewidth=0.8)
                style = look(algorithm, length) | {"color": colours[algorithm], "linestyle": ""}
                axes.plot(shown["rate"], places, clip_on=False, markersize=4, **style)
            rate_axis(axes, "x", min(rates["rate"].max() + 0.06, 1))
            axes.tick_params(axis="y", length=0, pad=6)
            axes.set_title(CONDITIONS[condition] if case == cases[0] else "")
            axes.set_xlabel("Misclassified" if case == cases[-1] else "")
        row[0].set_yticks(range(len(measures)), measures)
        row[0].set(ylabel=f"{capital(case)} case", ylim=(len(measures) - 0.5, -0.5))
    legend(
        figure,
        [key(f"{ALGORITHMS[a]}, {length:,} values", colours[a], **look(a, length)) for a, length in series],
    )
    return figure
