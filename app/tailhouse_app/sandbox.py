"""Run a visitor's SQL in a process of its own, which can read the warehouse and do nothing else.

DuckDB's own limits miss some allocations and some endless work, so the system sets the last ones.
"""

import subprocess
import sys
from pathlib import Path

import duckdb
import pyarrow as pa

from tailhouse_app.limits import limit_this_process

SECONDS, ROWS, ANSWER_BYTES = 10, 10_000, 4_000_000
WORKING_MEMORY, PROCESS_BYTES = "1GB", 4 * 2**30
CONFIG = {
    "memory_limit": WORKING_MEMORY,
    "threads": 2,
    "temp_directory": "",
    "autoinstall_known_extensions": False,
    "autoload_known_extensions": False,
    "allow_persistent_secrets": False,
}


class QueryRefusedError(Exception):
    """Its message is for the visitor."""


def run_query(warehouse: Path, sql: str, seconds: float = SECONDS) -> tuple[pa.Table, bool]:
    """The first rows of the answer, and whether there are more."""
    command = [sys.executable, "-X", "utf8", "-m", __name__, str(warehouse)]
    try:
        done = subprocess.run(command, input=sql.encode(), capture_output=True, timeout=seconds)
    except subprocess.TimeoutExpired:
        raise QueryRefusedError(f"The query was stopped after {seconds:g} seconds.") from None
    if done.returncode:
        reason = done.stderr.decode(errors="replace").strip()[:2000]
        raise QueryRefusedError(reason or "The query ran out of memory.")
    answer = pa.ipc.open_stream(done.stdout).read_all()
    return answer.slice(0, ROWS), answer.num_rows > ROWS


def _answer(warehouse: str, sql: str) -> pa.Table:
    connection = duckdb.connect(warehouse, read_only=True, config=CONFIG)  # type: ignore[arg-type]
    connection.execute("set enable_progress_bar = false; set python_enable_replacements = false")
    connection.execute("set enable_external_access = false; set lock_configuration = true")
    statements = connection.extract_statements(sql)
    if [statement.type for statement in statements] != [duckdb.StatementType.SELECT]:
        raise QueryRefusedError(
            "Only one query that reads is allowed. (A pivot must list its values with IN.)"
        )
    rows = connection.sql(sql).limit(ROWS + 1)
    # Lists, structs and the rarer types as text, which any browser can show.
    simple = {"boolean", "integer", "bigint", "double", "date", "timestamp", "varchar"}
    numbers = {"tinyint", "smallint", "hugeint", "ubigint", "uinteger", "float", "decimal"}
    columns = [
        f"#{n}" + ("" if kind.id in simple else "::double" if kind.id in numbers else "::varchar")
        for n, kind in enumerate(rows.types, 1)
    ]
    answer = rows.select(", ".join(columns)).to_arrow_table()
    if answer.nbytes > ANSWER_BYTES:
        raise QueryRefusedError("The answer is over 4 MB. Ask for fewer rows or columns.")
    names = rows.columns
    return answer.rename_columns(
        [name if name not in names[:n] else f"{name}_{n + 1}" for n, name in enumerate(names)]
    )


def _main() -> None:
    # The time is in case the app is stopped first, and cannot stop this.
    limit_this_process(PROCESS_BYTES, 4 * SECONDS)
    try:
        answer = _answer(sys.argv[1], sys.stdin.buffer.read().decode())
    except (duckdb.OutOfMemoryException, MemoryError):
        sys.exit(f"The query needs more than its {WORKING_MEMORY} of memory.")
    except (duckdb.Error, QueryRefusedError) as error:
        sys.exit(str(error))
    with pa.ipc.new_stream(sys.stdout.buffer, answer.schema) as stream:
        stream.write_table(answer)


if __name__ == "__main__":
    _main()
