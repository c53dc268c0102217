"""Decide which study a run is about, and refuse a faulty one before any job starts."""

import shlex
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from covclust.config.loading import checked_study, read_config
from covclust.config.study import Study
from covclust.core.errors import InputError
from covclust.jobs.home import DEMO, INSTALLED, MARKETS, PRESETS, require_posix
from covclust.names.sheet import read_sheet
from covclust.reader.paths import matching_files
from covclust.sources.network import without_secrets

_PER_RUN = ("mirror", "refresh", "publish")  # Keys that no result depends on.


def study_of_run(config: Mapping[str, Any], files: Sequence[Path], as_module: bool = False) -> Study:
    """The study that Snakemake's config describes. With no config file and no assets, it is the demo.

    Snakemake merges a file given with --configfile into the workflow's own. The Snakefile therefore names
    none, and a user's file stands alone.
    """
    require_posix()
    is_demo = not config if as_module else not files and "assets" not in config
    written: dict[str, Any] = {}
    for file in [DEMO] if is_demo else files:
        written |= read_config(file)  # which also sees the repeated keys that Snakemake lets pass
    given = _merged(written, config) if is_demo else dict(config)
    for part in ("checks", "simulation"):  # `--config checks=true` keeps the file's settings
        if str(given.get(part)).lower() == "true" and isinstance(written.get(part), dict):
            given[part] = written[part]
    origin = ", ".join(map(shown, files)) or "the config"
    study = checked_study(given, origin)
    if study.assets:
        _check_files(study, origin)
    return study


def sheet_of(study: Study) -> Path:
    """The study's markets sheet. A config copied from a preset finds the packaged one from any folder."""
    if study.markets is None or (study.markets == "config/markets.tsv" and not Path(study.markets).exists()):
        # From the working directory if it lies there, so that a checkout can move without a rebuild.
        return MARKETS.relative_to(Path.cwd()) if MARKETS.is_relative_to(Path.cwd()) else MARKETS
    return Path(study.markets).expanduser()


def shown(path: str | Path) -> str:
    """A path as results may show it: from the working directory, or else only its name."""
    whole = Path(path).expanduser().absolute()
    if whole.is_relative_to(Path.cwd()) and ".." not in whole.parts:
        return whole.relative_to(Path.cwd()).as_posix()
    return whole.name


def rebuilding_command(files: Sequence[Path], overrides: Mapping[str, Any]) -> str:
    """The command line that gives the same results on another machine."""
    names = [file.stem if INSTALLED and file.parent == PRESETS else shown(file) for file in files]
    if INSTALLED:
        words = ["covclust", "run", *names, "--cores", "2"]
    else:
        words = ["snakemake", "--cores", "2", *(["--configfile", *names] if names else [])]
    settings = [f"{key}={_public(value)}" for key, value in overrides.items() if key not in _PER_RUN]
    return shlex.join(words + (["--config", *settings] if settings else []))


def public_config(study: Study) -> dict[str, Any]:
    """The whole config with its defaults, less what tells of this machine."""
    return _public(study.model_dump(mode="json", exclude=set(_PER_RUN), exclude_none=True)) | (
        {} if study.checks else {"checks": False}
    )


def _public(value: Any) -> Any:
    if isinstance(value, Mapping):
        return {key: _public(inner) for key, inner in value.items() if inner not in ({}, [])}
    if isinstance(value, list):
        return [_public(inner) for inner in value]
    if isinstance(value, str) and value.startswith(("/", "~/")):
        return shown(value)
    if isinstance(value, str) and value.startswith(("http://", "https://")):
        return without_secrets(value)
    return value


def _merged(base: Mapping[str, Any], changes: Mapping[str, Any]) -> dict[str, Any]:
    merged = dict(base)
    for key, value in changes.items():
        nested = isinstance(value, Mapping) and isinstance(base.get(key), Mapping)
        merged[key] = _merged(base[key], value) if nested else value
    return merged


def _check_files(study: Study, origin: str) -> None:
    place = "markets"
    try:
        sheet = read_sheet(sheet_of(study), study.truths, study.markets_encoding)
        for key, assets in [("assets", study.assets), ("robustness", study.robustness)]:
            for name, asset in assets.items():
                place = f"{key}.{name}.exclude"
                for market in asset.exclude:
                    sheet.find(market)
        # A file under `robustness` is looked for only by a target that needs it.
        for name, asset in study.assets.items():
            for number, source in enumerate(asset.sources, start=1):
                place = f"assets.{name}.sources.{number}.path"
                if source.path:
                    matching_files(source.path)
    except InputError as error:
        raise InputError(f"{origin}, at {place}: {error}") from None
