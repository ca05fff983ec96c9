"""Exact linear quantile regression: the b that minimises Σ ρ(y − b₀ − x′b), ρ(u) = u(q − 1{u<0}).

x is (n, k), without an intercept, and k may be 0. Coefficients are k + 1, the intercept first.
A regressor that is constant, or redundant given the earlier ones, gets exactly 0. Where several
fits are optimal, the one with the lowest first slope wins, then the lowest second slope and so on,
then the lowest intercept. So an answer depends on its rows alone, not on the path to it.
"""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from tailhouse_models.solvers import simplex
from tailhouse_models.solvers.simplex import Floats, Integers


class NoOptimumError(ArithmeticError):
    """The simplex could not prove a fit optimal, even from a cold start."""


def fit(x: ArrayLike, y: ArrayLike, levels: ArrayLike) -> Floats:
    """Coefficients at each level, as (len(levels), k + 1). Every value must be finite."""
    x, y = _as_data(x, y)
    levels = _as_levels(levels)
    _require_finite_rows(x, y)
    order = np.argsort(levels)
    ascending = np.empty((1, len(levels), x.shape[1] + 1))
    _fit_windows(x, y, levels[order], len(y), np.array([0]), np.array([len(y)]), ascending)
    return ascending[0, np.argsort(order)]


class SameTarget:
    """Fits y on one set of regressors after another. To set up a solver costs more than a fit."""

    def __init__(self, y: Floats, level: float, most_sets: int, regressors: int) -> None:
        # The caller writes each set's (n, k) finite regressors here.
        self.x = np.zeros((most_sets, len(y), regressors))
        x, tiled = _as_data(self.x.reshape(-1, regressors), np.tile(y, most_sets))
        _require_finite_rows(x[: len(y)], y)
        self._tableau, self._levels = simplex.new_tableau(x, tiled, len(y)), _as_levels([level])
        self._bounds = len(y) * np.arange(most_sets + 1)

    def fit(self, sets: int) -> Floats:
        """(sets, k + 1), for the first so many."""
        out, starts = np.empty((sets, 1, self.x.shape[2] + 1)), self._bounds[:sets]
        _solve(self._tableau, self._levels, starts, self._bounds[1 : sets + 1], out)
        return out[:, 0]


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
        stops = np.arange(1, len(y) + 1)
        starts = stops - window
        starts[: window - 1] = len(y)
        if not (is_finite := _finite_rows(x, y)).all():
            first, last = _known_ranges(is_finite, window)
            starts[last - first < window] = len(y)
        _fit_windows(x, y, levels, window, starts, stops, coefficients)
    return coefficients[:, 0]


def sweep_known(
    x: ArrayLike, y: ArrayLike, level: float, span: int, fewest: int, ends: ArrayLike
) -> Floats:
    """Coefficients on windows that grow or have holes, as (len(ends), k + 1).

    For each t of `ends`, which must ascend, the fit is on the finite rows among t − span + 1 to t.
    It is NaN if those are fewer than `fewest`. Later rows do not change a single bit of it.
    """
    x, y = _as_data(x, y)
    levels, ends = _as_levels([level]), np.asarray(ends, np.int64)
    if not 1 <= fewest <= span:
        raise ValueError(f"A window needs at least one row and at most {span}, not {fewest}.")
    if ends.ndim != 1 or (np.diff(ends, prepend=0, append=max(len(y) - 1, 0)) < 0).any():
        raise ValueError(f"Windows must end on rows 0 to {len(y) - 1}, in ascending order.")
    is_finite = _finite_rows(x, y)
    starts, stops = (bounds[ends] for bounds in _known_ranges(is_finite, span))
    starts[stops - starts < fewest] = len(y)
    coefficients = np.full((len(ends), 1, x.shape[1] + 1), np.nan)
    _fit_windows(*_as_data(x[is_finite], y[is_finite]), levels, span, starts, stops, coefficients)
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
    x: Floats,
    y: Floats,
    levels: Floats,
    longest: int,
    starts: Integers,
    stops: Integers,
    out: Floats,
) -> None:
    """Fit rows starts[w] to stops[w] − 1 into out[w]. A start past its stop skips the window."""
    _solve(simplex.new_tableau(x, y, longest), levels, starts, stops, out)


def _solve(
    tableau: simplex.Tableau, levels: Floats, starts: Integers, stops: Integers, out: Floats
) -> None:
    failed = simplex.fit_windows(tableau, levels, starts, stops, out)
    if failed != simplex.NONE:
        raise NoOptimumError(
            f"Found no optimum on rows {starts[failed]} to {stops[failed] - 1}, at levels {levels}."
        )


def _known_ranges(is_known: NDArray[np.bool_], span: int) -> tuple[Integers, Integers]:
    """Where the span that ends on each row starts and stops, counting the known rows alone."""
    stops = np.cumsum(is_known, dtype=np.int64)
    starts = np.zeros_like(stops)
    starts[span:] = stops[:-span]
    return starts, stops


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
