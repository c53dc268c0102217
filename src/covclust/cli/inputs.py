"""The user's series, read and made ready in the same way for `cluster` and `hurst`."""

from argparse import Namespace
from dataclasses import replace

from covclust.cli.files import read_input, say
from covclust.config.method import Method
from covclust.core.errors import InputError, errors_about, suggestion
from covclust.reader.paths import described
from covclust.reader.reading import Reading
from covclust.series.own_series import Prepared, prepare


def chosen_series(options: Namespace) -> Reading:
    """All that the files list, even with no values, but for those excluded."""
    reading = read_input(options, dates_required=False)
    if not options.kind:
        options.kind = "levels" if reading.classes else "prices"  # labelled curves are no quotes
        say(f"Assumed that the values are {options.kind}. If they are not, give --kind.")
    series = reading.series.reindex(columns=reading.listed)
    with errors_about(described(options.files)):
        for name in options.exclude:
            if name not in series:
                raise InputError(
                    f"there is no series {name!r} to exclude. {suggestion(name, series.columns)}"
                )
        series = series.drop(columns=options.exclude)
        if not series.count().any():
            raise InputError("--exclude leaves no series with values. Exclude fewer.")
    return replace(reading, series=series)


def prepared_series(reading: Reading, method: Method | None, options: Namespace) -> Prepared:
    with errors_about(described(options.files)):
        prepared = prepare(
            reading.series,
            options.kind,
            method,
            unit=options.unit,
            percent=reading.percent,
            frequency=options.frequency,
        )
    say(*prepared.notes)
    return prepared
