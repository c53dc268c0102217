"""What happens as a run starts and ends."""

import atexit
import os
import sys
import time
from contextlib import ExitStack, chdir, suppress
from pathlib import Path

from covclust.core.errors import InputError, listing
from covclust.core.locks import locked
from covclust.jobs.recipe_files import is_followed, stamp_if_touched
from covclust.jobs.recipes import Recipes
from covclust.runs.outdated import keep_edits, set_aside


class Run:
    """`results` are the names of all the files that the study puts in `reports`."""

    def __init__(self, recipes: Recipes, interim: Path, reports: Path, results: list[str]) -> None:
        self._recipes, self._interim, self._reports, self._results = recipes, interim, reports, results
        self._held, self._started = ExitStack(), time.time()

    def begin(self, as_module: bool, touches: bool) -> None:
        """Snakemake calls no hook under --no-hooks or when it has nothing to do, so this uses none."""
        if not as_module:
            self._held.enter_context(study_lock(self._interim))
        if copies := keep_edits(self._reports, self._results):
            names = listing((copy.name for copy in copies), 5)
            print(f"Not known to be as covclust wrote it, so copied to {self._reports / 'kept'}: {names}")
        atexit.register(self._held.close)
        if not as_module:
            self._held.callback(self._set_aside, Path.cwd())
        if touches:
            self._held.callback(self._stamp_touched, Path.cwd())

    def start(self) -> None:
        os.environ["COVCLUST_HOOKS"] = "1"  # Jobs leave it to `fail` to show a user's mistakes.

    def succeed(self) -> None:
        if self._is_current(table_2 := self._interim / "table2.txt"):
            print(f"\n{table_2.read_text(encoding='utf-8')}")
        self._held.close()
        if self._is_current(page := self._reports / "index.html"):
            print(f"Open {page}")
        print(f"The results are in {self._reports}", flush=True)

    def fail(self) -> None:
        self._held.close()
        fresh = (log for log in self._interim.glob("logs/**/*.log") if log.stat().st_mtime >= self._started)
        mistakes = {log.read_text(encoding="utf-8").partition("\nError: ")[2].strip() for log in fresh}
        for mistake in sorted(mistakes - {""}):
            print(f"Error: {mistake}", file=sys.stderr)

    def _is_current(self, file: Path) -> bool:
        with suppress(InputError, OSError):  # The data that it was made from are missing.
            job = self._recipes.makers.get(str(file))
            return job is not None and file.exists() and is_followed(job.recipe_file(), job.recipe)
        return False

    def _stamp_touched(self, workdir: Path) -> None:
        with chdir(workdir):
            for job in self._recipes.offered:
                stamp_if_touched(job.recipe_file(), job.recipe)

    def _set_aside(self, workdir: Path) -> None:
        folder = self._reports
        with chdir(workdir):  # Snakemake leaves its --directory before Python exits.
            aside, strangers = set_aside(folder, self._results, lambda name: self._is_current(folder / name))
        if aside:
            names = listing((Path(name).name for name in aside), 200)
            print(f"Out of date, and moved to {folder / 'outdated'}: {names}", flush=True)
        if strangers:
            names = listing(strangers, 200)
            print(f"Not current, but not as covclust wrote it, so left alone: {names}", flush=True)


def study_lock(interim: Path) -> ExitStack:
    """Keep a second run off this study. Unlike Snakemake's own lock, this one dies with its process."""
    interim.mkdir(parents=True, exist_ok=True)
    held = ExitStack()
    try:
        held.enter_context(locked(interim / ".lock", timeout=0))
    except TimeoutError:
        raise InputError(f"another run is building {interim}. Wait for it, or stop it.") from None
    return held
