"""numba's cache: shared by jobs, healed when damaged, and not needed if it cannot be written."""

import os
import subprocess
import sys

import numba
import pytest
from lockless import refuse_locks

from covclust.core.kernels.compiled import Kernel

JOB = """
import numpy as np
from covclust.core.kernels.pairs import mirror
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


def double(x):
    return 2 * x


def load_afresh():
    compiled = Kernel(double, (numba.float64,)).load()
    assert compiled(1.5) == 3
    return "cached" if compiled.stats.cache_hits else "compiled"


@pytest.fixture
def cache(tmp_path, monkeypatch):
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path))  # numba reads its settings again as it compiles
    monkeypatch.setattr(numba.config, "CACHE_DIR", str(tmp_path))
    return tmp_path


DAMAGES = {
    "empty": lambda content: b"",
    "cut": lambda content: content[: len(content) // 2],
    "garbled": lambda content: content[:-20] + bytes(byte ^ 1 for byte in content[-20:]),
}


@pytest.mark.parametrize(
    ("suffix", "damage"),
    [("nbi", "empty"), ("nbi", "cut"), ("nbc", "cut"), ("nbc", "garbled"), ("checksums", "cut")],
)
def test_a_damaged_cache_is_compiled_again_and_heals(cache, suffix, damage):
    load_afresh()
    (file,) = cache.rglob(f"*.{suffix}")
    file.write_bytes(DAMAGES[damage](file.read_bytes()))
    assert [load_afresh(), load_afresh()] == ["compiled", "cached"]


def test_the_cache_is_used_on_a_file_system_without_locks(cache, monkeypatch):
    refuse_locks(monkeypatch)
    assert [load_afresh(), load_afresh()] == ["compiled", "cached"]
