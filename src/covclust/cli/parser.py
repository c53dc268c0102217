"""The command line's flags and help."""

import re
from argparse import ArgumentParser, ArgumentTypeError, Namespace, RawDescriptionHelpFormatter
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import Any, get_args

from covclust import __version__
from covclust.cli.study_parser import add_study_commands
from covclust.config.fields import Frequency, OwnKind, Unit
from covclust.config.method import Compared, Method
from covclust.core.choices import Algorithm, Beta
from covclust.core.measures import MEASURES, TOLERANCE, Measure
from covclust.reader.options import ReadOptions

_TRUTH = {"true": True, "yes": True, "false": False, "no": False}

_EXAMPLES = """examples:
  covclust cluster prices.xlsx -k 3     cluster your own series
  covclust hurst prices.xlsx            each series' Hurst index, with its interval
  covclust read prices.xlsx             see how a file is understood
  covclust run --cores 2                build the demo study and its report
  covclust init mine                    start a study of your own"""

_CLUSTER_EXAMPLES = """examples:
  covclust cluster prices.csv -k 3
  covclust cluster prices.csv --groups sectors.csv --algorithm medoids --report clusters.html
  covclust cluster exports/*.csv -k auto --frequency monthly --plot clusters.png
  covclust cluster cds.xlsx -k 2 --kind spreads --sheet 5Y --out labels.csv
  covclust cluster stocks.csv -k 11 --measure correlation --series returns --algorithm ward
  covclust cluster daily.csv -k 2 --measure hurst --algorithm medoids
  covclust cluster paths.txt -k 5 --kind levels --measure log-euclidean --algorithm medoids"""

_HURST_EXAMPLES = """examples:
  covclust hurst prices.csv
  covclust hurst river.csv --kind increments --horizons 1,4,16 --plot hurst.png
  covclust hurst exports/*.csv --frequency weekly --out hurst.csv"""

_READ_EXAMPLES = """examples:
  covclust read export.xls
  covclust read export.csv --dayfirst --decimal , --out clean.csv
  covclust read long.csv --value mkt_vw"""


def parse(arguments: list[str]) -> Namespace:
    parser = ArgumentParser(
        prog="covclust",
        description="Cluster time series by the covariance structure of their increments.",
        epilog=_EXAMPLES,
        formatter_class=RawDescriptionHelpFormatter,
    )
    parser.add_argument("--version", action="version", version=f"covclust {__version__}")
    commands = parser.add_subparsers(dest="command", metavar="COMMAND", required=True)

    def command(name: str, summary: str, examples: str, usage: str) -> ArgumentParser:
        return commands.add_parser(
            name,
            help=summary,
            description=f"{summary[0].upper()}{summary[1:]}.",
            usage=f"covclust {name} {usage}",
            epilog=examples,
            formatter_class=RawDescriptionHelpFormatter,
        )

    cluster = command("cluster", "cluster the series in a file", _CLUSTER_EXAMPLES, "FILE... -k K [options]")
    _add_clustering(cluster)
    _add_questions(cluster)
    _add_file(cluster)
    hurst = command("hurst", "estimate each series' Hurst index H", _HURST_EXAMPLES, "FILE... [options]")
    _add_hurst(hurst)
    _add_file(hurst)
    _add_file(command("read", "print a file's series as plain CSV", _READ_EXAMPLES, "FILE... [options]"))
    add_study_commands(command)

    if arguments[:1] == ["run"] and not {"-h", "--help"} & set(arguments):
        return Namespace(command="run", arguments=arguments[1:])
    options = parser.parse_args(_with_dashed_values(_with_dayfirst_value(arguments)) or ["--help"])
    if options.command == "cluster":
        if not (options.k or options.groups):
            cluster.error("-k is required, unless --groups gives the number")
        if options.group_column and not options.groups:
            cluster.error("--group-column needs --groups")
        if options.span and not (options.over_time or options.report):
            cluster.error("--span needs --over-time or --report")
    return options


def as_flags(message: str) -> str:
    """The reader's messages name keywords, which here are flags."""
    keywords = "|".join(ReadOptions.model_fields)
    return re.sub(f"`({keywords})`", lambda found: _flag(found[1]), message)


def _add_choice(
    parser: ArgumentParser, flag: str, choices: Any, text: str, default: str | None = None
) -> None:
    text += f" (default: {default})" if default else ""
    parser.add_argument(flag, type=str.lower, choices=get_args(choices), default=default, help=text)


def _add_series(parser: ArgumentParser) -> None:
    choice = partial(_add_choice, parser)
    choice("--kind", OwnKind, "what the file holds (default: prices; with class labels, levels of any sign)")
    choice("--unit", Unit, "of returns (default: percent) or spreads (default: bp)")
    choice("--frequency", Frequency, "(default: the file's own)")
    parser.add_argument("--exclude", action="append", default=[], metavar="NAME", help="leave a series out")


def _add_hurst(parser: ArgumentParser) -> None:
    _add_series(parser)
    parser.add_argument(
        "--horizons",
        type=_horizons,
        default=[1],
        metavar="N,N,...",
        help="estimate H on sums of so many increments, such as 1,4,16 (default: 1)",
    )
    parser.add_argument(
        "--noise",
        action="store_true",
        help="allow for noise in the values, such as bid-ask bounce, and for stale quotes",
    )
    parser.add_argument(
        "--plot", type=Path, metavar="IMAGE", help="draw H over time and by horizon, as .png, .pdf or .svg"
    )


