"""Read long tables a series at a time, each as an array on one calendar."""

from collections import defaultdict
from collections.abc import Iterator
from functools import reduce
from operator import and_
from typing import Any

import numpy as np
import pyarrow as pa
from duckdb import ColumnExpression, ConstantExpression, DuckDBPyRelation

from tailhouse_models.core.arrays import Floats

SERIES_PER_BATCH = 256
DAY = "(date - date '1970-01-01')::int"


class Calendar:
    """The dates that have any return, and each entity's returns on them."""

    def __init__(self, returns: DuckDBPyRelation) -> None:
        days = returns.select(f"{DAY} as day").distinct().order("day").fetchnumpy()["day"]
        self._length = len(days)
        self.dates = np.array(days, int).astype("datetime64[D]")
        months = self.dates.astype("datetime64[M]")
        self.month_ends = np.flatnonzero(months != np.append(months[1:], months[-1:] + 1))
        # Any other day, such as that of the next forecast, falls in a spare place at the end.
        self._day_before = int(days[0]) - 1 if len(days) else 0
        self._places = np.full(int(days[-1]) - self._day_before + 2 if len(days) else 1, len(days))
        self._places[days - self._day_before] = np.arange(len(days))

        self.returns: dict[str, Floats] = defaultdict(lambda: np.full(self._length, np.nan))
        for (entity,), [history] in self.series(returns, "entity_id", "period_return"):
            self.returns[entity] = history

    def series(
        self, rows: DuckDBPyRelation, key: str, *columns: str
    ) -> Iterator[tuple[tuple[Any, ...], list[Floats]]]:
        """Each value of the key's columns, with the other columns on the calendar."""
        lists = ", ".join(f"list({column})" for column in (DAY, *columns))
        for batch in rows.aggregate(f"{key}, {lists}", key).to_arrow_reader(SERIES_PER_BATCH):
            for row in zip(*batch.columns, strict=True):
                *names, days = row[: -len(columns)]
                values = [self._spread(days, column) for column in row[-len(columns) :]]
                yield tuple(name.as_py() for name in names), values

    def _spread(self, days: pa.ListScalar, values: pa.ListScalar) -> Floats:
        places = self._places.take(days.values.to_numpy() - self._day_before, mode="clip")
        spread = np.full(self._length + 1, np.nan)
        spread[places] = values.values.to_numpy(zero_copy_only=False)
        return spread[:-1]


def where(relation: DuckDBPyRelation, **equal_to: Any) -> DuckDBPyRelation:
    tests = (ColumnExpression(name) == ConstantExpression(v) for name, v in equal_to.items())
    return relation.filter(reduce(and_, tests))
