"""Load a study into the raw tables that dbt knows as the source `study`."""

import json
from datetime import UTC, date, datetime
from importlib.metadata import version
from operator import attrgetter
from typing import Any, get_args, get_origin

import pyarrow as pa
from duckdb import DuckDBPyConnection

from tailhouse import registry
from tailhouse.dbt.watermark import move_watermark
from tailhouse.fitting.fingerprints import product_version
from tailhouse.settings.merging import fields_of
from tailhouse.settings.types import Weekday
from tailhouse.store.formats import FORMAT_VERSION, migrate
from tailhouse.store.memory import last_build, remember_inputs
from tailhouse.store.ownership import RAW
from tailhouse.study.loading import Study
from tailhouse_models.core.options import Options

COMPUTED_SYSTEM_ID = "SYSTEM"

TEXT = pa.string()
ALERTS = pa.list_(
    pa.struct(
        dict.fromkeys(["rule", "scope", "name", "figure"], TEXT)
        | {"threshold": pa.float64(), "is_above": pa.bool_()}
    )
)
ARROW_TYPES = {bool: pa.bool_(), int: pa.int64(), float: pa.float64(), date: pa.date32()}


def load_sources(
    connection: DuckDBPyConnection, study: Study, from_scratch: bool, label: str | None = None
) -> None:
    """Replace the raw tables, in one transaction. `from_scratch` counts every date as changed."""
    migrate(connection)
    number = last_build(connection) + 1
    request = {
        "started_at": [datetime.now(UTC)],
        "number": [number],
        "label": pa.array([label], TEXT),
    }
    tables = study.tables | {
        "settings": _settings_row(study),
        "methods": registry.as_table(),
        "request": pa.table(request),
    }
    connection.execute(f"begin; create schema if not exists {RAW}")
    move_watermark(connection, study, from_scratch)
    remember_inputs(connection, study.as_read, number)
    for name, rows in tables.items():
        connection.register("new_rows", rows)
        connection.execute(f"create or replace table {RAW}.{name} as from new_rows")
    connection.unregister("new_rows")
    connection.execute("commit")


def _settings_row(study: Study) -> pa.Table:
    """One row: a typed column for each setting, and what SQL and `builds` derive from them."""
    settings, recovery = study.settings, study.settings.cds.recovery
    columns = {
        name: pa.array([attrgetter(name)(settings)], _arrow_type(field.annotation))
        for name, field in fields_of(type(settings)).items()
        if name not in ("corrections", "alerts", "cds.recovery")
        and get_origin(field.annotation) is not dict
    }
    transforms = pa.list_(pa.struct({"variable": TEXT, "transform": TEXT}))
    derived = {
        "state_variables": pa.array([list(settings.state_variables.items())], transforms),
        "alerts": pa.array([[alert.as_row(settings.system) for alert in settings.alerts]], ALERTS),
        "code_version": [product_version()],
        "var_levels": [list(Options.of(settings.model_dump()).var_levels())],
        "week_end_day": [get_args(Weekday).index(settings.week_ends_on) + 1],
        "fixed_recovery": pa.array([None if isinstance(recovery, str) else recovery], pa.float64()),
        "recovery_column": pa.array([recovery if isinstance(recovery, str) else None], TEXT),
        "system_id": [settings.system or COMPUTED_SYSTEM_ID],
        "computes_system": [settings.system is None],
        "settings_json": [settings.model_dump_json()],
        "input_hashes": [json.dumps(study.hashes, sort_keys=True)],
        "version": [version("tailhouse")],
        "format_version": [FORMAT_VERSION],
    }
    return pa.table(columns | derived)


def _arrow_type(annotation: Any) -> pa.DataType:
    """Arrow cannot tell a setting's type from None, or from an empty list."""
    origin, inner = get_origin(annotation), get_args(annotation)
    if origin is tuple:
        return pa.list_(_arrow_type(inner[0]))
    return _arrow_type(inner[0]) if origin else ARROW_TYPES.get(annotation, TEXT)
