"""Student's t: with whole degrees of freedom its distribution function is a finite sum."""

from functools import lru_cache

import numpy as np
from numba import uint64
from scipy.special import ndtr, ndtri, stdtrit

from tailhouse_models.core.arrays import Floats, Ints
from tailhouse_models.solvers.compiling import entry_point, inlined, kernel
from tailhouse_models.solvers.vectors import dot, sum_of_logs

SMALLEST_RANK = 1e-12
# Quantiles are interpolated between these normal scores, which reach beyond that rank.
KNOTS_A_UNIT = 64
KNOTS = np.arange(-2, 7.1 * KNOTS_A_UNIT) / KNOTS_A_UNIT
# Of the arctangent's series, the last first. Within tan(π/8), the rest is below 1e-16.
ARCTANGENT_TERMS = np.array([(-1) ** k / (2 * k + 1) for k in reversed(range(20))])


def whole_cdf(df: int, t: Floats) -> Floats:
    """Several times quicker than SciPy's. It errs by about 1e-16, however small the result is."""
    chances = np.empty(t.shape)
    _whole_cdfs(df, t.ravel(), chances.ravel(), np.empty(t.size))
    return chances


def quantiles(dfs: tuple[float, ...], ranks: Floats) -> Floats:
    """(dfs, ranks), good to 1e-9 of their size. A rank is held off 0 and 1; NaN stays NaN."""
    scores = ndtri(np.minimum(np.maximum(ranks, SMALLEST_RANK), 1 - SMALLEST_RANK))
    found = np.empty((len(dfs), len(ranks)))
    _interpolate(_at_knots(dfs), scores, found)
    return found


def sums_of_logs(offsets: Floats, terms: Floats) -> Floats:
    """Σ log(offset + term) over the terms, for each offset: the heart of a t's likelihood.

    `terms` has a row for each offset, or one for all.
    """
    sums = np.empty(len(offsets))
    _sum_logs(offsets, np.ascontiguousarray(terms), sums)
    return sums


def masses_between(
    df: int, limits: tuple[float, float], given: Floats, masses: Floats, correlations: Floats
) -> Floats:
    """(correlations, cells) of a bivariate t: each cell's share of the chance that the other
    variable lies within the limits. A cell has its own mass, and its value in `given`.
    """
    shares = np.empty((len(correlations), len(given)))
    _weigh(df, *limits, given, masses, correlations, shares, np.empty((5, len(given))))
    return shares


def crossings(masses: Floats, levels: Floats) -> tuple[Ints, Floats]:
    """(levels, rows): the cell, not the first, in which a row's running sum reaches each level.
    And (2, levels, rows): that sum before the cell, and after it.
    """
    cells = np.empty((len(levels), len(masses)), np.int64)
    sums = np.empty((2, *cells.shape))
    _cross(masses, levels, cells, sums)
    return cells, sums


@lru_cache(maxsize=256)
def _at_knots(dfs: tuple[float, ...]) -> Floats:
    """(dfs, knots from 0, 3): the quantile, and its central differences over 3! and 5!."""
    values = -stdtrit(np.array(dfs)[:, None], ndtr(-KNOTS))
    second = np.diff(values, 2)
    return np.stack([values[:, 2:-2], second[:, 1:-1] / 6, np.diff(second, 2) / 120], axis=-1)


@entry_point
def _interpolate(table: Floats, scores: Floats, found: Floats) -> None:
    """By the quintic through six knots, in Everett's form."""
    for i in range(len(scores)):
        place = abs(scores[i]) * KNOTS_A_UNIT
        k = uint64(int(place) if place == place else 0)
        s, sign = place - k, -1.0 if scores[i] < 0 else 1.0
        r = 1 - s
        for row in range(len(table)):
            before, after = table[row, k], table[row, k + uint64(1)]
            left = r * (before[0] + (r * r - 1) * (before[1] + (r * r - 4) * before[2]))
            right = s * (after[0] + (s * s - 1) * (after[1] + (s * s - 4) * after[2]))
            found[row, i] = sign * (left + right)


