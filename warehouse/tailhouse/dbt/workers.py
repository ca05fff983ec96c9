"""Where fits run: on threads, or in worker processes if they hold the GIL."""

from collections import deque
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Executor, ThreadPoolExecutor
from typing import Any

import loky

from tailhouse.settings import ResolvedSettings
from tailhouse_models.arrays import Rows
from tailhouse_models.work import Work, fit_all

ONE_THREAD = dict.fromkeys(["OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"], "1")
# Long enough for the next model to find the workers, and their imports, still there.
IDLE_SECONDS = 60


def worker_count(settings: ResolvedSettings) -> int:
    return settings.threads or int(loky.cpu_count())


def fit_each(work: Work, settings: ResolvedSettings) -> Iterator[list[Rows]]:
    """The rows of each task, in the tasks' order, fitted a little ahead of their reader."""
    workers = worker_count(settings)
    if work.holds_gil and workers > 1 and len(work.tasks) > work.batch:
        # Unlike multiprocessing's, loky's workers do not run the caller's script again.
        processes = loky.get_reusable_executor(workers, timeout=IDLE_SECONDS, env=ONE_THREAD)
        yield from _on(processes, work, workers)
    else:
        with ThreadPoolExecutor(workers) as threads:
            yield from _on(threads, work, workers)


def _on(executor: Executor, work: Work, workers: int) -> Iterator[list[Rows]]:
    def submit(tasks: Sequence[Any]) -> Any:
        return executor.submit(fit_all, work.fit, [work.arguments_of(task) for task in tasks])

    return run_in_order(submit, work, ahead=2 * workers)


def run_in_order(
    submit: Callable[[Sequence[Any]], Any], work: Work, ahead: int
) -> Iterator[list[Rows]]:
    """`submit` gives a batch's future. At most `ahead` wait to be read, which bounds memory."""
    pending: deque[Any] = deque()
    for start in range(0, len(work.tasks), work.batch):
        pending.append(submit(work.tasks[start : start + work.batch]))
        if len(pending) > ahead:
            yield from pending.popleft().result()
    while pending:
        yield from pending.popleft().result()
