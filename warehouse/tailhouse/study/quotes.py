"""An input of series, one series at a time and in order of date."""

import re
from collections.abc import Iterator, Mapping
from datetime import date as Date
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from tailhouse.study.readers.schemas import Finding
from tailhouse_models.core.arrays import Flags, Floats, Ints


class Change(NamedTuple):
    """New values for some rows of an input, and why. NaN drops a row."""

    rows: Ints
    values: Floats | float
    finding: Finding


class Series(NamedTuple):
    file: str
    id: str
    days: NDArray[np.int32]  # since 1970
    values: Floats
    rows: Ints | range  # in the input's table

    @property
    def path(self) -> str:
        return path_of(self.file)

    def date(self, at: int) -> Date:
        return np.datetime64(int(self.days[at]), "D").item()

    def finding(self, kind: str, detail: str, at: int | None = None) -> Finding:
        return Finding(kind, detail, self.file, self.id, None if at is None else self.date(at))

    def place(self, at: int | None = None) -> str:
        return f"{self.file}, {self.id}" + ("" if at is None else f", {self.date(at)}")

    def change(
        self, places: slice | Ints, values: Floats | float, kind: str, detail: str
    ) -> Change:
        own = self.where(places)
        return Change(np.asarray(own.rows), values, own.finding(kind, detail, 0))

    def where(self, chosen: Flags | Ints | slice) -> "Series":
        rows = self.rows[chosen] if isinstance(chosen, slice) else np.asarray(self.rows)[chosen]
        return self._replace(days=self.days[chosen], values=self.values[chosen], rows=rows)

    def positive(self) -> "Series":
        return self if self.values.min(initial=1) > 0 else self.where(self.values > 0)

    def between(self, first: Date, last: Date) -> Flags:
        return (self.days >= day_of(first)) & (self.days <= day_of(last))


def path_of(file: str) -> str:
    """Of a file that findings may name with its sheet, as in book.xlsx [Sheet1]."""
    return re.sub(r"(\.\w+) \[.*\]$", r"\1", file)


def day_of(day: Date) -> int:
    return (day - Date(1970, 1, 1)).days


def each_series(table: pa.Table) -> Iterator[Series]:
    if not table.num_rows:
        return
    ids = table["series_id"].combine_chunks()
    codes, values = ids.indices.to_numpy(), table["value"].to_numpy()
    days = table["date"].cast(pa.int32()).to_numpy()
    order = np.argsort(codes, kind="stable") if (codes[1:] < codes[:-1]).any() else None
    grouped = codes if order is None else codes[order]
    edges = np.searchsorted(grouped, np.arange(len(ids.dictionary) + 1, dtype=codes.dtype))
    for name, (start, end) in zip(ids.dictionary.to_pylist(), pairwise(edges), strict=True):
        if start < end:
            rows = range(start, end) if order is None else order[start:end]
            cells = slice(start, end) if order is None else order[start:end]
            series = Series(table["file"][rows[0]].as_py(), name, days[cells], values[cells], rows)
            is_in_order = not (series.days[1:] < series.days[:-1]).any()
            yield series if is_in_order else series.where(np.argsort(series.days))


def usable_series(tables: Mapping[str, pa.Table], name: str) -> list[Series]:
    """Those with any value. A price, a cap or a spread of zero or less is no value."""
    given = each_series(tables[name])
    usable = given if name == "returns" else (series.positive() for series in given)
    return [series for series in usable if len(series.days)]


def with_values(table: pa.Table, values: Floats) -> pa.Table:
    """The table with these values in place of its own, less the rows where they are NaN."""
    changed = table.set_column(table.schema.get_field_index("value"), "value", pa.array(values))
    return changed.filter(pa.array(~np.isnan(values)))
