"""Remember every input value that any build has had, by storing only what each one changed."""

from collections.abc import Iterator, Mapping
from contextlib import suppress

import duckdb
import pyarrow as pa
from duckdb import DuckDBPyConnection

from tailhouse.study.readers.schemas import COVARIATES, INPUT_SCHEMAS, SERIES_INPUTS

HISTORY, PUBLISHED = "main_raw.input_history", "main.published_figures"
# What identifies a row, beside any date. The first becomes `entity_id`, and the rest `item`.
KEYS = {
    **dict.fromkeys(SERIES_INPUTS, ("series_id",)),
    "balance_sheets": ("entity_id",),
    "entities": ("entity_id",),
    "events": ("name",),
    "edges": ("source_id", "network", "target_id"),
    "scenarios": ("entity_id", "scenario"),
}
_CONTENT = "hash(input, entity_id, item, date, field, value, text)"
_CREATE = f"""
    create schema if not exists main_raw;
    create table if not exists {HISTORY} (
        input varchar, entity_id varchar, item varchar, date date, field varchar,
        value double, text varchar, first_build bigint, ended_by bigint
    )
"""


def last_build(connection: DuckDBPyConnection) -> int:
    with suppress(duckdb.CatalogException, duckdb.BinderException):
        return int(connection.execute("select max(number) from builds").fetchall()[0][0] or 0)
    return 0


def remember_inputs(
    connection: DuckDBPyConnection, inputs: Mapping[str, pa.Table], build: int
) -> None:
    """A run that plain dbt did not finish had this number too, so its traces go first."""
    for name, rows in inputs.items():
        connection.register(f"given_{name}", rows)
    values = " union all ".join(sql for name, rows in inputs.items() for sql in _cells(name, rows))
    connection.execute(f"""
        {_CREATE};
        delete from {HISTORY} where first_build >= {build};
        update {HISTORY} set ended_by = null where ended_by >= {build};
        create temp table given as
            from ({values}) as cells (input, entity_id, item, date, field, value, text)
            where value is not null or text is not null;
        update {HISTORY} set ended_by = {build}
            where ended_by is null and {_CONTENT} not in (select {_CONTENT} from given);
        insert into {HISTORY} select *, {build}, null from given
            where {_CONTENT} not in (select {_CONTENT} from {HISTORY} where ended_by is null);
        drop table given
    """)
    for name in inputs:
        connection.unregister(f"given_{name}")


def _cells(name: str, rows: pa.Table) -> Iterator[str]:
    """A query for each column of an input that holds values."""
    first, *rest = KEYS[name]
    item = f"to_json([{', '.join(rest)}])" if rest else "null"
    date = "date" if "date" in rows.column_names else "null"
    key = f"select '{name}', {first}::varchar, {item}::varchar, {date}::date"
    for column in rows.schema:
        if column.type == COVARIATES:
            entries = f"(select *, unnest(map_entries(covariates)) as entry from given_{name})"
            yield f"{key}, entry.key, entry.value, null::varchar from {entries}"
        elif column.type == pa.float64():
            yield f"{key}, '{column.name}', {column.name}, null::varchar from given_{name}"
        # An entity may have nothing but its id.
        elif column.name not in (*KEYS[name], "date", "file") or (name, column.name) == (
            "entities",
            first,
        ):
            yield f"{key}, '{column.name}', null::double, {column.name}::varchar from given_{name}"


def start_memory(connection: DuckDBPyConnection) -> None:
    """From what a warehouse without one holds: its last build's cleaned inputs, and its figures."""
    listing = "select schema_name || '.' || table_name, column_name from duckdb_columns() "
    listing += "semi join duckdb_tables() using (table_oid)"
    columns = set(connection.execute(listing).fetchall())
    if (HISTORY, "input") in columns:
        return
    inputs = {}
    for name, schema in INPUT_SCHEMAS.items():
        table = f"main_staging.stg_{name}"
        if kept := [own for own in schema.names if (table, own) in columns]:
            inputs[name] = connection.table(table).select(", ".join(kept)).to_arrow_table()
    build = last_build(connection)
    if inputs:
        remember_inputs(connection, inputs, build)
    connection.execute(f"""
        create table if not exists {PUBLISHED} (
            build bigint, date date, scope varchar, name varchar, figure varchar, value double
        )
    """)
    for figure in ("rank", "contribution", "exposure", "srisk"):
        if {("main.headline", figure), ("main.headline", "verdict")} <= columns:
            connection.execute(f"""
                insert into {PUBLISHED}
                select {build}, date, 'firm', entity_id, '{figure}', {figure}
                from headline where {figure} is not null
            """)
