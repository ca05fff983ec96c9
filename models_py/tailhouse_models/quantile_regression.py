"""Exact linear quantile regression: the b that minimises Σ ρ(y − b₀ − x′b), ρ(u) = u(q − 1{u<0}).

x is (n, k), without an intercept, and k may be 0. Coefficients are k + 1, the intercept first.
A regressor that is constant, or redundant given the earlier ones, gets exactly 0. Where several
fits are optimal, the one with the lowest first slope wins, then the lowest second slope and so on,
then the lowest intercept. So an answer depends on its rows alone, not on the path to it.
"""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from tailhouse_models import simplex
from tailhouse_models.simplex import Floats

__all__ = ["NoOptimumError", "fit", "independent_columns", "sweep", "tick_loss"]


class NoOptimumError(ArithmeticError):
    """The simplex could not prove a fit optimal, even from a cold start."""


def fit(x: ArrayLike, y: ArrayLike, levels: ArrayLike) -> Floats:
    """Coefficients at each level, as (len(levels), k + 1). Every value must be finite."""
    x, y = _as_data(x, y)
    levels = _as_levels(levels)
    _require_finite_rows(x, y)
    order = np.argsort(levels)
    ascending = np.empty((1, len(levels), x.shape[1] + 1))
    _fit_windows(x, y, levels[order], len(y), np.full(len(y), True), ascending)
    return ascending[0, np.argsort(order)]


def sweep(x: ArrayLike, y: ArrayLike, level: float, window: int) -> Floats:
    """Rolling coefficients, as (n, k + 1): row t is the fit on rows t − window + 1 to t.

    A row is NaN if its window is incomplete, or holds a NaN or an infinity. Later rows do not
    change a single bit of it.
    """
    x, y = _as_data(x, y)
    levels = _as_levels([level])
    if window < 1:
        raise ValueError(f"A window needs at least one row, not {window}.")
    coefficients = np.full((len(y), 1, x.shape[1] + 1), np.nan)
    if window <= len(y):
        _fit_windows(x, y, levels, window, _finite_rows(x, y), coefficients[window - 1 :])
    return coefficients[:, 0]


def independent_columns(x: ArrayLike) -> NDArray[np.bool_]:
    """Which regressors a fit would use, as (k,): those neither constant nor redundant.

    A column is redundant if the earlier ones explain all but 1e-7 of its standard deviation,
    or all but what could be rounding error.
    """
    x, y = _as_data(x, np.zeros(np.shape(x)[:1]))
    _require_finite_rows(x, y)
    tableau = simplex.new_tableau(x, y, len(y))
    simplex.find_rank(tableau)
    return tableau.scale[1:] > 0


def tick_loss(residuals: ArrayLike, level: float | Floats) -> Floats:
    """ρ(u) = u(q − 1{u<0}), for each residual u."""
    residuals = np.asarray(residuals, dtype=np.float64)
    return residuals * (level - (residuals < 0))


def _fit_windows(
    x: Floats, y: Floats, levels: Floats, window: int, is_complete: NDArray[np.bool_], out: Floats
) -> None:
    failed = simplex.fit_windows(simplex.new_tableau(x, y, window), levels, is_complete, out)
    if failed != simplex.NONE:
        raise NoOptimumError(
            f"Found no optimum on rows {failed + 1 - window} to {failed}, at levels {levels}."
        )


def _as_data(x: ArrayLike, y: ArrayLike) -> tuple[Floats, Floats]:
    # Any other layout, or a read-only array, would make numba compile the solver again.
    x, y = (np.require(values, np.float64, ["C", "A", "W", "E"]) for values in (x, y))
    if x.ndim != 2 or y.shape != x.shape[:1]:
        raise ValueError(f"x must be (n, k) and y (n,), not {x.shape} and {y.shape}.")
    return x, y


def _as_levels(levels: ArrayLike) -> Floats:
    levels = np.asarray(levels, dtype=np.float64)
    if levels.ndim != 1 or not ((levels > 0) & (levels < 1)).all():
        raise ValueError(f"Levels must be a list of numbers between 0 and 1, not {levels}.")
    return levels


def _finite_rows(x: Floats, y: Floats) -> NDArray[np.bool_]:
    is_finite = np.isfinite(y)
    # Many times faster than all(axis=1), whose rows are too short to vectorise.
    is_finite[np.flatnonzero(~np.isfinite(x)) // max(x.shape[1], 1)] = False
    return is_finite


def _require_finite_rows(x: Floats, y: Floats) -> None:
    if len(y) == 0 or not _finite_rows(x, y).all():
        raise ValueError("A fit needs at least one row, and no NaN or infinity.")
