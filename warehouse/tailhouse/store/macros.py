"""Keep an analyst's SQL macros out of the marts.

In DuckDB, a stored macro hides the built-in function of its name from every query and view.
"""

import re
from functools import cache
from pathlib import Path
from typing import NamedTuple

import duckdb

from tailhouse.errors import InputError
from tailhouse.project import project_folder
from tailhouse.text.sql import identifier

SCHEMAS = ("main", "main_staging", "main_intermediate", "main_raw")
OUR_MACROS = ("lrmes_at", "srisk_at", "srisk_change")
NAMED_LIKE_OURS = "a function of Tailhouse's"
BUILT_IN = "system.main."
# In SQL as DuckDB prints it: a string, or else a call. Only its keywords are in capitals.
_STRING_OR_CALL = re.compile(r"""'[^']*'|(?<![\w."])(?<! AS )(?:main\.)?("?([a-z_]\w*)"?\()""")


class Macro(NamedTuple):
    schema: str
    name: str
    kind: str
    parameters: list[str]
    body: str


def stored_macros(connection: duckdb.DuckDBPyConnection) -> list[Macro]:
    """Those in the warehouse's schemas. The query calls nothing that a macro could hide."""
    rows = connection.execute(
        "select schema_name, function_name, function_type, parameters, macro_definition "
        f"from {BUILT_IN}duckdb_functions() where not internal and macro_definition is not null "
        f"and database_name = {BUILT_IN}current_database()"
    ).fetchall()
    return [Macro(*row) for row in rows if row[0].lower() in SCHEMAS]


def with_built_ins(sql: str) -> str:
    """The SQL with the full name of each built-in function that it calls, which nothing hides."""
    names = _built_in_names()
    return _STRING_OR_CALL.sub(lambda at: BUILT_IN + at[1] if at[2] in names else at[0], sql)


def hiding_macros(macros: list[Macro]) -> list[Macro]:
    theirs = [macro for macro in macros if macro.name not in OUR_MACROS]
    return [macro for macro in theirs if macro.name.lower() in _built_in_names()]


def refuse_clashing_macros(connection: duckdb.DuckDBPyConnection, warehouse: Path | str) -> None:
    macros = stored_macros(connection)
    refuse_macros(hiding_macros(macros), warehouse)
    named_so = [macro for macro in macros if macro.name.lower() in OUR_MACROS]
    refuse_macros(
        [macro for macro in named_so if not _is_ours(macro)],
        warehouse,
        NAMED_LIKE_OURS,
    )


def refuse_macros(
    macros: list[Macro], warehouse: Path | str, named_like: str = "a built-in function"
) -> None:
    if not macros:
        return
    shown = "; ".join(f"{own.name}({', '.join(own.parameters)}) as {own.body}" for own in macros)
    drops = dict.fromkeys(
        f"drop macro {'table ' * (own.kind != 'macro')}{own.schema}.{identifier(own.name)};"
        for own in macros
    )
    raise InputError(
        f"{warehouse} holds a macro of your own that is named like {named_like}, and would take "
        f"its place: {' '.join(shown.split())}\n"
        f"In a DuckDB client, create it under another name, and then run:\n{' '.join(drops)}"
    )


@cache
def _built_in_names() -> set[str]:
    with duckdb.connect() as empty:
        names = empty.execute("select distinct lower(function_name) from duckdb_functions()")
        return {name for (name,) in names.fetchall()}


def _is_ours(macro: Macro) -> bool:
    """A table macro cannot be made without its tables, so ours is known by a name within it."""
    return "tailhouse_srisk" in macro.body or _unqualified(macro) in _our_definitions()


@cache
def _our_definitions() -> list[Macro]:
    from jinja2 import Template

    source = (project_folder() / "dbt_project/macros/srisk.sql").read_text(encoding="utf-8")
    with duckdb.connect() as empty:
        empty.execute(Template(source + "{{ create_srisk_macros() }}").render())
        return [_unqualified(macro) for macro in stored_macros(empty)]


def _unqualified(macro: Macro) -> Macro:
    """Format 4 had no full names. DuckDB prints a type in capitals once it is stored."""
    return macro._replace(body=re.sub(r'"?system"?\.main\.', "", macro.body.lower()))
