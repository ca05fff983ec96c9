"""Run the models that dbt has compiled, on one study and one database file, and then the tests.

`dbt run` would do the same, but its imports and its bookkeeping are most of a small build.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from threading import Lock

import duckdb
from threadpoolctl import threadpool_limits

from tailhouse.dbt.blueprint import keep_blueprint, start_from_blueprint
from tailhouse.dbt.changes import Changes
from tailhouse.dbt.data_tests import run_data_tests
from tailhouse.dbt.fitting import reading_the_panel_once
from tailhouse.dbt.plan import Plan, Step, current_plan
from tailhouse.dbt.progress import TESTS, Tracker
from tailhouse.dbt.scheduling import run_steps
from tailhouse.dbt.session import prepare
from tailhouse.dbt.staging import handing_over
from tailhouse.registry import is_idle
from tailhouse.store.formats import OLD_CLIENTS_CAN_READ
from tailhouse.store.ownership import RELATIONS
from tailhouse.study.loading import Study

# The models find the study, and the tracker, in globals.
_one_run_at_a_time = Lock()


@contextmanager
def built_and_tested(
    study: Study, database: Path, has_current_shape: bool, full_refresh: bool, tracker: Tracker
) -> Iterator[duckdb.DuckDBPyConnection]:
    """Yield a connection to `database` once all is well in it. Scratch files go in its folder."""
    plan = current_plan(database.parent)
    is_shaped = not full_refresh and (
        has_current_shape if database.exists() else start_from_blueprint(database)
    )
    changes = Changes(plan, is_update=has_current_shape and not full_refresh)
    with (
        _one_run_at_a_time,
        handing_over(study),
        threadpool_limits(),  # the caller gets its own limits back
        duckdb.connect(database, config=OLD_CLIENTS_CAN_READ) as connection,
    ):
        prepare(connection)
        if is_shaped:
            steps = _all_but_views_and_idle(plan, study, connection)
        else:
            steps = _every_step(plan, full_refresh, connection)
        tracker.expect([step.name for step in steps])
        with tracker.following_fits(), reading_the_panel_once():
            run_steps(plan, steps, study, connection, changes, tracker)
        tracker.start(TESTS)
        run_data_tests(connection, plan, changes)
        if not is_shaped:
            keep_blueprint(connection, plan, database.parent)
        yield connection


def _all_but_views_and_idle(
    plan: Plan, study: Study, connection: duckdb.DuckDBPyConnection
) -> list[Step]:
    """The models that must run. The others are left in the database as they would leave it."""
    tables = [step for step in plan.steps.values() if step.materialized != "view"]
    idle = {own.place for own in tables if is_idle(own.name, own.folders, study.settings.measures)}
    sizes = "select schema_name, table_name from duckdb_tables() where estimated_size > 0"
    filled = {f'"{schema}"."{name}"' for schema, name in connection.execute(sizes).fetchall()}
    for place in idle & filled:
        connection.execute(f"delete from {place}")
    return [step for step in tables if step.place not in idle]


def _every_step(
    plan: Plan, full_refresh: bool, connection: duckdb.DuckDBPyConnection
) -> list[Step]:
    """First drop what a step could not replace, or is not to build on."""
    steps = {step.place: step for step in plan.steps.values()}
    for schema in {place.partition(".")[0] for place in steps}:
        connection.execute(f"create schema if not exists {schema}")
    for kind, schema, name, *_ in connection.execute(RELATIONS, ["tailhouse"]).fetchall():
        if step := steps.get(f'"{schema}"."{name}"'):
            is_other_kind = (kind == "view") != (step.materialized == "view")
            if is_other_kind or (full_refresh and not step.survives_refresh):
                connection.execute(f"drop {kind} {step.place}")
    return list(steps.values())
