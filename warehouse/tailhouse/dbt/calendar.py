"""Read long tables a series at a time, each as an array on one calendar."""

from collections import defaultdict
from collections.abc import Iterator
from functools import reduce
from operator import and_
from typing import Any

import numpy as np
from duckdb import ColumnExpression, ConstantExpression, DuckDBPyRelation

from tailhouse_models.core.arrays import Floats

ROWS_PER_BATCH = 250_000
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
        fields = key.split(", ")
        chosen = rows.select(
            ", ".join([f"hash({key}) as code", f"{DAY} as day", *fields, *columns])
        )
        numbers: dict[int, int] = {}
        names: list[tuple[Any, ...]] = []
        cells, values = [], []
        # Rows lie in runs of one series, so only the first of each run is looked up.
        for batch in chosen.to_arrow_reader(ROWS_PER_BATCH):
            codes = batch["code"].to_numpy()
            starts = np.flatnonzero(np.append(True, codes[1:] != codes[:-1]))
            distinct, firsts, runs = np.unique(codes[starts], True, True)
            is_new = np.array([code not in numbers for code in distinct.tolist()])
            new = batch.select(fields).take(starts[firsts[is_new]])
            names += zip(*new.to_pydict().values(), strict=True)
            own = np.array([numbers.setdefault(code, len(numbers)) for code in distinct.tolist()])
            lines = np.repeat(own[runs] * (self._length + 1), np.diff(starts, append=len(codes)))
            days = batch["day"].to_numpy() - self._day_before
            cells.append(lines + self._places.take(days, mode="clip"))
            values.append([batch[name].to_numpy(zero_copy_only=False) for name in columns])

        grids = np.full((len(columns), len(names), self._length + 1), np.nan)
        for places, arrays in zip(cells, values, strict=True):
            for grid, array in zip(grids, arrays, strict=True):
                grid.ravel()[places] = array
        return ((name, list(grids[:, line, :-1])) for line, name in enumerate(names))


def where(relation: DuckDBPyRelation, **equal_to: Any) -> DuckDBPyRelation:
    tests = (ColumnExpression(name) == ConstantExpression(v) for name, v in equal_to.items())
    return relation.filter(reduce(and_, tests))
