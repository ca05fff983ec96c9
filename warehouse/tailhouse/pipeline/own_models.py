"""Build and test an analyst's own models, in a warehouse whose marts are done."""

from pathlib import Path
from tempfile import mkdtemp
from typing import Any

import duckdb

from tailhouse.dbt.running import Result, run_dbt
from tailhouse.errors import BuildError
from tailhouse.pipeline.own_project import PACKAGE, lay_out, with_true_paths
from tailhouse.store.digests import edited
from tailhouse.store.formats import OLD_CLIENTS_CAN_READ
from tailhouse.store.macros import refuse_clashing_macros
from tailhouse.store.opening import attach
from tailhouse.store.own_models import Relation, others_relations, record, refuse_replacing
from tailhouse.text.hints import listed


def build_own_models(folder: Path, database: Path, mark: str, full_refresh: bool) -> list[str]:
    """Returns the warnings of their tests. `mark` says which marts they are made from."""
    packages = Path(mkdtemp(dir=database.parent))
    lay_out(folder, packages / PACKAGE)
    with attach(database) as connection:
        others = others_relations(connection)
    planned: list[Relation] = []

    def check_plan(event: str, details: list[Any]) -> None:
        if event == "planned":
            schema, name, file = details
            refuse_replacing(others, {(schema, name): with_true_paths(file, folder)})
            planned.append((schema, name))

    command = ["build", f"--select=package:{PACKAGE}", *["--full-refresh"] * full_refresh]
    try:
        results = run_dbt(command, database, packages, check_plan)
        if failures := [_described(result) for result in results if result.status != "warn"]:
            raise BuildError("\n".join(failures))
    except BuildError as error:
        raise BuildError(with_true_paths(str(error), folder)) from None
    with duckdb.connect(database, config=OLD_CLIENTS_CAN_READ) as connection:
        refuse_clashing_macros(connection, f"With the models of {folder}, the warehouse")
        if changed := sorted(edited(connection)):
            raise BuildError(f"A model or hook in {folder} changes Tailhouse's {listed(changed)}.")
        record(connection, planned, mark, folder.resolve().name)
    return [with_true_paths(_described(result), folder) for result in results]


def _described(result: Result) -> str:
    if result.status == "error":
        return f"{result.file}: {result.message}"
    return f"{result.file}: the test {result.name} found {result.wrong_rows} wrong row(s)."
