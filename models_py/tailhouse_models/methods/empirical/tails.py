"""VaR and ES read straight from a window of returns: `historical` and `expectile`."""

from itertools import product

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from tailhouse_models.core.arrays import Floats, Rows
from tailhouse_models.core.jobs import Job, Planned
from tailhouse_models.core.options import Options
from tailhouse_models.core.panel import Panel
from tailhouse_models.core.schedules import each_entity
from tailhouse_models.core.windows import Wanted, whole_windows


def historical(ordered: Floats, level: float) -> tuple[Floats, Floats]:
    """Each ascending row's interpolated quantile, and the mean of its values at or below that."""
    position = round((ordered.shape[1] - 1) * level, 9)
    below, above = ordered[:, int(position)], ordered[:, int(position) + 1]
    quantile = below + (position % 1) * (above - below)
    excess = ordered - quantile[:, None]
    return quantile, quantile + np.minimum(excess, 0).sum(axis=1) / (excess <= 0).sum(axis=1)


def expectile(ordered: Floats, level: float) -> tuple[Floats, Floats]:
    """The expectile e of each ascending row, and ES = e + (e − mean)·q / ((1 − 2q)·a).

    e solves q·Σ(r − e)₊ = (1 − q)·Σ(e − r)₊, and a is the share of values below it.
    """
    n = ordered.shape[1]
    lowest = ordered[:, 0]
    gains = ordered - lowest[:, None]
    sums = np.cumsum(gains, axis=1)
    # Weigh the j lowest values by 1 − q and the rest by q: e is the least such mean.
    counts = np.arange(1, n + 1)
    means = (level * sums[:, -1:] + (1 - 2 * level) * sums) / (level * n + (1 - 2 * level) * counts)
    value = means.min(axis=1)
    share_below = np.maximum((gains < value[:, None]).sum(axis=1), 1) / n
    beyond = np.minimum(value - sums[:, -1] / n, 0) * level / ((1 - 2 * level) * share_below)
    return lowest + value, lowest + value + beyond


def entity_var(part: Panel, options: Options, plan: Wanted) -> list[Rows]:
    windows = sliding_window_view(part.returns[0], options.var_window)
    ends = np.flatnonzero(plan.ends)
    ordered = np.sort(windows[ends - (options.var_window - 1)], axis=1)  # with any NaN last
    counts, rows = np.isfinite(ordered).sum(axis=1), []
    for method, level in product((historical, expectile), options.var_levels()):
        var, es = np.empty((2, len(ends)))
        for count in np.unique(counts):
            var[counts == count], es[counts == count] = method(
                ordered[counts == count, :count], level
            )
        for sample in plan.samples:
            periods = ends + (sample == "forecast")
            keep = np.append(plan.periods, False)[periods]
            key = {"entity_id": part.ids[0], "level": level, "sample": sample}
            values = {"date": part.dates[periods[keep]], "var": var[keep], "es": es[keep]}
            rows.append({**key, "method": method.__name__, **values, "is_valid": True})
    return rows


def _entities(panel: Panel, options: Options) -> Planned[Wanted]:
    options = options.changed(samples=options.window_samples, window=options.var_window)
    return each_entity(panel, options, whole_windows, "historical", "var_window_too_long")


VAR = Job(_entities, entity_var, ("levels", "source_level", "var_window"))
