"""The dbt-duckdb plugin, which prepares the process and its connection for our models."""

from dbt.adapters.duckdb.plugins import BasePlugin
from duckdb import DuckDBPyConnection
from threadpoolctl import threadpool_limits

from tailhouse.dbt.distributions import lend_distributions
from tailhouse.dbt.fingerprints import statistics_version
from tailhouse.store.formats import migrate

# The connection that dbt opened last, which the runner goes on with.
opened: list[DuckDBPyConnection] = []


class Plugin(BasePlugin):
    def configure_connection(self, conn: DuckDBPyConnection) -> None:
        # The fits already use every core, and BLAS's own threads would only spin against them.
        threadpool_limits(1)
        # Python 3.11's ast.parse can fail if two threads are in it, so read all the code first.
        statistics_version()
        # The fits' doubles hardly compress. DuckDB ignores this among a profile's options.
        conn.execute("set disabled_compression_methods = 'alp,alprd,fsst'")
        lend_distributions(conn)
        migrate(conn)
        opened[:] = [conn]
