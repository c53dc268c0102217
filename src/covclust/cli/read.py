"""`covclust read`: what was understood of a file, as CSV."""

from argparse import Namespace

from covclust.cli.files import check_outputs, read_input, write_exact


def run(options: Namespace) -> None:
    check_outputs(options.files, options.out)
    series = read_input(options, dates_required=True).series
    write_exact(options.out, series)
