"""The flags and help of the commands that work on whole studies."""

from argparse import ArgumentParser
from collections.abc import Callable
from pathlib import Path

_RUN_EXAMPLES = """Other arguments go to Snakemake, targets included.

examples:
  covclust run --cores 2                    the demo, on invented data
  covclust run my.yaml --cores 2 --dry-run
  covclust run paper --cores 2 -- markets   the paper's tables, on real data
  covclust run my.yaml --profile slurm"""


def add_study_commands(command: Callable[[str, str, str, str], ArgumentParser]) -> None:
    """`command` makes a subcommand from its name, summary, examples and usage."""
    init = command(
        "init", "write a config and a markets sheet to edit", "example:\n  covclust init mine", "DIR"
    )
    init.add_argument("folder", metavar="DIR", type=Path, help="made if need be; no file is overwritten")
    run = command("run", "build a study with Snakemake", _RUN_EXAMPLES, "[CONFIG] --cores N [...]")
    run.add_argument("config", metavar="CONFIG", nargs="?", help="a YAML file, or: demo, paper, jkp, yahoo")
