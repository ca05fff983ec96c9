"""Read long tables a series at a time, each as an array on one calendar."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import reduce
from operator import and_
from typing import Any

import numpy as np
from duckdb import ColumnExpression, ConstantExpression, DuckDBPyRelation
from numpy.typing import NDArray

from tailhouse_models.core.arrays import Floats, Ints
from tailhouse_models.core.panel import month_ends

ROWS_PER_BATCH = 60_000
LONG_RUN = 40
DAY = "(date - date '1970-01-01')::int"


class Calendar:
    """The dates that have any return, and each entity's returns on them."""

    def __init__(self, returns: DuckDBPyRelation) -> None:
        days = returns.select(f"{DAY} as day").distinct().order("day").fetchnumpy()["day"]
        self._length = len(days)
        self.dates = np.array(days, int).astype("datetime64[D]")
        self.month_ends = month_ends(self.dates)
        # Any other day, such as that of the next forecast, falls in a spare place at the end.
        self._day_before = int(days[0]) - 1 if len(days) else 0
        self._places = np.full(int(days[-1]) - self._day_before + 2 if len(days) else 1, len(days))
        self._places[days - self._day_before] = np.arange(len(days))

        self._names: dict[int, tuple[Any, ...]] = {}
        self.returns: dict[str, Floats] = defaultdict(lambda: np.full(self._length, np.nan))
        for (entity,), [history] in self.series(returns, "entity_id", "period_return"):
            self.returns[entity] = history

    def series(
        self, rows: DuckDBPyRelation, key: str, *columns: str
    ) -> Iterator[tuple[tuple[Any, ...], list[Floats]]]:
        """Each value of the key's columns, with the other columns on the calendar."""
        code = f"hash({key}) as code"
        chosen = rows.select(f"{code}, {DAY} as day, {', '.join(columns)}")
        found: dict[int, Floats] = {}
        for batch in chosen.to_arrow_reader(ROWS_PER_BATCH):
            codes, days = batch["code"].to_numpy(), batch["day"].to_numpy()
            places = self._places.take(days - self._day_before, mode="clip")
            values = [batch[name].to_numpy(zero_copy_only=False) for name in columns]
            for own in _rows_by_code(codes):
                first = int(codes[own.start if isinstance(own, slice) else own[0]])
                if first not in found:
                    found[first] = np.full((len(columns), self._length + 1), np.nan)
                for spread, column in zip(found[first], values, strict=True):
                    spread[places[own]] = column[own]
        # The text of every row would take longer to fetch than all the rest.
        if found.keys() - self._names.keys():
            named = rows.select(key).distinct().select(f"{code}, {key}").fetchall()
            self._names |= {row[0]: row[1:] for row in named}
        return ((self._names[own], list(spreads[:, :-1])) for own, spreads in found.items())


def _rows_by_code(codes: NDArray[np.uint64]) -> Iterable[slice | Ints]:
    """A fit stores each series in long runs, which need no sorting."""
    starts = np.flatnonzero(codes[1:] != codes[:-1]) + 1
    if len(starts) * LONG_RUN < len(codes):
        return map(slice, [0, *starts.tolist()], [*starts.tolist(), len(codes)])
    order = np.argsort(codes)
    return np.split(order, np.flatnonzero(np.diff(codes[order])) + 1)


def where(relation: DuckDBPyRelation, **equal_to: Any) -> DuckDBPyRelation:
    tests = (ColumnExpression(name) == ConstantExpression(v) for name, v in equal_to.items())
    return relation.filter(reduce(and_, tests))
