"""The tail of ρ·x + √(1 − ρ²)·s(x)·u, where x and u are each drawn from given values.

u's distribution function G runs straight between its n sorted values, at heights k/(n + 1).
"""

from collections.abc import Sequence

import numpy as np
from numba import uint64

from tailhouse_models.core.arrays import Floats, Ints
from tailhouse_models.solvers.compiling import entry_point, kernel

TOLERANCE, MOST_STEPS = 1e-11, 200
# Of the level. From there, one more secant needs no check. Many x's leave few kinks to mislead it.
NEAR, NEAR_IF_MANY = 1e-6, 1e-4
FEW, MANY = 32, 200  # a solution on a few of many x's starts the one on all
CELLS_A_VALUE = 2  # of equal width across u; each knows the last value before it

Case = tuple[int, int, float]  # where the x's to draw from start and stop, and the level


def quantile(ordered: Floats, level: float) -> float:
    """The level·(n + 1)-th smallest, interpolated."""
    place = min(max(level * (len(ordered) + 1) - 1, 0.0), len(ordered) - 1.0)
    below = min(int(place), len(ordered) - 2)
    low = ordered.item(below)
    return low + (place - below) * (ordered.item(below + 1) - low)


def mixture_tails(
    x: Floats, spreads: Floats, u: Floats, correlations: Floats, cases: Sequence[Case]
) -> Floats:
    """(cases, 2, correlations): the level's quantile, and the mean below it. u must ascend."""
    found = np.empty((len(cases), 2, len(correlations)))
    aims = [
        (start, stop, q, quantile(u, q), (quantile(u, 1.5 * q) - quantile(u, 0.5 * q)) / q)
        for start, stop, q in cases
    ]
    room = (
        np.empty((2, len(u))),
        np.empty((3, len(x))),
        np.zeros(CELLS_A_VALUE * len(u) + 1, np.uint32),
    )
    _tails(x, spreads, u, correlations, np.array(aims), found, *room)
    return found


@entry_point
def _tails(
    x: Floats,
    spreads: Floats,
    u: Floats,
    correlations: Floats,
    aims: Floats,
    found: Floats,
    of_u: Floats,
    parts: Floats,
    places: Ints,
) -> None:
    """An aim is a case, u's own quantile, and about how far that moves with the level.

    Each ρ starts afresh, so that no bit of its result depends on which others are asked for.
    """
    areas, steepness, area = of_u[0], of_u[1], 0.0  # n + 1 times the area under G so far
    for k in range(len(u) - 1):
        areas[k], steepness[k] = area, 1 / (u[k + 1] - u[k])
        area += (u[k + 1] - u[k]) * (k + 1.5)
    areas[-1], cells = area, len(places) - 1
    per_cell = cells / (u[-1] - u[0]) if u[-1] > u[0] else 0.0
    for k in range(len(u) - 1):
        places[min(int((u[k] - u[0]) * per_cell) + 1, cells)] = k
    for cell in range(1, cells):
        places[cell] = max(places[cell], places[cell - 1])

    for case in range(len(aims)):
        first, size = int(aims[case, 0]), int(aims[case, 1] - aims[case, 0])
        level, own, run = aims[case, 2], aims[case, 3], aims[case, 4]
        for column in range(len(correlations)):
            rho = correlations[column]
            free, point, distance = np.sqrt(1 - rho * rho), np.nan, 0.0
            slope, near = free * run, level * (NEAR_IF_MANY if size >= MANY else NEAR)
            for stage in range(size < MANY, 2):
                count = size if stage else FEW
                stride, low, high, mean = size / count, np.inf, -np.inf, 0.0
                for i in range(count):
                    at = uint64(first + int((i + 0.5) * stride))
                    parts[0, i], parts[1, i] = rho * x[at], free * spreads[at]
                    its_own = parts[0, i] + parts[1, i] * own
                    low, high, mean = min(low, its_own), max(high, its_own), mean + its_own
                for i in range(count):
                    parts[2, i] = 1 / parts[1, i]
                point = point if low <= point <= high else mean / count

                # By secants, between the least and the greatest of the parts' own quantiles.
                low, high, before, missed = low - TOLERANCE, high + TOLERANCE, point, 0.0
                for step in range(MOST_STEPS):
                    chance, distance = _below(point, parts, count, u, of_u, places, per_cell)
                    miss = chance - level
                    low, high = (point, high) if miss < 0 else (low, point)
                    if miss == 0 or high - low < 4 * TOLERANCE:
                        break
                    slope = (point - before) / (miss - missed) if step else slope
                    if step and abs(miss) < near and low <= point - miss * slope <= high:
                        point, distance = point - miss * slope, distance - miss * slope * level
                        break
                    before, missed, point = point, miss, point - miss * slope
                    # At a jump in G, secants would creep.
                    if not low < point < high or (step > 8 and step % 2):
                        point = (low + high) / 2
            found[case, 0, column], found[case, 1, column] = point, point - distance / level


@kernel
def _below(
    point: float, parts: Floats, count: int, u: Floats, of_u: Floats, places: Ints, per_cell: float
) -> tuple[float, float]:
    """The chance of being at or below the point, and the expected distance below it.

    Neighbouring x's mostly fall on one straight piece of G, so the last one's is tried first.
    """
    n, chance, distance, one = len(u), 0.0, 0.0, uint64(1)
    start = stop = rank = area = steepness = 0.0
    for i in range(count):
        t = (point - parts[0, i]) * parts[2, i]
        if not start <= t < stop:
            if not t >= u[0]:
                continue
            if t >= u[-1]:
                start, stop, rank, area, steepness = u[-1], np.inf, n + 1.0, of_u[0, -1], 0.0
            else:
                k = uint64(places[uint64(min(int((t - u[0]) * per_cell), len(places) - 2))])
                k += uint64(u[k + one] <= t)  # mostly enough, and without a branch
                while u[k + one] <= t:
                    k += one
                start, stop, rank = u[k], u[k + one], np.int64(k) + 1.0
                area, steepness = of_u[0, k], of_u[1, k]
        past = (t - start) * steepness
        chance += rank + past
        distance += parts[1, i] * (area + (t - start) * (rank + past / 2))
    return chance / (count * (n + 1)), distance / (count * (n + 1))
