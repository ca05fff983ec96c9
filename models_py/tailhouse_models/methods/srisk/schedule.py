"""Which periods each fit is trained on, and which it speaks of."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from tailhouse_models.core.arrays import Ints
from tailhouse_models.core.jobs import Planned, Task
from tailhouse_models.core.notes import note
from tailhouse_models.core.options import Options
from tailhouse_models.core.panel import Panel
from tailhouse_models.core.schedules import unserved

FEWEST_RETURNS = 50
LONGEST_TRAINING = 1000
PERIODS_PER_TASK = 250


@dataclass(frozen=True)
class Refit:
    """Trained on the periods from `start` to just before `stop`.

    A task's part holds the entity, and then the system if the entity is an institution.
    """

    start: int
    stop: int
    fewest: int  # dates in common that the pair needs
    serves: dict[str, Ints]  # periods by sample

    def moved_back(self, periods: int) -> "Refit":
        serves = {sample: served - periods for sample, served in self.serves.items()}
        return Refit(self.start - periods, self.stop - periods, self.fewest, serves)


def tasks(panel: Panel, options: Options) -> Planned[tuple[Refit, ...]]:
    by_entity = defaultdict(list)
    for task in _tasks(panel, options):
        by_entity[task.entities[0]].append(task)
        yield task
    for entity, entity_id in enumerate(panel.ids):
        for sample in unserved(options.samples, by_entity[entity]):
            if sample == "full":
                yield note("full_garch_too_short", entity_id=entity_id, least=FEWEST_RETURNS)
            else:
                figures = {"fewest": max(options.window, FEWEST_RETURNS), "least": FEWEST_RETURNS}
                yield note("garch_too_short", entity_id=entity_id, sample=sample, **figures)


def _tasks(panel: Panel, options: Options) -> Iterator[Task[tuple[Refit, ...]]]:
    """Every series is refitted on the same dates, so that one fit of the system serves all.

    They count from the calendar's start, so later data never move them.
    """
    partner = [] if panel.system is None else [panel.system]
    parts = [[i, *partner] if i in panel.institutions else [i] for i in range(len(panel.ids))]
    if "full" in options.samples:
        for entities in parts:
            known = np.flatnonzero(np.isfinite(panel.returns[entities[0], panel.whole]))
            if len(known) >= FEWEST_RETURNS:
                refit = Refit(0, panel.whole.stop, FEWEST_RETURNS, {"full": known})
                yield Task(entities, panel.whole, (refit,), ("full",))

    step = options.srisk.refit_every
    # The first period is the base of the first return, and the last is still to come.
    ends = range(max(options.window, FEWEST_RETURNS), len(panel.dates) - 1, step)
    per_task = max(1, PERIODS_PER_TASK // step)
    for first in range(0, len(ends), per_task):
        for entities in parts:
            refits = list(_refits(panel, entities[0], ends[first : first + per_task], options))
            if refits:
                start = refits[0].start
                stop = 1 + max(int(served[-1]) for served in refits[-1].serves.values())
                plan = tuple(refit.moved_back(start) for refit in refits)
                yield Task(entities, slice(start, stop), plan, {s for r in plan for s in r.serves})


def _refits(panel: Panel, entity: int, ends: range, options: Options) -> Iterator[Refit]:
    """A fit serves `rolling` rows from its last training period on, and forecasts one later."""
    is_known = np.isfinite(panel.returns[entity])
    fewest = max(options.window, FEWEST_RETURNS)
    for end in ends:
        start = max(0, end + 1 - max(LONGEST_TRAINING, fewest))
        seen = end + np.flatnonzero(is_known[:-1][end : end + ends.step])
        periods = {"rolling": seen, "forecast": seen[panel.is_alive[entity, seen + 1]] + 1}
        serves = {name: periods[name] for name in options.window_samples if len(periods[name])}
        if serves and is_known[start : end + 1].sum() >= fewest:
            yield Refit(start, end + 1, fewest, serves)
