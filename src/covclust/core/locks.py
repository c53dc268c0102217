"""One process at a time, on file systems that can promise it."""

import os
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path


@contextmanager
def locked(path: Path, timeout: float = -1) -> Iterator[bool]:
    """Hold the lock file `path`, and yield whether that was possible.

    Raises TimeoutError if another process still holds it after `timeout` seconds (by default, never).
    """
    from filelock import UnixFileLock, WindowsFileLock  # slow to import, and often not needed

    # Only the system's locks end with their process. A soft one takes a leftover file for a holder.
    kind = WindowsFileLock if os.name == "nt" else UnixFileLock
    with ExitStack() as stack:
        try:
            stack.enter_context(kind(path, timeout=timeout, fallback_to_soft=False))
            held = True
        except TimeoutError:
            raise
        except (OSError, NotImplementedError):
            # Clusters' file systems refuse locks, each with an error of its own. A rare race there is better
            # than never running. If the folder cannot be written, the caller's own writing will say so.
            held = False
        yield held
