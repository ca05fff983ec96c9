"""Prepare the process and a connection for our models, under a build or under plain dbt."""

import os

from duckdb import DuckDBPyConnection
from threadpoolctl import threadpool_limits

from tailhouse.dbt.distributions import lend_distributions
from tailhouse.dbt.fingerprints import statistics_version
from tailhouse.store.formats import migrate
from tailhouse.text.sql import literal

OPTIONS = {
    # Fits are written about twice as fast in any order.
    "preserve_insertion_order": "false",
    # Each checkpoint compresses a table's last rows again. One at the end is enough.
    "checkpoint_threshold": "1GB",
    # The fits' doubles hardly compress.
    "disabled_compression_methods": "alp,alprd,fsst",
}
# Beyond this DuckDB spills to disk. Its own default is most of the machine's memory.
MEMORY = "4GB"


def prepare(connection: DuckDBPyConnection) -> None:
    # The fits already use every core, and BLAS's own threads would only spin against them.
    threadpool_limits(1)
    # Python 3.11's ast.parse can fail if two threads are in it, so read all the code first.
    statistics_version()
    options = OPTIONS | {"memory_limit": os.environ.get("TAILHOUSE_MEMORY") or MEMORY}
    for name, value in options.items():
        connection.execute(f"set global {name} = {literal(value)}")
    lend_distributions(connection)
    migrate(connection)
