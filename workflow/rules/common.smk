# The study, the paths of its files, and the helpers that rules share.

import json
import sys
from contextlib import contextmanager
from datetime import date
from pathlib import Path

# In a checkout the workflow runs the sources beside it, whatever else is installed.
SOURCES = Path(str(workflow.current_basedir)).resolve().parents[1] / "src"
if (SOURCES / "covclust").is_dir():
    sys.path.insert(0, str(SOURCES))

from covclust import InputError, __version__
from covclust.checks import ROBUSTNESS_CHECKS, SUMMARIES, checks_for
from covclust.config.assets import DATASETS
from covclust.config.context import Context
from covclust.jobs.code import version_of
from covclust.jobs.home import ENVIRONMENT, python_command
from covclust.jobs.naming import slug
from covclust.jobs.recipe_files import write_recipe
from covclust.jobs.recipes import Recipes
from covclust.jobs.reuse import BASES
from covclust.names.sheet import read_sheet
from covclust.reader.options import ReadOptions
from covclust.reader.paths import matching_files
from covclust.report.captions import caption_of
from covclust.runs import startup
from covclust.runs.hooks import Run
from covclust.runs.invocation import Invocation
from covclust.runs.variant import Variant, places_of_bases
from covclust.sources.checksums import sha256_of
from covclust.sources.network import without_secrets
from covclust.sources.yahoo.snapshots import snapshot_date
from covclust.sources.yahoo.storage import Folder


@contextmanager
def mistakes_end_the_run():
    try:
        yield
    except InputError as error:
        sys.exit(f"Error: {error}")


CALL = Invocation(workflow)
with mistakes_end_the_run():
    STUDY = startup.study_of_run(config, CALL.config_files, CALL.as_module)

VARIANT = Variant.of(STUDY)
# Only the page shows the study's name. Without it, a variant can reuse its base's tables and figures.
CONTEXT = Context.of(STUDY).model_copy(update={"study": ""})
ASSETS = {slug(name): name for name in STUDY.assets}
WITH_CHECKS = bool(ASSETS and STUDY.checks)
WITH_TRUTHS = bool(ASSETS and STUDY.truths)
CHECKS = checks_for(WITH_TRUTHS)
# The entries under `robustness` go through the same rules as an asset, as far as the matrices.
FURTHER = {slug(name): name for name in STUDY.robustness if WITH_CHECKS}
NAMES = ASSETS | FURTHER
DESCRIPTIONS = {asset: (STUDY.assets | STUDY.robustness)[name] for asset, name in NAMES.items()}
CASES = list(STUDY.simulation.cases) if STUDY.simulation else []

RAW = Path("data/raw")
INTERIM = f"data/interim/{STUDY.study}"
REPORTS = f"reports/{STUDY.study}"
SHEET_FILE, SHEET = startup.sheet_of(STUDY), "<interim>/sheet.json"
WITH_SHEET = bool(ASSETS and STUDY.needs_sheet)
MARKET_COUNT = len(read_sheet(SHEET_FILE, [], STUDY.markets_encoding).markets) if WITH_SHEET else 0
EVERY_SOURCE = [source for asset in DESCRIPTIONS.values() for source in asset.sources]
URLS = {f"COVCLUST_URL_{source.sha256}": source.url for source in EVERY_SOURCE if source.url}
PLACES = {"COVCLUST_MIRROR": STUDY.mirror or "", BASES: json.dumps(places_of_bases(STUDY))}
PYTHON = python_command(CALL.in_conda, URLS | PLACES)


def python(wildcards, input):
    """Snakemake does not track a param that depends on a job's files, so the interpreter is free to move."""
    return PYTHON


def offer(job):
    with mistakes_end_the_run():
        if not CALL.on_node:
            write_recipe(job.recipe_file(), job.recipe)


recipe = Recipes(sha256_of(Path(ENVIRONMENT)) if CALL.in_conda else None, offer)


def asset_name(wildcards):
    return NAMES[wildcards.asset]


def asset_of(wildcards):
    return DESCRIPTIONS[wildcards.asset]


def source_of(wildcards):
    return asset_of(wildcards).sources[int(wildcards.number) - 1]


