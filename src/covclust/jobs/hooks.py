"""What happens as a run starts and ends."""

import logging
import os
import socket
import subprocess
import sys
import time
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import Any

from covclust.core.errors import InputError, listing
from covclust.core.locks import locked
from covclust.jobs import warm
from covclust.jobs.command import Stages
from covclust.jobs.ledger import OUTDATED, Ledger
from covclust.jobs.recipes import recipes
from covclust.jobs.terminal import Brief

ERROR_MARK = "Error: "


class Run:
    """`workflow` is Snakemake's. `results` are all the files that the study puts in `reports`."""

    def __init__(
        self, workflow: Any, stages: Stages, interim: str, reports: str, results: Sequence[str]
    ) -> None:
        self._workflow, self._stages, self._results = workflow, stages, results
        self._interim, self._reports = Path(interim), Path(reports)
        self._held = ExitStack()
        self._started = time.time()

    def listen(self, logger: logging.Logger) -> None:
        """Shorten what Snakemake prints, and hear of a run with nothing to do, for which it calls no hook."""
        settings = self._workflow.output_settings
        if settings.dryrun or not self._workflow.is_main_process:
            return
        logger.addFilter(self._when_idle)
        if not (settings.verbose or settings.quiet):
            for handler in logger.handlers:
                if isinstance(handler, logging.StreamHandler) and handler.name == "DefaultStreamHandler":
                    handler.addFilter(Brief(lambda line: print(line, file=sys.stderr)))

    def start(self) -> None:
        self._take_over()
        local = self._workflow.local_exec and not self._stages.in_conda and sys.platform == "linux"
        if local and warm.ADDRESS not in os.environ:
            with suppress(OSError):
                os.environ[warm.ADDRESS], _ = self._held.enter_context(job_server(self._stages.python))
                self._held.callback(os.environ.pop, warm.ADDRESS)

    def succeed(self, table_2: str) -> None:
        built = {str(file) for job in self._workflow.dag.jobs for file in job.output}
        if table_2 in built:
            print(f"\n{Path(table_2).read_text(encoding='utf-8')}")
        self._hand_back()
        if str(page := self._reports / "index.html") in built:
            print(f"Open {page}")
        print(f"The results are in {self._reports}", flush=True)

    def fail(self) -> None:
        self._hand_back()
        print(*mistakes(self._interim / "logs", since=self._started), sep="\n", file=sys.stderr)

    def _take_over(self) -> None:
        self._held.enter_context(study_lock(self._interim))
        names = {file: Path(file).relative_to(self._reports).as_posix() for file in self._results}
        made_from = recipes(self._workflow.rules, names)
        self._ledger = Ledger(self._reports, {name: made_from[file] for file, name in names.items()})
        dag = self._workflow.dag
        due = {
            names[file]: dag.needrun(job)
            for job in dag.jobs
            for file in map(str, job.output)
            if file in names
        }
        self._ledger.before_run([name for name in due if not due[name]], [name for name in due if due[name]])

    def _hand_back(self) -> None:
        with self._held:
            self._ledger.after_run()
        if aside := self._ledger.set_aside():
            where = self._reports / OUTDATED
            print(f"Out of date, and moved to {where}: {listing((Path(name).name for name in aside), 200)}")
        if strangers := self._ledger.strangers():
            print(f"Not current, but not as covclust wrote it, so left alone: {listing(strangers, 200)}")

    def _when_idle(self, record: logging.LogRecord) -> bool:
        if str(record.msg).startswith("Nothing to be done") and not self._workflow.dryrun:
            with suppress(InputError, OSError):  # Another run is at work, or the folder is read-only.
                self._take_over()
                self._hand_back()
        return True


@contextmanager
def job_server(python: str) -> Iterator[tuple[str, int]]:
    """The address and process id of a new server for jobs, which lives as long as this context."""
    with socket.socket(socket.AF_UNIX, socket.SOCK_SEQPACKET) as listener:
        listener.bind("")  # to a free address
        listener.listen()
        address = listener.getsockname()[1:].decode()
        command = f"{python} -m {warm.__name__} {listener.fileno()}"
        server = subprocess.Popen(command, shell=True, stdin=subprocess.PIPE, pass_fds=[listener.fileno()])
    with server:  # Leaving closes its standard input, and waits for it to end.
        yield address, server.pid


def study_lock(interim: Path) -> ExitStack:
    """Keep a second run off this study. Unlike Snakemake's own lock, this one dies with its process."""
    interim.mkdir(parents=True, exist_ok=True)
    held = ExitStack()
    try:
        held.enter_context(locked(interim / ".lock", timeout=0))
    except TimeoutError:
        raise InputError(f"another run is building {interim}. Wait for it, or stop it.") from None
    return held


def mistakes(logs: Path, since: float) -> list[str]:
    """The user's mistakes that jobs have logged, each once."""
    fresh = (log for log in sorted(logs.rglob("*.log")) if log.stat().st_mtime >= since)
    texts = (log.read_text(encoding="utf-8").partition(f"\n{ERROR_MARK}")[2].strip() for log in fresh)
    return [ERROR_MARK + text for text in dict.fromkeys(texts) if text]
