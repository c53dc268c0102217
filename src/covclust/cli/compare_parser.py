"""The flags and help of `covclust compare`."""

from argparse import ArgumentParser
from collections.abc import Callable
from pathlib import Path

_EXAMPLES = """examples:
  covclust compare paper no-greece returns
  covclust compare reports/published/paper paper --out rerun"""


def add_compare_command(command: Callable[[str, str, str, str], ArgumentParser]) -> None:
    """`command` makes a subcommand from its name, summary, examples and usage."""
    compare = command("compare", "show what differs between studies", _EXAMPLES, "STUDY STUDY... [--out DIR]")
    compare.add_argument("base", metavar="STUDY", help="a name under reports/, or a folder of results")
    compare.add_argument("others", metavar="STUDY", nargs="+", help="each is compared with the first")
    compare.add_argument(
        "--out",
        type=Path,
        metavar="DIR",
        help="where the page and tables go (default: a folder under reports/comparisons/)",
    )
