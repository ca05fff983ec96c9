"""The tail of ρ·x + √(1 − ρ²)·s(x)·u, where x and u are each drawn from given values.

u's distribution function G runs straight between its n sorted values, at heights k/(n + 1).
"""

import numpy as np
from numba import njit

from tailhouse_models.core.arrays import Floats

TOLERANCE, MOST_STEPS = 1e-11, 100

kernel = njit(cache=True, nogil=True, error_model="numpy")


@kernel
def quantile(ordered: Floats, level: float) -> float:
    """The level·(n + 1)-th smallest, interpolated."""
    place = min(max(level * (len(ordered) + 1) - 1, 0.0), len(ordered) - 1.0)
    below = min(int(place), len(ordered) - 2)
    return float(ordered[below] + (place - below) * (ordered[below + 1] - ordered[below]))


@kernel
def mixture_tails(
    x: Floats, spreads: Floats, u: Floats, correlations: Floats, level: float
) -> tuple[Floats, Floats]:
    """For each ρ, the level's quantile and the mean below it. x and u must ascend."""
    areas = np.zeros(len(u))  # under G, up to each value
    for k in range(1, len(u)):
        areas[k] = areas[k - 1] + (u[k] - u[k - 1]) * (k + 0.5) / (len(u) + 1)
    quantiles, means = np.empty(len(correlations)), np.empty(len(correlations))
    for i, rho in enumerate(correlations):
        shifts, scales = rho * x, np.sqrt(1 - rho * rho) * spreads
        quantiles[i] = _solve(shifts, scales, u, areas, level)
        means[i] = quantiles[i] - _below(quantiles[i], shifts, scales, u, areas)[1] / level
    return quantiles, means


@kernel
def _solve(shifts: Floats, scales: Floats, u: Floats, areas: Floats, level: float) -> float:
    """By the Illinois method, between the least and the greatest of the parts' own quantiles."""
    own = shifts + scales * quantile(u, level)
    low, high, side = own.min() - TOLERANCE, own.max() + TOLERANCE, 0
    short = _below(low, shifts, scales, u, areas)[0] - level
    over = _below(high, shifts, scales, u, areas)[0] - level
    for _ in range(MOST_STEPS):
        if high - low < 4 * TOLERANCE or not short < 0 < over:
            break
        point = low - short * (high - low) / (over - short)
        miss = _below(point, shifts, scales, u, areas)[0] - level
        if abs(miss) < TOLERANCE * level:
            return float(point)
        if miss < 0:
            low, short, over, side = point, miss, over / 2 if side < 0 else over, -1
        else:
            high, over, short, side = point, miss, short / 2 if side > 0 else short, 1
    return float(low if short >= 0 else high)


@kernel
def _below(
    point: float, shifts: Floats, scales: Floats, u: Floats, areas: Floats
) -> tuple[float, float]:
    """The chance of being at or below the point, and the expected distance below it."""
    n, chance, distance, k = len(u), 0.0, 0.0, 0
    for i in range(len(shifts)):
        t = (point - shifts[i]) / scales[i]
        if t >= u[-1]:
            chance += 1
            distance += scales[i] * (areas[-1] + t - u[-1])
        elif t >= u[0]:
            # Neighbouring parts land near each other, so walking beats a binary search.
            while u[k] > t:
                k -= 1
            while u[k + 1] <= t:
                k += 1
            past = (t - u[k]) / (u[k + 1] - u[k])
            chance += (k + 1 + past) / (n + 1)
            distance += scales[i] * (areas[k] + (t - u[k]) * (k + 1 + past / 2) / (n + 1))
    return chance / len(shifts), distance / len(shifts)
