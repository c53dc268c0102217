# The study, the paths of its files, and the helpers that rules share.

import sys
from contextlib import contextmanager
from datetime import date
from pathlib import Path

# In a checkout the workflow runs the sources beside it, whatever else is installed.
SOURCES = Path(str(workflow.current_basedir)).resolve().parents[1] / "src"
if (SOURCES / "covclust").is_dir():
    sys.path.insert(0, str(SOURCES))

from covclust import InputError
from covclust.checks import CHECKS as ENTRIES
from covclust.config.assets import DATASETS
from covclust.config.context import Context
from covclust.core.errors import listing
from covclust.jobs import startup
from covclust.jobs.command import Stages
from covclust.jobs.home import CAPTIONS, ENVIRONMENT
from covclust.jobs.hooks import Run
from covclust.jobs.naming import slug
from covclust.names.sheet import read_sheet
from covclust.sources.checksums import fingerprint
from covclust.reader.options import ReadOptions
from covclust.reader.paths import matching_files
from covclust.sources.yahoo.snapshots import snapshot_date


@contextmanager
def mistakes_end_the_run():
    try:
        yield
    except InputError as error:
        sys.exit(f"Error: {error}")


# Used as a module, the workflow gets its config from the importing one, not from the command line.
ON_ITS_OWN = workflow.modifier.is_main_snakefile()
CONFIG_FILES = list(map(Path, workflow.overwrite_configfiles)) if ON_ITS_OWN else []
with mistakes_end_the_run():
    STUDY = startup.study_of_run(config, CONFIG_FILES, as_module=not ON_ITS_OWN)

REBUILD = startup.rebuilding_command(CONFIG_FILES, workflow.config_settings.config if ON_ITS_OWN else {})
CONTEXT = Context.of(STUDY)
SHEET = str(startup.sheet_of(STUDY))
# Snakemake goes by dates, and would miss a sheet that an older file replaced.
SHEET_CHECKSUM = fingerprint([Path(SHEET)]) if STUDY.assets else None
ASSETS = {slug(name): name for name in STUDY.assets}
WITH_CHECKS = bool(ASSETS and STUDY.checks)
CASES = list(STUDY.simulation.cases) if STUDY.simulation else []

CHECKS = {name: entry.tables for name, entry in ENTRIES.items()}
RAW = Path("data/raw")
INTERIM = f"data/interim/{STUDY.study}"
LOGS = f"{INTERIM}/logs"
REPORTS = f"reports/{STUDY.study}"
PUBLISHED = f"reports/published/{STUDY.study}"

RUN = Run(INTERIM, LOGS)
stage = Stages(
    in_conda=any(method.name == "CONDA" for method in workflow.deployment_settings.deployment_method),
    as_module=not ON_ITS_OWN,
)


wildcard_constraints:
    asset=r"\w+",
    dataset="|".join(DATASETS),
    number=r"\d+",


def asset_name(wildcards):
    return ASSETS[wildcards.asset]


def asset_of(wildcards):
    return STUDY.assets[asset_name(wildcards)]


def source_of(wildcards):
    return asset_of(wildcards).sources[int(wildcards.number) - 1]


def read_options(wildcards):
    return source_of(wildcards).model_dump(include=set(ReadOptions.model_fields))


def method(*keys):
    """Only these keys of the method, so that a change to another does not rerun the job."""
    return STUDY.method.model_dump(include=set(keys))


def ingested(asset):
    sources = enumerate(STUDY.assets[ASSETS[asset]].sources, start=1)
    return [f"{INTERIM}/{asset}/sources/{number}-{source.origin}.parquet" for number, source in sources]


def per_asset(*tables, assets=ASSETS):
    return [f"{INTERIM}/{a}/{table}.parquet" for table in tables for a in assets]


def per_dataset(*tables, assets=ASSETS):
    return [
        f"{INTERIM}/{asset}/{dataset}/{table}.parquet"
        for table in tables
        for asset in assets
        for dataset in DATASETS
    ]


def per_study(*tables):
    return [f"{INTERIM}/{table}.parquet" for table in tables]


def matrices(asset):
    return per_asset(*(f"{dataset}_matrix" for dataset in DATASETS), assets=[asset])


def simulation_batches(wildcards):
    total, size = STUDY.simulation.repetitions, STUDY.simulation.batch
    return [
        f"{INTERIM}/simulation/{case}/{first}-{min(first + size, total) - 1}.parquet"
        for case in CASES
        for first in range(0, total, size)
    ]
