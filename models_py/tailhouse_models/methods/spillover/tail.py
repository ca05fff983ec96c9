"""Variance shares in the tail, by a quantile VAR (Ando, Greenwood-Nimmo and Shin, 2022)."""

import numpy as np

from tailhouse_models.core.arrays import Floats
from tailhouse_models.methods.spillover.diebold_yilmaz import (
    Var,
    in_own_units,
    least_squares,
    regression_of,
)
from tailhouse_models.solvers import quantile_regression


def tail_shares(window: Floats, lags: int, horizon: int, level: float) -> Floats:
    """The residuals' products are not centred. They share a sign, so any series look connected."""
    series = in_own_units(window)
    least_squares(series, lags)  # for its refusals
    x, y = regression_of(series, lags)
    fits = np.array([quantile_regression.fit(x, own, [level])[0] for own in y.T])
    residuals = y - fits[:, 0] - x @ fits[:, 1:].T
    return Var(fits[:, 1:], residuals.T @ residuals / len(y)).shares(horizon)


def shifted(window: Floats, lags: int, rng: np.random.Generator) -> Floats:
    """Each series turned round in time, so far from the others that no lag can link them."""
    series, periods = window.shape
    slots = np.arange(0, periods - lags, lags + 1)
    shifts = rng.choice(slots, series, replace=len(slots) < series)
    return np.array([np.roll(row, shift) for row, shift in zip(window, shifts, strict=True)])
