"""`covclust read`: what was understood of a file, as CSV."""

from argparse import Namespace

from covclust.cli.files import check_outputs, emit, exact_csv, read_given


def run(options: Namespace) -> None:
    check_outputs(options.files, options.out)
    series = read_given(options, dates_required=True).series
    emit(options.out, exact_csv(series))
