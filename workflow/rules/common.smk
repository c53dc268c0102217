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
from covclust.checks import CHECKS
from covclust.config.assets import DATASETS
from covclust.config.context import Context
from covclust.jobs import startup
from covclust.jobs.code import LIBRARIES, version_of
from covclust.jobs.command import Stages
from covclust.jobs.home import ENVIRONMENT
from covclust.jobs.hooks import Run
from covclust.jobs.naming import slug
from covclust.names.sheet import read_sheet
from covclust.report.captions import caption_of
from covclust.sources.checksums import fingerprint, sha256_of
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
ASSETS = {slug(name): name for name in STUDY.assets}
WITH_CHECKS = bool(ASSETS and STUDY.checks)
CASES = list(STUDY.simulation.cases) if STUDY.simulation else []

RAW = Path("data/raw")
INTERIM = f"data/interim/{STUDY.study}"
SHEET_FILE, SHEET = startup.sheet_of(STUDY), "<interim>/sheet.json"
REPORTS = f"reports/{STUDY.study}"
PUBLISHED = f"reports/published/{STUDY.study}"

stage = Stages(
    in_conda=any(method.name == "CONDA" for method in workflow.deployment_settings.deployment_method),
    as_module=not ON_ITS_OWN,
)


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
    return [f"<interim>/{asset}/sources/{number}-{source.origin}.parquet" for number, source in sources]


def per_asset(*tables, assets=ASSETS):
    return [f"<interim>/{a}/{table}.parquet" for table in tables for a in assets]


def per_dataset(*tables, assets=ASSETS):
    return [
        f"<interim>/{asset}/{dataset}/{table}.parquet"
        for table in tables
        for asset in assets
        for dataset in DATASETS
    ]


def per_study(*tables):
    return [f"<interim>/{table}.parquet" for table in tables]


def matrices(asset):
    return per_asset(*(f"{dataset}_matrix" for dataset in DATASETS), assets=[asset])


def csv_files(parts):
    """The CSV file for each table. Parts of one name, from several jobs, become one table."""
    return [f"{REPORTS}/tables/{name}.csv" for name in dict.fromkeys(Path(part).stem for part in parts)]


def figure_files(drawings, extensions=("png", "pdf")):
    """A drawing is a kind of figure followed by its subject."""
    return [f"{REPORTS}/figures/{'-'.join(drawing)}.{end}" for drawing in drawings for end in extensions]


def of_checks(field):
    """That field of every check's entry, if the checks are on."""
    return [name for check in CHECKS.values() for name in getattr(check, field) if WITH_CHECKS]


def asset_drawings(asset):
    by_dataset = [[kind, asset, d] for kind in ["matrix", *of_checks("dataset_figures")] for d in DATASETS]
    return by_dataset + [[kind, asset] for kind in ["coverage", *of_checks("asset_figures")]]


def reported(path, caption, category):
    """An output that `snakemake --report` shows."""
    return report(path, caption=caption, category=category, labels={"file": Path(path).name})


def reported_tables(paths, category):
    return [reported(path, "../report/table.rst", category) for path in paths]


def reported_figures(drawings, category):
    """The outputs of a rule that draws."""
    pngs = zip(figure_files(drawings, ["png"]), drawings)
    return {
        "png": [reported(path, caption_file(kind), category) for path, (kind, *_) in pngs],
        "pdf": figure_files(drawings, ["pdf"]),
    }


def caption_file(kind):
    """Snakemake wants a caption in a file, and ours stand beside the code that draws."""
    file = workflow.snakemake_tmp_dir / f"{kind}.rst"
    file.write_text(caption_of(kind), encoding="utf-8")
    return str(file)


def drawing_stage(kinds, **settings):
    return stage("figures", uses=[f"covclust.report.figures.{kind}" for kind, *_ in kinds], **settings)


def target(results, needs):
    return results or (lambda _: sys.exit(f"Error: for this target the config needs {needs}."))