def asset_settings(wildcards):
    """An asset less its label, periods, credits and secrets, on which its histories do not depend."""
    asset = asset_of(wildcards).model_dump(
        exclude={"label": True, "periods": True, "sources": {"__all__": {"credit"}}}
    )
    for source in asset["sources"]:
        source["url"] = source["url"] and without_secrets(source["url"])
    return asset


def read_options(wildcards):
    return source_of(wildcards).model_dump(include=set(ReadOptions.model_fields))


def snapshot_day(wildcards):
    return snapshot_date(source_of(wildcards).yahoo, RAW, STUDY.refresh, date.today())


def method_without(*keys):
    """The method less the keys that a job does not read. So a new key reruns every job until it is named."""
    return STUDY.method.model_dump(exclude=set(keys))


def spans(wildcards):
    return {dataset: getattr(asset_of(wildcards), dataset) for dataset in DATASETS}


def each(assets):
    return [{"asset": asset} for asset in assets]


def each_source(origin):
    return [
        {"asset": asset, "number": str(number)}
        for asset, description in DESCRIPTIONS.items()
        for number, source in enumerate(description.sources, start=1)
        if source.origin == origin
    ]


def ingested(asset):
    sources = enumerate(DESCRIPTIONS[asset].sources, start=1)
    return [f"<interim>/{asset}/sources/{number}-{source.origin}.parquet" for number, source in sources]


def sheet_inputs():
    if STUDY.needs_sheet:
        options = {"truths": STUDY.truths, "encoding": STUDY.markets_encoding}
        return recipe("sheet", data=[SHEET_FILE], path=SHEET_FILE, **options)
    columns = [source.columns for source in EVERY_SOURCE]
    series = [file for asset in ASSETS for file in ingested(asset)]
    return {**recipe("sheet", stage="sheet_from_series", columns=columns), "series": series}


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


# The files of the asset that a job is about, with one for each dataset in a list.
HISTORIES = "<interim>/{asset}/histories.parquet"
INCREMENTS = per_dataset("increments", assets=["{asset}"])
MATRICES = per_asset(*(f"{dataset}_matrix" for dataset in DATASETS), assets=["{asset}"])


def csv_files(parts):
    """The CSV file for each table. Parts of one name, from several jobs, become one table."""
    return [f"{REPORTS}/tables/{name}.csv" for name in dict.fromkeys(Path(part).stem for part in parts)]


def figure_files(drawings, extensions=("png", "pdf")):
    """A drawing is a kind of figure followed by its subject."""
    return [f"{REPORTS}/figures/{'-'.join(drawing)}.{end}" for drawing in drawings for end in extensions]


def of_checks(field, checks=CHECKS):
    """That field of every check's entry, if the checks are on."""
    return [name for check in checks.values() for name in getattr(check, field) if WITH_CHECKS]


def asset_drawings(asset):
    by_dataset = [[kind, asset, d] for kind in ["matrix", *of_checks("dataset_figures")] for d in DATASETS]
    return by_dataset + [[kind, asset] for kind in ["coverage", *of_checks("asset_figures")]]


def reported(path, caption, category):
    """A result that `snakemake --report` shows. With `update`, it outlives a job that fails to replace it."""
    return report(update(path), caption=caption, category=category, labels={"file": Path(path).name})


def reported_tables(paths, category):
    return [reported(path, "../report/table.rst", category) for path in paths]


def reported_figures(drawings, category):
    """The outputs of a rule that draws."""
    pngs = zip(figure_files(drawings, ["png"]), drawings)
    return {
        "png": [reported(path, caption_file(kind), category) for path, (kind, *_) in pngs],
        "pdf": update(figure_files(drawings, ["pdf"])),
    }


def caption_file(kind):
    """Snakemake wants a caption in a file, and ours stand beside the code that draws."""
    file = Path(".snakemake", "captions", f"{kind}.rst").absolute()
    file.parent.mkdir(parents=True, exist_ok=True)
    file.write_text(caption_of(kind), encoding="utf-8")
    return str(file)


def drawn(kinds):
    """The stage of a rule that draws, and the modules that it loads."""
    return {"stage": "figures", "uses": [f"covclust.report.figures.{kind}" for kind, *_ in kinds]}


def target(results, needs):
    return results or (lambda _: sys.exit(f"Error: for this target the config needs {needs}."))
