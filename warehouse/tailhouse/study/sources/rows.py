"""What every kind of database offers, and the way from its rows to one table."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any, Protocol

import pyarrow as pa

from tailhouse.study.readers import limits

BATCH_ROWS = 50_000
ONE_QUERY = "Only one query that reads is allowed."
TOO_SLOW = f"The query was stopped after {limits.QUERY_SECONDS // 60} minutes."


class SourceError(Exception):
    """Its message is for the user, and holds no address or password."""


class Database(Protocol):
    """Open for reading, and for nothing beyond its own tables."""

    form: str

    def tables(self) -> list[tuple[str, str]]:
        """The schema and name of each table and view. The default schema's come first."""

    def vet(self, query: str) -> None:
        """Refuse a study's query, if `batches` could not confine it."""

    def batches(self, query: str) -> Iterator[pa.Table]:
        """At least one, so that the columns are known."""

    def close(self) -> None: ...


def batches_of(cursor: Any) -> Iterator[pa.Table]:
    """From a cursor of Python's database API."""
    names = [column[0] for column in cursor.description]
    yield pa.table([pa.nulls(0)] * len(names), names)
    while rows := cursor.fetchmany(BATCH_ROWS):
        yield pa.table([column_of(cells) for cells in zip(*rows, strict=True)], names)


def column_of(cells: Sequence[Any]) -> pa.Array:
    """Cells of several kinds become text, which the readers then judge as they do a file's."""
    try:
        return pa.array(cells)
    except (pa.ArrowException, TypeError, ValueError, OverflowError):
        return _as_text(cells)


def joined(parts: Iterable[pa.Table], file: str) -> pa.Table:
    """Tables with the same columns, under the limits that hold for a file."""
    kept, cells, size = [], 0, 0
    for part in parts:
        cells, size = cells + part.num_rows * part.num_columns, size + part.nbytes
        limits.refuse_above(limits.COLUMNS, part.num_columns, file, "columns")
        limits.refuse_above(limits.CELLS, cells, file, "or more cells")
        limits.refuse_above(limits.UNPACKED_BYTES, size, file, "or more bytes")
        kept.append(part)
    columns = [_of_one_type(pieces) for pieces in zip(*(own.columns for own in kept), strict=True)]
    return pa.table(columns, kept[0].column_names)


def _of_one_type(pieces: Sequence[pa.ChunkedArray]) -> pa.ChunkedArray:
    pieces = list(map(_plain, pieces))
    types = {piece.type for piece in pieces if piece.null_count < len(piece)}
    are_numbers = all(pa.types.is_integer(own) or pa.types.is_float64(own) for own in types)
    common = types.pop() if len(types) == 1 else pa.float64() if are_numbers else pa.string()
    chunks = [
        chunk.cast(common, safe=False)
        if chunk.null_count < len(chunk)
        else pa.nulls(len(chunk), common)
        for piece in pieces
        for chunk in piece.chunks
    ]
    return pa.chunked_array(chunks, common)


def _plain(cells: pa.ChunkedArray) -> pa.ChunkedArray:
    """A key or a list beside the quotes is no reason to refuse them."""
    if isinstance(cells.type, pa.BaseExtensionType) or pa.types.is_nested(cells.type):
        return pa.chunked_array([_as_text(cells.to_pylist())])
    return cells


def _as_text(cells: Sequence[Any]) -> pa.Array:
    return pa.array([None if cell is None else str(cell) for cell in cells], pa.string())
