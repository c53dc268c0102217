import csv
import html
import io
from itertools import combinations

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from markdown_it import MarkdownIt
from matplotlib.figure import Figure

from covclust.report.figures.labels import label_points
from covclust.report.spreadsheet import csv_text
from covclust.report.tables import latex, plain
from covclust.report.tables.model import Panel, Table

AWKWARD = (
    st.text("ab1 \\`*_[]()<>|&~$#!=+-@\"',;:/.", min_size=1)
    .map(lambda text: " ".join(text.split()))
    .filter(bool)
)


@given(AWKWARD)
def test_markdown_shows_any_text_as_it_is(text):
    source = plain.markdown(Table("A table.", [Panel([("", "Name")], [[text]])]))
    rendered = MarkdownIt("commonmark").enable(["table", "strikethrough"]).render(source)
    assert f"<td>{html.escape(text).replace('&#x27;', chr(39))}</td>" in rendered


@given(AWKWARD)
def test_a_spreadsheet_runs_nothing_and_numbers_stay_numbers(text):
    rows = list(csv.reader(io.StringIO(csv_text(pd.DataFrame({text: [text], "ari": [-0.5]})))))
    inert = f"'{text}" if text[0] in "=+-@" else text
    assert rows == [[inert, "ari"], [inert, "-0.5"]]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("<b>A&B_50%</b>", r"\textless{}b\textgreater{}A\&B\_50\%\textless{}/b\textgreater{}"),
        (r"\input{x}", r"\textbackslash{}input\{x\}"),
        ("[1] a--b", "{[}1{]} a-{}-b"),
        ("Türkiye", "Türkiye"),
    ],
)
def test_latex_escapes(text, expected):
    assert latex.escaped(text) == expected


def test_labels_of_crowded_points_do_not_overlap():
    points = np.random.default_rng(0).standard_t(1.5, (60, 2))
    points[:10] = points[0]
    axes = Figure(figsize=(7, 5)).subplots()
    axes.plot(*points.T, "o")
    axes.figure.draw_without_rendering()
    label_points(axes, points, [f"Market number {number}" for number in range(60)])
    boxes = [text.get_window_extent() for text in axes.texts]
    assert len(boxes) == 60
    assert not any(one.overlaps(other) for one, other in combinations(boxes, 2))
