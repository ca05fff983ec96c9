"""Score given forecasts with the product's own code and SQL, on a bare DuckDB."""

from functools import cache

import duckdb
import jinja2
import numpy as np
import pandas as pd

from helpers.options import default_settings
from helpers.warehouses import CHECKOUT
from tailhouse.fitting.backtesting import count_backtests
from tailhouse.fitting.distributions import lend_distributions
from tailhouse.fitting.figure_tests import SCHEMA as FIGURE_TESTS
from tailhouse.registry import PLAIN

PROJECT = CHECKOUT / "dbt_project"
MODELS = ("backtests", "scoreboard")


@cache
def _compiled(name: str) -> str:
    files = [
        "macros/statistics",
        "macros/backtests",
        "macros/settings",
        f"models/marts/risk/{name}",
    ]
    source = "".join((PROJECT / f"{file}.sql").read_text("utf-8") for file in files)
    return jinja2.Template(source).render(ref=str, var=lambda _: PLAIN, config=lambda **_: "")


def run_models(connection, counts) -> dict[str, pd.DataFrame]:
    lend_distributions(connection)
    connection.from_arrow(counts).create("int_backtest_counts")
    connection.from_arrow(FIGURE_TESTS.empty_table()).create("int_figure_tests")
    connection.execute("create table stg_settings (source_level double)")
    for name in MODELS:
        connection.execute(f"create table {name} as {_compiled(name)}")
    return {name: connection.table(name).df() for name in (*MODELS, "int_backtest_counts")}


def score(returns: pd.DataFrame, *predictions: pd.DataFrame) -> dict[str, pd.DataFrame]:
    """Each model's rows, from a wide frame of returns and some `forecasts`."""
    cells = _long(returns, "entity_id", "period_return").dropna()
    with duckdb.connect(config={"threads": 1}) as connection:
        for name, rows in {"predicted": pd.concat(predictions), "realised": cells}.items():
            connection.from_df(rows).select("* replace (date::date as date)").create(name)
        predicted, realised = connection.table("predicted"), connection.table("realised")
        levels = tuple(dict.fromkeys([0.05, *pd.concat(predictions).level]))
        settings = default_settings().model_copy(update={"levels": levels})
        return run_models(connection, count_backtests(predicted, realised, "SYSTEM", settings))


def forecasts(method, level, quantiles: pd.DataFrame, shortfalls=None, source_id=None):
    """Rows of `int_predictions`, from wide frames. With a source, the measure is CoVaR."""
    rows = _long(quantiles, "target_id", "quantile")
    return rows.assign(
        measure="covar" if source_id else "var",
        source_id=source_id,
        level=level,
        method=method,
        sample="forecast",
        shortfall=np.nan if shortfalls is None else shortfalls.to_numpy().ravel("F"),
    ).dropna(subset="quantile")


def wide(values, columns=None) -> pd.DataFrame:
    columns = columns or [f"S{i}" for i in range(values.shape[1])]
    return pd.DataFrame(values, pd.date_range("2000-01-01", periods=len(values)), columns)


def volatile_market(rng, dates, series, correlation=0.0):
    """Normal returns, and their true volatilities, which drift."""
    logs = rng.normal(0, 0.06, (dates, series))
    logs[0] *= 5
    for date in range(1, dates):
        logs[date] += 0.98 * logs[date - 1]
    shocks = np.sqrt(correlation) * rng.normal(size=(dates, 1))
    shocks = shocks + np.sqrt(1 - correlation) * rng.normal(size=(dates, series))
    volatilities = 0.01 * np.exp(logs)
    return wide(volatilities * shocks), wide(volatilities)


def _long(frame, key, value):
    return frame.rename_axis("date").reset_index().melt("date", var_name=key, value_name=value)
