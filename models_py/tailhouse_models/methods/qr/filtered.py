"""VaR, ES and CoVaR fitted on returns divided by their EWMA volatility, and then scaled back.

`filtered` is the empirical tail of the scaled returns, and `qr_filtered` the quantile regression
of the scaled target on (1, scaled source). A task's plan is the periods that it serves.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from tailhouse_models.core.arrays import Flags, Floats, Ints, Rows
from tailhouse_models.core.jobs import Job, Planned, Task
from tailhouse_models.core.notes import note
from tailhouse_models.core.options import Options
from tailhouse_models.core.panel import MEDIAN, Panel
from tailhouse_models.core.schedules import each_entity, each_pair
from tailhouse_models.core.windows import served_by, trailing_count
from tailhouse_models.methods.qr import ewma
from tailhouse_models.solvers.moving_tails import moving_tails
from tailhouse_models.solvers.quantile_regression import sweep_known

HISTORY = 1000  # periods that a fit looks back over, unless `window` asks for more
FIRST_RETURNS = 30  # that start the volatility


def with_volatility(panel: Panel, options: Options) -> Panel:
    # A forecast follows `window` returns at least, so its volatility starts from earlier ones.
    first_returns = min(FIRST_RETURNS, options.window)
    return replace(panel, volatility=ewma.volatility(panel.returns, first_returns))


def entity_var(part: Panel, options: Options, served: Ints) -> list[Rows]:
    """VaR and ES at each level, and at the median for `pair_covar` to read."""
    [volatility], [scaled] = _volatility_and_scaled(part)
    levels = np.array([*options.var_levels(), MEDIAN])
    ends = _window_ends(served, options)
    quantiles, means = moving_tails(scaled, levels, _span(options), options.window, ends)
    rows = []
    for sample, periods, fits in _samples(served, ends, np.isfinite(scaled), options):
        var, es = (volatility[periods] * tail[:, fits] for tail in (quantiles, means))
        key = {"entity_id": part.ids[0], "method": "filtered", "sample": sample, "is_valid": True}
        rows += _known_rows(key, levels, part.dates[periods], var=var, es=es)
    return rows


def pair_covar(part: Panel, options: Options, served: Ints) -> list[Rows]:
    """CoVaR = σ_target·(α + β·VaR_q / σ_source), for a part of (source, target)."""
    (source_volatility, target_volatility), (source, target) = _volatility_and_scaled(part)
    ends = _window_ends(served, options)
    coefficients = np.array(
        [
            sweep_known(source[:, None], target, level, _span(options), options.window, ends)
            for level in options.levels
        ]
    )
    rows = []
    for sample, periods, fits in _samples(served, ends, np.isfinite(source + target), options):
        # In the returns' own units.
        alpha = coefficients[:, fits, 0] * target_volatility[periods]
        beta = coefficients[:, fits, 1] * target_volatility[periods] / source_volatility[periods]
        distress = np.array([part.distress_points(0, q, sample)[periods] for q in options.levels])
        median = part.distress_points(0, MEDIAN, sample)[periods]
        rows += _known_rows(
            {**part.pair_key(0, 1), "method": "qr_filtered", "sample": sample},
            np.array(options.levels),
            part.dates[periods],
            covar=alpha + beta * distress,
            delta_covar=beta * (distress - median),
            fitted_quantile=alpha + beta * part.returns[0, periods],
        )
    return rows


def _span(options: Options) -> int:
    return max(HISTORY, options.window)


def _volatility_and_scaled(part: Panel) -> tuple[Floats, Floats]:
    assert part.volatility is not None, "Job.prepare derives it"
    return part.volatility, part.returns / part.volatility


def _window_ends(served: Ints, options: Options) -> Ints:
    """The last periods of the windows that are needed, each once for both samples."""
    ends = [served - (sample == "forecast") for sample in options.window_samples]
    return np.unique(np.concatenate(ends))


def _samples(
    served: Ints, ends: Ints, is_known: Flags, options: Options
) -> Iterator[tuple[str, Ints, Ints]]:
    """Each sample, its periods, and their windows' places in `ends`."""
    for sample in options.window_samples:
        # A rolling figure has seen its own date's return, so it needs one.
        periods = served if sample == "forecast" else served[is_known[served]]
        yield sample, periods, np.searchsorted(ends, periods - (sample == "forecast"))


def _known_rows(
    key: Rows, levels: Floats, dates: NDArray[np.datetime64], **figures: Floats
) -> list[Rows]:
    """(levels, dates) grids as rows, where the first figure is known."""
    level, date = np.nonzero(np.isfinite(next(iter(figures.values()))))
    if len(date) == 0:
        return []
    values = {name: grid[level, date] for name, grid in figures.items()}
    return [{**key, "level": levels[level], "date": dates[date], **values}]


def _can_serve(panel: Panel, entities: Sequence[int], options: Options) -> dict[str, Flags]:
    """By sample, the periods that have a volatility, and enough scaled returns behind them."""
    volatility, scaled = _volatility_and_scaled(panel.part(entities, slice(None), ()))
    is_known = np.isfinite(scaled.sum(axis=0))
    ends = trailing_count(is_known, _span(options)) >= options.window
    has_scale = {"rolling": is_known, "forecast": np.isfinite(volatility.sum(axis=0))}
    return {sample: served_by(ends, sample) & has_scale[sample] for sample in options.samples}


def _schedule(
    panel: Panel, entities: Sequence[int], wanted: Flags, options: Options
) -> Iterator[Task[Ints]]:
    """One task for each block with a period to serve, on no more history than its fits reach."""
    can_serve = {s: wanted & flags for s, flags in _can_serve(panel, entities, options).items()}
    for block in panel.blocks():
        span = slice(block.start, block.stop)
        if own := {sample: flags[span] for sample, flags in can_serve.items() if flags[span].any()}:
            served = block.start + np.flatnonzero(np.any(list(own.values()), axis=0))
            start = max(int(served[0]) - _span(options), 0)
            yield Task(entities, slice(start, int(served[-1]) + 1), served - start, tuple(own))


def _entities(panel: Panel, options: Options) -> Planned[Ints]:
    options = options.changed(samples=options.window_samples)
    yield from each_entity(panel, options, _schedule, "filtered", "too_few_scaled_returns")
    # Rolling figures start a period sooner, so forecasts decide what counts as missing.
    sample = "forecast" if "forecast" in options.samples else "rolling"
    for entity in range(len(panel.ids)) if options.samples else ():
        has_fit = _can_serve(panel, [entity], options)[sample] & panel.is_alive[entity]
        seasoned = np.flatnonzero(np.isfinite(panel.returns[entity]))[options.window :]
        if has_fit.any() and (dates := np.count_nonzero(~has_fit[seasoned])):
            yield note("holes_in_scaled_returns", entity_id=panel.ids[entity], dates=dates)


def _pairs(panel: Panel, options: Options) -> Planned[Ints]:
    options = options.changed(samples=options.window_samples)
    return each_pair(panel, options, _schedule, "qr_filtered", options.pairwise_limit)


_SETTINGS = ("levels", "source_level", "samples", "window")
VAR = Job(_entities, entity_var, _SETTINGS, prepare=with_volatility)
COVAR = Job(_pairs, pair_covar, _SETTINGS, prepare=with_volatility)
