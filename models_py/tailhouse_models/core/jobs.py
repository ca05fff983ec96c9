"""A method as independent tasks, each of which sees only its own part of the panel."""

from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Any, Generic, TypeVar

from tailhouse_models.core.arrays import Rows
from tailhouse_models.core.notes import Note, Results, note
from tailhouse_models.core.options import Options
from tailhouse_models.core.panel import Panel
from tailhouse_models.core.work import FEW_RETURNS, Work

Plan = TypeVar("Plan")


@dataclass(frozen=True)
class Task(Generic[Plan]):
    """A part of the panel, and what to fit on it.

    The fit sees that part alone, with the entities in this order. So `plan` counts entities and
    periods from the part's own first, and holds whatever was decided from the rest of the panel.
    """

    entities: Sequence[int]
    periods: slice
    plan: Plan
    samples: Collection[str] | None = None  # that it serves; it sees no other's distress points


Planned = Iterable[Task[Plan] | Note]


@dataclass(frozen=True)
class Job(Generic[Plan]):
    """`fit` depends on its arguments alone, so no result depends on who runs it, or when.

    Whichever of `tasks` and `fit` skips something gives a note on why.
    """

    tasks: Callable[[Panel, Options], Planned[Plan]]
    fit: Callable[[Panel, Options, Plan], Results]
    settings: tuple[str, ...] = ()  # the options that `fit` reads, such as "qrf.trees"
    # Derives `volatility`, which remembers more than a task's part, on the whole panel.
    prepare: Callable[[Panel, Options], Panel] | None = None
    uses_states: bool = False
    forecasts: bool = True
    holds_gil: bool | Callable[[Options], bool] = False  # then only processes can share the work

    def on(self, panel: Panel, options: Options) -> Work:
        """The job's tasks for one study."""
        planned: list[Task[Plan] | Note] = []
        if not self.uses_states:
            panel = replace(panel, state_names=(), states=panel.states[:, :0])
        elif panel.state_names and options.state_lag == 0 and "forecast" in options.samples:
            # Unlagged state variables are not known in time for a forecast.
            options = options.changed(samples=tuple(s for s in options.samples if s != "forecast"))
            if self.forecasts:
                planned += [note("states_come_late", entity_id=name) for name in panel.ids]
        if self.prepare is not None:
            panel = self.prepare(panel, options)
        planned += self.tasks(panel, options)
        # What a new date refits is then stored together, and is cheap to replace.
        tasks = sorted(
            (task for task in planned if isinstance(task, Task)),
            key=lambda task: (task.periods == panel.whole, task.periods.stop),
        )
        holds_gil = self.holds_gil(options) if callable(self.holds_gil) else self.holds_gil
        return Work(
            self.fit,
            tasks,
            shared=(panel, options.only(self.settings)),
            arguments=_own_part,
            holds_gil=holds_gil and panel.returns.size > FEW_RETURNS,
            notes=[item for item in planned if isinstance(item, Note)],
        )

    def rows(self, panel: Panel, options: Options) -> list[Rows]:
        """Every task's rows, fitted here and now."""
        return [rows for rows in self.on(panel, options).results() if not isinstance(rows, Note)]


def _own_part(shared: tuple[Panel, Options], task: Task[Any]) -> tuple[Panel, Options, Any]:
    panel, options = shared
    return panel.part(task.entities, task.periods, task.samples), options, task.plan
