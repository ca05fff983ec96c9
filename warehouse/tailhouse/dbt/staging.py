"""Give the staging models one study, read and validated once for the whole dbt run."""

import json
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date
from functools import lru_cache
from importlib.metadata import version
from operator import attrgetter
from pathlib import Path
from tempfile import TemporaryDirectory
from threading import Lock
from typing import Any, get_args, get_origin

import pyarrow as pa
import yaml
from duckdb import DuckDBPyRelation

from tailhouse.settings.merging import fields_of
from tailhouse.settings.types import Weekday
from tailhouse.store.formats import FORMAT_VERSION
from tailhouse.study.demo.folder import write_demo
from tailhouse.study.loading import Study, load_study
from tailhouse_models.core.options import Options

COMPUTED_SYSTEM_ID = "SYSTEM"

TEXT = pa.string()
ARROW_TYPES = {bool: pa.bool_(), int: pa.int64(), float: pa.float64(), date: pa.date32()}

_handed_over: list[Study] = []
_loading = Lock()


@contextmanager
def handing_over(study: Study) -> Iterator[None]:
    """Let a dbt run in this process use a study that is already loaded."""
    _handed_over.append(study)
    try:
        yield
    finally:
        _handed_over.clear()


def requested_study(request: DuckDBPyRelation) -> Study:
    """The study that `stg_request` names; the demo if it names none."""
    if _handed_over:
        return _handed_over[0]
    [row] = request.select("invocation_id, folder, overrides").fetchall()
    with _loading:
        return _load(*row)


def input_table(request: DuckDBPyRelation, source: DuckDBPyRelation) -> pa.Table:
    [(name,)] = source.fetchall()
    return requested_study(request).tables[name]


@lru_cache(maxsize=1)
def _load(invocation_id: str, folder: str, overrides: str) -> Study:
    if folder:
        return load_study(Path(folder), yaml.safe_load(overrides))
    with TemporaryDirectory() as scratch:
        write_demo(Path(scratch))
        return load_study(Path(scratch), yaml.safe_load(overrides))


def settings_row(study: Study) -> pa.Table:
    """One row: a typed column for each setting, and what SQL and `builds` derive from them."""
    settings, recovery = study.settings, study.settings.cds.recovery
    columns = {
        name: pa.array([attrgetter(name)(settings)], _arrow_type(field.annotation))
        for name, field in fields_of(type(settings)).items()
        if name not in ("corrections", "cds.recovery") and get_origin(field.annotation) is not dict
    }
    transforms = pa.list_(pa.struct({"variable": TEXT, "transform": TEXT}))
    derived = {
        "state_variables": pa.array([list(settings.state_variables.items())], transforms),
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
