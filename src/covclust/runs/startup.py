"""Decide which study a run is about, and refuse a faulty one before any job starts."""

import shlex
import sys
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from covclust.config.assignments import as_assignments
from covclust.config.changes import differences
from covclust.config.loading import checked_study, read_config
from covclust.config.merging import merged
from covclust.config.study import Study
from covclust.core.errors import InputError
from covclust.jobs.home import DEMO, MARKETS, require_posix
from covclust.names.sheet import read_sheet
from covclust.reader.paths import matching_files
from covclust.runs.extending import VARIANTS, config_file, extended, presets
from covclust.sources.network import without_secrets

_PER_RUN = ("mirror", "refresh", "publish")  # Keys that no result depends on.


def study_of_run(config: Mapping[str, Any], files: Sequence[Path], as_module: bool = False) -> Study:
    """The study that Snakemake's config describes. With no config file and no assets, it is the demo.

    Snakemake merges a file given with --configfile into the workflow's own. The Snakefile therefore names
    none, and a user's file stands alone.
    """
    require_posix()
    is_demo = not config if as_module else not files and not {"assets", "extends"} & set(config)
    written: dict[str, Any] = {}
    extending = None
    for file in [DEMO] if is_demo else files:
        settings = read_config(file)  # which also sees the repeated keys that Snakemake lets pass
        written |= settings
        extending = file if settings.get("extends") == config.get("extends") else extending
    given = merged(written, config) if is_demo else dict(config)
    for part in ("checks", "simulation"):  # `--config checks=true` keeps the file's settings
        if str(given.get(part)).lower() == "true" and isinstance(written.get(part), dict):
            given[part] = written[part]
    origin = ", ".join(map(shown, files)) or "the config"
    study = checked_study(extended(given, extending), origin)
    check_files(study, origin)
    for change in differences(public(written, whole=True), public(given, whole=True)):
        if isinstance(change.before, list) and isinstance(change.after, list) and change.lost:
            print(f"--config replaces a list whole, so {change.key} {change.in_words()}.", file=sys.stderr)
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
    """The command line that gives the same results on another machine, in a checkout or outside one."""
    words = _as_typed(files[0]) if len(files) == 1 else ["--configfile", *map(shown, files)] if files else []
    settings = [f"{key}={public(value)}" for key, value in overrides.items() if key not in _PER_RUN]
    return shlex.join(
        ["covclust", "run", *words, "--cores", "2", *(["--config", *settings] if settings else [])]
    )


def _as_typed(file: Path) -> list[str]:
    """A variant that --set saved is spelt out, since a reader of its page has no such file."""
    if preset := next((name for name, path in presets().items() if path == file.resolve()), None):
        return [preset]
    changes = read_config(file) if file.parent.name == VARIANTS.name else {}
    if not (changes.get("extends") and changes.get("study")):
        return [shown(file)]
    base, name = config_file(changes.pop("extends"), file), str(changes.pop("study"))
    sets = as_assignments(
        public({key: value for key, value in changes.items() if key not in _PER_RUN}, whole=True)
    )
    return [*_as_base(base), *(word for change in sets for word in ("--set", change)), "--as", name]


def _as_base(file: Path) -> list[str]:
    return words if len(words := _as_typed(file)) == 1 else [shown(file)]


def settings_of(study: Study) -> dict[str, Any]:
    """The whole config with its defaults, less the keys that no result depends on."""
    settings = study.model_dump(mode="json", exclude=set(_PER_RUN), exclude_none=True)
    return settings | ({} if study.checks else {"checks": False}) | ({} if study.truths else {"truths": []})


def public_config(study: Study) -> dict[str, Any]:
    return public(settings_of(study)) | ({} if study.truths else {"truths": []})


def public(value: Any, whole: bool = False) -> Any:
    """Settings less what tells of this machine, and unless `whole`, less those that are empty."""
    if isinstance(value, Mapping):
        return {key: public(inner, whole) for key, inner in value.items() if whole or inner not in ({}, [])}
    if isinstance(value, list):
        return [public(inner, whole) for inner in value]
    if isinstance(value, str) and value.startswith(("/", "~/")):
        return shown(value)
    if isinstance(value, str) and value.startswith(("http://", "https://")):
        return without_secrets(value)
    return value


def check_files(study: Study, origin: str) -> None:
    if not study.assets:
        return
    place = "markets"
    try:
        if study.needs_sheet:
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
