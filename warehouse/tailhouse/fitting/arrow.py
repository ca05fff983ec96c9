"""Turn the statistics' arrays into the Arrow batches that DuckDB stores."""

from collections.abc import Iterable, Iterator
from itertools import compress, groupby
from math import isfinite
from typing import Any

import numpy as np
import pyarrow as pa

from tailhouse_models.core.arrays import Ints, Rows

ROWS_PER_BATCH = 61_440  # half of a DuckDB row group. Each batch has a cost, in Arrow and there.


def stream(results: Iterable[Rows], schema: pa.Schema) -> pa.RecordBatchReader:
    """The results, read as they come. NaN, infinities and absent columns become null."""
    return pa.RecordBatchReader.from_batches(schema, _batches(results, schema))


def _batches(results: Iterable[Rows], schema: pa.Schema) -> Iterator[pa.RecordBatch]:
    names = set(schema.names)
    waiting: list[Rows] = []
    lengths: list[int] = []
    total = 0
    for rows in results:
        if unknown := rows.keys() - names:
            raise KeyError(f"The schema has no column for {sorted(unknown)}.")
        waiting.append(rows)
        lengths.append(next((len(v) for v in rows.values() if isinstance(v, np.ndarray)), 1))
        total += lengths[-1]
        if total >= ROWS_PER_BATCH:
            yield _batch(waiting, np.array(lengths), schema)
            waiting, lengths, total = [], [], 0
    if waiting:
        yield _batch(waiting, np.array(lengths), schema)


def _batch(parts: list[Rows], lengths: Ints, schema: pa.Schema) -> pa.RecordBatch:
    columns = [_column([rows.get(f.name) for rows in parts], lengths, f.type) for f in schema]
    return pa.record_batch(columns, schema=schema)


def _column(values: list[Any], lengths: Ints, dtype: pa.DataType) -> pa.Array:
    """Each of the values is an array of its length, or else one value to repeat so often."""
    is_array = np.array([isinstance(value, np.ndarray) for value in values])
    arrays = list(compress(values, is_array))
    if is_array.all():
        return _converted(arrays, dtype)
    singles = pa.array([_known(value) for value in compress(values, ~is_array)], dtype)
    places = np.repeat(np.cumsum(~is_array) - 1, lengths)
    if not arrays:
        return singles.take(places)
    is_own = np.repeat(is_array, lengths)
    places[is_own] = len(singles) + np.arange(np.count_nonzero(is_own))
    return pa.concat_arrays([singles, _converted(arrays, dtype)]).take(places)


def _converted(arrays: list[Any], dtype: pa.DataType) -> pa.Array:
    # Arrays of different kinds would be joined as a kind that suits neither.
    runs = (np.concatenate(list(run)) for _, run in groupby(arrays, lambda own: own.dtype.kind))
    return pa.concat_arrays(
        [
            pa.array(run, dtype, mask=~np.isfinite(run) if run.dtype.kind == "f" else None)
            for run in runs
        ]
    )


def _known(value: Any) -> Any:
    return None if isinstance(value, float) and not isfinite(value) else value


def table_of(rows: Iterable[Rows], schema: pa.Schema) -> pa.Table:
    """Single rows as a table. NaN, infinities and absent columns become null."""
    return pa.Table.from_pylist([{k: _known(v) for k, v in row.items()} for row in rows], schema)
