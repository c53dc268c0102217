"""Figures keep their groups apart in studies with more of them than the paper's."""

from itertools import combinations, product
from math import dist

import pandas as pd
import pytest
from matplotlib.colors import to_rgb

from covclust.config.context import Context
from covclust.names.sheet import MarketsSheet
from covclust.report.figures import map as market_map
from covclust.report.figures.style import palette
from covclust.report.results import Results


def test_more_groups_leave_the_first_colours_as_they_are():
    assert palette(13)[:2] == palette(2)
    assert len(palette(50)) == 50


def test_no_two_of_21_colours_are_close():
    assert min(dist(to_rgb(a), to_rgb(b)) for a, b in combinations(palette(21), 2)) > 0.1


@pytest.mark.parametrize(("first", "last", "looks"), [(4, 2, 8), (11, 2, 22), (2, 11, 22), (10, 11, 11)])
def test_no_two_keys_of_the_map_look_the_same(first, last, looks):
    pairs = {f"m{i}": pair for i, pair in enumerate(product(range(first), range(last)))}
    groups = {t: {market: f"{t}{pair[i]}" for market, pair in pairs.items()} for i, t in enumerate("ab")}
    points = pd.DataFrame({"market": list(pairs), "x": range(len(pairs)), "y": range(len(pairs))})
    tables = {"map": points.assign(dataset="offline", x_share=0.6, y_share=0.4)}
    context = Context(
        study="s", synthetic=True, beside_paper=False, labels={"a": "A"}, truths=["a", "b"], measure="paper"
    )
    figure = market_map.draw(Results(context, tables, MarketsSheet(list(pairs), groups, {})), "a", "offline")

    def distinct(lines):
        return len({(line.get_color(), line.get_marker()) for line in lines})

    keys = figure.legends[0].legend_handles
    assert distinct(keys) == len(keys)
    assert distinct(figure.axes[0].lines) == looks
