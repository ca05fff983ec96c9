"""Tell whether a warehouse is already what a build would make it.

A finished build leaves a fingerprint as the comment on `stg_request`. Any later run of dbt replaces
that table, and the comment with it.
"""

import json
from pathlib import Path
from typing import Any

import duckdb

from tailhouse.dbt.fingerprints import library_version, statistics_version
from tailhouse.errors import InputError
from tailhouse.project import PACKAGE, model_names, project_files
from tailhouse.store.formats import OLD_CLIENTS_CAN_READ
from tailhouse.store.hashing import fingerprint
from tailhouse.store.opening import attach, connect
from tailhouse.study.loading import Study
from tailhouse.text.sql import literal

MARKED = "main_staging.stg_request"
WHERE_FITS_RUN = {"threads", "scheduler"}
QUOTES = ("prices", "returns")
MOST_GROWTH = 1.1  # of the quotes, in a build that counts as an update


def is_up_to_date(warehouse: Path, study: Study) -> bool:
    if not warehouse.is_file():
        return False
    try:
        connection = attach(warehouse)
    except InputError:
        return False  # the build will say what is wrong, if anything is
    with connection:
        relations = connection.execute(
            "select schema_name || '.' || table_name, table_name, comment from duckdb_tables() "
            "union all select null, view_name, null from duckdb_views()"
        ).fetchall()
    is_whole = model_names() <= {name for _, name, _ in relations}
    return is_whole and (MARKED, _mark_of(study)) in [(path, mark) for path, _, mark in relations]


def keeps_most_fits(warehouse: Path, study: Study) -> bool:
    """Whether the last build had the same version and settings, and nearly as many quotes."""
    latest = "select version, settings from builds order by built_at desc limit 1"
    try:
        with connect(warehouse) as connection:
            [(built_by, settings)] = connection.execute(latest).fetchall()
            before, now = json.loads(settings), study.settings.model_dump(mode="json")
            stored = [connection.table(f"main_staging.stg_{name}") for name in QUOTES]
            given = [connection.from_arrow(study.tables[name]) for name in QUOTES]
            has_grown = _count_quotes(given, now) > MOST_GROWTH * _count_quotes(stored, before)
    except (InputError, duckdb.Error, ValueError):
        return False
    compared = now.keys() - WHERE_FITS_RUN - {"end_date"}
    is_alike = all(before.get(name) == now[name] for name in compared)
    return is_alike and not has_grown and built_by == library_version("tailhouse")


def _count_quotes(inputs: list[duckdb.DuckDBPyRelation], settings: dict[str, Any]) -> int:
    is_used = f"date <= {literal(settings.get('end_date') or 'infinity')}"
    return sum(len(quotes.filter(is_used)) for quotes in inputs)


def mark_up_to_date(database: Path, study: Study) -> None:
    with duckdb.connect(database, config=OLD_CLIENTS_CAN_READ) as connection:
        connection.execute(f"comment on table {MARKED} is '{_mark_of(study)}'")


def _mark_of(study: Study) -> str:
    """Of the inputs, the settings that shape a result, and the code."""
    code = [*project_files(), *sorted(PACKAGE.rglob("*.py"))]
    parts = [
        sorted(study.hashes.items()),
        study.settings.model_dump_json(exclude=WHERE_FITS_RUN),
        study.tables["findings"].to_pylist(),
        [file.read_text(encoding="utf-8") for file in code],
        statistics_version(),
        library_version("duckdb"),
    ]
    return f"{fingerprint(parts):016x}"
