"""The meter as a job: blocks of dates in, a row for each member, level and loss out."""

from collections.abc import Iterator
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

from tailhouse_models.core.arrays import Ints, Rows
from tailhouse_models.core.jobs import Job, Task
from tailhouse_models.core.options import Options
from tailhouse_models.core.panel import Panel
from tailhouse_models.methods.frm.window import (
    Window,
    expectile_lassos,
    members_at,
    quantile_lassos,
    window_at,
)

BLOCK = 32  # dates in a task
LASSOS = {"quantile": quantile_lassos, "expectile": expectile_lassos}


def blocks_of_dates(panel: Panel, options: Options) -> Iterator[Task[dict[int, Ints]]]:
    """Each plan holds the members by period."""
    reach, count = options.frm.window - 1, len(panel.dates)
    for first in range(reach, count, BLOCK):
        periods = range(first, min(first + BLOCK, count))
        members = {t: m for t in periods if (m := members_at(panel, options.frm, t)) is not None}
        if members:
            everyone, start = np.unique(np.concatenate([*members.values()])), first - reach
            plan = {t - start: np.searchsorted(everyone, m) for t, m in members.items()}
            yield Task(everyone.tolist(), slice(start, max(members) + 1), plan)


def fit_block(part: Panel, options: Options, members: dict[int, Ints]) -> list[Rows]:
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
    return rows


def _labelled(part: Panel, period: int, window: Window, fits: Rows) -> Rows:
    """The fits with their keys, and the matrix of slopes as a short list for each target."""
    ids = np.array(part.ids, object)[window.members]
    targets, sources = np.nonzero(fits["slopes"] != 0)
    bounds = np.searchsorted(targets, np.arange(len(ids) + 1)).tolist()
    return {
        **fits,
        "entity_id": ids,
        "date": np.full(len(ids), part.dates[period]),
        "is_stale": window.is_stale,
        "source_ids": _as_lists(ids[sources].tolist(), bounds),
        "slopes": _as_lists(fits["slopes"][targets, sources].tolist(), bounds),
    }


def _as_lists(values: list[Any], bounds: list[int]) -> NDArray[np.object_]:
    return np.fromiter((values[start:end] for start, end in pairwise(bounds)), object)


SETTINGS = ("frm.window", "frm.levels", "frm.max_steps", "frm.max_predictors", "frm.scale_states")
FITS = Job(blocks_of_dates, fit_block, "frm", SETTINGS, uses_states=True)
