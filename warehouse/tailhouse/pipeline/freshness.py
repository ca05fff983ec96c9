"""Tell whether a warehouse is already what a build would make it.

A finished build leaves a fingerprint as the comment on `stg_request`. Any later run of plain dbt
removes it.
"""

import json
from pathlib import Path
from typing import Any

import duckdb

from tailhouse.errors import InputError
from tailhouse.fitting.fingerprints import library_version, product_version
from tailhouse.project import model_names
from tailhouse.store.digests import edited
from tailhouse.store.hashing import fingerprint
from tailhouse.store.opening import attach, reading
from tailhouse.store.ownership import MARKED
from tailhouse.store.stamps import is_known_intact, note_intact, stamp_of
from tailhouse.study.loading import Study
from tailhouse.study.readers.files import QUOTES
from tailhouse.text.sql import literal

WHERE_FITS_RUN = {"threads", "scheduler"}
MOST_GROWTH = 1.1  # of the quotes, in a build that counts as an update


def has_current_shape(warehouse: Path) -> bool:
    """Whether this very code made its tables and views, whatever the study was."""
    return stored_mark(warehouse).startswith(product_version())


def is_up_to_date(warehouse: Path, mark: str) -> bool:
    """Its rows are read only if something has written to the file since they were last checked."""
    if stored_mark(warehouse) != mark:
        return False
    if is_known_intact(warehouse):
        return True
    stamp = stamp_of(warehouse)
    with reading(warehouse) as connection:
        if edited(connection):
            return False
    note_intact(warehouse, stamp)
    return True


def stored_mark(warehouse: Path) -> str:
    """Empty unless the last build's relations are all there."""
    if not warehouse.is_file():
        return ""
    try:
        connection = attach(warehouse)
    except InputError:
        return ""  # the build will say what is wrong, if anything is
    with connection:
        relations = connection.execute(
            "select schema_name, table_name, comment from system.main.duckdb_tables() "
            "union all select null, view_name, null from system.main.duckdb_views()"
        ).fetchall()
    is_whole = model_names() <= {name for _, name, _ in relations}
    marks = {f"{schema}.{name}": comment for schema, name, comment in relations}
    return (marks.get(MARKED) or "") if is_whole else ""


def keeps_most_fits(warehouse: Path, study: Study) -> bool:
    """Whether the last build had the same version and settings, and nearly as many quotes."""
    latest = "select version, settings from builds order by built_at desc limit 1"
    try:
        with attach(warehouse) as connection:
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


def store_mark(connection: duckdb.DuckDBPyConnection, mark: str) -> None:
    connection.execute(f"comment on table {MARKED} is '{mark}'")


def mark_of(study: Study) -> str:
    """Hash the code, the inputs and the settings that affect results."""
    parts = [
        sorted(study.hashes.items()),
        study.settings.model_dump_json(exclude=WHERE_FITS_RUN),
        study.tables["findings"].to_pylist(),
    ]
    return f"{product_version()} {fingerprint(parts):016x}"