@entry_point
def _sum_logs(offsets: Floats, terms: Floats, sums: Floats) -> None:
    for row in range(len(offsets)):
        sums[row] = sum_of_logs(offsets[row], terms[min(row, len(terms) - 1)])


@entry_point
def _weigh(
    df: int,
    low: float,
    high: float,
    given: Floats,
    masses: Floats,
    correlations: Floats,
    shares: Floats,
    room: Floats,
) -> None:
    """Given one variable, the other is ρ times it, plus a spread times a t of df + 1."""
    lows, highs, below, upto = room[0], room[1], room[2], room[3]
    for row in range(len(correlations)):
        rho, own = correlations[row], shares[row]
        for i in range(len(given)):
            per_spread = np.sqrt((df + 1) / ((df + given[i] * given[i]) * (1 - rho * rho)))
            centre, below[i] = rho * given[i], 0.0
            lows[i], highs[i] = (low - centre) * per_spread, (high - centre) * per_spread
        if low > -np.inf:
            _cdfs(df + 1, lows, below, room[4])
        _cdfs(df + 1, highs, upto, room[4])
        for i in range(len(given)):
            upto[i] = max(upto[i] - below[i], 0.0)
        per_total = 1 / dot(masses, upto)
        for i in range(len(given)):
            own[i] = masses[i] * upto[i] * per_total


@entry_point
def _cross(masses: Floats, levels: Floats, cells: Ints, sums: Floats) -> None:
    for i in range(len(levels)):
        for row in range(len(masses)):
            cell, before = 1, masses[row, 0]
            while before + masses[row, cell] < levels[i] and cell < masses.shape[1] - 1:
                cell, before = cell + 1, before + masses[row, cell]
            cells[i, row] = cell
            sums[0, i, row], sums[1, i, row] = before, before + masses[row, cell]


@entry_point
def _whole_cdfs(df: int, t: Floats, chances: Floats, squares: Floats) -> None:
    _cdfs(df, t, chances, squares)


@kernel
def _cdfs(df: int, t: Floats, chances: Floats, squares: Floats) -> None:
    """Abramowitz and Stegun's 26.7.3 and 26.7.4, by Horner's rule in cos²θ."""
    for i in range(len(t)):
        squares[i], chances[i] = df / (df + t[i] * t[i]), 1.0
    for k in range(df - 2, 1, -2):
        ratio = (k - 1) / k
        for i in range(len(t)):
            chances[i] = 1 + ratio * squares[i] * chances[i]
    if df % 2 == 0:
        for i in range(len(t)):
            chances[i] = 0.5 + t[i] * np.sqrt(squares[i] / df) * chances[i] / 2
    else:
        per_root, has_rest = 1 / np.sqrt(df), 1.0 if df > 1 else 0.0
        for i in range(len(t)):
            rest = has_rest * t[i] * per_root * squares[i] * chances[i]
            chances[i] = 0.5 + (_arctangent(t[i] * per_root) + rest) * (1 / np.pi)


@inlined
def _arctangent(x: float) -> float:
    """From the nearest multiple of π/4. Unlike the C library's, it vectorises."""
    size = abs(x)
    is_steep, is_flat = size > 1 + np.sqrt(2), size < np.sqrt(2) - 1
    rise = -1.0 if is_steep else size if is_flat else size - 1
    run = size if is_steep else 1.0 if is_flat else size + 1
    rest, series = rise / run, 0.0
    for k in range(len(ARCTANGENT_TERMS)):
        series = series * (rest * rest) + ARCTANGENT_TERMS[k]
    angle = (np.pi / 2 if is_steep else 0.0 if is_flat else np.pi / 4) + rest * series
    return -angle if x < 0 else angle
