"""The meter as a job: blocks of dates in, a row for each member, level and loss out."""

from collections.abc import Iterator
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

from tailhouse_models.core.arrays import Flags, Ints, Rows
from tailhouse_models.core.jobs import Job, Planned, Task
from tailhouse_models.core.notes import Note, Results, note
from tailhouse_models.core.options import Options
from tailhouse_models.core.panel import MEDIAN, Panel
from tailhouse_models.methods.frm.window import (
    Window,
    expectile_lassos,
    members_at,
    quantile_lassos,
    window_at,
)

BLOCK = 32  # dates in a task
LASSOS = {"quantile": quantile_lassos, "expectile": expectile_lassos}


def blocks_of_dates(panel: Panel, options: Options) -> Planned[dict[int, Ints]]:
    """Each plan holds the members by period."""
    reach, count = options.frm.window - 1, len(panel.dates)
    is_member = np.full(panel.returns.shape, False)
    for first in range(reach, count, BLOCK):
        periods = range(first, min(first + BLOCK, count))
        members = {t: m for t in periods if (m := members_at(panel, options.frm, t)) is not None}
        for period, own in members.items():
            is_member[own, period] = True
        if members:
            everyone, start = np.unique(np.concatenate([*members.values()])), first - reach
            plan = {t - start: np.searchsorted(everyone, m) for t, m in members.items()}
            yield Task(everyone.tolist(), slice(start, max(members) + 1), plan)
    yield from _left_out(panel, options, is_member)


def _left_out(panel: Panel, options: Options, is_member: Flags) -> Iterator[Note]:
    is_metered = is_member.sum(axis=0) > 0
    unmetered = np.count_nonzero((panel.is_alive.any(axis=0) & ~is_metered)[:-1])
    # The dates before the first whole window need no excuse, unless there are no others.
    if unmetered > options.frm.window or not is_metered.any():
        yield note("no_meter", dates=unmetered)
    for i in panel.institutions:
        if dates := np.count_nonzero(is_metered & panel.is_alive[i] & ~is_member[i]):
            yield note("not_in_meter", entity_id=panel.ids[i], dates=dates)
    if MEDIAN in options.frm.levels:
        yield note("no_median_shortfall")


def fit_block(part: Panel, options: Options, members: dict[int, Ints]) -> Results:
    windows = {t: window_at(part, m, t, options.frm.window) for t, m in members.items()}
    rows = []
    for level in options.frm.levels:
        for loss, lassos in LASSOS.items():
            dated = [
                _labelled(part, period, window, lassos(window, options.frm, level))
                for period, window in windows.items()
            ]
            columns = {name: np.concatenate([one[name] for one in dated]) for name in dated[0]}
            rows.append({"level": level, "loss": loss, **columns})

    is_stale = np.concatenate([window.is_stale for window in windows.values()])
    is_null = np.any([np.isnan(own["penalty"]) for own in rows], axis=0)
    reasons = {"stale_in_meter": is_stale, "unproven_lasso": is_null & ~is_stale}
    notes = [
        note(reason, entity_id=entity_id, date=date, count=1)
        for reason, flags in reasons.items()
        for entity_id, date in zip(rows[0]["entity_id"][flags], rows[0]["date"][flags], strict=True)
    ]
    return [*rows, *notes]


def _labelled(part: Panel, period: int, window: Window, fits: Rows) -> Rows:
    """The fits with their keys, and the matrix of slopes as a short list for each target."""
    ids = np.array(part.ids, object)[window.members]
    targets, sources = np.nonzero(fits["slopes"] != 0)
    bounds = np.searchsorted(targets, np.arange(len(ids) + 1)).tolist()
    return {
        **fits,
        "entity_id": ids,
        "date": np.full(len(ids), part.dates[period]),
        "source_ids": _as_lists(ids[sources].tolist(), bounds),
        "slopes": _as_lists(fits["slopes"][targets, sources].tolist(), bounds),
    }


def _as_lists(values: list[Any], bounds: list[int]) -> NDArray[np.object_]:
    return np.fromiter((values[start:end] for start, end in pairwise(bounds)), object)


SETTINGS = ("frm.window", "frm.levels", "frm.max_steps", "frm.max_predictors", "frm.scale_states")
FITS = Job(blocks_of_dates, fit_block, SETTINGS, uses_states=True, forecasts=False)
