"""The tail of ρ·x + √(1 − ρ²)·s(x)·u, where x and u are each drawn from given values.

u's distribution function G runs straight between its n sorted values, at heights k/(n + 1).
"""

import numpy as np
from numba import uint64

from tailhouse_models.core.arrays import Floats, Ints
from tailhouse_models.solvers.compiling import entry_point, kernel

TOLERANCE, MOST_STEPS = 1e-11, 200
NEAR = 1e-6  # of the level. From there, one more secant needs no check.
CELLS_A_VALUE = 2  # of equal width across u; each knows the last value before it


def quantile(ordered: Floats, level: float) -> float:
    """The level·(n + 1)-th smallest, interpolated."""
    place = min(max(level * (len(ordered) + 1) - 1, 0.0), len(ordered) - 1.0)
    below = min(int(place), len(ordered) - 2)
    return float(ordered[below] + (place - below) * (ordered[below + 1] - ordered[below]))


def mixture_tails(
    x: Floats, spreads: Floats, u: Floats, correlations: Floats, level: float
) -> tuple[Floats, Floats]:
    """For each ρ, the level's quantile and the mean below it. x and u must ascend."""
    found, own = np.empty((2, len(correlations))), quantile(u, level)
    run = (quantile(u, 1.5 * level) - quantile(u, 0.5 * level)) / level
    room = (
        np.empty((2, len(u))),
        np.empty((3, len(x))),
        np.empty(CELLS_A_VALUE * len(u) + 1, np.uint32),
    )
    _tails(x, spreads, u, correlations, level, own, run, found, *room)
    return found[0], found[1]


@entry_point
def _tails(
    x: Floats,
    spreads: Floats,
    u: Floats,
    correlations: Floats,
    level: float,
    own: float,
    run: float,
    found: Floats,
    of_u: Floats,
    parts: Floats,
    places: Ints,
) -> None:
    """By secants, between the least and the greatest of the parts' own quantiles.

    `own` is u's quantile, and `run` about how far that moves with the level. Each ρ starts afresh,
    so that no bit of its result depends on which others are asked for.
    """
    areas, steepness, area = of_u[0], of_u[1], 0.0  # n + 1 times the area under G so far
    for k in range(len(u) - 1):
        areas[k], steepness[k] = area, 1 / (u[k + 1] - u[k])
        area += (u[k + 1] - u[k]) * (k + 1.5)
    areas[-1] = area
    cells = len(places) - 1
    per_cell = cells / (u[-1] - u[0]) if u[-1] > u[0] else 0.0
    for cell in range(len(places)):
        places[cell] = 0
    for k in range(len(u) - 1):
        places[min(int((u[k] - u[0]) * per_cell) + 1, cells)] = k
    for cell in range(1, cells):
        places[cell] = max(places[cell], places[cell - 1])
    for column in range(len(correlations)):
        rho = correlations[column]
        low, high, point, free = np.inf, -np.inf, 0.0, np.sqrt(1 - rho * rho)
        for i in range(len(x)):
            parts[0, i], parts[1, i] = rho * x[i], free * spreads[i]
            parts[2, i], its_own = 1 / parts[1, i], parts[0, i] + parts[1, i] * own
            low, high, point = min(low, its_own), max(high, its_own), point + its_own
        low, high, point = low - TOLERANCE, high + TOLERANCE, point / len(x)
        slope, before, missed, distance = free * run, point, 0.0, 0.0
        for step in range(MOST_STEPS):
            chance, distance = _below(point, parts, u, of_u, places, per_cell)
            miss = chance - level
            low, high = (point, high) if miss < 0 else (low, point)
            if miss == 0 or high - low < 4 * TOLERANCE:
                break
            slope = (point - before) / (miss - missed) if step else slope
            if step and abs(miss) < NEAR * level and low <= point - miss * slope <= high:
                point, distance = point - miss * slope, distance - miss * slope * level
                break
            before, missed, point = point, miss, point - miss * slope
            # At a jump in G, secants would creep.
            if not low < point < high or (step > 8 and step % 2):
                point = (low + high) / 2
        found[0, column], found[1, column] = point, point - distance / level


@kernel
def _below(
    point: float, parts: Floats, u: Floats, of_u: Floats, places: Ints, per_cell: float
) -> tuple[float, float]:
    """The chance of being at or below the point, and the expected distance below it."""
    n, chance, distance, one = len(u), 0.0, 0.0, uint64(1)
    least, greatest, count = u[0], u[-1], parts.shape[1]
    for i in range(count):
        t = (point - parts[0, i]) * parts[2, i]
        if t >= greatest:
            chance += n + 1
            distance += parts[1, i] * (of_u[0, -1] + (t - greatest) * (n + 1))
        elif t >= least:
            k = uint64(places[uint64(min(int((t - least) * per_cell), len(places) - 2))])
            k += uint64(u[k + one] <= t)  # mostly enough, and without a branch
            while u[k + one] <= t:
                k += one
            rank, past = np.int64(k) + 1.0, (t - u[k]) * of_u[1, k]
            chance += rank + past
            distance += parts[1, i] * (of_u[0, k] + (t - u[k]) * (rank + past / 2))
    return chance / (count * (n + 1)), distance / (count * (n + 1))
