"""Tell a build's tables from those that an analyst keeps beside them."""

from pathlib import Path

import duckdb

from tailhouse.errors import InputError
from tailhouse.project import model_names
from tailhouse.store.formats import OLD_CLIENTS_CAN_READ, marts_added_since, migrate, stored_version
from tailhouse.store.hashing import fingerprint
from tailhouse.text.hints import listed
from tailhouse.text.sql import identifier, literal

LAYERS = {"main_staging": "staging", "main_intermediate": "intermediate", "main": "marts"}
MACROS = ("lrmes_at", "srisk_at")
# Its comment lists the marts that the last build made. Plain dbt replaces it, and leaves no list.
REGISTER = ("main_staging", "stg_settings")

RELATIONS = """
    select 'table' as kind, schema_name, table_name, comment, sql, table_oid as position
    from duckdb_tables() where database_name = $1
    union all
    select 'view', schema_name, view_name, comment, sql, view_oid
    from duckdb_views() where database_name = $1 and not internal
    order by kind, position
"""


def register_marts(database: Path) -> None:
    with duckdb.connect(database, config=OLD_CLIENTS_CAN_READ) as connection:
        marts = " ".join(sorted(str(fingerprint(mart)) for mart in _under_marts_names(connection)))
        connection.execute(f"comment on table {'.'.join(REGISTER)} is {literal(marts)}")


def refuse_name_clashes(connection: duckdb.DuckDBPyConnection, warehouse: Path) -> None:
    """A mart has a description: the one that the register knows, if there is a register."""
    query = "select max(comment) from duckdb_tables() where schema_name = ? and table_name = ?"
    [(register,)] = connection.execute(query, REGISTER).fetchall()
    not_yet_ours = marts_added_since(stored_version(connection))
    clashes = [
        name
        for name, comment in _under_marts_names(connection)
        if not comment
        or name.lower() in not_yet_ours
        or (register and str(fingerprint((name, comment))) not in register)
    ]
    if clashes:
        raise InputError(
            f"{warehouse} holds a table, view or description of your own under a mart's name: "
            f"{listed(clashes)}.\nA build would replace it. Rename it, or drop it."
        )


def _under_marts_names(connection: duckdb.DuckDBPyConnection) -> list[tuple[str, str | None]]:
    marts = model_names("marts")
    return [
        (name, comment)
        for _, schema, name, comment, *_ in connection.execute(RELATIONS, ["tailhouse"]).fetchall()
        if schema == "main" and name.lower() in marts
    ]


def transplant(source: Path, destination: Path) -> None:
    """Put the build's tables, views and macros from one warehouse into another."""
    ours = {(schema, name) for schema, layer in LAYERS.items() for name in model_names(layer)}
    with duckdb.connect(destination, config=OLD_CLIENTS_CAN_READ) as there:
        migrate(there)
        there.execute(f"attach {literal(str(source))} as built (read_only)")
        for kind, schema, name, *_ in there.execute(RELATIONS, ["tailhouse"]).fetchall():
            if (schema, name) in ours:
                there.execute(f"drop {kind} {schema}.{name}")
        _copy_macros(there)
        relations = there.execute(RELATIONS, ["built"]).fetchall()
        views = []
        for kind, schema, name, _, creation, _ in relations:
            if (schema, name) in ours:
                there.execute(f"create schema if not exists {schema}")
                if kind == "view":
                    views.append(creation)
                else:
                    there.execute(f"create table {schema}.{name} as from built.{schema}.{name}")
        _create_views(there, views)
        for kind, schema, name, comment, *_ in relations:
            if (schema, name) in ours and comment:
                there.execute(f"comment on {kind} {schema}.{name} is {literal(comment)}")
        columns = "select schema_name, table_name, column_name, comment from duckdb_columns() "
        columns += "where database_name = 'built' and comment is not null"
        for schema, name, column, comment in there.execute(columns).fetchall():
            if (schema, name) in ours:
                place = f"{schema}.{name}.{identifier(column)}"
                there.execute(f"comment on column {place} is {literal(comment)}")


def _copy_macros(there: duckdb.DuckDBPyConnection) -> None:
    macros = "select function_name, parameters, macro_definition from duckdb_functions() "
    macros += "where database_name = 'built' and function_name in ?"
    for name, parameters, body in there.execute(macros, [MACROS]).fetchall():
        there.execute(f"create or replace macro {name}({', '.join(parameters)}) as {body}")


def _create_views(there: duckdb.DuckDBPyConnection, waiting: list[str]) -> None:
    """A view can be made only after those that it reads, and the catalog does not say which."""
    while waiting:
        failures = {}
        for creation in waiting:
            try:
                there.execute(creation)
            except duckdb.CatalogException as error:
                failures[creation] = error
        if len(failures) == len(waiting):
            raise failures[waiting[0]]
        waiting = list(failures)
