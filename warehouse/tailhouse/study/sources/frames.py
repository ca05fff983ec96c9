"""Turn a data frame, of pandas, Polars or Arrow, into a table that the readers can judge."""

from typing import Any

import pandas as pd
import pyarrow as pa

from tailhouse.errors import InputError
from tailhouse.study.sources.rows import column_of, joined


def read_frame(name: str, frame: Any) -> pa.Table:
    if isinstance(frame, pd.Series):
        frame = frame.to_frame(name if frame.name is None else frame.name)
    if isinstance(frame, pd.DataFrame):
        table = _from_pandas(frame)
    elif hasattr(frame, "__arrow_c_stream__") or hasattr(frame, "__arrow_c_array__"):
        try:
            table = pa.table(frame)
        except (pa.ArrowException, TypeError, ValueError) as error:
            raise InputError(f"{name} is no table of columns: {error}") from None
    else:
        raise InputError(
            f"{name} is a {type(frame).__name__}, and no data frame.\n"
            "Give one of pandas, Polars or Arrow. Collect a lazy one first."
        )
    return joined([table], name)


def _from_pandas(frame: pd.DataFrame) -> pa.Table:
    """The index comes first, unless it only numbers the rows."""
    levels = [frame.index.get_level_values(level) for level in range(frame.index.nlevels)]
    labels = [own for own in levels if own.name is not None or not _only_numbers_rows(own)]
    columns = [(own.name, own.to_series()) for own in labels if own.name not in frame.columns]
    columns += frame.items()
    headers = ["" if header is None else str(header) for header, _ in columns]
    return pa.table([_column(cells) for _, cells in columns], headers)


def _column(cells: pd.Series) -> pa.Array:
    if isinstance(cells.dtype, pd.PeriodDtype):
        cells = cells.dt.end_time.dt.normalize()
    try:
        return pa.Array.from_pandas(cells)
    except (pa.ArrowException, TypeError, ValueError, OverflowError):
        return column_of(cells.astype(object).where(cells.notna(), None).tolist())


def _only_numbers_rows(index: pd.Index) -> bool:
    return index.dtype.kind in "iu" and not (len(index) and 19000101 <= index.min() <= 21000101)
