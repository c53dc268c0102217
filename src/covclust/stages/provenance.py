"""Record what the results were made from, and with what."""

import json
import platform
from pathlib import Path
from typing import Any

from covclust.jobs.code import LIBRARIES, version_of
from covclust.stages.storage import save_text, source_files


def run(
    *,
    series: list[Path],
    sheets: dict[str, str],
    command: str,
    covclust: str,
    snakemake: str,
    config: dict[str, Any],
    base: Path | None = None,
    provenance: Path,
) -> None:
    files = [{"source": "markets sheet", "file": file, "sha256": sha256} for file, sha256 in sheets.items()]
    files += source_files(series)
    versions = {"covclust": covclust, "python": platform.python_version(), "snakemake": snakemake}
    versions |= {library: version_of(library) for library, *_ in LIBRARIES.values()}
    record = {
        "command": command,
        **({"base": json.loads(base.read_bytes())} if base else {}),
        "files": files,
        "seeds": _seeds(config),
        "versions": versions,
        "config": config,
    }
    save_text(json.dumps(record, indent=2, ensure_ascii=False) + "\n", provenance)


def _seeds(config: dict[str, Any]) -> dict[str, int]:
    seeds = {
        f"{name}, source {number}": source["synthetic"]["seed"]
        for name, asset in (config.get("assets", {}) | config.get("robustness", {})).items()
        for number, source in enumerate(asset["sources"], start=1)
        if "synthetic" in source
    }
    return seeds | {part: config[part]["seed"] for part in ("checks", "simulation") if config.get(part)}
