"""Call dbt in this process, quietly, and turn its failures into ours."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from dbt.adapters.duckdb.connections import DuckDBConnectionManager
from dbt.cli.main import dbtRunner
from threadpoolctl import threadpool_limits

from tailhouse.dbt import plugin
from tailhouse.errors import BuildError
from tailhouse.project import project_folder


@contextmanager
def working_on(database: Path) -> Iterator[None]:
    """Within it, dbt's profile names that file. Afterwards the file is closed."""
    variables = {"TAILHOUSE_STUDY": "", "TAILHOUSE_DB": str(database)}
    # The plugin limits BLAS's threads; the caller gets its own limits back.
    with plugin.in_our_hands, _environment(variables), threadpool_limits():
        try:
            yield
        finally:
            DuckDBConnectionManager.close_all_connections()
            while plugin.opened:
                plugin.opened.pop().close()


def invoke(
    runner: dbtRunner, command: list[str], scratch: Path, project: Path | None = None
) -> Any:
    """The command's result, in which nodes may have failed. dbt's files go in `scratch`."""
    options = [f"--project-dir={project or project_folder()}", f"--profiles-dir={project_folder()}"]
    options += [f"--target-path={scratch}", f"--log-path={scratch}"]
    options += ["--log-level=none", "--log-level-file=none"]
    # The site of `docs` is made of that JSON.
    outcome = runner.invoke([*command, *options, *["--no-write-json"] * (command[0] != "docs")])
    if isinstance(outcome.exception, KeyboardInterrupt):
        raise outcome.exception
    if outcome.exception is not None:
        raise BuildError(f"dbt stopped: {outcome.exception}") from outcome.exception
    return outcome.result


@contextmanager
def _environment(variables: dict[str, str]) -> Iterator[None]:
    before = {name: os.environ.get(name) for name in variables}
    os.environ.update(variables)
    try:
        yield
    finally:
        for name, value in before.items():
            if value is None:
                del os.environ[name]
            else:
                os.environ[name] = value
