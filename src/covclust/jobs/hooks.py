"""What happens as a run starts and ends."""

import time
from contextlib import suppress
from pathlib import Path

from filelock import FileLock, Timeout

from covclust.core.errors import InputError

ERROR_MARK = "Error: "


class Run:
    def __init__(self, interim: str, logs: str) -> None:
        self._interim, self._logs = Path(interim), Path(logs)
        self._lock = FileLock(self._interim / ".lock", blocking=False)
        self._started = time.time()

    def start(self) -> None:
        """Keep a second run off this study. Unlike Snakemake's own lock, this one dies with its process."""
        self._interim.mkdir(parents=True, exist_ok=True)
        with suppress(NotImplementedError):  # some network file systems have no locks
            try:
                self._lock.acquire()
            except Timeout:
                raise InputError(
                    f"another run is building {self._interim}. Wait for it, or stop it."
                ) from None

    def mistakes(self) -> list[str]:
        """The user's mistakes that this run's jobs logged, each once."""
        fresh = (log for log in sorted(self._logs.rglob("*.log")) if log.stat().st_mtime >= self._started)
        texts = (log.read_text(encoding="utf-8").partition(f"\n{ERROR_MARK}")[2].strip() for log in fresh)
        return [ERROR_MARK + text for text in dict.fromkeys(texts) if text]
