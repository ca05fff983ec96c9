"""Run a statistical job on the relations that a dbt Python model is given."""

import os
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from typing import Any

import numpy as np
import pyarrow as pa
from duckdb import DuckDBPyRelation
from pydantic import TypeAdapter

from tailhouse.dbt.arrow import stream
from tailhouse.settings import ResolvedSettings
from tailhouse_models.arrays import Rows
from tailhouse_models.jobs import Job
from tailhouse_models.options import Options
from tailhouse_models.panel import Panel


def run_job(
    job: Job[Any], schema: pa.Schema, panel: DuckDBPyRelation, settings: DuckDBPyRelation
) -> pa.RecordBatchReader:
    """The job's rows, fitted as DuckDB reads them; none if its measure is off."""
    chosen = read_settings(settings)
    if job.measure is not None and job.measure not in chosen.measures:
        return stream([], schema)
    return stream(_fit(job, read_panel(panel, chosen), chosen), schema)


def read_settings(settings: DuckDBPyRelation) -> ResolvedSettings:
    [(text,)] = settings.select("settings_json").fetchall()
    return ResolvedSettings.model_validate_json(text)


def read_panel(cells: DuckDBPyRelation, settings: ResolvedSettings) -> Panel:
    """`int_panel`, which has a row for each series and date, as arrays."""
    dates = cells.select("date").distinct().order("date").fetchnumpy()["date"]
    entities = cells.filter("role != 'state'")
    roles = dict(entities.select("series_id, role").distinct().order("series_id").fetchall())
    returns = _grid(entities, "value, is_alive, size_rank", len(roles), len(dates))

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
    )


def worker_count(settings: ResolvedSettings) -> int:
    if settings.threads:
        return settings.threads
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _grid(cells: DuckDBPyRelation, columns: str, series: int, dates: int) -> dict[str, Any]:
    table = cells.order("series_id, date").select(columns).to_arrow_table()
    return {name: table[name].to_numpy().reshape(series, dates) for name in table.column_names}


def _fit(job: Job[Any], panel: Panel, settings: ResolvedSettings) -> Iterator[Rows]:
    options = TypeAdapter(Options).validate_python(settings.model_dump())
    workers = worker_count(settings)
    with ThreadPoolExecutor(workers) as executor:
        yield from job.run(panel, options, executor, ahead=2 * workers)
