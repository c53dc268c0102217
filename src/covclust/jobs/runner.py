"""Call a stage, and log what it does.

Standard input holds the arguments of the stage's ``run`` as JSON: the rule's named inputs and outputs, and
its settings. The function's annotations turn them back into paths and config sections.
"""

import gc
import json
import logging
import sys
from importlib import import_module

from pydantic import validate_call

from covclust.core.errors import InputError


def run_stage(words: list[str]) -> int:
    """`words` are [--show-mistakes] STAGE LOG. Returns the job's exit status."""
    *flags, stage, log_file = words
    to_terminal = logging.StreamHandler()
    to_terminal.setLevel(logging.WARNING)
    to_terminal.addFilter(logging.Filter("covclust"))  # other libraries' warnings go to the log alone
    to_file = logging.FileHandler(log_file, mode="w", encoding="utf-8")
    logging.basicConfig(format="%(message)s", handlers=[to_file, to_terminal])
    logging.captureWarnings(True)
    log = logging.getLogger("covclust")
    log.setLevel(logging.INFO)
    # Most of a short job is imports, and the collector would scan their objects over and over, at exit too.
    gc.set_threshold(200_000)

    arguments = json.load(sys.stdin)
    log.info("%s %s", stage, json.dumps(arguments, ensure_ascii=False))
    try:
        validate_call(import_module(f"covclust.stages.{stage}").run)(**arguments)
    except InputError as error:
        # As a rule it is shown when the run ends, after Snakemake's own account.
        log.log(logging.ERROR if "--show-mistakes" in flags else logging.INFO, "Error: %s", error)
        return 1
    except Exception:
        log.exception("The %s stage failed unexpectedly.", stage)
        return 1
    finally:
        gc.freeze()
    return 0
