"""The dbt-duckdb plugin, which profiles.yml names."""

from contextlib import suppress
from threading import Lock

from dbt.adapters.duckdb.plugins import BasePlugin
from dbt.flags import get_flags
from duckdb import CatalogException, DuckDBPyConnection

from tailhouse.dbt.session import prepare
from tailhouse.store.macros import refuse_clashing_macros
from tailhouse.store.ownership import MARKED

# Held while Tailhouse itself calls dbt, which keeps its flags, adapter and connection in globals.
in_our_hands = Lock()
# The connection that dbt opened last. It would leave that open.
opened: list[DuckDBPyConnection] = []


class Plugin(BasePlugin):
    def configure_connection(self, conn: DuckDBPyConnection) -> None:
        opened[:] = [conn]
        refuse_clashing_macros(conn, "The warehouse")
        prepare(conn)
        if not in_our_hands.locked() and get_flags().WHICH in ("run", "build", "retry"):
            # It may run only some models, so the next build cannot rely on the rest.
            with suppress(CatalogException):
                conn.execute(f"comment on table {MARKED} is null")
