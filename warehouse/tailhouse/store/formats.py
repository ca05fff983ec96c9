"""The versions of a warehouse's layout, and the steps from each to the next."""

from typing import Any

from duckdb import DuckDBPyConnection

from tailhouse.errors import InputError

FORMAT_VERSION = 2
# For a connection that writes. profiles.yml says the same for dbt's.
OLD_CLIENTS_CAN_READ: dict[str, Any] = {"storage_compatibility_version": "v1.0.0"}

# What takes a warehouse from each version to the next. A build remakes every other table, so only
# what it carries over needs a step. Each must be safe to repeat: only a finished build records the
# new version.
MIGRATIONS = {
    1: """
        alter table builds add column if not exists fitted_to date;
        alter table builds add column if not exists tasks_fitted bigint;
        alter table builds add column if not exists tasks_kept bigint;
    """,
}


def stored_version(connection: DuckDBPyConnection) -> int | None:
    """None until a build has finished."""
    has_log = """
        from duckdb_columns()
        where database_name = current_database() and schema_name = 'main'
            and table_name = 'builds' and column_name = 'format_version'
    """
    if not connection.execute(has_log).fetchall():
        return None
    [(version,)] = connection.execute("select max(format_version) from builds").fetchall()
    return version


def refuse_newer(connection: DuckDBPyConnection, shown_as: object) -> None:
    version = stored_version(connection)
    if version is not None and version > FORMAT_VERSION:
        raise InputError(
            f"{shown_as} has format version {version}, from a newer Tailhouse. This one knows "
            f"versions up to {FORMAT_VERSION}.\nUpgrade Tailhouse, or build with --out FILE."
        )


def migrate(connection: DuckDBPyConnection) -> None:
    refuse_newer(connection, "The warehouse")
    version = stored_version(connection)
    for start, step in sorted(MIGRATIONS.items()):
        if version is not None and version <= start:
            connection.execute(step).fetchall()
