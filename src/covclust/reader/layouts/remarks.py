"""Word the lines that say which rows were left out."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from covclust.core.errors import counted
from covclust.reader.reading import Reading
from covclust.reader.sheet import Sheet, excerpt


def remark_on_rows(sheet: Sheet, rows: Sequence[int] | np.ndarray, where: str, reading: Reading) -> None:
    if not len(rows):
        return
    first = f"{sheet.row_name(rows[0])}, {excerpt(' '.join(filter(None, sheet.row(rows[0]))))}"
    lines = counted(len(rows), "column" if sheet.is_transposed else "row")
    reading.drop(f"Left out {lines} {where}{', from' if len(rows) > 1 else ':'} {first}.")


def when(moment: np.datetime64) -> str:
    if isinstance(moment, np.integer):
        return f"step {moment + 1}"
    return str(pd.Timestamp(moment)).removesuffix(" 00:00:00")
