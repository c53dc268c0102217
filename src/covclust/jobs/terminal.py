"""What a run shows on the terminal: a line for each job, and warnings. Snakemake's log file keeps it all."""

import logging
from collections.abc import Callable

_ROUTINE_EVENTS = {"job_started", "job_finished", "group_info", "progress", "resources_info", "run_info"}
_ROUTINE_LINES = (
    *("Assuming unrestricted", "Building DAG", "Conda environments:", "Execute ", "Group jobs:", "host:"),
    *("Select jobs", "Using shell", "Exiting because", "Shutting down", "Removing output files"),
    "Activating conda",
)


class Brief(logging.Filter):
    """A filter for the handler that Snakemake prints with."""

    def __init__(self, show: Callable[[str], object]) -> None:
        self._show, self._started, self._total = show, 0, 0

    def filter(self, record: logging.LogRecord) -> bool:
        details, event = vars(record), getattr(record, "event", None)
        if event == "run_info":
            self._total = details.get("stats", {}).get("total", self._total)
        if event == "job_info":
            self._started += 1
            if details["log"]:  # A target does no work.
                job = " ".join([details["rule_name"], *details["wildcards"].values()])
                self._show(f"[{self._started:>{len(str(self._total))}}/{self._total}] {job}")
        elif event == "job_error":
            self._show(f"The {details['rule_name']} job failed. Its log is {', '.join(details['log'])}.")
        else:
            text = str(record.msg)
            # A failed job's command, with all its arguments, is in its log.
            return not (
                event in _ROUTINE_EVENTS or text.startswith(_ROUTINE_LINES) or "covclust.jobs " in text
            )
        return False
