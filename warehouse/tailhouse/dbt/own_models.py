"""Build and test an analyst's own models, in a warehouse whose marts are done."""

from pathlib import Path
from tempfile import mkdtemp
from typing import Any

import duckdb
from dbt.cli.main import dbtRunner

from tailhouse.dbt.invoking import invoke, working_on
from tailhouse.dbt.own_project import is_own, lay_out, with_true_paths
from tailhouse.errors import BuildError
from tailhouse.store.digests import edited
from tailhouse.store.formats import OLD_CLIENTS_CAN_READ
from tailhouse.store.macros import refuse_clashing_macros
from tailhouse.store.opening import attach
from tailhouse.store.own_models import record, refuse_replacing
from tailhouse.text.hints import listed

CHOSEN = "tailhouse_chose"


def build_own_models(folder: Path, database: Path, mark: str, full_refresh: bool) -> list[str]:
    """Returns the warnings of their tests. `mark` says which marts they are made from."""
    project = Path(mkdtemp(dir=database.parent))
    lay_out(folder, project)
    try:
        with working_on(database):
            manifest = invoke(dbtRunner(), ["parse"], project / "target", project)
            own = [node for node in manifest.nodes.values() if is_own(node.original_file_path)]
            places = {
                (node.schema, node.alias): with_true_paths(node.original_file_path, folder)
                for node in own
                if node.is_refable and not node.is_ephemeral
            }
            with attach(database) as connection:
                refuse_replacing(connection, places)
            for node in own:
                node.tags.append(CHOSEN)
            command = ["build", f"--select=tag:{CHOSEN}", *["--full-refresh"] * full_refresh]
            results = invoke(dbtRunner(manifest), command, project / "target", project)
        if failures := [_said_of(own) for own in results if own.status in ("error", "fail")]:
            raise BuildError("\n".join(failures))
    except BuildError as error:
        raise BuildError(with_true_paths(str(error), folder)) from None
    with duckdb.connect(database, config=OLD_CLIENTS_CAN_READ) as connection:
        refuse_clashing_macros(connection, f"With the models of {folder}, the warehouse")
        if changed := sorted(edited(connection)):
            raise BuildError(f"A model or hook in {folder} changes Tailhouse's {listed(changed)}.")
        record(connection, places, mark, folder.resolve().name)
    return [with_true_paths(_said_of(own), folder) for own in results if own.status == "warn"]


def _said_of(result: Any) -> str:
    node, message = result.node, str(result.message).strip()
    if result.status != "error" and node.resource_type == "test":
        message = f"the test {node.name} found {result.failures} wrong row(s)."
    return f"{node.original_file_path}: {message}"
