"""Write tables as CSV."""

from collections.abc import Mapping
from pathlib import Path

import pandas as pd

from covclust.report.spreadsheet import csv_text
from covclust.stages.storage import save_text


def export(tables: Mapping[str, pd.DataFrame], files: list[Path], synthetic: bool) -> None:
    """Each file gets the table of its name."""
    for path in files:
        table = tables[path.stem]
        save_text(csv_text(table.assign(data="synthetic") if synthetic else table), path)
