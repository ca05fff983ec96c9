"""Hand `int_predictions` to the backtests and the scoreboard, a series at a time.

SQL must sort or join every row once more for each of the lags, the common dates and the losses by
date. Here each row is read once, and put in its place on the calendar.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from itertools import product

import numpy as np
import pyarrow as pa
from duckdb import DuckDBPyRelation

from tailhouse.fitting.arrow import stream
from tailhouse.fitting.calendar import Calendar, where
from tailhouse.fitting.schemas import COUNT, FLAG, NUMBER, PAIR, TEXT, numbers
from tailhouse.registry import BOARDS, SAMPLES, filling
from tailhouse.settings.general import ResolvedSettings
from tailhouse_models.analysis.breaches import count_breaches
from tailhouse_models.analysis.scoreboard import (
    Forecast,
    Forecasts,
    Series,
    counts_so_far,
    pooled_so_far,
    score_methods,
)
from tailhouse_models.core.arrays import Rows

COUNTS = pa.schema(
    {
        **dict.fromkeys(["scope", "measure", "method", "sample"], TEXT),
        **PAIR,
        "level": NUMBER,
        "date": pa.date32(),
        **dict.fromkeys(["n", "violations", "n01", "n10", "n11"], COUNT),
        **dict.fromkeys(["recent_n", "recent_violations", "dq_df"], COUNT),
        **dict.fromkeys(["fz0_n", "rank"], COUNT),
        "has_verdict": FLAG,  # whether the series' own tests count
        "passes": FLAG,  # the pooled test
        "reason": TEXT,
        **numbers("dq", "tick_loss", "fz0_loss", "dm"),
        **numbers("hit_rate_low", "hit_rate_high", "hit_rate_p"),
    }
)
# With one of these on it, the board is about contribution and exposure, as the headline is.
WITHOUT_LINKS = {("covar", m.method) for m in filling("covar") if m.distress == "at_or_below"}
# These mean nothing for a method that is scored on other dates than the rest.
COMPARISONS = ("rank", "tick_loss", "fz0_loss", "fz0_n", "dm")
WITHOUT_ES = {m.method for m in filling("var") if "es" in m.lacks}


def count_backtests(
    predictions: DuckDBPyRelation,
    returns: DuckDBPyRelation,
    system: str,
    settings: ResolvedSettings,
) -> pa.Table:
    """By scope: a series on its `own` dates, the `common` ones or those `so_far`; a `method`."""
    calendar = Calendar(returns)
    tables, first_level = [COUNTS.empty_table()], settings.levels[0]
    for board, level in product(sorted(BOARDS), sorted(settings.levels)):
        # Only one board's forecasts at one level are held at once.
        forecasts: dict[str, dict[Series, Forecast]] = defaultdict(dict)
        own: list[Rows] = []
        for sample in sorted(SAMPLES):
            chosen = where(predictions, measure=board, level=level, sample=sample)
            columns = ("quantile", "shortfall") if board == "var" else ("quantile",)
            for names, values in calendar.series(chosen, "method, source_id, target_id", *columns):
                method, source, target = names
                forecast = Forecast(*values[: 1 if method in WITHOUT_ES else 2])
                realised, quantiles = calendar.returns[target], forecast.quantiles
                if (known := ~np.isnan(realised - quantiles)).any():
                    row = count_breaches(realised[known], quantiles[known], level)
                    key = {"source_id": source, "target_id": target}
                    own.append({"method": method, "sample": sample, **key, **row})
                is_link = system not in (source, target)
                if sample == "forecast" and not (is_link and (board, method) in WITHOUT_LINKS):
                    forecasts[method][source, target] = forecast

        shared = {"measure": board, "level": level, "sample": "forecast"}
        tables.append(pa.Table.from_pylist([shared | {"scope": "own"} | r for r in own], COUNTS))
        # A method that withholds its VaR after a crash may not take those dates from the others.
        with_gaps = _with_gaps(predictions, level) if board == "var" else []
        apart = [{name: forecasts.pop(name)} for name in with_gaps]
        for group in (forecasts, *apart):
            common, totals = score_methods(group, calendar.returns, level, system)
            if group is not forecasts:
                totals = [row | dict.fromkeys(COMPARISONS) for row in totals]
            for scope, rows in {"common": common, "method": totals}.items():
                labels = shared | {"scope": scope}
                tables.append(pa.Table.from_pylist([labels | row for row in rows], COUNTS))
            if level == first_level:
                tables += _so_far(group, calendar, board, level, system)
    return pa.concat_tables(tables)


def _with_gaps(predictions: DuckDBPyRelation, level: float) -> list[str]:
    rows = where(predictions, measure="var", level=level, sample="forecast")
    methods = rows.filter("quantile is null").select("method").distinct()
    return sorted(name for (name,) in methods.fetchall())


def _so_far(
    forecasts: Mapping[str, Forecasts], calendar: Calendar, board: str, level: float, system: str
) -> Iterator[pa.Table]:
    past = counts_so_far(forecasts, calendar.returns, level, system, calendar.month_ends)
    labels = {"scope": "so_far", "measure": board, "level": level}
    rows = [labels | {"date": calendar.dates[row.pop("end")]} | row for row in past]
    yield stream(rows, COUNTS).read_all()
    past = pooled_so_far(forecasts, calendar.returns, level, system, calendar.month_ends)
    labels["scope"], dates = "method_so_far", calendar.dates.tolist()
    rows = [labels | {"date": dates[row.pop("end")]} | row for row in past]
    yield pa.Table.from_pylist(rows, COUNTS)
