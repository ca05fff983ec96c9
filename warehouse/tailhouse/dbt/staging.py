"""Give the staging models one study, read and validated once for the whole dbt run."""

import json
from collections.abc import Iterator
from contextlib import contextmanager
from functools import lru_cache
from importlib.metadata import version
from operator import attrgetter
from pathlib import Path
from tempfile import TemporaryDirectory
from threading import Lock
from typing import get_args

import pyarrow as pa
import yaml
from duckdb import DuckDBPyRelation

from tailhouse.settings.merging import dotted_names
from tailhouse.settings.types import Weekday
from tailhouse.store.formats import FORMAT_VERSION
from tailhouse.study.demo.folder import write_demo
from tailhouse.study.loading import Study, load_study

COMPUTED_SYSTEM_ID = "SYSTEM"

# Arrow cannot tell these settings' types from an empty list, or from None.
OPEN_TYPES = {
    "measures": pa.list_(pa.string()),
    "start_date": pa.date32(),
    "end_date": pa.date32(),
    "system": pa.string(),
    "scheduler": pa.string(),
    "threads": pa.int64(),
    "fixed_recovery": pa.float64(),
    "recovery_column": pa.string(),
    "social.node_covariates": pa.list_(pa.string()),
    "social.dyad_covariates": pa.list_(pa.string()),
    "state_variables": pa.list_(pa.struct({"variable": pa.string(), "transform": pa.string()})),
}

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
    names = [name for name in dotted_names(type(settings)) if name != "files"]
    row = {name: attrgetter(name)(settings) for name in names} | {
        "state_variables": [
            {"variable": variable, "transform": transform}
            for variable, transform in settings.state_variables.items()
        ],
        "week_end_day": get_args(Weekday).index(settings.week_ends_on) + 1,
        "fixed_recovery": None if isinstance(recovery, str) else recovery,
        "recovery_column": recovery if isinstance(recovery, str) else None,
        "system_id": settings.system or COMPUTED_SYSTEM_ID,
        "computes_system": settings.system is None,
        "settings_json": settings.model_dump_json(),
        "input_hashes": json.dumps(study.hashes, sort_keys=True),
        "version": version("tailhouse"),
        "format_version": FORMAT_VERSION,
    }
    return pa.table({name: pa.array([value], OPEN_TYPES.get(name)) for name, value in row.items()})
