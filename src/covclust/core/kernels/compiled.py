"""Kernels that numba compiles on first use and keeps on disk."""

import threading
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import update_wrapper
from pathlib import Path
from typing import Any

import numba

from covclust.core.locks import locked

_LOCK_TIMEOUT_SECONDS = 300

#: numba notices an edit to a kernel's own file and no other. A kernel may also use what is in these.
_SHARED_FILES = ("lanes.py", "log_star.py", "batches.py", "late_rows.py")

#: For functions that only kernels call.
helper = numba.njit(error_model="numpy", no_cpython_wrapper=True, no_cfunc_wrapper=True)
#: For a helper that is compiled anew at each call, with whatever arguments are constant there.
inlined = numba.njit(error_model="numpy", no_cpython_wrapper=True, no_cfunc_wrapper=True, forceinline=True)


def reads(dtype: Any, dimensions: int) -> Any:
    """The type of a contiguous array that a kernel only reads. pandas hands out read-only arrays."""
    return numba.types.Array(dtype, dimensions, "C", readonly=True)


def writes(dtype: Any, dimensions: int) -> Any:
    """The type of a contiguous array that a kernel changes."""
    return numba.types.Array(dtype, dimensions, "C")


class Kernel:
    """A function compiled for one signature, which releases the GIL."""

    def __init__(self, function: Callable[..., Any], arguments: tuple[Any, ...]) -> None:
        update_wrapper(self, function)
        self._function = function
        self._arguments = arguments
        self._compiled: Callable[..., Any] | None = None
        self._guard = threading.Lock()

    def __call__(self, *arguments: Any) -> Any:
        return (self._compiled or self.load())(*arguments)

    def load(self) -> Callable[..., Any]:
        """Read the machine code from numba's cache, compiling it first if it is not there."""
        with self._guard:
            if self._compiled is None:
                self._compiled = self._compile()
            return self._compiled

    def _compile(self) -> Callable[..., Any]:
        options = {"nogil": True, "error_model": "numpy", "no_cfunc_wrapper": True}
        try:
            # Cache files are named after the function. The checksum retires them when a shared file changes.
            checksum = zlib.crc32(b"".join(Path(__file__).with_name(n).read_bytes() for n in _SHARED_FILES))
            self._function.__qualname__ = f"{self._function.__name__}_{checksum:08x}"
            # Under a read-only install numba turns to the user's cache folder by itself.
            dispatcher = numba.njit(cache=True, **options)(self._function)
            with _sound_cache(Path(dispatcher.stats.cache_path), self._function):
                dispatcher.compile(self._arguments)
        except (RuntimeError, OSError):  # No folder is writable, or the disk is full: do without a cache.
            dispatcher = numba.njit(**options)(self._function)
            dispatcher.compile(self._arguments)
        dispatcher.disable_compile()
        return dispatcher


def kernel(*arguments: Any) -> Callable[[Callable[..., Any]], Kernel]:
    """Mark a function as a kernel with these argument types."""
    return lambda function: Kernel(function, arguments)


@contextmanager
def _sound_cache(folder: Path, function: Callable[..., Any]) -> Iterator[None]:
    """Remove the function's cache files unless they are as the last process left them.

    numba does not check them: a cut file raises an error, and damaged machine code would be run.
    """
    name = f"{Path(function.__code__.co_filename).stem}.{function.__qualname__}"
    record = folder / f"{name}.checksums"

    def files() -> list[Path]:
        return sorted(folder.glob(f"{name}-*.nb[ic]"))

    def checksums() -> bytes:
        return b" ".join(b"%08x" % zlib.crc32(file.read_bytes()) for file in files())

    # numba writes its index and its data file in two steps. Without a lock, jobs that start together on
    # different processors can pair one's index with the other's machine code.
    with locked(folder / "covclust.lock", _LOCK_TIMEOUT_SECONDS):
        recorded = record.read_bytes() if record.exists() else b""
        if checksums() != recorded:
            for file in files():
                file.unlink(missing_ok=True)
        yield
        if (current := checksums()) != recorded:
            record.write_bytes(current)
