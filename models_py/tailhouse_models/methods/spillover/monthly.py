"""The three methods as one job, on the windows that end each month and on the last date."""

from collections.abc import Iterator
from dataclasses import dataclass
from operator import attrgetter
from typing import Any

import numpy as np
from numpy.typing import NDArray

from tailhouse_models.core.arrays import Flags, Floats, Ints, Rows
from tailhouse_models.core.jobs import Job, Planned, Task
from tailhouse_models.core.notes import Note, Results, note
from tailhouse_models.core.options import Options
from tailhouse_models.core.panel import Panel
from tailhouse_models.methods.spillover import granger
from tailhouse_models.methods.spillover.absorption import absorption_ratio
from tailhouse_models.methods.spillover.diebold_yilmaz import variance_shares
from tailhouse_models.methods.spillover.screening import Reason, UnfitWindowError, screen

Ids = NDArray[np.object_]

LIMITS = {"diebold_yilmaz": "spillover.size", "granger": "pairwise_limit"}


@dataclass(frozen=True)
class Windows:
    method: str
    ends: Ints  # (W,): the last period of each
    is_chosen: Flags  # (N, W): alive then, and large enough for the method


def plan_windows(panel: Panel, options: Options) -> Planned[Windows]:
    limits = {method: attrgetter(setting)(options) for method, setting in LIMITS.items()}
    tasks = list(
        window_tasks(panel, options, limits | {"absorption_ratio": len(panel.institutions)})
    )
    yield from tasks
    if not tasks:
        yield note("no_spillover_window")
    count = len(panel.institutions)
    for method, setting in LIMITS.items():
        if count > (limit := attrgetter(setting)(options)):
            yield note("network_limited", method=method, setting=setting, limit=limit, of=count)


def window_tasks(panel: Panel, options: Options, limits: dict[str, int]) -> Iterator[Task[Windows]]:
    """For each method, among so many of the largest."""
    institutions = np.array(panel.institutions, int)
    # Period 0 has no return, so the first whole window ends on period `window`.
    all_ends = panel.month_ends()
    all_ends = all_ends[all_ends >= options.window]
    for block in panel.blocks():
        ends = all_ends[(all_ends >= block.start) & (all_ends < block.stop)]
        cells = np.ix_(institutions, ends)
        for method, limit in limits.items():
            is_chosen = panel.is_alive[cells] & (panel.size_rank[cells] <= limit)
            if (is_used := is_chosen.any(axis=1)).any():
                start = int(ends[0]) - options.window + 1
                yield Task(
                    institutions[is_used].tolist(),
                    slice(start, int(ends[-1]) + 1),
                    Windows(method, ends - start, is_chosen[is_used]),
                )


def fit_windows(part: Panel, options: Options, plan: Windows) -> Results:
    ids = np.array(part.ids, object)
    results: list[Rows | Note] = []
    for end, is_chosen in zip(plan.ends, plan.is_chosen.T, strict=True):
        key = {"method": plan.method, "date": part.dates[end].item()}
        window = part.returns[is_chosen, end - options.window + 1 : end + 1]
        results += _fit(key, window, ids[is_chosen], options)
    return results


def _fit(key: Rows, window: Floats, ids: Ids, options: Options) -> Iterator[Rows | Note]:
    """A note on each series that is left out, then the result or the reason that there is none."""
    is_regression = key["method"] != "absorption_ratio"
    if is_regression and options.window < granger.FEWEST_PERIODS:
        yield note(Reason.SHORT, count=1, **key)
        return

    reasons = screen(window, for_regression=is_regression)
    is_left_out = reasons.astype(bool)
    for entity_id, reason in zip(ids[is_left_out], reasons[is_left_out], strict=True):
        yield note(reason, entity_id=entity_id, count=1, **key)
    try:
        yield key | _estimate(key["method"], window[~is_left_out], ids[~is_left_out], options)
    except UnfitWindowError as unfit:
        yield note(unfit.reason, count=1, **key)


def _estimate(method: str, window: Floats, ids: Ids, options: Options) -> Rows:
    if len(ids) < 2:
        raise UnfitWindowError(Reason.ALONE)
    if method == "absorption_ratio":
        return {"absorption_ratio": absorption_ratio(window)}
    if method == "granger":
        is_edge = granger.p_values(window) < granger.SIGNIFICANCE
        return network_rows(ids, is_edge, is_edge.astype(float))
    shares = variance_shares(window, options.spillover.lags, options.spillover.horizon)
    return network_rows(ids, ~np.eye(len(ids), dtype=bool), shares)


def network_rows(ids: Ids, is_edge: Flags, weights: Floats) -> Rows:
    """A row for each receiver, linked or not, with lists of its sources and their weights."""

    def by_receiver(cells: NDArray[Any]) -> NDArray[np.object_]:
        lists = (row[kept].tolist() for row, kept in zip(cells, is_edge, strict=True))
        return np.fromiter(lists, object)

    return {
        "entity_id": ids,
        "source_ids": by_receiver(np.broadcast_to(ids, is_edge.shape)),
        "weights": by_receiver(weights),
    }


FITS = Job(plan_windows, fit_windows, ("window", "spillover.lags", "spillover.horizon"))
