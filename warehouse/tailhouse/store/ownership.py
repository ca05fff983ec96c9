"""Tell a build's tables from those that an analyst keeps beside them."""

from collections import defaultdict
from collections.abc import Collection
from itertools import chain
from pathlib import Path
from typing import NamedTuple

import duckdb

from tailhouse.errors import InputError
from tailhouse.project import model_names
from tailhouse.store.formats import OLD_CLIENTS_CAN_READ, marts_added_since, migrate, stored_version
from tailhouse.store.hashing import fingerprint
from tailhouse.store.macros import (
    OUR_MACROS,
    hiding_macros,
    refuse_macros,
    stored_macros,
    with_built_ins,
)
from tailhouse.store.own_models import (
    LIST,
    Relation,
    others_relations,
    own_models,
    refuse_replacing,
)
from tailhouse.text.hints import listed
from tailhouse.text.sql import identifier, literal

LAYERS = {"main_staging": "staging", "main_intermediate": "intermediate", "main": "marts"}
RAW = "main_raw"  # the schema of the source `study`
# Its comment lists the marts that the last build made. Plain dbt replaces it, and leaves no list.
REGISTER = ("main_staging", "stg_settings")
# Its comment is the mark of the last finished build: see pipeline/freshness.py.
MARKED = "main_staging.stg_request"

RELATIONS = """
    select 'table' as kind, schema_name, table_name, comment, sql, table_oid as position
    from system.main.duckdb_tables() where database_name = $1
    union all
    select 'view', schema_name, view_name, comment, sql, view_oid
    from system.main.duckdb_views() where database_name = $1 and not internal
    order by kind, position
"""


def built_mark(connection: duckdb.DuckDBPyConnection) -> str:
    """Empty if plain dbt has run since."""
    query = "select max(comment) from duckdb_tables() where schema_name = ? and table_name = ?"
    [(mark,)] = connection.execute(query, MARKED.split(".")).fetchall()
    return mark or ""


def register_marts(connection: duckdb.DuckDBPyConnection) -> None:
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


def shield_views(connection: duckdb.DuckDBPyConnection) -> None:
    """Make our views again, so that no macro that is added later changes them, in any client."""
    if views := _unshielded_views(connection):
        comments = definitions(connection, "tailhouse", views).comments
        script = [sql.replace("CREATE VIEW", "CREATE OR REPLACE VIEW", 1) for sql in views.values()]
        script += chain.from_iterable(comments.values())
        connection.execute(";".join(["begin", *script, "commit"]))


def refuse_changed_views(connection: duckdb.DuckDBPyConnection, warehouse: Path) -> None:
    """An operator cannot be shielded, and neither plain dbt nor an older release shields a view."""
    macros = hiding_macros(stored_macros(connection))
    if macros and not _unshielded_views(connection):
        macros = [macro for macro in macros if not macro.name.isidentifier()]
    refuse_macros(macros, warehouse)


def _unshielded_views(connection: duckdb.DuckDBPyConnection) -> dict[Relation, str]:
    """Each with the SQL that shields it."""
    ours, relations = our_relations(), connection.execute(RELATIONS, ["tailhouse"]).fetchall()
    return {
        (schema, name): shielded
        for kind, schema, name, _, sql, _ in relations
        if kind == "view" and (schema, name) in ours and (shielded := with_built_ins(sql)) != sql
    }


def transplant(source: Path, destination: Path) -> None:
    """Put the build's tables, views and macros from one warehouse into another."""
    with duckdb.connect(destination, config=OLD_CLIENTS_CAN_READ) as there:
        migrate(there)
        there.execute(f"attach {literal(str(source))} as built (read_only)")
        modelled = own_models(there, "built")
        wanted = {relation: f"Your model {relation[1]}" for relation in modelled}
        refuse_replacing(others_relations(there), wanted)
        relations = {*our_relations(), *modelled, LIST}
        for kind, schema, name, *_ in there.execute(RELATIONS, ["tailhouse"]).fetchall():
            if (schema, name) in relations:
                there.execute(f"drop {kind} {_spelt(schema, name)}")
        made = definitions(there, "built", relations)
        there.execute(made.schemas_and_macros)
        for relation in made.tables:
            there.execute(f"create table {relation} as from built.{relation}")
        create_views(there, list(made.views.values()))
        there.execute(";".join(chain.from_iterable(made.comments.values())))


class Definitions(NamedTuple):
    """The SQL that makes a build's relations again, without their rows, by their names in SQL."""

    schemas_and_macros: str
    tables: dict[str, str]
    views: dict[str, str]
    comments: dict[str, list[str]]


def definitions(
    connection: duckdb.DuckDBPyConnection, database: str, ours: Collection[Relation]
) -> Definitions:
    schemas = sorted({schema for schema, _ in ours})
    first = [f"create schema if not exists {identifier(schema)}" for schema in schemas]
    creations: dict[str, dict[str, str]] = {"table": {}, "view": {}}
    macros = "select function_name, parameters, macro_definition, function_type "
    macros += "from duckdb_functions() where database_name = ? and function_name in ?"
    for name, parameters, sql, kind in connection.execute(
        macros, [database, OUR_MACROS]
    ).fetchall():
        head = f"create or replace macro {name}({', '.join(parameters)}) as"
        if kind == "table_macro":  # Like a view, it must wait for what it reads.
            creations["view"][name] = f"{head} table {sql}"
        else:
            first.append(f"{head} {sql}")

    comments: dict[str, list[str]] = defaultdict(list)
    for kind, schema, name, comment, sql, _ in connection.execute(RELATIONS, [database]).fetchall():
        if (schema, name) in ours:
            relation = _spelt(schema, name)
            creations[kind][relation] = sql
            if comment:
                comments[relation].append(f"comment on {kind} {relation} is {literal(comment)}")
    columns = "select schema_name, table_name, column_name, comment from duckdb_columns() "
    columns += "where database_name = ? and comment is not null"
    for schema, name, column, comment in connection.execute(columns, [database]).fetchall():
        if (schema, name) in ours:
            relation = f"{_spelt(schema, name)}.{identifier(column)}"
            comments[_spelt(schema, name)].append(
                f"comment on column {relation} is {literal(comment)}"
            )
    return Definitions(";".join(first), creations["table"], creations["view"], comments)


def _spelt(schema: str, name: str) -> str:
    return f"{identifier(schema)}.{identifier(name)}"


def our_relations() -> set[Relation]:
    """Each source has a staging model of its name, but for the watermark."""
    models = {(schema, name) for schema, layer in LAYERS.items() for name in model_names(layer)}
    sources = {(RAW, name.removeprefix("stg_")) for name in model_names("staging")}
    return models | sources | {(RAW, "watermark")}


def create_views(there: duckdb.DuckDBPyConnection, waiting: list[str]) -> None:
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
