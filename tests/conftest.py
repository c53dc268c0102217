import compileall
import gc
import os
from pathlib import Path

import pytest
from hypothesis import settings

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=40)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def reference():
    """The folder of values from an independent implementation."""
    return Path(__file__).parent / "reference"


@pytest.fixture(scope="session")
def real_data():
    """The folder of vendors' files that COVCLUST_DATA names. They cannot be shipped with the project."""
    folder = os.environ.get("COVCLUST_DATA")
    if not folder or not Path(folder).is_dir():
        pytest.skip("set COVCLUST_DATA to a folder with the real data")
    return Path(folder).resolve()


def pytest_configure(config):
    # Workers share the cores, so idle BLAS threads would spin at each other's cost.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    gc.set_threshold(50_000)
    if not hasattr(config, "workerinput"):
        # Under PYTHONDONTWRITEBYTECODE each of some hundred processes would compile the package again.
        compileall.compile_dir(config.rootpath / "src", quiet=1)


def pytest_collection_modifyitems(items):
    # The builds start first, so that no worker is left alone with one at the end.
    items.sort(key=lambda item: item.path.parent.name != "workflow")


def pytest_collection_finish():
    gc.freeze()  # The libraries are loaded, and need not be scanned again.


def pytest_addoption(parser):
    parser.addoption("--no-skips", action="store_true", help="fail a test that lacks its data or program")


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport(item):
    report = yield
    if report.skipped and item.config.getoption("--no-skips"):
        report.outcome, report.longrepr = "failed", f"With --no-skips this must run. {report.longrepr[2]}"
    return report
