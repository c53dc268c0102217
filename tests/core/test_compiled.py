"""numba's cache: shared by jobs that start together, and not needed if it cannot be written."""

import os
import subprocess
import sys

JOB = """
import numpy as np
from covclust.core.dissimilarity import mirror
d = np.array([[0.0, 0.0], [2.0, 0.0]])
mirror(d)
print(d[0, 1], "cached" if mirror.load().stats.cache_hits else "compiled")
"""


def start_job(**environment):
    return subprocess.Popen(
        [sys.executable, "-c", JOB], env=os.environ | environment, stdout=subprocess.PIPE, text=True
    )


def test_of_jobs_that_start_together_only_one_compiles(tmp_path):
    jobs = [start_job(NUMBA_CACHE_DIR=str(tmp_path)) for _ in range(3)]
    assert sorted(job.communicate()[0].strip() for job in jobs) == [
        "2.0 cached",
        "2.0 cached",
        "2.0 compiled",
    ]


def test_kernels_run_when_no_cache_can_be_written(tmp_path):
    (tmp_path / "a file").touch()
    job = start_job(
        NUMBA_CACHE_DIR=str(tmp_path / "a file" / "cache"),
        NUMBA_CACHE_LOCATOR_CLASSES="UserProvidedCacheLocator",
    )
    assert job.communicate()[0].strip() == "2.0 compiled"
