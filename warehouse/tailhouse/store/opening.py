"""Find and open a warehouse file."""

import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from os import PathLike
from pathlib import Path

import duckdb

from tailhouse.errors import InputError
from tailhouse.store.damage import explaining_damage
from tailhouse.store.formats import refuse_newer
from tailhouse.store.macros import refuse_clashing_macros
from tailhouse.store.ownership import refuse_changed_views
from tailhouse.text.sql import literal

FILE_NAME = "tailhouse.duckdb"
IS_WINDOWS = os.name == "nt"

Check = Callable[[duckdb.DuckDBPyConnection, Path], None]


class OpenForWritingError(InputError):
    """DuckDB lets no one else open a file while a writer has it."""


def connect(study: str | PathLike[str]) -> duckdb.DuckDBPyConnection:
    """A read-only DuckDB connection to a study's warehouse, or to the given `.duckdb` file.

    It keeps seeing the build that it opened. Connect again to see a later one.
    """
    file = warehouse_file(study)
    return attach(file, refuse_changed_views)


@contextmanager
def reading(file: Path) -> Iterator[duckdb.DuckDBPyConnection]:
    """A connection for Tailhouse's own queries, which any clashing macro could change."""
    with explaining_damage(file), attach(file, refuse_clashing_macros) as connection:
        yield connection


def warehouse_file(study: str | PathLike[str]) -> Path:
    path = Path(study)
    file = path / FILE_NAME if path.is_dir() else path
    if not file.is_file():
        raise InputError(f"There is no warehouse at {file}.\nMake one with: tailhouse build STUDY")
    return file


def attach(file: Path, *checks: Check) -> duckdb.DuckDBPyConnection:
    """Open `file` read-only, if it is a warehouse in a format that we know."""
    # duckdb.connect(file) may hand back its cached copy of a file that a build has replaced.
    connection = duckdb.connect()
    try:
        with explaining_damage(file):
            _attach_to(connection, file)
            if not _is_ours(connection):
                raise InputError(
                    f"{file} is a DuckDB file, but no Tailhouse warehouse. Name another."
                )
            refuse_newer(connection, file)
            for check in checks:
                check(connection, file)
    except InputError:
        connection.close()
        raise
    return connection


def _attach_to(connection: duckdb.DuckDBPyConnection, file: Path) -> None:
    location = literal(str(file.resolve()))
    try:
        connection.execute(f"attach {location} as tailhouse (type duckdb, read_only)")
        connection.execute("use tailhouse")
    except duckdb.Error as error:
        if _has_writer(file, error):
            raise OpenForWritingError(
                f"{file} is open for writing in another program, which shuts everyone else out.\n"
                "Close it there. To read only, use `duckdb -readonly` or read_only=True."
            ) from None
        raise InputError(f"{file} cannot be opened as a warehouse.\n{error}") from None


def _has_writer(file: Path, error: duckdb.Error) -> bool:
    if not IS_WINDOWS:
        return "lock on file" in str(error)
    # Windows words the cause in the user's language, but then lets no one open the file.
    try:
        file.open("rb").close()
    except OSError as refusal:
        return isinstance(refusal, PermissionError)
    return False


def _is_ours(connection: duckdb.DuckDBPyConnection) -> bool:
    # Staging alone is enough: a plain `dbt run --select` may have stopped there.
    query = "from system.main.duckdb_tables() where schema_name = ? and table_name = ?"
    return bool(connection.execute(query, ["main_staging", "stg_request"]).fetchall())
