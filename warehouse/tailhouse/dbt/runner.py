"""Run `dbt build` in this process, on one study and one database file."""

import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from threading import Lock
from typing import Any

from dbt.adapters.duckdb.connections import DuckDBConnectionManager
from dbt.cli.main import dbtRunner
from threadpoolctl import threadpool_limits

from tailhouse.dbt.manifest_cache import load_manifest, manifest_cache, save_manifest
from tailhouse.dbt.staging import handing_over
from tailhouse.dbt.workers import worker_count
from tailhouse.errors import BuildError
from tailhouse.project import project_folder
from tailhouse.study.loading import Study

# Called as each model or test starts, with its name, its number and how many there are.
Progress = Callable[[str, int, int], None]

# dbt keeps its flags, adapter and connection in globals.
_one_run_at_a_time = Lock()


def run_dbt(study: Study, database: Path, full_refresh: bool, progress: Progress | None) -> None:
    """Build and test every model in `database`. dbt's own files go in the folder that holds it."""
    scratch, threads = database.parent, worker_count(study.settings)
    variables = {"TAILHOUSE_STUDY": str(study.folder), "TAILHOUSE_DB": str(database)}
    command = ["build", "--exclude-resource-type=unit_test", "--fail-fast", "--no-write-json"]
    command.append(f"--threads={min(threads, 2)}")
    if full_refresh:
        command.append("--full-refresh")

    # The plugin limits BLAS's threads; the caller gets its own limits back.
    with _one_run_at_a_time, _environment(variables), handing_over(study), threadpool_limits():
        try:
            cache = manifest_cache()
            if (manifest := load_manifest(cache)) is None:
                manifest = _invoke(dbtRunner(), ["parse"], scratch)
                save_manifest(scratch, cache)
            _invoke(dbtRunner(manifest, _callbacks(progress)), command, scratch)
        finally:
            DuckDBConnectionManager.close_all_connections()


def _invoke(runner: dbtRunner, command: list[str], scratch: Path) -> Any:
    project = project_folder()
    paths = [f"--project-dir={project}", f"--profiles-dir={project}"]
    paths += [f"--target-path={scratch}", f"--log-path={scratch}"]
    outcome = runner.invoke([*command, *paths, "--log-level=none", "--log-level-file=none"])
    if isinstance(outcome.exception, KeyboardInterrupt):
        raise outcome.exception
    if outcome.exception is not None:
        raise BuildError(f"dbt stopped: {outcome.exception}") from outcome.exception
    if not outcome.success:
        results: Any = outcome.result
        failures = [r for r in results if r.status in ("error", "fail")]
        raise BuildError("\n".join(f"{r.node.name} failed: {_why(r)}" for r in failures))
    return outcome.result


def _why(result: Any) -> str:
    if result.status == "fail":
        return (
            f"this test of Tailhouse's own results found {result.failures} wrong row(s).\n"
            "`tailhouse check` may show what is unusual in the inputs. Fewer measures may build."
        )
    if "Out of Memory" in str(result.message):
        return "DuckDB needs more memory. Allow it more, as with TAILHOUSE_MEMORY=16GB."
    return str(result.message)


def _callbacks(progress: Progress | None) -> list[Callable[[Any], None]]:
    def on_event(event: Any) -> None:
        if progress is not None and event.info.name == "LogStartLine":
            node = event.data.node_info
            name = "data tests" if node.resource_type == "test" else node.node_name
            progress(name, event.data.index, event.data.total)

    return [on_event]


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
