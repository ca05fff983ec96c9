"""Tell whether a warehouse is already what a build would make it.

A finished build leaves a fingerprint as the comment on `stg_request`. Any later run of dbt replaces
that table, and the comment with it.
"""

import json
from pathlib import Path

import duckdb

import tailhouse_models
from tailhouse.dbt.fingerprints import fingerprint, library_version
from tailhouse.errors import InputError
from tailhouse.formats import OLD_CLIENTS_CAN_READ
from tailhouse.sources import model_names, project_files
from tailhouse.study import Study
from tailhouse.warehouse import attach, connect

MARKED = "main_staging.stg_request"
WHERE_FITS_RUN = {"threads", "scheduler"}
LIBRARIES = ("arch", "duckdb", "infomap", "networkx", "numpy", "quantile_forest", "sklearn")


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
    """Whether the last build had the same settings, so that this one is likely to be short."""
    try:
        with connect(warehouse) as connection:
            latest = connection.execute("select arg_max(settings, built_at) from builds").fetchall()
    except (InputError, duckdb.Error):
        return False
    before, now = json.loads(latest[0][0] or "{}"), study.settings.model_dump(mode="json")
    return all(before.get(name) == now[name] for name in now.keys() - WHERE_FITS_RUN - {"end_date"})


def mark_up_to_date(database: Path, study: Study) -> None:
    with duckdb.connect(database, config=OLD_CLIENTS_CAN_READ) as connection:
        connection.execute(f"comment on table {MARKED} is '{_mark_of(study)}'")


def _mark_of(study: Study) -> str:
    """Of the inputs, the settings that shape a result, and the code."""
    packages = Path(__file__).parent, Path(tailhouse_models.__file__).parent
    code = [*project_files(), *(file for root in packages for file in sorted(root.rglob("*.py")))]
    parts = [
        sorted(study.hashes.items()),
        study.settings.model_dump_json(exclude=WHERE_FITS_RUN),
        study.tables["findings"].to_pylist(),
        [file.read_text(encoding="utf-8") for file in code],
        [library_version(name) for name in LIBRARIES],
    ]
    return f"{fingerprint(parts):016x}"
