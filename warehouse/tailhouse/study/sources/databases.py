"""Read one input from a database. A study may come from a stranger, so it is given little."""

import os
import re
from contextlib import closing, suppress
from pathlib import Path

import pyarrow as pa

from tailhouse.errors import InputError
from tailhouse.settings.sources import PREFIX, Source
from tailhouse.study.sources.duck import Duck
from tailhouse.study.sources.postgres import Postgres
from tailhouse.study.sources.rows import Database, SourceError, joined
from tailhouse.study.sources.sqlite import Sqlite
from tailhouse.text.hints import did_you_mean, listed, quoted
from tailhouse.text.sql import identifier

_SERVER = re.compile(r"postgres(ql)?(\+\w+)?://|(?=\w+\s*=)")


def read_database(name: str, source: Source, study: Path) -> tuple[pa.Table, str]:
    """The rows of the input `name`, and the kind of database that gave them."""
    try:
        with closing(_opened(source, study)) as database:
            if source.query:
                database.vet(source.query)
            query = source.query or f"select * from {_table(database, source.table, name)}"
            with closing(database.batches(query)) as batches:  # type: ignore[type-var]
                return joined(batches, f"{name} [{source.label}]"), database.form
    except SourceError as error:
        where = source.variable if source.connection else source.database
        raise InputError(f"{name} cannot be read from {where}.\n{error}") from None


def is_source(file: Path) -> bool:
    """Whether a file is a database, and no warehouse that was built under an input's name."""
    with suppress(SourceError), closing(_file(file)) as database:
        return ("main_staging", "stg_request") not in database.tables()
    return _kind_of(file) is not None  # reading it will say what is wrong


def _opened(source: Source, study: Path) -> Database:
    if source.database:
        file = (study / source.database.replace("\\", "/")).resolve()
        if not file.is_relative_to(study):
            raise SourceError(
                "A study reads only files in its own folder. For another, write "
                f"`connection: NAME`, and put the file's path in the variable {PREFIX}NAME."
            )
        return _file(file)
    address = os.environ.get(source.variable, "").strip()
    if not address:
        raise SourceError(
            "That variable is not set. Give it a postgresql:// address, or the path of a DuckDB "
            "or SQLite file."
        )
    if server := _SERVER.match(address):
        return Postgres("postgresql://" * bool(server[0]) + address[server.end() :])
    if "://" in address:
        raise SourceError("It must be a postgresql:// address, or the plain path of a file.")
    return _file(Path(address).expanduser().absolute())


def _file(file: Path) -> Database:
    if (kind := _kind_of(file)) is None:
        is_there = os.path.isfile(file)  # noqa: PTH113 (Path's own fails on a long name)
        raise SourceError(
            "It is no DuckDB or SQLite file, or another program has it open for writing."
            if is_there
            else "There is no such file."
        )
    return kind(file)


def _kind_of(file: Path) -> type[Sqlite] | type[Duck] | None:
    with suppress(OSError), file.open("rb") as content:
        head = content.read(16)
        return Sqlite if head == b"SQLite format 3\0" else Duck if head[8:12] == b"DUCK" else None
    return None


def _table(database: Database, wanted: str | None, input_name: str) -> str:
    """With no name given: the table that is named like the input, or else the only one."""
    tables = database.tables()
    places: dict[str, str] = {}
    for schema, name in reversed(tables):
        place = f"{identifier(schema)}.{identifier(name)}"
        places |= {name: place, f"{schema}.{name}": place}
    sought = wanted or (tables[0][1] if len(tables) == 1 else input_name)
    folded = {name.casefold(): place for name, place in places.items()}
    if found := places.get(sought) or folded.get(sought.casefold()):
        return found
    names = [name for _, name in tables]
    raise SourceError(
        f"It has no table {quoted(sought)}.{did_you_mean(sought, names)} "
        f"Under the setting `inputs`, give `table` one of: {listed(names)}."
    )
