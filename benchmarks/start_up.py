"""What a new process pays before its first result."""

import os
import subprocess
import sys
from functools import partial
from tempfile import TemporaryDirectory

from benchmarks.measuring import duration, print_table, timed

COMPILE = "from benchmarks.kernels import compile_kernels; compile_kernels()"
FIRST_CALL = "import covclust as c; c.cluster_offline(c.pairwise_dissimilarity([[1, 2], [3, 5]]), 2)"


def main() -> None:
    with TemporaryDirectory() as cache:

        def seconds(code: str) -> str:
            environment = os.environ | {"NUMBA_CACHE_DIR": cache}
            return duration(
                timed(partial(subprocess.run, [sys.executable, "-c", code], env=environment, check=True))[0]
            )

        print_table(
            ["a new process that", "time"],
            [
                ["compiles every kernel, once after installing", seconds(COMPILE)],
                ["loads every kernel from the cache", seconds(COMPILE)],
                ["imports covclust and pandas, then compares and clusters two series", seconds(FIRST_CALL)],
            ],
        )
