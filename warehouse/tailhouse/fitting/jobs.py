"""Run a statistical job on the relations that a dbt Python model is given."""

from dataclasses import replace
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from duckdb import DuckDBPyRelation

from tailhouse.fitting.fit_table import FitTable
from tailhouse.registry import owner_of
from tailhouse.settings.general import ResolvedSettings
from tailhouse.text.sql import literal
from tailhouse_models.core.jobs import Job
from tailhouse_models.core.options import Options
from tailhouse_models.core.panel import Panel


def run_job(
    job: Job[Any],
    table: FitTable,
    panel: DuckDBPyRelation,
    settings: DuckDBPyRelation,
    distress: DuckDBPyRelation | None = None,
    figures: DuckDBPyRelation | None = None,
) -> pa.RecordBatchReader:
    """The rows that the table lacks, fitted as DuckDB reads them; none if its family is off.

    Of the `distress` points, it takes those of the VaR that the method's entry names.
    """
    chosen, method = read_settings(settings), owner_of(table.dbt.this.identifier)
    if method.family not in (None, *chosen.measures):
        return table.clear()
    arrays = read_panel(panel, chosen)
    if distress is not None:
        own = distress.filter(f"method = {literal(str(method.var))}")
        arrays = with_distress(arrays, own)
    if figures is not None:
        arrays = with_figures(arrays, figures)
    options = Options.of(chosen.model_dump())
    if method.full_is_optional and chosen.full_sample == "papers" and options.window_samples:
        options = options.changed(samples=options.window_samples)
    return table.update(job.on(arrays, options), chosen)


def read_settings(settings: DuckDBPyRelation) -> ResolvedSettings:
    [(text,)] = settings.select("settings_json").fetchall()
    return ResolvedSettings.model_validate_json(text)


def read_panel(cells: DuckDBPyRelation, settings: ResolvedSettings) -> Panel:
    """`int_panel`, which has a row for each series and date, as arrays."""
    calendar = cells.select("date, is_settled").distinct().order("date").fetchnumpy()
    dates = calendar["date"]
    entities = cells.filter("role != 'state'")
    roles = dict(entities.select("series_id, role").distinct().order("series_id").fetchall())
    returns = _grid(entities, "value, is_alive, size_rank, market_cap", len(roles), len(dates))

    # In the user's order, because the earlier of two redundant variables is the one kept.
    names = tuple(settings.state_variables) if len(dates) else ()
    states = _grid(cells.filter("role = 'state'"), "value", len(names), len(dates))["value"]
    return Panel(
        dates=np.asarray(dates, "datetime64[D]"),
        ids=tuple(roles),
        system=next((i for i, role in enumerate(roles.values()) if role == "system"), None),
        institutions=tuple(i for i, role in enumerate(roles.values()) if role == "institution"),
        returns=returns["value"],
        is_alive=returns["is_alive"],
        size_rank=returns["size_rank"],
        state_names=names,
        states=states[[sorted(names).index(name) for name in names]].T.copy(),
        market_caps=returns["market_cap"],
        settled=int(np.sum(calendar["is_settled"])),
        has_monthly_links=settings.link_dates == "month_ends",
    )


def with_distress(panel: Panel, points: DuckDBPyRelation) -> Panel:
    """The panel, and distress points from rows of (entity_id, date, level, sample, var)."""
    table = points.select("entity_id, date, level, sample, var").to_arrow_table()
    entities = pc.index_in(table["entity_id"], pa.array(panel.ids, pa.string())).to_numpy()
    periods = np.searchsorted(panel.dates, table["date"].to_numpy())
    values, grids = table["var"].to_numpy(), {}
    for key in table.group_by(["level", "sample"]).aggregate([]).to_pylist():
        level, sample = key["level"], key["sample"]
        rows = pc.and_(
            pc.equal(table["level"], level), pc.equal(table["sample"], sample)
        ).to_numpy()
        grids[level, sample] = np.full(panel.returns.shape, np.nan)
        grids[level, sample][entities[rows], periods[rows]] = values[rows]
    return replace(panel, distress=grids)


def with_figures(panel: Panel, rows: DuckDBPyRelation) -> Panel:
    """The panel, and each further column of rows that have an `entity_id` and a `date`."""
    table = rows.to_arrow_table()
    entities = pc.index_in(table["entity_id"], pa.array(panel.ids, pa.string())).to_numpy()
    periods, grids = np.searchsorted(panel.dates, table["date"].to_numpy()), {}
    for name in table.drop_columns(["entity_id", "date"]).column_names:
        grids[name] = np.full(panel.returns.shape, np.nan)
        grids[name][entities, periods] = table[name].to_numpy()
    return replace(panel, figures=grids)


def _grid(cells: DuckDBPyRelation, columns: str, series: int, dates: int) -> dict[str, Any]:
    table = cells.order("series_id, date").select(columns).to_arrow_table()
    return {name: table[name].to_numpy().reshape(series, dates) for name in table.column_names}
