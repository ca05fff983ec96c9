"""Quantiles that follow q_t = ω + a′|r_t−1| + b·q_t−1, after Engle and Manganelli.

For a fixed b that is a linear quantile regression on exponentially weighted sums of |r|. So each
is solved exactly, and only b is searched.
"""

from collections.abc import Sequence

import numpy as np
from numba import njit

from tailhouse_models.core.arrays import Floats, Ints
from tailhouse_models.solvers import quantile_regression

MEMORIES = (0.0, 0.5, 0.7, 0.8, 0.87, 0.92, 0.96, 0.99)
HALVINGS = 3


def quantile_path(drivers: Floats, stop: int, y: Floats, periods: Ints, level: float) -> Floats:
    """(T + 1,) from (k, T) drivers, with the least tick loss on `periods`, which precede `stop`."""
    sizes, realised = np.abs(drivers), y[periods]
    usual = np.nanmean(sizes[:, :stop], axis=1)

    def fit(memories: Sequence[float]) -> dict[float, tuple[float, Floats]]:
        sums = weighted_sums(sizes, usual, np.array(memories), periods)
        planes = quantile_regression.fit_each(sums, realised, level)
        errors = realised - planes[:, :1] - (sums @ planes[:, 1:, None])[..., 0]
        losses = quantile_regression.tick_loss(errors, level).sum(axis=1)
        return dict(zip(memories, zip(losses.tolist(), planes, strict=True), strict=True))

    fits = fit(MEMORIES)
    for _ in range(HALVINGS):
        tried = sorted(fits)
        best = min(range(len(tried)), key=lambda i: fits[tried[i]][0])
        neighbours = tried[max(best - 1, 0) : best] + tried[best + 1 : best + 2]
        fits |= fit([(tried[best] + neighbour) / 2 for neighbour in neighbours])
    b = min(fits, key=lambda b: fits[b][0])
    [sums] = weighted_sums(sizes, usual, np.array([b]), np.arange(sizes.shape[1] + 1))
    intercept, *slopes = fits[b][1]
    # Not a matrix product, whose last bits could depend on how many later rows there are.
    return intercept + sum(slope * own for slope, own in zip(slopes, sums.T, strict=True))


@njit(cache=True, nogil=True)
def weighted_sums(sizes: Floats, usual: Floats, memories: Floats, periods: Ints) -> Floats:
    """(b, periods, k) of S_t = |r_t−1| + b·S_t−1, from its usual level. A NaN changes nothing."""
    sums = np.empty((len(memories), len(periods), len(sizes)))
    for m in range(len(memories)):
        for i in range(len(sizes)):
            b, reached = memories[m], 0
            total = usual[i] / (1 - b)
            for row in range(len(periods)):
                for t in range(reached, periods[row]):
                    total = total if np.isnan(sizes[i, t]) else sizes[i, t] + b * total
                sums[m, row, i], reached = total, periods[row]
    return sums
