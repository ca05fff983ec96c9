"""A method as independent tasks, and how to run them on any `concurrent.futures` executor."""

from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import Executor, Future
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, Generic, TypeVar

from tailhouse_models.arrays import Rows
from tailhouse_models.options import Options
from tailhouse_models.panel import Panel

Plan = TypeVar("Plan")
Item = TypeVar("Item")


@dataclass(frozen=True)
class Task(Generic[Plan]):
    """A part of the panel, and what to fit on it.

    The fit sees that part alone, with the entities in this order. So `plan` counts entities and
    periods from the part's own first, and holds whatever was decided from the rest of the panel.
    """

    entities: Sequence[int]
    periods: slice
    plan: Plan


@dataclass(frozen=True)
class Job(Generic[Plan]):
    """`fit` depends on its arguments alone, so no result depends on who runs it, or when."""

    tasks: Callable[[Panel, Options], Iterable[Any]]
    fit: Callable[[Panel, Options, Plan], list[Rows]]
    measure: str | None = None  # the measure that turns it on; None runs always
    settings: tuple[str, ...] = ()  # the options that `fit` reads, such as "qrf.trees"
    # Derives `volatility`, which remembers more than a task's part, on the whole panel.
    prepare: Callable[[Panel, Options], Panel] | None = None
    uses_states: bool = False
    holds_gil: bool = False  # then only processes can share the work

    def on(
        self, panel: Panel, options: Options
    ) -> tuple[Callable[[Any], list[Rows]], Sequence[Any]]:
        """The function that fits one task of this study, and its tasks."""
        if self.uses_states and panel.state_names and options.state_lag == 0:
            # Unlagged state variables are not known in time for a forecast.
            options = replace(options, samples=tuple(s for s in options.samples if s != "forecast"))
        if self.prepare is not None:
            panel = self.prepare(panel, options)
        return partial(self._fit_part, panel, options), list(self.tasks(panel, options))

    def rows(self, panel: Panel, options: Options) -> list[Rows]:
        """Every task's rows, fitted here and now."""
        fit, tasks = self.on(panel, options)
        return [rows for task in tasks for rows in fit(task)]

    def _fit_part(self, panel: Panel, options: Options, task: Any) -> list[Rows]:
        if not isinstance(task, Task):
            return self.fit(panel, options, task)
        return self.fit(panel.part(task.entities, task.periods), options, task.plan)


def run_in_order(
    executor: Executor, fit: Callable[[Item], list[Rows]], tasks: Iterable[Item], ahead: int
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
