"""Read a SQLite file."""

import re
import sqlite3
import time
from collections.abc import Iterator
from pathlib import Path

import pyarrow as pa

from tailhouse.study.readers import limits
from tailhouse.study.sources.rows import ONE_QUERY, TOO_SLOW, SourceError, batches_of

_READING = {
    sqlite3.SQLITE_SELECT,
    sqlite3.SQLITE_READ,
    sqlite3.SQLITE_FUNCTION,
    sqlite3.SQLITE_RECURSIVE,
}
_CAUSES = {sqlite3.SQLITE_AUTH: ONE_QUERY, sqlite3.SQLITE_INTERRUPT: TOO_SLOW}

_TOKENS = re.compile(r"""'[^']*'|`[^`]*`|\[[^]]*]|--[^\n]*|/\*.*?\*/|"((?:[^"]|"")*)\"""", re.S)


def _as_name(token: re.Match[str]) -> str:
    """SQLite takes a mistyped "name" for text, in silence. A `name` is always a name."""
    return (
        token[0] if token[1] is None else "`" + token[1].replace('""', '"').replace("`", "``") + "`"
    )


class Sqlite:
    form = "SQLite"

    def __init__(self, file: Path) -> None:
        # An empty authority, or a network share's name would be taken for one.
        place = file.as_uri().removeprefix("file:")
        place = place if place.startswith("///") else f"//{place}"
        self._connection = sqlite3.connect(f"file:{place}?mode=ro", uri=True)
        self._connection.set_authorizer(
            lambda action, *_: sqlite3.SQLITE_OK if action in _READING else sqlite3.SQLITE_DENY
        )
        deadline = time.monotonic() + limits.QUERY_SECONDS
        self._connection.set_progress_handler(lambda: time.monotonic() > deadline, 100_000)

    def tables(self) -> list[tuple[str, str]]:
        query = "select name from sqlite_master where type in ('table', 'view') order by name"
        names = (name for part in self.batches(query) for name in part[0].to_pylist())
        return [("main", name) for name in names if not name.startswith("sqlite_")]

    def vet(self, query: str) -> None:
        """The authorizer sees every step of it."""

    def batches(self, query: str) -> Iterator[pa.Table]:
        try:
            cursor = self._connection.execute(_TOKENS.sub(_as_name, query))
            if cursor.description is None:
                raise SourceError(ONE_QUERY)
            yield from batches_of(cursor)
        except sqlite3.Error as error:
            code = getattr(error, "sqlite_errorcode", 0)
            raise SourceError(_CAUSES.get(code, f"SQLite says: {error}")) from None

    def close(self) -> None:
        self._connection.close()
