"""What happens as a run starts and ends. That depends on what the run did, never on its flags."""

import atexit
import os
import sys
from contextlib import ExitStack, chdir, suppress
from pathlib import Path

from covclust.core.errors import InputError, listing
from covclust.core.locks import locked
from covclust.jobs.recipe_files import follows, stamp_if_touched
from covclust.jobs.recipes import Recipes
from covclust.jobs.runner import HOOKS, REFUSAL
from covclust.runs.outdated import keep_edits, set_aside


class Run:
    """`results` are the names of all the files that the study puts in `reports`."""

    def __init__(self, recipes: Recipes, interim: Path, reports: Path, results: list[str]) -> None:
        self._recipes, self._interim, self._reports, self._results = recipes, interim, reports, results
        self._workdir = Path.cwd()  # Snakemake leaves its --directory before Python exits.
        self._lock: ExitStack | None = None
        self._logs_before: dict[Path, int] = {}
        self._started = False

    def begin(self, as_module: bool) -> None:
        """Called by any run that may build, since Snakemake calls no hook under --no-hooks."""
        if copies := keep_edits(self._reports, self._results):
            names, kept = listing((copy.name for copy in copies), 5), self._reports / "kept"
            print(f"Not known to be as covclust wrote it, so copied to {kept}: {names}", file=sys.stderr)
        if not as_module:
            atexit.register(self._end)
            try:
                self._take_lock()
            except InputError as error:  # This run may only want to look. If not, its jobs refuse.
                os.environ[REFUSAL] = str(error)

    def start(self) -> None:
        """Snakemake has jobs to run, or to touch."""
        if os.environ.pop(REFUSAL, None):
            self._take_lock()
        self._started = True
        os.environ[HOOKS] = "1"

    def succeed(self) -> None:
        if not self._new_logs():  # Snakemake calls jobs done that never ran: it touched their outputs.
            for job in self._recipes.written:
                stamp_if_touched(job.recipe_file(), job.recipe)
        if changed := self._recipes.refresh():
            self._end()
            raise InputError(f"{listing(changed)} changed after the run began. Run it again.")
        if self._is_current(table_2 := self._interim / "table2.txt"):
            print(f"\n{table_2.read_text(encoding='utf-8')}")
        self._end()
        if self._is_current(page := self._reports / "index.html"):
            print(f"Open {page}")
        print(f"The results are in {self._reports}", flush=True)

    def fail(self) -> None:
        self._end()
        logs = (log.read_text(encoding="utf-8", errors="replace") for log in self._new_logs())
        for mistake in sorted({log.partition("\nError: ")[2].strip() for log in logs} - {""}):
            print(f"Error: {mistake}", file=sys.stderr)

    def _take_lock(self) -> None:
        self._lock, self._logs_before = study_lock(self._interim), self._logs()

    def _logs(self) -> dict[Path, int]:
        """A job always writes to its log. Snakemake leaves an empty one for a job that it did not run."""
        found = {log: log.stat() for log in self._interim.glob("logs/**/*.log")}
        return {log: status.st_mtime_ns for log, status in found.items() if status.st_size}

    def _new_logs(self) -> list[Path]:
        return [log for log, date in self._logs().items() if date != self._logs_before.get(log)]

    def _is_current(self, file: Path) -> bool:
        with suppress(InputError, OSError):  # The data that it was made from are missing.
            job = self._recipes.makers.get(str(file))
            return job is not None and file.exists() and follows(str(file), job.recipe_file(), job.recipe)
        return False

    def _end(self) -> None:
        lock, self._lock = self._lock, None
        if lock is None:
            return
        with lock, chdir(self._workdir):
            if self._started or self._new_logs():
                self._recipes.refresh()
                self._set_aside()
            elif self._recipes.written:
                self._name_outdated()

    def _set_aside(self) -> None:
        folder = self._reports
        aside, strangers = set_aside(folder, self._results, lambda name: self._is_current(folder / name))
        if aside:
            names = listing((Path(name).name for name in aside), 200)
            print(f"Out of date, and moved to {folder / 'outdated'}: {names}", flush=True)
        if strangers:
            names = listing(strangers, 200)
            print(f"Not current, but not as covclust wrote it, so left alone: {names}", flush=True)

    def _name_outdated(self) -> None:
        files = (self._reports / name for name in self._results)
        if names := [file.name for file in files if file.exists() and not self._is_current(file)]:
            print(f"Out of date in {self._reports}: {listing(names)}", file=sys.stderr)


def study_lock(interim: Path) -> ExitStack:
    """Keep a second run off this study. Unlike Snakemake's own lock, this one dies with its process."""
    interim.mkdir(parents=True, exist_ok=True)
    held = ExitStack()
    try:
        held.enter_context(locked(interim / ".lock", timeout=0))
    except TimeoutError:
        raise InputError(f"another run is building {interim}. Wait for it, or stop it.") from None
    return held