def _add_clustering(parser: ArgumentParser) -> None:
    usual, choice = Method(), partial(_add_choice, parser)
    parser.add_argument(
        "-k",
        type=_clusters,
        help="the number of clusters, or auto to pick it by silhouette (default with --groups: one for each)",
    )
    _add_series(parser)
    choice("--series", Compared, "compare returns' changes, or the returns", usual.series)
    choice("--measure", Measure, f"group series by {_questions()}", usual.measure)
    parser.add_argument(
        "--window", type=int, metavar="N", help="average over sliding windows of N increments"
    )
    parser.add_argument("--windows", type=int, metavar="N", help="use only the first N windows")
    parser.add_argument(
        "--tolerance",
        type=_share,
        default=TOLERANCE,
        metavar="X",
        help="the largest error, as a share of the mean dissimilarity. 1e-4 is quicker (default: 1e-9)",
    )
    choice("--algorithm", Algorithm, "medoids and ward ignore the columns' order", "offline")
    choice("--beta", Beta, "the online algorithm's weights", usual.beta)
    parser.add_argument("--matrix", type=Path, metavar="CSV", help="write the dissimilarity of each pair")
    parser.add_argument("--plot", type=Path, metavar="IMAGE", help="draw the clusters, as .png, .pdf or .svg")


def _add_questions(parser: ArgumentParser) -> None:
    add = parser.add_argument_group("questions about the clusters").add_argument
    add("--groups", type=Path, metavar="CSV", help="test the match with known groups: a row for each series")
    add("--group-column", metavar="NAME", help="the heading of the groups, if several columns could be them")
    add("--confidence", action="store_true", help="add how often each series keeps its cluster in resamples")
    add("--over-time", type=Path, metavar="CSV", help="write each date's clusters, from the data until then")
    add("--span", type=_span, metavar="N", help="cluster each date on the latest N rows (default: on all)")
    add("--report", type=Path, metavar="HTML", help="write one page with the clusters and these answers")


def _questions() -> str:
    answers: dict[str, list[str]] = {}
    for name, entry in MEASURES.items():
        answers.setdefault(entry.compares, []).append(name)
    return "; ".join(f"{what}: {', '.join(names)}" for what, names in answers.items()).replace("%", "%%")


def _add_file(parser: ArgumentParser) -> None:
    parser.add_argument(
        "files",
        metavar="FILE",
        nargs="+",
        help="a text table, or an Excel, ODS, Parquet, Feather, Stata or .ts file; or several, or a glob",
    )
    parser.add_argument(
        "--out",
        type=Path,
        metavar="CSV",
        help="write here, not to standard output. Or a .tsv or .parquet file",
    )
    group = parser.add_argument_group(
        "reading the file", "Each overrides a guess. An error says when one is needed."
    )
    for name, field in ReadOptions.model_fields.items():
        if name == "dayfirst":
            group.add_argument("--dayfirst", type=_truth, metavar="[true|false]", help=field.description)
            group.add_argument(
                "--no-dayfirst", dest=name, action="store_const", const=False, help="As false."
            )
        else:
            group.add_argument(_flag(name), metavar=name.split("_")[-1].upper(), help=field.description)


def _flag(keyword: str) -> str:
    return "--" + keyword.replace("_", "-")


def _with_dayfirst_value(arguments: list[str]) -> list[str]:
    """An optional value would make argparse take FILE for it in `--dayfirst FILE`."""
    return [
        "--dayfirst=true" if word == "--dayfirst" and following.lower() not in _TRUTH else word
        for word, following in zip(arguments, [*arguments[1:], ""], strict=False)
    ]


def _with_dashed_values(arguments: list[str]) -> list[str]:
    """argparse would take the value in `--missing '-999|-1'` for a flag, unless an = joins the two."""
    joined: list[str] = []
    for word in arguments:
        dashed = word.startswith("-") and not re.fullmatch(r"--|--[a-z][a-z-]*(=.*)?|-h|-k.*", word)
        if dashed and joined and re.fullmatch(r"--[a-z-]+", joined[-1]):
            joined[-1] += f"={word}"
        else:
            joined.append(word)
    return joined


def _truth(text: str) -> bool:
    if text.lower() not in _TRUTH:
        raise ArgumentTypeError(f"give true or false, not {text!r}")
    return _TRUTH[text.lower()]


def _horizons(text: str) -> list[int]:
    words = text.replace(",", " ").split()
    if not words or not all(re.fullmatch("0*[1-9][0-9]{0,8}", word) for word in words):
        raise ArgumentTypeError(f"give whole numbers from 1 to 999999999, such as 1,4,16, not {text!r}")
    return sorted(set(map(int, words)))


def _share(text: str) -> float:
    with suppress(ValueError):
        if 0 <= float(text) < 1:
            return float(text)
    raise ArgumentTypeError(f"give a number of at least 0 and below 1, such as 1e-4, not {text!r}")


def _span(text: str) -> int:
    if not text.isdecimal() or int(text) < 2:
        raise ArgumentTypeError(f"give a number of rows, at least 2, not {text!r}")
    return int(text)


def _clusters(text: str) -> int | str:
    if text.lower() == "auto":
        return "auto"
    if not text.isdecimal() or int(text) < 2:
        raise ArgumentTypeError(f"give a whole number of at least 2, or auto, not {text!r}")
    return int(text)
