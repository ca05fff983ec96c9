"""Read from a PostgreSQL server. Its driver's own messages name the host, so none is passed on."""

import math
import re
import time
from collections.abc import Iterator
from contextlib import contextmanager

import pyarrow as pa

from tailhouse.study.readers import limits
from tailhouse.study.sources.rows import ONE_QUERY, TOO_SLOW, SourceError, batches_of
from tailhouse.text.hints import listed

CONNECT_SECONDS = 10
_TABLES = """
    select nspname, relname from pg_class inner join pg_namespace on pg_namespace.oid = relnamespace
    where relkind in ('r', 'v', 'm', 'p', 'f') and nspname !~ '^pg_|^information_schema$'
    order by not pg_table_is_visible(pg_class.oid), nspname, relname
"""
# A read-only transaction still lets a powerful role read files, run text as SQL or reach another
# server. Each built-in function that does so is volatile; an extension's may be merely stable.
_UNCONFINED = """
    select distinct lower(proname) from pg_proc
    where not 'internal'::regtype = any(proargtypes) and (
        provolatile = 'v'
        or (provolatile = 's' and pronamespace != 'pg_catalog'::regnamespace)
        or proname ~ '^inet_(server|client)_'
    )
    union values ('pg_file_settings'), ('u&')
"""
_REFUSALS = {
    "password|authentication|role .* (not exist|not permitted)": "refused the user or the password",
    "database .* not exist": "has no database of that name",
    "pg_hba": "does not admit this user from this machine",
    "permission denied": "does not let this user into that database",
    "ssl|certificate": "could not agree on encryption",
}


class Postgres:
    form = "PostgreSQL"

    def __init__(self, address: str) -> None:
        try:
            import psycopg
        except ImportError:
            raise SourceError(
                'PostgreSQL needs its driver. In a clone, run: pip install ".[postgres]"'
            ) from None
        try:
            given = psycopg.conninfo.conninfo_to_dict(address)
            options = {"connect_timeout": CONNECT_SECONDS, "client_encoding": "utf8", **given}
            self._connection = psycopg.connect(psycopg.conninfo.make_conninfo("", **options))
        except psycopg.OperationalError as error:
            causes = (
                cause for sign, cause in _REFUSALS.items() if re.search(sign, str(error), re.I)
            )
            raise SourceError(f"The server {next(causes, 'cannot be reached')}.") from None
        except (psycopg.Error, ValueError):
            raise SourceError(
                "Its address cannot be read. Write postgresql://USER:PASSWORD@HOST:PORT/DATABASE, "
                "with any @ : / or % in the password as %40 %3A %2F or %25."
            ) from None
        self._connection.read_only = True
        self._deadline = time.monotonic() + limits.QUERY_SECONDS
        with self._answering():
            self._connection.execute(
                "set timezone = 'UTC'; set datestyle = 'ISO'; set extra_float_digits = 3"
            )
            self._limit_time()

    def tables(self) -> list[tuple[str, str]]:
        with self._answering():
            return self._connection.execute(_TABLES).fetchall()

    def vet(self, query: str) -> None:
        with self._answering():
            names = [name for (name,) in self._connection.execute(_UNCONFINED)]
        text = query.lower()
        if used := [n for n in names if re.search(rf"(?<![a-z_]){re.escape(n)}(?![\w$])", text)]:
            raise SourceError(
                f"A study's query may not use {listed(used)}, which could reach beyond the tables; "
                "not even in a comment or in quotes. "
                "Make the query a view on the server, and name that as `table`."
            )

    def batches(self, query: str) -> Iterator[pa.Table]:
        # A named cursor takes one select, and nothing else.
        with self._answering(), self._connection.cursor("tailhouse") as cursor:
            self._limit_time()
            for batch in batches_of(cursor.execute(query.strip().rstrip(";").encode())):
                yield batch
                self._limit_time()

    def _limit_time(self) -> None:
        """The server times each fetch of rows by itself, so each gets only the time left."""
        if (left := self._deadline - time.monotonic()) <= 0:
            raise SourceError(TOO_SLOW)
        self._connection.execute(f"set statement_timeout = {math.ceil(1000 * left)}")

    def close(self) -> None:
        self._connection.close()

    @contextmanager
    def _answering(self) -> Iterator[None]:
        import psycopg

        try:
            yield
        except psycopg.errors.QueryCanceled:
            raise SourceError(f"{TOO_SLOW} Or else the server cancelled it.") from None
        except psycopg.Error as error:
            if self._connection.broken:
                raise SourceError("The connection was lost before all rows came.") from None
            cause = error.diag.message_primary or "a value cannot be read"
            hint = f" {ONE_QUERY}" * isinstance(error, psycopg.errors.SyntaxError)
            raise SourceError(f"PostgreSQL says: {cause}.{hint}") from None
