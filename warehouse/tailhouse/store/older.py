"""Show an older warehouse with the marts that came later, and leave its file as it is."""

from duckdb import DuckDBPyConnection
from jinja2 import Environment

from tailhouse import registry
from tailhouse.project import project_folder
from tailhouse.store.formats import marts_added_since, stored_version


def add_later_marts(connection: DuckDBPyConnection) -> None:
    """As temporary views, from the same SQL that dbt would run."""
    if not (marts := marts_added_since(stored_version(connection))):
        return
    connection.register("stg_methods", registry.as_table())
    connection.execute("create temp view stg_settings as from main_staging.stg_settings")
    project = project_folder() / "dbt_project"
    macros = [project / "macros" / name for name in ("registry.sql", "settings.sql")]
    context = {"ref": str, "config": lambda **_: "", "var": lambda _: registry.PLAIN}
    for mart in marts:
        files = [*macros, *project.glob(f"models/marts/*/{mart}.sql")]
        source = "".join(file.read_text(encoding="utf-8") for file in files)
        sql = Environment().from_string(source).render(context)
        connection.execute(f"create temp view {mart} as {sql}")
