"""Any panel reads back the same or is refused with the cause, and no damage gives a traceback."""

import csv
import gzip
import inspect
import io
import tempfile
from contextlib import suppress
from datetime import date
from pathlib import Path

import numpy as np
import pandas as pd
from hypothesis import given, settings
from hypothesis import strategies as st

from covclust import InputError, read_series
from covclust.reader.options import ReadOptions
from covclust.reader.read import read_file

NAMES = [
    "Chile",
    "Côte d'Ivoire",
    "NA",
    "Korea, Rep.",
    'The "X" fund',
    "^GSPC",
    "S&P 500",
    "a;b",
    "ID",
    "May",
]
FORMS = [
    "%Y-%m-%d",
    "%d/%m/%Y",
    "%m/%d/%Y",
    "%d.%m.%y",
    "%d-%b-%y",
    "%b %d, %Y",
    "%Y%m%d",
    "%Y-%m-%dT00:00+09:00",
]
NUMBERS = st.floats(-1e9, 1e9) | st.integers(-(10**7), 10**7).map(lambda n: n / 1000)


@st.composite
def panels(draw):
    names = draw(st.lists(st.sampled_from(NAMES), min_size=2, max_size=4, unique=True))
    start = draw(st.dates(date(1971, 1, 1), date(2030, 1, 1)))
    step, length = draw(st.sampled_from(["B", "W", "ME", "MS"])), draw(st.integers(5, 30))
    index = pd.date_range(start, periods=length, freq=step, name="date", unit="us")
    pool = [*draw(st.lists(NUMBERS, min_size=1, max_size=8)), np.nan]
    values = np.random.default_rng(draw(st.integers(0, 99))).choice(pool, (length, len(names)))
    values[draw(st.integers(0, length - 1))] = pool[0]
    return pd.DataFrame(values, index, names)


def wide(dates, columns):
    return [["Date", *columns], *zip(dates, *columns.values(), strict=True)]


def transposed(dates, columns):
    return [["Name", *dates], *([name, *cells] for name, cells in columns.items())]


def long(dates, columns):
    rows = ([name, *pair] for name, cells in columns.items() for pair in zip(dates, cells, strict=True))
    return [["Ticker", "Date", "Close"], *rows]


def paired(dates, columns):
    blocks = [
        [
            (name, "", ""),
            ("Date", "PX_LAST", ""),
            *[(d, c, "") for d, c in zip(dates, cells, strict=True)][::way],
        ]
        for (name, cells), way in zip(columns.items(), (1, -1, 1, -1), strict=False)
    ]
    return [sum(parts, ()) for parts in zip(*blocks, strict=True)]


def with_fields(dates, columns):
    header = [["", *(c for name in columns for c in (name, ""))], ["Date", *["Open", "Close"] * len(columns)]]
    return header + [
        [d, *(c for cell in cells for c in ("7", cell))] for d, *cells in wide(dates, columns)[1:]
    ]


@st.composite
def exports(draw):
    """A panel, the bytes of a file that holds it, and the options that would settle any doubt."""
    panel, form, mark = draw(panels()), draw(st.sampled_from(FORMS)), draw(st.sampled_from(".,"))
    grouping, missing = draw(st.sampled_from(["", ","])), draw(st.sampled_from(["", "NA", "#N/A", "."]))
    marks = str.maketrans(".,", ",." if mark == "," else ".,")
    shown = panel[:: draw(st.sampled_from([1, -1]))]
    columns = {
        name: [missing if np.isnan(x) else format(x, grouping).translate(marks) for x in shown[name].tolist()]
        for name in shown
    }
    rows = draw(st.sampled_from([wide, transposed, long, paired, with_fields]))(
        shown.index.strftime(form), columns
    )
    if draw(st.booleans()):
        rows = [["Prices, as of 2024-05-01"], [], *rows, [], ["Source: invented; all rights reserved"]]
    text = io.StringIO()
    csv.writer(
        text,
        delimiter=draw(st.sampled_from(",;\t|")),
        lineterminator=draw(st.sampled_from(["\n", "\r\n"])),
        quoting=draw(st.sampled_from([csv.QUOTE_MINIMAL, csv.QUOTE_ALL])),
    ).writerows(rows)
    content = text.getvalue().encode(draw(st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "cp1252"])))
    return panel, content, {"decimal": mark, "dayfirst": form.startswith("%d")}


def read(content, dates_required=True, **options):
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "export")
        path.write_bytes(content)
        return read_file(path, ReadOptions(**options), dates_required=dates_required).series


@settings(max_examples=150)
@given(exports())
def test_a_panel_reads_back_once_the_options_asked_for_are_given(export):
    panel, content, answers = export
    options = {}
    while True:
        try:
            series = read(content, **options)
            break
        except InputError as error:
            asked = {name: answer for name, answer in answers.items() if f"`{name}`" in str(error)}
            if asked.keys() <= options.keys():
                raise
            options |= asked
    pd.testing.assert_frame_equal(series, panel, check_exact=True, check_freq=False)


@settings(max_examples=100)
@given(exports(), st.data())
def test_damage_gives_a_frame_or_an_input_error(export, data):
    panel, content, _ = export
    content = data.draw(
        st.sampled_from([content, content, gzip.compress(content, mtime=0), panel.to_parquet()])
    )
    start = data.draw(st.integers(0, 1000)) * len(content) // 1000
    stop = start + data.draw(st.sampled_from([0, 1, 20, len(content)]))
    damaged = content[:start] + data.draw(st.binary(max_size=3) | st.just(b'"')) + content[stop:]
    with suppress(InputError):
        series = read(damaged, dates_required=data.draw(st.booleans()))
        assert series.index.is_unique
        assert series.index.is_monotonic_increasing


def test_read_series_takes_every_option():
    assert list(inspect.signature(read_series).parameters) == ["path", *ReadOptions.model_fields]
