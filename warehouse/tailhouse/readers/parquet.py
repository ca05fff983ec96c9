"""Decode a Parquet file to a grid."""

import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet as pq

from tailhouse.errors import InputError
from tailhouse.hints import quoted
from tailhouse.readers.grid import Grid, has_content, name_columns, tidy

_PANDAS_INDEX = "__index_level_0__"
_KEPT_TYPES = (pa.types.is_integer, pa.types.is_float64, pa.types.is_date, pa.types.is_timestamp)


def parquet_grid(data: bytes, file: str) -> Grid:
    """Numbers and dates keep their types, and all else becomes text."""
    try:
        table = pq.ParquetFile(pa.BufferReader(data)).read()
    except (pa.ArrowException, OSError, ValueError):
        cause = "this is not Parquet, or it is cut short" if data else "the file is empty"
        raise InputError(f"{file}: {cause}.\nWrite the file again, or remove it.") from None

    table = _with_index_first(table)
    headers = table.column_names
    columns = [_cells(*pair, file) for pair in zip(headers, table.columns, strict=True)]
    kept_rows = pc.indices_nonzero(has_content(columns)) if columns else []
    columns = [column.take(kept_rows) for column in columns]
    return Grid(
        file,
        form="Parquet",
        columns=name_columns(file, headers, columns),
        locate=lambda row: f"row {kept_rows[row].as_py() + 1}",
    )


def _with_index_first(table: pa.Table) -> pa.Table:
    """pandas stores a nameless index last. It holds the dates, or else mere row numbers."""
    if _PANDAS_INDEX not in table.column_names:
        return table
    index, rest = table[_PANDAS_INDEX], table.drop_columns(_PANDAS_INDEX)
    return rest if pa.types.is_integer(index.type) else rest.add_column(0, "", index)


def _cells(header: str, column: pa.ChunkedArray, file: str) -> pa.Array:
    if isinstance(column.type, pa.ExtensionType) or pa.types.is_nested(column.type):
        raise _unreadable_type(header, column, file)
    if any(is_kept(column.type) for is_kept in _KEPT_TYPES):
        return tidy(column)
    try:
        return tidy(column.cast(pa.string()))
    except pa.ArrowException:
        raise _unreadable_type(header, column, file) from None


def _unreadable_type(header: str, column: pa.ChunkedArray, file: str) -> InputError:
    return InputError(
        f"{file}, column {quoted(header)}: the type {column.type} cannot be read.\n"
        "Store it as numbers, dates or text."
    )
