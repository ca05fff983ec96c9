"""Dated VaR and CoVaR by quantile regression on the lagged state variables M."""

from collections.abc import Iterator

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from tailhouse_models.core.arrays import Floats, Rows
from tailhouse_models.core.jobs import Job, Planned
from tailhouse_models.core.notes import Note, Results, note
from tailhouse_models.core.options import Options
from tailhouse_models.core.panel import MEDIAN, SOURCE, TARGET, Panel, as_sample
from tailhouse_models.core.schedules import each_entity, each_pair
from tailhouse_models.core.windows import Wanted, whole_windows
from tailhouse_models.solvers.regressions import fit_full, fit_windows, fit_with_shortfall, predict


def shortfall_beyond_var(residuals: Floats, level: float, coefficients: int) -> Floats:
    """ES − VaR = Σ min(residual, 0) / (q·n) along the last axis; NaN if the tail is too thin.

    A residual of NaN is a date that the window lacks.
    """
    tail_sizes = np.round(level * np.isfinite(residuals).sum(axis=-1), 9)
    return np.fmin(residuals, 0).sum(axis=-1) / np.where(
        tail_sizes >= coefficients, tail_sizes, np.nan
    )


def entity_var(part: Panel, options: Options, plan: Wanted) -> Results:
    """VaR and ES at each level, and the median, which CoVaR needs."""
    rows: list[Rows | Note] = []
    for level in (*options.var_levels(), MEDIAN):
        for sample, var, beyond in _own_fits(part, options.window, plan, level):
            keep = plan.periods & np.isfinite(var)
            key = {"entity_id": part.ids[0], "level": level, "method": "qr", "sample": sample}
            values = {"date": part.dates[keep], "var": var[keep], "es": (var + beyond)[keep]}
            rows.append({**key, **values, "is_valid": True})
            if level in options.levels and keep.any() and np.isnan(values["es"]).all():
                rows.append(note("tail_too_thin", **key))
    return rows


def _own_fits(
    part: Panel, window: int, plan: Wanted, level: float
) -> Iterator[tuple[str, Floats, Floats]]:
    """Each sample, with its VaR and its ES − VaR."""
    x, [y] = part.states, part.returns
    if plan.is_full:
        var = np.where(np.isfinite(y), predict(fit_full(x, y, [level])[0], x), np.nan)
        residuals = (y - var)[np.isfinite(var)]
        yield "full", var, shortfall_beyond_var(residuals, level, x.shape[1] + 1)
        return
    fits, beyond = fit_windows(x, y, level, window, plan.ends), np.full(len(y), np.nan)
    if level != MEDIAN:
        whole = fits[window - 1 :]
        slopes = np.einsum("tk,tkn->tn", whole[:, 1:], sliding_window_view(x, window, axis=0))
        residuals = sliding_window_view(y, window) - whole[:, :1] - slopes
        beyond[window - 1 :] = shortfall_beyond_var(residuals, level, x.shape[1] + 1)
    for sample in plan.samples:
        yield sample, predict(as_sample(fits, sample), x), as_sample(beyond, sample)


def pair_covar(part: Panel, options: Options, plan: Wanted) -> list[Rows]:
    """CoVaR_t = α + γ′M_t + β·VaR_q,t and ΔCoVaR_t = β(VaR_q,t − VaR_0.5,t)."""
    source, target = part.returns
    rows = []
    for level, sample, coefficients, shortfall in _pair_fits(part, options, plan):
        distress, median = (part.distress_points(SOURCE, q, sample) for q in (level, MEDIAN))
        base, beta = predict(coefficients[..., :-1], part.states), coefficients[..., -1]
        values = {
            "date": part.dates,
            "covar": base + beta * distress,
            "delta_covar": beta * (distress - median),
            "fitted_quantile": base + beta * source,
        }
        keep = plan.periods & np.isfinite(values["delta_covar"])
        if shortfall is not None:
            values["coes"] = predict(shortfall[:-1], part.states) + shortfall[-1] * distress
            values["delta_coes"] = shortfall[-1] * (distress - median)
            keep &= np.isfinite(target)
        key = {**part.pair_key(SOURCE, TARGET), "level": level, "sample": sample}
        rows.append({**key, "method": "qr", **{k: v[keep] for k, v in values.items()}})
    return rows


def _pair_fits(
    part: Panel, options: Options, plan: Wanted
) -> Iterator[tuple[float, str, Floats, Floats | None]]:
    """Level, sample, and the coefficients on (1, M, source) of the quantile and the shortfall."""
    x, y = np.column_stack([part.states, part.returns[SOURCE]]), part.returns[TARGET]
    if plan.is_full:
        quantiles, shortfalls = fit_with_shortfall(x, y, options.levels)
        yield from ((q, "full", quantiles[i], shortfalls[i]) for i, q in enumerate(options.levels))
        return
    serves = plan.periods | np.append(plan.periods[1:], False)
    for level in options.levels:
        windows = fit_windows(x, y, level, options.window, plan.ends & serves)
        yield from ((level, sample, as_sample(windows, sample), None) for sample in plan.samples)


def _entities(panel: Panel, options: Options) -> Planned[Wanted]:
    return each_entity(panel, options, whole_windows, "qr", "no_whole_window")


def _pairs(panel: Panel, options: Options) -> Planned[Wanted]:
    return each_pair(panel, options, whole_windows, "qr", options.pairwise_limit)


VAR = Job(_entities, entity_var, ("levels", "source_level", "window"), uses_states=True)
COVAR = Job(_pairs, pair_covar, ("levels", "window"), uses_states=True)
