"""The warehouse's list of the relations that an analyst's own dbt models made."""

import re
from collections.abc import Collection

import duckdb

from tailhouse.errors import InputError
from tailhouse.text.hints import listed

Relation = tuple[str, str]  # a schema and a name

LIST = ("main_staging", "own_models")
_LIST = ".".join(LIST)
REMOVED = "removed"  # in place of a mark
RENEW = "Build with --models DIR to renew what is stale, or drop what no model makes now."
_VIEWS = "select schema_name, view_name, sql from duckdb_views() where database_name = 'tailhouse'"
_PRESENT = """
    select table_schema, table_name, table_type = 'VIEW' from information_schema.tables
    where table_catalog = ?
"""


def own_models(connection: duckdb.DuckDBPyConnection, database: str) -> dict[Relation, str]:
    """Those that are still there, each with the mark of the marts that it was made from."""
    present = _present(connection, database)
    if LIST not in present:
        return {}
    rows = connection.execute(f"select schema_name, name, mark from {database}.{_LIST}").fetchall()
    return {(schema, name): mark for schema, name, mark in rows if _folded(schema, name) in present}


def stale_relations(connection: duckdb.DuckDBPyConnection, mark: str) -> list[str]:
    """The tables that were not made from these marts by today's models, and all views of them.

    One outside the default schema has its schema in its name.
    """
    is_view = _present(connection, "tailhouse")
    made = own_models(connection, "tailhouse").items()
    stale = {relation for relation, own in made if own != mark and not is_view[_folded(*relation)]}
    views = connection.execute(_VIEWS).fetchall() if stale else []
    newest = stale
    while newest:
        names = "|".join(re.escape(name) for _, name in newest)
        reads = re.compile(rf'(?:FROM|JOIN| ,) \(*(?:\S+\.)?"?(?i:{names})(?![\w.(])')
        newest = {(schema, name) for schema, name, sql in views if reads.search(sql)} - stale
        stale = stale | newest
    return sorted(name if schema == "main" else f"{schema}.{name}" for schema, name in stale)


def others_relations(connection: duckdb.DuckDBPyConnection) -> set[Relation]:
    """The tables and views that no model of the analyst's made, in lower case."""
    made = {_folded(*relation) for relation in own_models(connection, "tailhouse")}
    return _present(connection, "tailhouse").keys() - made


def refuse_replacing(others: set[Relation], wanted: dict[Relation, str]) -> None:
    """`wanted` gives each model's file."""
    if files := [file for relation, file in wanted.items() if _folded(*relation) in others]:
        raise InputError(
            f"{listed(files)} would replace a table or view that no model of yours made.\n"
            "Rename the model, or drop the table."
        )


def record(
    connection: duckdb.DuckDBPyConnection, relations: Collection[Relation], mark: str, folder: str
) -> None:
    """A table is stale once its model has left the `folder` that it came from."""
    connection.execute(f"""
        create table if not exists {_LIST} (schema_name text, name text, mark text);
        alter table {_LIST} add column if not exists folder text
    """)
    kept = own_models(connection, "tailhouse").keys()
    renewed = {_folded(*relation) for relation in relations}
    rows = [
        (schema, name, REMOVED if source in (folder, None) else own, source)
        for schema, name, own, source in connection.execute(f"from {_LIST}").fetchall()
        if (schema, name) in kept and _folded(schema, name) not in renewed
    ]
    connection.execute(f"delete from {_LIST}")
    for row in [*rows, *((*relation, mark, folder) for relation in relations)]:
        connection.execute(f"insert into {_LIST} values (?, ?, ?, ?)", row)


def _present(connection: duckdb.DuckDBPyConnection, database: str) -> dict[Relation, bool]:
    rows = connection.execute(_PRESENT, [database]).fetchall()
    return {_folded(schema, name): is_view for schema, name, is_view in rows}


def _folded(schema: str, name: str) -> Relation:
    return schema.lower(), name.lower()
