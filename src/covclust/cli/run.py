"""`covclust run`: hand over to Snakemake, with the packaged workflow."""

import os
import re
import shlex
import sys
from argparse import Namespace
from pathlib import Path

from covclust.cli.variant import saved_variant, split_off_changes
from covclust.config.loading import read_config
from covclust.core.errors import InputError
from covclust.jobs.home import DEMO, PROFILES, SNAKEFILE, require_posix
from covclust.reader.text import decode
from covclust.runs.extending import IN_UTF8, config_file, presets

TARGETS = ("all", "markets", "checks", "simulation", "verify", "verify_all", "publish")
_TAKES_A_PATH = re.compile(r"-d|--(directory|report|[a-z-]*profile)")
_SETS_DIRECTORY = re.compile(r"-d(?!-)|--dir")
_SETS_CORES = re.compile(r"-[cj](\d+|all)?$|--(cores|jobs|profile|executor)(=|$)")


def run(options: Namespace) -> None:
    require_posix()
    command = snakemake_command(options.arguments)
    os.execv(command[0], command)


def snakemake_command(arguments: list[str]) -> list[str]:
    assignments, name, arguments = split_off_changes(arguments)
    config, rest = _split_off_config(arguments)
    _check_config_keys(rest)
    if assignments or name:
        if any(word.startswith("--configfile") for word in rest):
            raise InputError(
                "with --set or --as, name the config first, as in `covclust run my.yaml --set ...`."
            )
        config = saved_variant(config or DEMO, assignments, name, not any(map(_SETS_DIRECTORY.match, rest)))
    if config:
        read_config(config)  # Snakemake would answer faulty YAML with a traceback
        config = _in_utf8(config)
    rest = [_packaged_profile(word, before) for before, word in zip(["", *rest], rest, strict=False)]
    return [
        *(sys.executable, "-P", "-m", "snakemake"),
        *(["--configfile", str(config)] if config else []),
        *([] if any(map(_SETS_CORES.match, rest)) else ["--cores", "all"]),
        # Last, because a target would be taken for a further value of --configfile.
        *("--snakefile", str(SNAKEFILE)),
        *rest,
    ]


def _split_off_config(arguments: list[str]) -> tuple[Path | None, list[str]]:
    """CONFIG comes first, unless its name shows what it is."""
    for position, (before, word) in enumerate(zip(["", *arguments], arguments, strict=False)):
        rest = arguments[:position] + arguments[position + 1 :]
        if word == "--" or word.startswith("--configfile"):
            break
        if _TAKES_A_PATH.fullmatch(before):
            continue
        if word in presets() and not Path(word).is_file():
            return presets()[word], rest
        is_first = position == 0 and not word.startswith(("-", "reports/")) and word not in TARGETS
        is_yaml = re.fullmatch(r"[^-=][^=]*\.ya?ml", word)
        if is_first or is_yaml:
            return config_file(word), rest
    return None, arguments


def _check_config_keys(arguments: list[str]) -> None:
    """Snakemake would answer a faulty entry after --config with a traceback."""
    is_entry = False
    for word in arguments:
        if word.startswith("-"):
            is_entry, word = word.partition("=")[0] in ("--config", "-C"), word.partition("=")[2]
        if is_entry and word and not re.match(r"[a-zA-Z_][\w-]*\w=", word):
            remedy = (
                f"To change one setting, in a study of its own, write --set {shlex.quote(word)}"
                if "=" in word
                else "Put a target after `--`."
            )
            raise InputError(f"--config takes KEY=VALUE with a top-level key, not {word!r}. {remedy}")


def _in_utf8(config: Path) -> Path:
    """Snakemake reads no other encoding, so it gets a copy of a file that has one."""
    text, encoding = decode(config.read_bytes())
    if encoding == "utf-8":
        return config
    copy = Path(IN_UTF8, *config.resolve().parts[1:])
    copy.parent.mkdir(parents=True, exist_ok=True)
    copy.write_text(text, encoding="utf-8")
    print(f"{config} is in {encoding}, so Snakemake reads a copy: {copy}", file=sys.stderr)
    return copy


def _packaged_profile(word: str, before: str) -> str:
    """`--profile slurm` is ours, unless the working directory has a folder of that name."""
    if Path("slurm").exists():
        return word
    if word == "--profile=slurm":
        return f"--profile={PROFILES / 'slurm'}"
    return str(PROFILES / "slurm") if (before, word) == ("--profile", "slurm") else word
