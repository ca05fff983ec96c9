"""Quantiles that follow q_t = ω + a′|r_t−1| + b·q_t−1, after Engle and Manganelli.

For a fixed b that is a linear quantile regression on exponentially weighted sums of |r|. So each
is solved exactly, and only b is searched.
"""

from collections.abc import Sequence

import numpy as np
from numba import uint64

from tailhouse_models.core.arrays import Floats, Ints
from tailhouse_models.solvers.compiling import entry_point
from tailhouse_models.solvers.quantile_regression import SameTarget

MEMORIES = (0.0, 0.5, 0.7, 0.8, 0.87, 0.92, 0.96, 0.99)
HALVINGS = 3


def quantile_path(drivers: Floats, stop: int, y: Floats, periods: Ints, level: float) -> Floats:
    """(T + 1,) from (k, T) drivers, with the least tick loss on `periods`, which precede `stop`."""
    sizes, realised = np.ascontiguousarray(np.abs(drivers)), y[periods]
    usual = np.nanmean(sizes[:, :stop], axis=1)
    solver = SameTarget(realised, level, len(MEMORIES), len(sizes))

    def fit(memories: Sequence[float]) -> dict[float, tuple[float, Floats]]:
        _weighted_sums(sizes, usual, np.array(memories), periods, solver.x)
        planes, losses = solver.fit(len(memories)), np.empty(len(memories))
        _tick_losses(solver.x, realised, planes, level, losses)
        return dict(zip(memories, zip(losses.tolist(), planes, strict=True), strict=True))

    fits = fit(MEMORIES)
    for _ in range(HALVINGS):
        tried = sorted(fits)
        best = min(range(len(tried)), key=lambda i: fits[tried[i]][0])
        neighbours = tried[max(best - 1, 0) : best] + tried[best + 1 : best + 2]
        fits |= fit([(tried[best] + neighbour) / 2 for neighbour in neighbours])
    b = min(fits, key=lambda b: fits[b][0])
    sums = np.empty((sizes.shape[1] + 1, len(sizes)))
    _weighted_sums(sizes, usual, np.array([b]), np.arange(len(sums)), sums[None])
    intercept, *slopes = fits[b][1]
    # Not a matrix product, whose last bits could depend on how many later rows there are.
    return intercept + sum(slope * own for slope, own in zip(slopes, sums.T, strict=True))


@entry_point
def _weighted_sums(
    sizes: Floats, usual: Floats, memories: Floats, periods: Ints, sums: Floats
) -> None:
    """(b, periods, k) of S_t = |r_t−1| + b·S_t−1, from its usual level. A NaN changes nothing.

    Two memories go side by side, since each step waits for the last.
    """
    for one in range(0, len(memories), 2):
        other = min(one + 1, len(memories) - 1)
        a, b = memories[one], memories[other]
        for i in range(len(sizes)):
            own, first, second, t = sizes[i], usual[i] / (1 - a), usual[i] / (1 - b), 0
            for row in range(len(periods)):
                while t < periods[row]:
                    size, t = own[uint64(t)], t + 1
                    if size == size:
                        first, second = size + a * first, size + b * second
                sums[one, row, i], sums[other, row, i] = first, second


@entry_point
def _tick_losses(x: Floats, y: Floats, planes: Floats, level: float, losses: Floats) -> None:
    for m in range(len(losses)):
        total = 0.0
        for row in range(len(y)):
            error = y[row] - planes[m, 0]
            for i in range(x.shape[2]):
                error -= x[m, row, i] * planes[m, i + 1]
            total += error * (level - (error < 0))
        losses[m] = total
