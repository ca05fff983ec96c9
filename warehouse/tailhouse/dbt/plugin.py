"""The dbt-duckdb plugin, which profiles.yml names."""

from dbt.adapters.duckdb.plugins import BasePlugin
from duckdb import DuckDBPyConnection

from tailhouse.dbt.session import prepare

# The connection that dbt opened last. It would leave that open.
opened: list[DuckDBPyConnection] = []


class Plugin(BasePlugin):
    def configure_connection(self, conn: DuckDBPyConnection) -> None:
        prepare(conn)
        opened[:] = [conn]
