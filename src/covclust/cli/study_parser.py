"""The flags and help of the commands that work on whole studies."""

from argparse import ArgumentParser
from collections.abc import Callable
from pathlib import Path

_INIT_EXAMPLES = """examples:
  covclust init mine                  a study of your own
  covclust init korea --from paper    the paper's study, with a sheet in which to reclassify Korea"""

_RUN_EXAMPLES = """Other arguments go to Snakemake, targets included.

examples:
  covclust run --cores 2                    the demo, on invented data
  covclust run my.yaml --cores 2 --dry-run
  covclust run paper --cores 2 -- markets   the paper's tables, on real data
  covclust run paper --set method.series=returns --as returns
  covclust run paper --set assets.cds.exclude+=Turkey
  covclust run my.yaml --profile slurm"""

_COMPARE_EXAMPLES = """examples:
  covclust compare paper no-greece returns
  covclust compare reports/published/paper paper --out rerun"""


def add_study_commands(command: Callable[[str, str, str, str], ArgumentParser]) -> None:
    """`command` makes a subcommand from its name, summary, examples and usage."""
    init = command(
        "init", "write a config and a markets sheet to edit", _INIT_EXAMPLES, "DIR [--from CONFIG]"
    )
    init.add_argument("folder", metavar="DIR", type=Path, help="made if need be; no file is overwritten")
    init.add_argument(
        "--from", dest="base", metavar="CONFIG", help="a preset or a file for the study to extend"
    )
    run = command(
        "run",
        "build a study with Snakemake",
        _RUN_EXAMPLES,
        "[CONFIG] [--set KEY=VALUE]... [--as NAME] --cores N [...]",
    )
    run.add_argument("config", metavar="CONFIG", nargs="?", help="a YAML file, or: demo, paper, jkp, yahoo")
    run.add_argument(
        "--set", metavar="KEY=VALUE", help="build a variant with this change; += and -= edit a list"
    )
    run.add_argument("--as", metavar="NAME", help="the variant's name, by default made from its changes")
    compare = command(
        "compare", "show what differs between studies", _COMPARE_EXAMPLES, "STUDY STUDY... [--out DIR]"
    )
    compare.add_argument("base", metavar="STUDY", help="a name under reports/, or a folder of results")
    compare.add_argument("others", metavar="STUDY", nargs="+", help="each is compared with the first")
    compare.add_argument(
        "--out",
        type=Path,
        metavar="DIR",
        help="where the page and tables go (default: a folder under reports/comparisons/)",
    )
