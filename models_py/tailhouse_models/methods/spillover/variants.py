"""The shares by frequency, in the tail and by a moving VAR, on Diebold and Yilmaz's own windows."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from tailhouse_models.core.arrays import Flags, Floats, Ints, Rows
from tailhouse_models.core.jobs import Job, Planned, Task
from tailhouse_models.core.notes import Note, Results, note
from tailhouse_models.core.options import Options
from tailhouse_models.core.panel import Panel
from tailhouse_models.core.seeds import generator_for
from tailhouse_models.methods.spillover import granger
from tailhouse_models.methods.spillover.frequency import shares_by_band
from tailhouse_models.methods.spillover.monthly import Ids, Windows, network_rows, window_tasks
from tailhouse_models.methods.spillover.screening import Reason, UnfitWindowError, screen
from tailhouse_models.methods.spillover.tail import shifted, tail_shares
from tailhouse_models.methods.spillover.time_varying import moving_vars

# A filter's first dates weigh 0.99 to this power, so older ones would cost time and change nothing.
MEMORY = 2000


@dataclass(frozen=True)
class Path:
    ends: Ints  # of a filter that starts with the part


def plan(panel: Panel, options: Options) -> Planned[Windows | Path]:
    """Diebold and Yilmaz's notes already say who is left out of a window, and why."""
    chosen = options.spillover.variants if options.window >= granger.FEWEST_PERIODS else ()
    for task in window_tasks(panel, options, {"diebold_yilmaz": options.spillover.size}):
        for variant in chosen:
            if variant == "time_varying":
                yield from _paths(panel, options, task)
            else:
                yield Task(task.entities, task.periods, replace(task.plan, method=variant))


def _members(returns: Floats, plan: Windows, window: int) -> Iterator[tuple[int, Flags]]:
    for end, is_chosen in zip(plan.ends.tolist(), plan.is_chosen.T, strict=True):
        is_member = is_chosen.copy()
        reasons = screen(returns[is_chosen, end - window + 1 : end + 1], for_regression=True)
        is_member[is_chosen] = ~reasons.astype(bool)
        if is_member.sum() > 1:
            yield end, is_member


def _paths(panel: Panel, options: Options, task: Task[Windows]) -> Planned[Windows | Path]:
    """A filter for each set of members, from their first usable window."""
    entities, window, by_members = np.array(task.entities), options.window, defaultdict(list)
    for end, is_member in _members(panel.returns[entities, task.periods], task.plan, window):
        by_members[tuple(entities[is_member].tolist())].append(task.periods.start + end)
    for members, ends in by_members.items():
        earliest = max(0, task.periods.start - MEMORY)
        returns = panel.returns[list(members), earliest : ends[-1] + 1]
        whole = np.append(0, np.cumsum(np.isfinite(returns).all(axis=0)))
        firsts = np.flatnonzero(whole[window:] - whole[:-window] == window)[:: max(window // 4, 1)]
        usable = (
            t for t in firsts if not screen(returns[:, t : t + window], for_regression=True).any()
        )
        start = earliest + int(next(usable, returns.shape[1]))
        if later := [end - start for end in ends if end >= start + window]:
            yield Task(members, slice(start, ends[-1] + 1), Path(np.array(later)))


def fit(part: Panel, options: Options, plan: Windows | Path) -> Results:
    if isinstance(plan, Path):
        return list(_along(part, options, plan))
    ids = np.array(part.ids, object)
    results: list[Rows | Note] = []
    for end, is_member in _members(part.returns, plan, options.window):
        window, date = part.returns[is_member, end - options.window + 1 : end + 1], part.dates[end]
        try:
            shares = _shares(plan.method, window, str(date), options)
            results += [_rows(name, date, ids[is_member], own) for name, own in shares.items()]
        except UnfitWindowError as unfit:
            results.append(_unfit(unfit, plan.method, date))
    return results


def _shares(variant: str, window: Floats, date: str, options: Options) -> dict[str, Floats]:
    chosen = options.spillover
    if variant == "frequency":
        return shares_by_band(window, chosen.lags)
    apart = shifted(window, chosen.lags, generator_for(options.seed, "shifted", date))
    return {
        name: tail_shares(series, chosen.lags, chosen.horizon, chosen.level)
        for name, series in {"tail": window, "tail_by_chance": apart}.items()
    }


def _along(part: Panel, options: Options, path: Path) -> Iterator[Rows | Note]:
    ids, waiting = np.array(part.ids, object), path.ends.tolist()
    try:
        with np.errstate(divide="raise", invalid="raise"):
            moving = moving_vars(part.returns, options.spillover.lags, options.window)
            for period, var in enumerate(moving, options.window):
                if period == waiting[0]:
                    shares = var.shares(options.spillover.horizon)
                    yield _rows("time_varying", part.dates[waiting.pop(0)], ids, shares)
    except (UnfitWindowError, FloatingPointError) as unfit:
        yield from (_unfit(unfit, "time_varying", part.dates[end]) for end in waiting)


def _rows(method: str, date: np.datetime64, ids: Ids, shares: Floats) -> Rows:
    return {"method": method, "date": date.item()} | network_rows(
        ids, ~np.eye(len(ids), dtype=bool), shares
    )


def _unfit(error: Exception, variant: str, date: np.datetime64) -> Note:
    reason = getattr(error, "reason", Reason.SINGULAR)
    return note(reason, method=f"the {variant} variant", date=date.item(), count=1)


SETTINGS = ("window", "seed", "spillover.lags", "spillover.horizon", "spillover.level")
FITS = Job(plan, fit, SETTINGS)
