"""Turn a Parquet table into text cells, so that it goes through the same rules as any other file."""

import ast
import re
from contextlib import suppress

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq

from covclust.core.errors import InputError
from covclust.reader import limits
from covclust.reader.sheet import TEXT, Sheet


def read_parquet(content: bytes) -> Sheet:
    try:
        file = pq.ParquetFile(pa.BufferReader(content))
        about = file.metadata
        limits.check(about.num_columns, limits.COLUMNS, "columns")
        limits.check(about.num_rows * about.num_columns, limits.CELLS, "cells")
        unpacked = sum(about.row_group(group).total_byte_size for group in range(about.num_row_groups))
        limits.check(unpacked, limits.UNPACKED_BYTES, "bytes unpacked")
        return _to_sheet(file.read())
    except InputError:
        raise
    except (pa.ArrowException, OSError, ValueError) as error:
        raise InputError(
            f"it is damaged, or is not a flat Parquet table ({str(error).strip()[:100]}). Save it again."
        ) from None


def _to_sheet(table: pa.Table) -> Sheet:
    table.validate(full=True)
    headers = [_header(name) for name in table.column_names]
    depth = max(map(len, headers), default=1)
    typed = np.zeros((table.num_columns, depth + table.num_rows), bool)
    columns = []
    for position, (header, column) in enumerate(zip(headers, table.columns, strict=True)):
        is_float = pa.types.is_floating(column.type)
        typed[position, depth:] = is_float or pa.types.is_decimal(column.type)
        # Arrow writes a float64 so that it reads back exactly, and a timestamp in its own zone.
        cells = (column.cast(pa.float64()) if is_float else column).cast(TEXT).fill_null("")
        columns.append(
            pa.concat_arrays([pa.array([""] * (depth - len(header)) + header, TEXT), *cells.chunks])
        )
    return Sheet.from_columns(columns, typed)


def _header(name: str) -> list[str]:
    """A column's header cells. Pandas stores several levels as a tuple's text, and names a bare index."""
    if name.startswith("('") and name.endswith(")"):
        with suppress(ValueError, SyntaxError):
            return [str(level) for level in ast.literal_eval(name)]
    return [re.sub(r"^__index_level_\d+__$", "", name)]
