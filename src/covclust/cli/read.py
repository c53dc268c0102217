"""`covclust read`: what was understood of a file, as CSV."""

from argparse import Namespace

from covclust.cli.files import check_outputs, emit, read_given
from covclust.report.spreadsheet import csv_text


def run(options: Namespace) -> None:
    check_outputs(options.file, options.out)
    series = read_given(options, dates_required=True).series
    emit(csv_text(series.reset_index(allow_duplicates=True), float_format=None), options.out)
