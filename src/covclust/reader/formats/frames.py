"""Turn a Parquet, Feather or Stata table into text cells, to go through the same rules as any other file."""

import ast
import io
import json
import re
import struct
import warnings
from contextlib import suppress
from dataclasses import replace

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.feather
import pyarrow.parquet as pq

from covclust.core.errors import InputError
from covclust.reader import limits
from covclust.reader.grid import TEXT, Grid

_FAILURES = (pa.ArrowException, OSError, ValueError, LookupError, TypeError, OverflowError, struct.error)


def read_frame(content: bytes) -> tuple[Grid, str] | None:
    """The table and the name of its format, or None if it has none of these formats."""
    formats = {
        "Parquet": (b"PAR1", _parquet),
        "Feather": (b"ARROW1\0|FEA1\0|\xff{4}..\0\0", _feather),
        "Stata": (b"<stata_dta>|[f-s][\1\2]\1\0", _stata),
    }
    for name, (start, read) in formats.items():
        if re.match(start, content, re.DOTALL):
            try:
                return _to_grid(read(content)), name
            except InputError:
                raise
            except _FAILURES as error:
                raise InputError(
                    f"it starts as a {name} file, but cannot be read as one ({str(error).strip()[:100]}). "
                    "If it is cut short, download it again. Else save the table as CSV."
                ) from None
    return None


def _parquet(content: bytes) -> pa.Table:
    file = pq.ParquetFile(pa.BufferReader(content))
    about = file.metadata
    unpacked = sum(about.row_group(group).total_byte_size for group in range(about.num_row_groups))
    _check_size(about.num_rows, about.num_columns, unpacked)
    return file.read()


def _feather(content: bytes) -> pa.Table:
    source = pa.BufferReader(content)
    if content.startswith(b"FEA1"):  # the first version, which is never compressed
        with warnings.catch_warnings(action="ignore"):
            file = batches = pyarrow.feather.read_table(source).to_reader()
    elif content.startswith(b"ARROW1"):
        file = pa.ipc.open_file(source)
        batches = map(file.get_batch, range(file.num_record_batches))
    else:
        file = batches = pa.ipc.open_stream(source)
    kept, rows, unpacked = [], 0, 0
    for batch in batches:
        kept.append(batch)
        rows, unpacked = rows + batch.num_rows, unpacked + batch.nbytes
        _check_size(rows, batch.num_columns, unpacked)
    return pa.Table.from_batches(kept, file.schema)


def _stata(content: bytes) -> pa.Table:
    def read(**options: object) -> pd.DataFrame:
        with pd.read_stata(io.BytesIO(content), iterator=True, **options) as file:
            width = len(file.variable_labels())
            with suppress(StopIteration):
                frame = file.read(limits.CELLS // max(width, 1) + 1)
                _check_size(len(frame), width, 0)
                return frame
        return pd.DataFrame()

    with warnings.catch_warnings(action="ignore"):
        stored = read(convert_dates=False, convert_categoricals=False)
        try:
            frame = read()
        except ValueError:  # pandas refuses one label for two codes
            frame = read(convert_categoricals=False)
    for name, column in frame.items():
        if column.dtype.kind == "M":
            frame[name] = _stata_dates(column, stored[name])
        elif column.dtype.kind not in "iuf":
            frame[name] = column.astype(str).where(column.notna())
    return pa.Table.from_pandas(frame, preserve_index=False)


def _stata_dates(days: pd.Series, counts: pd.Series) -> pd.Series:
    """Pandas gives a month, quarter or year its first day. The count that Stata stores shows which it is."""
    months = (days.dt.year - 1960) * 12 + days.dt.month - 1
    for period, expected in (("M", months), ("Q", months / 3), ("Y", months / 12 + 1960)):
        if (counts.dropna() == expected[counts.notna()]).all():
            return days.dt.to_period(period)
    return days


def _check_size(rows: int, columns: int, unpacked: int) -> None:
    limits.check(columns, limits.COLUMNS, "columns")
    limits.check(rows * columns, limits.CELLS, "cells")
    limits.check(unpacked, limits.UNPACKED_BYTES, "bytes unpacked")


def _to_grid(table: pa.Table) -> Grid:
    table.validate(full=True)
    table, index_columns = _with_index(table)
    headers = [_header(name) for name in table.column_names]
    depth = max(map(len, headers), default=1)
    typed = np.zeros((table.num_columns, depth + table.num_rows), bool)
    columns = []
    for position, (header, column) in enumerate(zip(headers, table.columns, strict=True)):
        typed[position, depth:] = pa.types.is_floating(column.type) or pa.types.is_decimal(column.type)
        above = pa.array([""] * (depth - len(header)) + header, TEXT)
        columns.append(pa.concat_arrays([above, *_texts(table.field(position), column).fill_null("").chunks]))
    return replace(Grid.from_columns(columns, typed), index_columns=index_columns)


def _with_index(table: pa.Table) -> tuple[pa.Table, frozenset[int]]:
    """Where pandas has stored its index. Of a range, which may be of years, it stores only the ends."""
    names = []
    for level in (table.schema.pandas_metadata or {}).get("index_columns", []):
        if isinstance(level, str):
            names.append(level)
        elif 1600 <= level["start"] < 2200 and (level["name"] or table.num_rows < 300):
            years = range(level["start"], level["stop"], level["step"])
            has_dates = any(map(pa.types.is_temporal, table.schema.types))
            if len(years) == table.num_rows and not has_dates:
                names.append(str(level["name"] or "year"))
                table = table.append_column(names[-1], pa.array(years))
    return table, frozenset(column for column, name in enumerate(table.column_names) if name in names)


def _texts(field: pa.Field, column: pa.ChunkedArray) -> pa.ChunkedArray:
    if frequency := _period_frequency(field):
        counts = pa.chunked_array([getattr(chunk, "storage", chunk) for chunk in column.chunks], pa.int64())
        periods = pd.PeriodIndex.from_ordinals(counts.fill_null(pd.NaT.value).to_numpy(), freq=frequency)
        column = pa.chunked_array([pa.array(periods.asfreq("D", "end").to_timestamp(), from_pandas=True)])
        column = column.cast(pa.date32())
    try:
        # Arrow writes a float64 so that it reads back exactly, and a timestamp in its own zone.
        return (column.cast(pa.float64()) if pa.types.is_floating(column.type) else column).cast(TEXT)
    except (pa.ArrowNotImplementedError, pa.ArrowInvalid):
        if pa.types.is_temporal(column.type):
            raise
        return pa.chunked_array([pa.repeat(pa.scalar("lists or bytes", TEXT), len(column))])


def _period_frequency(field: pa.Field) -> str | None:
    """Arrow knows pandas' type for periods only once pandas has written a table in this process."""
    if getattr(field.type, "extension_name", "") == "pandas.period":
        return field.type.freq
    if (field.metadata or {}).get(b"ARROW:extension:name") == b"pandas.period":
        return json.loads(field.metadata[b"ARROW:extension:metadata"])["freq"]
    return None


def _header(name: str) -> list[str]:
    """A column's header cells. Pandas stores several levels as a tuple's text, and names a bare index."""
    if name.startswith("('") and name.endswith(")"):
        with suppress(ValueError, SyntaxError):
            return [str(level) for level in ast.literal_eval(name)]
    return [re.sub(r"^__index_level_\d+__$", "", name)]
