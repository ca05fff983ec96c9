"""Read a DuckDB file."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from threading import Timer

import duckdb
import pyarrow as pa

from tailhouse.study.readers import limits
from tailhouse.study.sources.rows import BATCH_ROWS, ONE_QUERY, TOO_SLOW, SourceError
from tailhouse.text.sql import literal

_CONFIG = {
    "memory_limit": "4GB",
    "temp_directory": "",
    "autoinstall_known_extensions": False,
    "autoload_known_extensions": False,
    "allow_persistent_secrets": False,
}
_CONFINING = """
    use source; set timezone = 'UTC';
    set enable_progress_bar = false; set python_enable_replacements = false;
    set enable_external_access = false; set lock_configuration = true
"""
_TABLES = """
    select table_schema, table_name from information_schema.tables
    where table_catalog = 'source' order by table_schema != 'main', table_schema, table_name
"""


class Duck:
    form = "DuckDB"

    def __init__(self, file: Path) -> None:
        self._connection = duckdb.connect(config=_CONFIG)  # type: ignore[arg-type]
        with self._answering():
            self._connection.execute(
                f"attach {literal(str(file))} as source (type duckdb, read_only)"
            )
            self._connection.execute(_CONFINING)

    def tables(self) -> list[tuple[str, str]]:
        with self._answering():
            return self._connection.execute(_TABLES).fetchall()

    def vet(self, query: str) -> None:
        with self._answering():
            kinds = [statement.type for statement in self._connection.extract_statements(query)]
        if kinds != [duckdb.StatementType.SELECT]:
            raise SourceError(f"{ONE_QUERY} (A pivot must list its values with IN.)")

    def batches(self, query: str) -> Iterator[pa.Table]:
        with self._answering():
            reader = self._connection.sql(query).to_arrow_reader(BATCH_ROWS)
            yield reader.schema.empty_table()
            yield from (pa.Table.from_batches([batch]) for batch in reader)

    def close(self) -> None:
        self._connection.close()

    @contextmanager
    def _answering(self) -> Iterator[None]:
        alarm = Timer(limits.QUERY_SECONDS, self._connection.interrupt)
        alarm.start()
        try:
            yield
        except duckdb.PermissionException:
            raise SourceError("A query, or a view, may read no other file.") from None
        except (duckdb.Error, OSError, pa.ArrowException) as error:
            cause = TOO_SLOW if alarm.finished.is_set() else f"DuckDB says: {error}"
            raise SourceError(cause.partition("\n\n")[0]) from None
        finally:
            alarm.cancel()
