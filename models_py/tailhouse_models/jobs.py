"""A method as independent tasks, and how to run them on any `concurrent.futures` executor."""

from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import Executor, Future
from dataclasses import dataclass, replace
from functools import partial
from typing import Generic, TypeVar

from tailhouse_models.arrays import Rows
from tailhouse_models.options import Options
from tailhouse_models.panel import Panel

Task = TypeVar("Task")


@dataclass(frozen=True)
class Job(Generic[Task]):
    """`fit` depends on its arguments alone, so no result depends on who runs it, or when."""

    tasks: Callable[[Panel, Options], Sequence[Task]]
    fit: Callable[[Panel, Options, Task], list[Rows]]
    measure: str | None = None  # the measure that turns it on; None runs always
    uses_states: bool = False
    holds_gil: bool = False  # then only processes can share the work

    def on(
        self, panel: Panel, options: Options
    ) -> tuple[Callable[[Task], list[Rows]], Sequence[Task]]:
        """The function that fits one task of this study, and its tasks."""
        if self.uses_states and panel.state_names and options.state_lag == 0:
            # Unlagged state variables are not known in time for a forecast.
            options = replace(options, samples=tuple(s for s in options.samples if s != "forecast"))
        return partial(self.fit, panel, options), self.tasks(panel, options)


def run_in_order(
    executor: Executor, fit: Callable[[Task], list[Rows]], tasks: Iterable[Task], ahead: int
) -> Iterator[Rows]:
    """Each task's rows in turn. At most `ahead` tasks wait to be read, which bounds memory."""
    pending: deque[Future[list[Rows]]] = deque()
    for task in tasks:
        pending.append(executor.submit(fit, task))
        if len(pending) > ahead:
            yield from pending.popleft().result()
    while pending:
        yield from pending.popleft().result()


def each_entity(panel: Panel, options: Options) -> range:
    return range(len(panel.ids))


def by_source(pairs: list[tuple[int, int]], most: int) -> list[tuple[int, list[int]]]:
    """Pairs as (source, some of its targets), so that they share the source's own fits."""
    targets: dict[int, list[int]] = {}
    for source, target in pairs:
        targets.setdefault(source, []).append(target)
    return [
        (source, its_targets[start : start + most])
        for source, its_targets in targets.items()
        for start in range(0, len(its_targets), most)
    ]
