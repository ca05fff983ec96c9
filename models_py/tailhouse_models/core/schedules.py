"""Plan a method's tasks for every entity or every pair, with a note on each that gets none."""

from collections.abc import Callable, Iterable, Sequence

import numpy as np

from tailhouse_models.core.arrays import Flags
from tailhouse_models.core.jobs import Plan, Planned, Task
from tailhouse_models.core.notes import note
from tailhouse_models.core.options import Options
from tailhouse_models.core.panel import MEDIAN, Panel

# The tasks that give one entity, or one (source, target), rows on the wanted periods.
Schedule = Callable[[Panel, Sequence[int], Flags, Options], Iterable[Task[Plan]]]


def each_entity(
    panel: Panel, options: Options, schedule: Schedule[Plan], method: str, too_short: str
) -> Planned[Plan]:
    """`too_short` is the reason that a window sample has no task."""
    for entity, is_alive in enumerate(panel.is_alive):
        tasks = list(schedule(panel, [entity], is_alive, options))
        yield from tasks
        for sample in unserved(options.samples, tasks):
            reason = "full_sample_too_short" if sample == "full" else too_short
            yield note(reason, entity_id=panel.ids[entity], method=method, sample=sample)


def each_pair(
    panel: Panel, options: Options, schedule: Schedule[Plan], method: str, limit: int
) -> Planned[Plan]:
    if options.distress_var == "cornish_fisher" and "full" in options.samples:
        yield from _lacking_distress_points(panel, options)
    by_kind = {
        True: options.changed(samples=("full",) if "full" in options.samples else ()),
        False: options.changed(samples=options.window_samples),
    }
    for source, target in panel.dated_pairs(limit):
        tasks: list[Task[Plan]] = []
        for is_full, chosen in by_kind.items():
            if chosen.samples:
                wanted = panel.row_dates(source, target, limit, is_full)
                tasks += schedule(panel, (source, target), wanted, chosen)
        yield from tasks
        if target == panel.system and (missing := unserved(options.samples, tasks)):
            # Where the source is too short even alone, its VaR's note gives the reason.
            alone = unserved(missing, schedule(panel, [source], panel.is_alive[source], options))
            about = {"entity_id": panel.ids[source], "method": method}
            yield from (note("no_overlap", sample=s, **about) for s in missing if s not in alone)


def each_static_pair(
    panel: Panel, options: Options, plans: Callable[[tuple[int, int]], Iterable[Plan]]
) -> Planned[Plan]:
    if not panel.institutions:
        yield note("no_institution")
    if len(panel.institutions) > options.pairwise_limit:
        yield note("links_limited", institutions=len(panel.institutions))
    for pair in panel.static_pairs(options.pairwise_limit):
        yield from (Task(pair, panel.whole, plan) for plan in plans(pair))


def unserved(samples: Iterable[str], tasks: Iterable[Task[Plan]]) -> list[str]:
    served = {sample for task in tasks for sample in task.samples or ()}
    return [sample for sample in samples if sample not in served]


def _lacking_distress_points(panel: Panel, options: Options) -> Planned[Plan]:
    for entity, returns in enumerate(panel.returns):
        points = sum(panel.distress_points(entity, q, "full") for q in (*options.levels, MEDIAN))
        if dates := np.count_nonzero(np.isfinite(returns) & np.isnan(points)):
            yield note("no_distress_point", entity_id=panel.ids[entity], dates=dates)
