"""Find which of a build's tables, views and macros have been edited since it ended."""

import re
from pathlib import Path

import duckdb

from tailhouse.store.formats import OLD_CLIENTS_CAN_READ, migrate
from tailhouse.store.hashing import fingerprint
from tailhouse.store.macros import OUR_MACROS, stored_macros
from tailhouse.store.memory import HISTORY, PUBLISHED
from tailhouse.store.opening import attach
from tailhouse.store.ownership import RELATIONS, our_relations

_DIGESTS = "main_staging.digests"
_MEMORY = {"main.builds", PUBLISHED, HISTORY}  # no build can make their earlier rows again


def record_digests(database: Path) -> None:
    """On a connection of its own, since DuckDB prints a view's SQL otherwise once it is stored."""
    with duckdb.connect(database, config=OLD_CLIENTS_CAN_READ) as connection:
        digests = _digests(connection)
        connection.execute(
            f"create or replace table {_DIGESTS} as select unnest(?) as name, unnest(?) as digest",
            [list(digests), list(digests.values())],
        )


def edited(connection: duckdb.DuckDBPyConnection) -> set[str]:
    """Their names in SQL. With no record, as in an older warehouse, any may have been."""
    try:
        recorded = connection.execute(f"select name, digest from {_DIGESTS}").fetchall()
    except (duckdb.CatalogException, duckdb.BinderException):
        recorded = []
    return {name for name, _ in set(recorded) ^ _digests(connection).items()}


def drop_edited_tables(database: Path) -> bool:
    """So that no build keeps their rows. Returns whether anything at all was edited."""
    with attach(database) as connection:
        names = edited(connection)
    if names:
        with duckdb.connect(database, config=OLD_CLIENTS_CAN_READ) as connection:
            migrate(connection)  # An older warehouse's memory starts from these very tables.
            relations = connection.execute(RELATIONS, ["tailhouse"]).fetchall()
            tables = {f"{schema}.{name}" for kind, schema, name, *_ in relations if kind == "table"}
            for name in names & tables - _MEMORY:
                connection.execute(f"drop table {name}")
    return bool(names)


def _digests(connection: duckdb.DuckDBPyConnection) -> dict[str, str]:
    """This reads every row, and so DuckDB checks every block of them for damage too."""
    ours = our_relations()
    relations = connection.execute(RELATIONS, ["tailhouse"]).fetchall()
    parts: dict[str, list[object]] = {}
    sums = []
    for kind, schema, name, _, sql, _ in relations:
        if (schema, name) in ours:
            relation = f"{schema}.{name}"
            parts[relation] = [_canonical(sql)]
            if kind == "table":
                sums.append(
                    f"select '{relation}', count(*), sum(hash(*columns(*))) from {relation}"
                )
    for relation, *totals in connection.execute(" union all ".join(sums)).fetchall():
        parts[relation] += totals
    for macro in stored_macros(connection):
        if macro.name in OUR_MACROS:
            parts[macro.name] = [macro.body]
    return {name: f"{fingerprint(own):016x}" for name, own in parts.items()}


def _canonical(sql: str) -> str:
    """DuckDB prints an EXCLUDE's columns in any order."""
    return re.sub(r"(?<=EXCLUDE \()[^)]*", lambda at: str(sorted(at[0].split(", "))), sql)
