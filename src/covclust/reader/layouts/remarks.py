"""Word the lines that say which rows were left out."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from covclust.core.errors import counted
from covclust.reader.grid import Grid, excerpt
from covclust.reader.reading import Reading


def remark_on_rows(grid: Grid, rows: Sequence[int] | np.ndarray, where: str, reading: Reading) -> None:
    if not len(rows):
        return
    first = f"{grid.row_name(rows[0])}, {excerpt(' '.join(filter(None, grid.row(rows[0]))))}"
    lines = counted(len(rows), "column" if grid.is_transposed else "row")
    reading.drop(f"Left out {lines} {where}{', from' if len(rows) > 1 else ':'} {first}.")


def when(moment: np.datetime64) -> str:
    if isinstance(moment, np.integer):
        return f"step {moment + 1}"
    return str(pd.Timestamp(moment)).removesuffix(" 00:00:00")
