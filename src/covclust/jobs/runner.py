"""Run one job of the workflow: call the stage that its recipe names, and log what it does."""

import errno
import json
import logging
import os
import sys
from argparse import ArgumentParser
from importlib import import_module
from inspect import signature
from pathlib import Path

from pydantic import validate_call

from covclust.core.errors import InputError
from covclust.jobs.recipe_files import following
from covclust.jobs.reuse import done_before

log = logging.getLogger("covclust")

#: Variables by which a run tells its jobs that it will show their mistakes itself, or why they must not run.
HOOKS, REFUSAL = "COVCLUST_HOOKS", "COVCLUST_REFUSAL"


def run(recipe_file: Path, threads: int) -> None:
    recipe = json.loads(recipe_file.read_bytes())
    log.info("%s, from %s", recipe["stage"], recipe_file)
    if refusal := os.environ.get(REFUSAL):
        raise InputError(refusal)
    with following(recipe_file, recipe) as stamp:
        if copies := done_before(recipe, stamp):
            import_module("covclust.stages.reuse").run(copies=copies)
            return
        stage = import_module(f"covclust.stages.{recipe['stage']}").run
        cores = {"threads": threads} if "threads" in signature(stage).parameters else {}
        # The stage's annotations turn the JSON back into paths and config sections.
        validate_call(stage)(**recipe["inputs"], **recipe["outputs"], **recipe["settings"], **cores)


def start_log(file: Path) -> None:
    terminal = logging.StreamHandler()
    terminal.setLevel(logging.WARNING)
    terminal.addFilter(logging.Filter("covclust"))  # other libraries' warnings go to the log alone
    file.parent.mkdir(parents=True, exist_ok=True)
    logging.basicConfig(format="%(message)s", handlers=[logging.FileHandler(file, "w", "utf-8"), terminal])
    logging.captureWarnings(True)
    logging.raiseExceptions = False  # A full disk is reported once, and not for each line of the log.
    log.setLevel(logging.INFO)


def main() -> None:
    parser = ArgumentParser(prog="python -m covclust.jobs", description=__doc__)
    parser.add_argument("recipe", type=Path)
    parser.add_argument("--log", type=Path, required=True)
    parser.add_argument("--threads", type=int, default=1)
    options = parser.parse_args()
    start_log(options.log)
    try:
        run(options.recipe, options.threads)
    except Exception as error:
        if not (mistake := _in_words(error)):
            log.info("The job failed unexpectedly.", exc_info=True)
            raise
        # A run with hooks shows each mistake once, after Snakemake's own account.
        is_logged = HOOKS in os.environ and isinstance(error, InputError)
        log.log(logging.INFO if is_logged else logging.ERROR, "Error: %s", mistake)
        sys.exit(1)


def _in_words(error: Exception) -> str:
    if isinstance(error, OSError) and error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG):
        return f"a file could not be written: {os.strerror(error.errno)}. Make room, and run it again."
    return str(error) if isinstance(error, InputError) else ""
