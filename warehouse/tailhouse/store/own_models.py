"""The warehouse's list of the relations that an analyst's own dbt models made."""

from collections.abc import Collection, Iterable

import duckdb

from tailhouse.errors import InputError
from tailhouse.text.hints import listed

Place = tuple[str, str]  # a schema and a name

LIST = ("main_staging", "own_models")
_LIST = ".".join(LIST)
_PRESENT = """
    select table_schema, table_name, table_type = 'VIEW' from information_schema.tables
    where table_catalog = ?
"""


def own_models(connection: duckdb.DuckDBPyConnection, database: str) -> dict[Place, str]:
    """Those that are still there, each with the mark of the marts that it was made from."""
    present = _present(connection, database)
    if LIST not in present:
        return {}
    rows = connection.execute(f"from {database}.{_LIST}").fetchall()
    return {(schema, name): mark for schema, name, mark in rows if _folded(schema, name) in present}


def stale_tables(connection: duckdb.DuckDBPyConnection, mark: str) -> list[str]:
    """A view follows the marts, and is never stale."""
    is_view = _present(connection, "tailhouse")
    made = own_models(connection, "tailhouse").items()
    return sorted(place[1] for place, own in made if own != mark and not is_view[_folded(*place)])


def refuse_replacing(connection: duckdb.DuckDBPyConnection, wanted: dict[Place, str]) -> None:
    """`wanted` gives each model's file. One may replace only what a model made."""
    made = {_folded(*place) for place in own_models(connection, "tailhouse")}
    others = _present(connection, "tailhouse").keys() - made
    if files := [file for place, file in wanted.items() if _folded(*place) in others]:
        raise InputError(
            f"{listed(files)} would replace a table or view that no model of yours made.\n"
            "Rename the model, or drop the table."
        )


def record(connection: duckdb.DuckDBPyConnection, places: Collection[Place], mark: str) -> None:
    renewed = {_folded(*place) for place in places}
    kept = own_models(connection, "tailhouse").items()
    rows: Iterable[tuple[str, ...]] = [
        *((*place, own) for place, own in kept if _folded(*place) not in renewed),
        *((*place, mark) for place in places),
    ]
    connection.execute(f"create or replace table {_LIST} (schema_name text, name text, mark text)")
    for row in rows:
        connection.execute(f"insert into {_LIST} values (?, ?, ?)", row)


def _present(connection: duckdb.DuckDBPyConnection, database: str) -> dict[Place, bool]:
    rows = connection.execute(_PRESENT, [database]).fetchall()
    return {_folded(schema, name): is_view for schema, name, is_view in rows}


def _folded(schema: str, name: str) -> Place:
    return schema.lower(), name.lower()
