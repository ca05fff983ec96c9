"""Tasks for a method whose parameters serve for a while, as its state moves with each return."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import accumulate
from typing import Any, NamedTuple

import numpy as np

from tailhouse_models.core.arrays import Flags, Ints, Rows
from tailhouse_models.core.jobs import Planned, Task
from tailhouse_models.core.notes import Note, note
from tailhouse_models.core.options import Options
from tailhouse_models.core.panel import Panel
from tailhouse_models.core.schedules import unserved

FEWEST_RETURNS = 50
LONGEST_TRAINING = 1000
PERIODS_PER_TASK = 250


@dataclass(frozen=True)
class Refit:
    """Trained on the periods from `start` to just before `stop`."""

    start: int
    stop: int
    fewest: int  # dates in common that a pair needs
    serves: dict[str, Ints]  # periods by sample

    def moved_back(self, periods: int) -> "Refit":
        serves = {sample: served - periods for sample, served in self.serves.items()}
        return Refit(self.start - periods, self.stop - periods, self.fewest, serves)


Refits = tuple[Refit, ...]


class Group(NamedTuple):
    """The entities of a task's part."""

    entities: tuple[int, ...]
    is_known: Flags  # the periods that it can learn from
    is_wanted: Flags  # the periods that get rows of the window samples
    is_wanted_in_full: Flags
    longest: int = LONGEST_TRAINING


def alone(panel: Panel, entity: int) -> Group:
    is_alive = panel.is_alive[entity]
    return Group((entity,), np.isfinite(panel.returns[entity]), is_alive, is_alive)


def together(panel: Panel, pairs: Iterable[tuple[int, int]], limit: int) -> list[Group]:
    """One group for both directions of each pair, with any system second."""
    is_known = np.isfinite(panel.returns)
    return [
        Group(
            (one, other),
            is_known[one] & is_known[other],
            panel.row_dates(one, other, limit, is_full=False),
            panel.row_dates(one, other, limit, is_full=True),
        )
        for one, other in pairs
        if other == panel.system or (one != panel.system and one < other)
    ]


def each_refit(part: Panel, refits: Refits) -> Iterator[tuple[Panel, Refit]]:
    """Each refit, with the part from its first training period to the last that it serves."""
    for refit in refits:
        stop = max(refit.stop, *(int(periods[-1]) + 1 for periods in refit.serves.values()))
        yield (
            part.part(range(len(part.ids)), slice(refit.start, stop)),
            refit.moved_back(refit.start),
        )


def states_of(periods: Ints, sample: str) -> Ints:
    """A rolling row has seen its own date's return, so it reads a path one period on."""
    return periods + (sample == "rolling")


class Served(NamedTuple):
    """A refit's samples end to end. They mostly share their states, so they are worked out once."""

    periods: Ints
    states: Ints
    spans: dict[str, slice]  # by sample

    @classmethod
    def by(cls, refit: Refit) -> "Served":
        stops = list(accumulate(map(len, refit.serves.values()), initial=0))
        return cls(
            np.concatenate(list(refit.serves.values())),
            np.concatenate([states_of(own, sample) for sample, own in refit.serves.items()]),
            dict(zip(refit.serves, map(slice, stops, stops[1:]), strict=True)),
        )

    def rows(self, key: Rows, columns: Mapping[str, Any]) -> Iterator[Rows]:
        for sample, span in self.spans.items():
            yield {**key, "sample": sample, **{name: own[span] for name, own in columns.items()}}


def failed_pair(part: Panel, refit: Refit, method: str, error: Exception) -> Note:
    about = {"entity_id": part.ids[0], "other": part.ids[1], "method": method}
    return note(f"pair_{error}", date=part.dates[refit.stop - 1], count=1, **about)


def refit_tasks(
    panel: Panel, options: Options, groups: Sequence[Group], step: int
) -> Iterator[Task[Refits]]:
    """Every group is refitted on the same dates, and in turn, so that they can share fits.

    The dates count from the calendar's start, so later data never move them.
    """
    for entities, is_known, _, is_wanted, _ in groups if "full" in options.samples else ():
        served = np.flatnonzero((is_known & is_wanted)[panel.whole])
        if is_known[panel.whole].sum() >= FEWEST_RETURNS and len(served):
            refit = Refit(0, panel.whole.stop, FEWEST_RETURNS, {"full": served})
            yield Task(entities, panel.whole, (refit,), ("full",))

    # The first period is the base of the first return, and the last is still to come.
    ends = range(max(options.window, FEWEST_RETURNS), len(panel.dates) - 1, step)
    per_task = max(1, PERIODS_PER_TASK // step)
    for first in range(0, len(ends), per_task):
        for group in groups:
            if refits := list(_refits(group, ends[first : first + per_task], options)):
                start = refits[0].start
                stop = 1 + max(int(served[-1]) for served in refits[-1].serves.values())
                plan = tuple(refit.moved_back(start) for refit in refits)
                samples = {sample for refit in plan for sample in refit.serves}
                yield Task(group.entities, slice(start, stop), plan, samples)


def each_entity_refitted(
    panel: Panel, options: Options, groups: Sequence[Group], step: int, **about: str
) -> Planned[Refits]:
    """The tasks of groups that each lead with one entity, and a note on each that gets none."""
    by_entity = defaultdict(list)
    for task in refit_tasks(panel, options, groups, step):
        by_entity[task.entities[0]].append(task)
        yield task
    figures = {"fewest": max(options.window, FEWEST_RETURNS), "least": FEWEST_RETURNS, **about}
    for entity in (group.entities[0] for group in groups):
        for sample in unserved(options.samples, by_entity[entity]):
            reason = "full_refit_too_short" if sample == "full" else "refit_too_short"
            yield note(reason, entity_id=panel.ids[entity], sample=sample, **figures)


def each_pair_refitted(
    panel: Panel,
    options: Options,
    limit: int,
    step: int,
    method: str,
    longest: int = LONGEST_TRAINING,
) -> Planned[Refits]:
    """The tasks of the pairs with the system, and among the `limit` largest institutions."""
    pairs = together(panel, panel.dated_pairs(limit), limit)
    groups = [group._replace(longest=longest) for group in pairs]
    tasks = list(refit_tasks(panel, options, groups, step))
    yield from tasks
    served = {(task.entities, sample) for task in tasks for sample in task.samples or ()}
    for pair in (group.entities for group in groups if group.entities[1] == panel.system):
        if missing := [sample for sample in options.samples if (pair, sample) not in served]:
            # Where the firm is too short even alone, its VaR's note gives the reason.
            short = unserved(missing, refit_tasks(panel, options, [alone(panel, pair[0])], step))
            about = {"entity_id": panel.ids[pair[0]], "method": method}
            yield from (note("no_overlap", sample=s, **about) for s in missing if s not in short)


def _refits(group: Group, ends: range, options: Options) -> Iterator[Refit]:
    """A fit serves `rolling` rows from its last training period on, and forecasts one later."""
    _, is_known, is_wanted, _, longest = group
    fewest = max(options.window, FEWEST_RETURNS)
    for end in ends:
        start = max(0, end + 1 - max(longest, fewest))
        seen = end + np.flatnonzero(is_known[:-1][end : end + ends.step])
        periods = {"rolling": seen[is_wanted[seen]], "forecast": seen[is_wanted[seen + 1]] + 1}
        serves = {name: periods[name] for name in options.window_samples if len(periods[name])}
        if serves and is_known[start : end + 1].sum() >= fewest:
            yield Refit(start, end + 1, fewest, serves)
