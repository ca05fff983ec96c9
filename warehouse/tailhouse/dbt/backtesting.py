"""Hand `int_predictions` to the backtests and the scoreboard, a series at a time.

SQL must sort or join every row once more for each of the lags, the common dates and the losses by
date. Here each row is read once, and put in its place on the calendar.
"""

from collections import defaultdict
from collections.abc import Iterator
from functools import reduce
from operator import and_
from typing import Any

import numpy as np
import pyarrow as pa
from duckdb import ColumnExpression, ConstantExpression, DuckDBPyRelation

from tailhouse.dbt.schemas import COUNT, FLAG, NUMBER, PAIR, TEXT, numbers
from tailhouse_models.analysis.breaches import count_breaches
from tailhouse_models.analysis.scoreboard import Forecast, Series, score_methods
from tailhouse_models.core.arrays import Floats, Rows

SERIES_PER_BATCH = 256
DAY = "(date - date '1970-01-01')::int"

COUNTS = pa.schema(
    {
        **dict.fromkeys(["scope", "measure", "method", "sample"], TEXT),
        **PAIR,
        "level": NUMBER,
        **dict.fromkeys(["n", "violations", "n01", "n10", "n11"], COUNT),
        **dict.fromkeys(["recent_n", "recent_violations", "dq_df"], COUNT),
        **dict.fromkeys(["fz0_n", "rank"], COUNT),
        "has_verdict": FLAG,
        "reason": TEXT,
        **numbers("dq", "tick_loss", "fz0_loss", "dm"),
    }
)


class _Calendar:
    """The dates that have any return, and each entity's returns on them."""

    def __init__(self, returns: DuckDBPyRelation) -> None:
        days = returns.select(f"{DAY} as day").distinct().order("day").fetchnumpy()["day"]
        self._length = len(days)
        # Any other day, such as that of the next forecast, falls in a spare place at the end.
        self._day_before = int(days[0]) - 1 if len(days) else 0
        self._places = np.full(int(days[-1]) - self._day_before + 2 if len(days) else 1, len(days))
        self._places[days - self._day_before] = np.arange(len(days))

        self.returns: dict[str, Floats] = defaultdict(lambda: np.full(self._length, np.nan))
        lists = returns.aggregate(f"entity_id, list({DAY}), list(period_return)", "entity_id")
        for entity, *history in _rows(lists):
            self.returns[entity.as_py()] = self.spread(*history)

    def spread(self, days: pa.ListScalar, values: pa.ListScalar) -> Floats:
        places = self._places.take(days.values.to_numpy() - self._day_before, mode="clip")
        spread = np.full(self._length + 1, np.nan)
        spread[places] = values.values.to_numpy(zero_copy_only=False)
        return spread[:-1]


def count_backtests(
    predictions: DuckDBPyRelation, returns: DuckDBPyRelation, system: str
) -> pa.Table:
    """Rows of three scopes: a series on its `own` dates, on the `common` ones, and a `method`."""
    calendar = _Calendar(returns)
    boards = predictions.aggregate("measure, level, list(distinct sample)", "measure, level")
    tables = [COUNTS.empty_table()]
    for board, level, samples in sorted(boards.fetchall()):
        # Only one board's forecasts at one level are held at once.
        forecasts: dict[str, dict[Series, Forecast]] = defaultdict(dict)
        own: list[Rows] = []
        for sample in sorted(samples):
            chosen = _where(predictions, measure=board, level=level, sample=sample)
            for method, series, forecast in _read_series(chosen, calendar, board == "var"):
                source, target = series
                realised, quantiles = calendar.returns[target], forecast.quantiles
                if (known := ~np.isnan(realised - quantiles)).any():
                    row = count_breaches(realised[known], quantiles[known], level)
                    key = {"source_id": source, "target_id": target}
                    own.append({"method": method, "sample": sample, **key, **row})
                if sample == "forecast":
                    forecasts[method][series] = forecast

        common, totals = score_methods(forecasts, calendar.returns, level, system)
        for scope, rows in {"own": own, "common": common, "method": totals}.items():
            shared = {"scope": scope, "measure": board, "level": level, "sample": "forecast"}
            tables.append(pa.Table.from_pylist([shared | row for row in rows], COUNTS))
    return pa.concat_tables(tables)


def _where(relation: DuckDBPyRelation, **equal_to: Any) -> DuckDBPyRelation:
    tests = (ColumnExpression(name) == ConstantExpression(v) for name, v in equal_to.items())
    return relation.filter(reduce(and_, tests))


def _read_series(
    predictions: DuckDBPyRelation, calendar: _Calendar, has_shortfalls: bool
) -> Iterator[tuple[str, Series, Forecast]]:
    key = "method, source_id, target_id"
    lists = f"list({DAY}), list(quantile)" + (", list(shortfall)" if has_shortfalls else "")
    for method, source, target, days, *values in _rows(
        predictions.aggregate(f"{key}, {lists}", key)
    ):
        forecast = Forecast(*(calendar.spread(days, column) for column in values))
        yield method.as_py(), (source.as_py(), target.as_py()), forecast


def _rows(relation: DuckDBPyRelation) -> Iterator[tuple[Any, ...]]:
    for batch in relation.to_arrow_reader(SERIES_PER_BATCH):
        yield from zip(*batch.columns, strict=True)
