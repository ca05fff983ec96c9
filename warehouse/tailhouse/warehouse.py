"""Find and open a warehouse file."""

from os import PathLike
from pathlib import Path

import duckdb

from tailhouse.errors import InputError

FILE_NAME = "tailhouse.duckdb"
FORMAT_VERSION = 1


def connect(study: str | PathLike[str]) -> duckdb.DuckDBPyConnection:
    """A read-only DuckDB connection to a study's warehouse, or to the given `.duckdb` file.

    It keeps seeing the build that it opened. Connect again to see a later one.
    """
    path = Path(study)
    file = path / FILE_NAME if path.is_dir() else path
    if not file.is_file():
        raise InputError(f"There is no warehouse at {file}.\nMake one with: tailhouse build STUDY")
    return attach(file, shown_as=file)


def attach(file: Path, shown_as: Path) -> duckdb.DuckDBPyConnection:
    """Open `file` read-only, if it is a warehouse. Errors call it `shown_as`."""
    # duckdb.connect(file) may hand back its cached copy of a file that a build has replaced.
    connection = duckdb.connect()
    location = str(file.resolve()).replace("'", "''")
    try:
        connection.execute(f"attach '{location}' as tailhouse (type duckdb, read_only)")
        connection.execute("use tailhouse")
    except duckdb.Error as error:
        connection.close()
        cause = str(error).replace(str(file.resolve()), str(shown_as))
        raise InputError(f"{shown_as} cannot be opened as a warehouse.\n{cause}") from None
    if not _is_ours(connection):
        connection.close()
        raise InputError(f"{shown_as} is a DuckDB file, but no Tailhouse warehouse. Name another.")
    return connection


def _is_ours(connection: duckdb.DuckDBPyConnection) -> bool:
    # Staging alone is enough: a plain `dbt run --select` may have stopped there.
    query = "from duckdb_tables() where schema_name = 'main_staging' and table_name = 'stg_request'"
    return bool(connection.execute(query).fetchall())
