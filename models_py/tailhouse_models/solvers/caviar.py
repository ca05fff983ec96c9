"""Quantiles that follow q_t = ω + a′|r_t−1| + b·q_t−1, after Engle and Manganelli.

For a fixed b that is a linear quantile regression on exponentially weighted sums of |r|. So each
is solved exactly, and only b is searched.
"""

import numpy as np
from numba import njit

from tailhouse_models.core.arrays import Floats, Ints
from tailhouse_models.solvers import quantile_regression

MEMORIES = (0.0, 0.5, 0.7, 0.8, 0.87, 0.92, 0.96, 0.99)
HALVINGS = 3


def quantile_path(drivers: Floats, stop: int, y: Floats, periods: Ints, level: float) -> Floats:
    """(T + 1,) from (k, T) drivers, with the least tick loss on `periods`, which precede `stop`."""
    sizes = np.abs(drivers)
    usual = np.nanmean(sizes[:, :stop], axis=1)

    def fit(b: float) -> tuple[float, Floats]:
        sums = weighted_sums(sizes, usual, b)
        [coefficients] = quantile_regression.fit(sums[periods], y[periods], [level])
        # Not a matrix product, whose last bits could depend on how many later rows there are.
        path = coefficients[0] + (sums * coefficients[1:]).sum(axis=1)
        return quantile_regression.tick_loss(y[periods] - path[periods], level).sum(), path

    fits = {b: fit(b) for b in MEMORIES}
    for _ in range(HALVINGS):
        tried = sorted(fits)
        best = min(range(len(tried)), key=lambda i: fits[tried[i]][0])
        for neighbour in tried[max(best - 1, 0) : best] + tried[best + 1 : best + 2]:
            fits[(tried[best] + neighbour) / 2] = fit((tried[best] + neighbour) / 2)
    return min(fits.values(), key=lambda found: found[0])[1]


@njit(cache=True, nogil=True)
def weighted_sums(sizes: Floats, usual: Floats, b: float) -> Floats:
    """(T + 1, k) of S_t = |r_t−1| + b·S_t−1, from its usual level. A NaN leaves it as it was."""
    sums = np.empty((sizes.shape[1] + 1, len(sizes)))
    for i in range(len(sizes)):
        sums[0, i] = usual[i] / (1 - b)
        for t, size in enumerate(sizes[i]):
            sums[t + 1, i] = sums[t, i] if np.isnan(size) else size + b * sums[t, i]
    return sums
