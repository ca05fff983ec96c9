"""The meter as a job: blocks of dates in, a row for each member, level and loss out."""

from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

from tailhouse_models.arrays import Rows
from tailhouse_models.frm.window import Window, expectile_lassos, quantile_lassos, window_at
from tailhouse_models.jobs import Job
from tailhouse_models.options import Options
from tailhouse_models.panel import Panel

BLOCK = 32  # dates in a task
LASSOS = {"quantile": quantile_lassos, "expectile": expectile_lassos}


def blocks_of_dates(panel: Panel, options: Options) -> list[range]:
    periods = range(options.frm.window - 1, len(panel.dates))
    return [periods[start : start + BLOCK] for start in range(0, len(periods), BLOCK)]


def fit_block(panel: Panel, options: Options, periods: range) -> list[Rows]:
    windows = {t: window for t in periods if (window := window_at(panel, options.frm, t))}
    if not windows:
        return []
    rows = []
    for level in options.frm.levels:
        for loss, lassos in LASSOS.items():
            dated = [
                _labelled(panel, period, window, lassos(window, options.frm, level))
                for period, window in windows.items()
            ]
            columns = {name: np.concatenate([one[name] for one in dated]) for name in dated[0]}
            rows.append({"level": level, "loss": loss, **columns})
    return rows


def _labelled(panel: Panel, period: int, window: Window, fits: Rows) -> Rows:
    """The fits with their keys, and the matrix of slopes as a short list for each target."""
    ids = np.array(panel.ids, object)[window.members]
    targets, sources = np.nonzero(fits["slopes"] != 0)
    bounds = np.searchsorted(targets, np.arange(len(ids) + 1)).tolist()
    return {
        **fits,
        "entity_id": ids,
        "date": np.full(len(ids), panel.dates[period]),
        "is_stale": window.is_stale,
        "source_ids": _as_lists(ids[sources].tolist(), bounds),
        "slopes": _as_lists(fits["slopes"][targets, sources].tolist(), bounds),
    }


def _as_lists(values: list[Any], bounds: list[int]) -> NDArray[np.object_]:
    return np.fromiter((values[start:end] for start, end in pairwise(bounds)), object)


FITS = Job(blocks_of_dates, fit_block, measure="frm")
