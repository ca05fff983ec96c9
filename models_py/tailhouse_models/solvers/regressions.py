"""Quantile regressions over a whole sample or its windows, where data may be missing or few."""

from collections.abc import Sequence

import numpy as np

from tailhouse_models.core.arrays import Flags, Floats
from tailhouse_models.core.panel import complete_rows
from tailhouse_models.core.windows import has_enough_dates
from tailhouse_models.solvers import quantile_regression

SHORTFALL_STEPS = 10


def fit_full(x: Floats, y: Floats, levels: Sequence[float] | Floats) -> Floats:
    """(len(levels), k + 1) coefficients on the complete rows; NaN if those are too few."""
    rows = complete_rows(x, y)
    if not has_enough_dates(len(rows), x.shape[1]):
        return np.full((len(levels), x.shape[1] + 1), np.nan)
    return quantile_regression.fit(x[rows], y[rows], levels)


def fit_with_shortfall(x: Floats, y: Floats, levels: Sequence[float]) -> tuple[Floats, Floats]:
    """Each level's coefficients, and their mean over the midpoints of ten steps from 0 to it."""
    steps = np.append((np.arange(SHORTFALL_STEPS) + 0.5) / SHORTFALL_STEPS, 1)
    fits = fit_full(x, y, np.outer(levels, steps).ravel()).reshape(len(levels), len(steps), -1)
    return fits[:, -1], fits[:, :-1].mean(axis=1)


def fit_windows(
    x: Floats, y: Floats, level: float, window: int, ends: Flags | None = None
) -> Floats:
    """(T, k + 1) coefficients by the window's last period, NaN where there is no fit.

    With `ends`, those windows are fitted on the rows that they have. Without, each whole one is.
    """
    fits = np.full((len(y), x.shape[1] + 1), np.nan)
    if window <= x.shape[1] + 1:
        return fits
    if ends is None:
        return quantile_regression.sweep(x, y, level, window)
    fits[ends] = quantile_regression.sweep_known(x, y, level, window, 1, np.flatnonzero(ends))
    return fits


def predict(coefficients: Floats, x: Floats) -> Floats:
    """b₀ + x′b for each row of x, from one set of coefficients or from one for each row."""
    return coefficients[..., 0] + np.einsum("...k,...k->...", coefficients[..., 1:], x)
