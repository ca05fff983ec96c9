"""Turn the statistics' arrays into the Arrow batches that DuckDB stores."""

from collections.abc import Iterable
from typing import Any

import numpy as np
import pyarrow as pa

from tailhouse_models.core.arrays import Rows


def stream(results: Iterable[Rows], schema: pa.Schema) -> pa.RecordBatchReader:
    """The results, read as they come. NaN, infinities and absent columns become null."""
    return pa.RecordBatchReader.from_batches(schema, (_batch(rows, schema) for rows in results))


def _batch(rows: Rows, schema: pa.Schema) -> pa.RecordBatch:
    if unknown := rows.keys() - schema.names:
        raise KeyError(f"The schema has no column for {sorted(unknown)}.")
    length = next((len(v) for v in rows.values() if isinstance(v, np.ndarray)), 1)
    columns = [_column(rows.get(field.name), field.type, length) for field in schema]
    return pa.record_batch(columns, schema=schema)


def _column(value: Any, dtype: pa.DataType, length: int) -> pa.Array:
    if isinstance(value, np.ndarray):
        unknown = ~np.isfinite(value) if value.dtype.kind == "f" else None
        return pa.array(value, dtype, mask=unknown)
    if value is None or (isinstance(value, float) and not np.isfinite(value)):
        return pa.nulls(length, dtype)
    return pa.repeat(pa.scalar(value, dtype), length)


def table_of(rows: Iterable[Rows], schema: pa.Schema) -> pa.Table:
    """Single rows as a table. NaN, infinities and absent columns become null."""

    def known(value: Any) -> Any:
        return None if isinstance(value, float) and not np.isfinite(value) else value

    return pa.Table.from_pylist([{k: known(v) for k, v in row.items()} for row in rows], schema)
