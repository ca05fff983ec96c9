"""Independent fits, in a form that can be remembered, or handed to any kind of worker."""

from collections import deque
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import chain
from typing import Any

from tailhouse_models.core.notes import Note, Results

FEW_RETURNS = 4000  # a study of so few is fitted sooner than worker processes would start


def _task_then_shared(shared: tuple[Any, ...], task: Any) -> tuple[Any, ...]:
    return task, *shared


@dataclass(frozen=True)
class Work:
    """A task's rows are `fit(*arguments(shared, task))`, and depend on nothing else.

    `fit` and `arguments` are plain functions of a module, so that a worker can import them.
    """

    fit: Callable[..., Results]
    tasks: Sequence[Any]
    shared: tuple[Any, ...] = ()
    arguments: Callable[[Any, Any], tuple[Any, ...]] = _task_then_shared
    holds_gil: bool = False  # then only processes can share the work
    batch: int = 1  # the tasks that are worth a journey to a worker
    notes: Sequence[Note] = ()  # on what got no task

    def arguments_of(self, task: Any) -> tuple[Any, ...]:
        return self.arguments(self.shared, task)

    def results(self) -> Results:
        """Every task's rows and every note, fitted here and now."""
        fitted = (self.fit(*self.arguments_of(task)) for task in self.tasks)
        return [*self.notes, *chain.from_iterable(fitted)]


def fit_all(fit: Callable[..., Results], batch: Sequence[tuple[Any, ...]]) -> list[Results]:
    """What a worker runs: the rows for each set of arguments."""
    return [fit(*arguments) for arguments in batch]


def run_in_order(
    submit: Callable[[Sequence[Any]], Any], work: Work, ahead: int
) -> Iterator[Results]:
    """`submit` gives a batch's future. At most `ahead` wait to be read, which bounds memory."""
    pending: deque[Any] = deque()
    for start in range(0, len(work.tasks), work.batch):
        pending.append(submit(work.tasks[start : start + work.batch]))
        if len(pending) > ahead:
            yield from pending.popleft().result()
    while pending:
        yield from pending.popleft().result()
