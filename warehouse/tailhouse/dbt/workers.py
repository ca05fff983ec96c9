"""Where fits run: on threads, or in worker processes if they hold the GIL."""

from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

import loky

from tailhouse.settings import ResolvedSettings
from tailhouse_models.arrays import Rows
from tailhouse_models.jobs import run_in_order

Task = TypeVar("Task")

ONE_THREAD = dict.fromkeys(["OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"], "1")
# Long enough for the next model to find the workers, and their imports, still there.
IDLE_SECONDS = 60


def worker_count(settings: ResolvedSettings) -> int:
    return settings.threads or int(loky.cpu_count())


def fit_each(
    fit: Callable[[Task], list[Rows]],
    tasks: Sequence[Task],
    settings: ResolvedSettings,
    *,
    holds_gil: bool = False,
) -> Iterator[Rows]:
    """The rows of each task, in the tasks' order, fitted a little ahead of their reader."""
    workers = worker_count(settings)
    if holds_gil and workers > 1 and len(tasks) > 1:
        # Unlike multiprocessing's, loky's workers do not run the caller's script again.
        processes = loky.get_reusable_executor(workers, timeout=IDLE_SECONDS, env=ONE_THREAD)
        yield from run_in_order(processes, fit, tasks, ahead=2 * workers)
    else:
        with ThreadPoolExecutor(workers) as threads:
            yield from run_in_order(threads, fit, tasks, ahead=2 * workers)
