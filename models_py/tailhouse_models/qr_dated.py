"""Dated VaR and CoVaR by quantile regression on the lagged state variables M."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from tailhouse_models.arrays import Flags, Floats, Rows
from tailhouse_models.jobs import Job, by_source, each_entity
from tailhouse_models.options import Options
from tailhouse_models.panel import MEDIAN, Panel, as_sample
from tailhouse_models.qr_fits import fit_full, fit_windows, fit_with_shortfall, predict


def own_fits(panel: Panel, options: Options, entity: int, level: float) -> dict[str, Floats]:
    """The coefficients of the entity's return on (1, M): `full`, and `windows` by their end."""
    x, y = panel.states, panel.returns[entity]
    fits = {}
    if "full" in options.samples:
        fits["full"] = fit_full(x, y, [level])[0]
    if options.window_samples:
        fits["windows"] = fit_windows(x, y, level, options.window)
    return fits


def own_var(panel: Panel, entity: int, fits: dict[str, Floats], sample: str) -> Floats:
    """The entity's (T,) VaR in one sample, NaN where it has none."""
    if sample == "full":
        coefficients, exists = fits["full"], np.isfinite(panel.returns[entity])
    else:
        coefficients, exists = as_sample(fits["windows"], sample), panel.is_alive[entity]
    return np.where(exists, predict(coefficients, panel.states), np.nan)


def shortfall_beyond_var(residuals: Floats, level: float, coefficients: int) -> Floats:
    """ES − VaR = Σ min(residual, 0) / (q·n) along the last axis; NaN if the tail is too thin."""
    tail_size = round(level * residuals.shape[-1], 9)
    divisor = tail_size if tail_size >= coefficients else np.nan
    return np.minimum(residuals, 0).sum(axis=-1) / divisor


def entity_var(panel: Panel, options: Options, entity: int) -> list[Rows]:
    rows = []
    for level in options.levels:
        fits = own_fits(panel, options, entity, level)
        for sample in options.samples:
            var = own_var(panel, entity, fits, sample)
            keep = np.isfinite(var)
            if keep.any():
                es = var + _shortfall(panel, options, entity, fits, level, sample)
                key = {"entity_id": panel.ids[entity], "level": level, "sample": sample}
                values = {"date": panel.dates[keep], "var": var[keep], "es": es[keep]}
                rows.append({**key, "method": "qr", **values, "is_valid": True})
    return rows


def _shortfall(
    panel: Panel, options: Options, entity: int, fits: dict[str, Floats], level: float, sample: str
) -> Floats:
    x, y, window = panel.states, panel.returns[entity], options.window
    if sample == "full":
        residuals = y - predict(fits["full"], x)
        return shortfall_beyond_var(residuals[np.isfinite(residuals)], level, x.shape[1] + 1)
    coefficients = fits["windows"][window - 1 :]
    slopes = np.einsum("tk,tkn->tn", coefficients[:, 1:], sliding_window_view(x, window, axis=0))
    residuals = sliding_window_view(y, window) - coefficients[:, :1] - slopes
    beyond = shortfall_beyond_var(residuals, level, x.shape[1] + 1)
    return as_sample(np.concatenate([np.full(window - 1, np.nan), beyond]), sample)


def source_covar(panel: Panel, options: Options, task: tuple[int, list[int]]) -> list[Rows]:
    """CoVaR_t = α + γ′M_t + β·VaR_q,t and ΔCoVaR_t = β(VaR_q,t − VaR_0.5,t), for some targets."""
    source, targets = task
    source_var = {}
    for level in (*options.levels, MEDIAN):
        fits = own_fits(panel, options, source, level)
        for sample in options.samples:
            source_var[level, sample] = own_var(panel, source, fits, sample)
        if options.distress_var == "cornish_fisher":
            source_var[level, "full"] = panel.distress_points(source, level, "full")

    rows = []
    for target in targets:
        wanted = panel.pair_dates(source, target, options.pairwise_limit)
        for level, sample, coefficients, shortfall in _pair_fits(
            panel, options, source, target, wanted
        ):
            distress, median = source_var[level, sample], source_var[MEDIAN, sample]
            base, beta = predict(coefficients[..., :-1], panel.states), coefficients[..., -1]
            values = {
                "date": panel.dates,
                "covar": base + beta * distress,
                "delta_covar": beta * (distress - median),
                "fitted_quantile": base + beta * panel.returns[source],
            }
            keep = wanted & np.isfinite(values["delta_covar"])
            if shortfall is not None:
                values["coes"] = predict(shortfall[:-1], panel.states) + shortfall[-1] * distress
                values["delta_coes"] = shortfall[-1] * (distress - median)
                keep &= np.isfinite(panel.returns[target])
            key = {**panel.pair_key(source, target), "level": level, "sample": sample}
            rows.append({**key, "method": "qr", **{k: v[keep] for k, v in values.items()}})
    return rows


def _pair_fits(
    panel: Panel, options: Options, source: int, target: int, wanted: Flags
) -> list[tuple[float, str, Floats, Floats | None]]:
    """Level, sample, and the coefficients on (1, M, source) of the quantile and the shortfall."""
    x, y = np.column_stack([panel.states, panel.returns[source]]), panel.returns[target]
    fits: list[tuple[float, str, Floats, Floats | None]] = []
    if "full" in options.samples:
        quantiles, shortfalls = fit_with_shortfall(x, y, options.levels)
        fits += [(q, "full", quantiles[i], shortfalls[i]) for i, q in enumerate(options.levels)]
    if options.window_samples:
        for level in options.levels:
            windows = fit_windows(x, y, level, options.window, wanted)
            fits += [(level, s, as_sample(windows, s), None) for s in options.window_samples]
    return fits


def _sources(panel: Panel, options: Options) -> list[tuple[int, list[int]]]:
    return by_source(panel.dated_pairs(options.pairwise_limit), most=32)


VAR = Job(each_entity, entity_var, measure="qr", uses_states=True)
COVAR = Job(_sources, source_covar, measure="qr", uses_states=True)
