"""Folders of results, made up for `covclust compare`."""

import json
from pathlib import Path

import pandas as pd

from covclust.report.spreadsheet import csv_text

CELL = {"asset": "equity", "dataset": "offline", "algorithm": "offline", "truth": "size"}
CLUSTERS = {"A": 0, "B": 0, "C": 0, "D": 1, "E": 1, "F": 1}
CONFIG = {"truths": ["size"], "assets": {"equity": {"kind": "prices", "sources": [{"path": "r.csv"}]}}}
FIGURES = ["rate", "null_rate", "p_value", "draws", "value", "low", "high", "met", "tried"]


def verdict(question, answer, truth="size", asset="", subject="", **figures):
    named = {"question": question, "truth": truth, "verdict": answer, "asset": asset, "subject": subject}
    return named | dict.fromkeys(FIGURES) | figures


def write_study(name, clusters=CLUSTERS, *, rate=0.25, cell=None, config=None, files=None, **tables):
    """A study of one cell under reports/. A table that is None is left out."""
    folder, cell = Path("reports", name), CELL | (cell or {})
    (folder / "tables").mkdir(parents=True)
    own = {
        "misclassification": [cell | {"markets": len(clusters), "rate": rate}],
        "assignments": [cell | {"market": market, "cluster": label} for market, label in clusters.items()],
    }
    for table, rows in (own | tables).items():
        if rows is not None:
            (folder / f"tables/{table}.csv").write_text(csv_text(pd.DataFrame(rows)), "utf-8")
    record = {
        "command": "covclust run study.yaml --cores 2",
        "files": [{"source": source, "file": source, "sha256": sha} for source, sha in (files or {}).items()],
        "versions": {"covclust": "0.1.0"},
        "config": {"study": name} | CONFIG | (config or {}),
    }
    (folder / "provenance.json").write_text(json.dumps(record), "utf-8")
    return folder


def rows_of(file):
    return pd.read_csv(file, dtype=str, keep_default_na=False).to_numpy().tolist()
