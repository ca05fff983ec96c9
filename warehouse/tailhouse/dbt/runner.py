"""Run dbt's models in this process, on one study and one database file, and then its tests."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import duckdb
from dbt.cli.main import dbtRunner
from dbt.contracts.graph.manifest import Manifest
from dbt.contracts.graph.nodes import ModelNode

from tailhouse.dbt import plugin
from tailhouse.dbt.blueprint import Blueprint, models, place_of
from tailhouse.dbt.data_tests import failure, run_data_tests
from tailhouse.dbt.invoking import invoke, working_on
from tailhouse.dbt.manifest_cache import load_manifest, manifest_cache, save_manifest
from tailhouse.dbt.progress import TESTS, Tracker
from tailhouse.dbt.staging import handing_over
from tailhouse.dbt.workers import worker_count
from tailhouse.errors import BuildError
from tailhouse.registry import is_idle
from tailhouse.store.formats import OLD_CLIENTS_CAN_READ
from tailhouse.study.loading import Study

CHOSEN = "chosen"  # dbt would search its whole graph for each model that it was given by name


@contextmanager
def built_and_tested(
    study: Study, database: Path, has_current_shape: bool, full_refresh: bool, tracker: Tracker
) -> Iterator[duckdb.DuckDBPyConnection]:
    """Yield a connection to `database` once all is well in it. dbt's files go in its folder."""
    with working_on(database, study.folder), handing_over(study):
        yield _build(study, database, has_current_shape, full_refresh, tracker)


def _build(
    study: Study, database: Path, has_current_shape: bool, full_refresh: bool, tracker: Tracker
) -> duckdb.DuckDBPyConnection:
    scratch, manifest, blueprint = (
        database.parent,
        parsed_project(database.parent),
        Blueprint.cached(),
    )
    chosen = list(models(manifest))
    if blueprint and not full_refresh and (has_current_shape or not database.exists()):
        chosen = _all_but_views_and_idle(chosen, study, database, blueprint)
    if blueprint:
        _forget_tests(manifest)

    tracker.expect([model.name for model in chosen])
    command = ["run", "--fail-fast", f"--threads={min(worker_count(study.settings), 2)}"]
    command += ["--full-refresh"] * full_refresh
    command += [f"--select=tag:{CHOSEN}"]
    for model in chosen:
        model.tags.append(CHOSEN)
    with tracker.following_fits():
        _run(dbtRunner(manifest, [_telling(tracker)]), command, scratch)

    tracker.start(TESTS)
    if blueprint is None:
        # Some tests ask for their model's columns, so they compile only now.
        compiled = _run(dbtRunner(manifest), ["compile", "--select=test_type:data"], scratch)
        tests = {result.node.name: result.node.compiled_code for result in compiled}
        blueprint = Blueprint.of(plugin.opened[0], manifest, dict(sorted(tests.items())))
        blueprint.save()
    run_data_tests(plugin.opened[0], blueprint.tests)
    return plugin.opened[0]


def parsed_project(scratch: Path) -> Manifest:
    cache = manifest_cache()
    if (manifest := load_manifest(cache)) is None:
        manifest = invoke(dbtRunner(), ["parse"], scratch)
        save_manifest(scratch, cache)
    return manifest


def _all_but_views_and_idle(
    every: list[ModelNode], study: Study, database: Path, blueprint: Blueprint
) -> list[ModelNode]:
    """The models that dbt must run. The others are left in the database as it would leave them."""
    tables = [model for model in every if model.config.materialized != "view"]
    idle = [
        model for model in tables if is_idle(model.name, model.fqn[:-1], study.settings.measures)
    ]
    emptying = ";".join(f"delete from {place_of(model)}" for model in idle)
    if script := emptying if database.exists() else blueprint.empty_warehouse:
        with duckdb.connect(database, config=OLD_CLIENTS_CAN_READ) as connection:
            connection.execute(f"begin; {script}; commit")
    return [model for model in tables if model.name not in {own.name for own in idle}]


def _forget_tests(manifest: Manifest) -> None:
    """dbt would link them into its graph, only to leave them out."""
    manifest.nodes = {model.unique_id: model for model in models(manifest)}
    manifest.unit_tests, manifest.exposures = {}, {}


def _run(runner: dbtRunner, command: list[str], scratch: Path) -> Any:
    results = invoke(runner, command, scratch)
    if failed := [own for own in results if own.status != "success"]:
        errors = [own for own in failed if own.status == "error"] or failed
        raise BuildError("\n".join(failure(own.node.name, str(own.message)) for own in errors))
    return results


def _telling(tracker: Tracker) -> Callable[[Any], None]:
    def on_event(event: Any) -> None:
        if event.info.name == "LogStartLine":
            tracker.start(event.data.node_info.node_name)
        elif event.info.name == "LogModelResult":
            tracker.advance(event.data.node_info.node_name, 1)

    return on_event
