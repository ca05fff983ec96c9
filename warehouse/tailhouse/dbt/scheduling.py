"""Run models side by side, each once those that it reads are done."""

from collections.abc import Sequence
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from contextlib import suppress
from graphlib import TopologicalSorter
from traceback import format_exception

import duckdb

from tailhouse.dbt.changes import Changes
from tailhouse.dbt.data_tests import failure
from tailhouse.dbt.materializing import materialize, renew_changed_rows
from tailhouse.dbt.plan import Plan, Step
from tailhouse.dbt.progress import Tracker
from tailhouse.dbt.workers import worker_count
from tailhouse.errors import BuildError
from tailhouse.study.loading import Study
from tailhouse.text.sql import literal

AT_ONCE = 2  # each model uses every core, but not while it is planned or committed
Cursors = tuple[duckdb.DuckDBPyConnection, duckdb.DuckDBPyConnection]


def run_steps(
    plan: Plan,
    steps: Sequence[Step],
    study: Study,
    connection: duckdb.DuckDBPyConnection,
    changes: Changes,
    tracker: Tracker,
) -> None:
    """The plan's other steps count as done. A failure, or Ctrl-C, stops those that are running."""
    chosen, room = {step.name for step in steps}, min(worker_count(study.settings), AT_ONCE)
    graph = TopologicalSorter({name: step.parents for name, step in plan.steps.items()})
    graph.prepare()
    ahead, ready = _seconds_ahead(plan, tracker), list[str]()
    running: dict[Future[None], tuple[str, Cursors]] = {}
    with ThreadPoolExecutor(room) as threads:
        try:
            while graph.is_active():
                freed = graph.get_ready()
                ready = sorted([*ready, *(chosen & set(freed))], key=lambda own: (ahead[own], own))
                if skipped := set(freed) - chosen:
                    graph.done(*skipped)
                    continue
                while ready and len(running) < room:
                    name, cursors = ready.pop(), (connection.cursor(), connection.cursor())
                    tracker.start(name)
                    future = threads.submit(_run, plan.steps[name], study, changes, cursors)
                    running[future] = name, cursors
                # Windows delivers Ctrl-C only between waits.
                for future in wait(running, 0.5, FIRST_COMPLETED).done:
                    name, _ = running.pop(future)
                    future.result()
                    tracker.advance(name, 1)
                    graph.done(name)
        finally:
            while wait(running, 0.05).not_done:
                for cursor in (own for _, cursors in running.values() for own in cursors):
                    with suppress(duckdb.Error):
                        cursor.interrupt()


def _seconds_ahead(plan: Plan, tracker: Tracker) -> dict[str, float]:
    """The longest chain from each model on. To start those first keeps the cores full."""
    ahead = dict.fromkeys(plan.steps, 0.0)
    for step in reversed(list(plan.in_order())):
        ahead[step.name] += tracker.weight_of(step.name)
        for parent in step.parents:
            ahead[parent] = max(ahead[parent], ahead[step.name])
    return ahead


def _run(step: Step, study: Study, changes: Changes, cursors: Cursors) -> None:
    with cursors[0] as session, cursors[1] as writer:
        try:
            if not step.parents:
                writer.execute(f"set variable study = {literal(str(study.folder))}")
            before = changes.digest(step, writer)
            if step.remade_where and changes.narrow(step.parents, writer):
                renew_changed_rows(step, writer)
            else:
                materialize(step, session, writer)
            changes.record(step, before, writer)
        except (BuildError, duckdb.Error) as error:
            raise BuildError(failure(step.name, str(error))) from error
        except Exception as error:
            raise BuildError(failure(step.name, "".join(format_exception(error)))) from error
