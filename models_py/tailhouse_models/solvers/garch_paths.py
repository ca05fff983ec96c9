"""The GARCH and DCC recursions. A path's element t knows only the periods before t.

A missing period leaves the state as it was.
"""

import numpy as np
from numba import njit

from tailhouse_models.core.arrays import Floats


@njit(cache=True, nogil=True)
def variance_path(
    shocks: Floats, omega: float, alpha: float, gamma: float, beta: float, start: float
) -> Floats:
    """(T + 1,) of σ²_t = ω + (α + γ·[ε < 0])·ε² + β·σ²_t−1, with ε the shock of t − 1.

    Before the first period, both ε² and σ² are taken to be `start`.
    """
    path = np.empty(len(shocks) + 1)
    path[0] = omega + (alpha + gamma / 2 + beta) * start
    for t, shock in enumerate(shocks):
        if np.isnan(shock):
            path[t + 1] = path[t]
        else:
            weight = max(alpha + gamma, 0.0) if shock < 0 else alpha
            path[t + 1] = omega + weight * shock * shock + beta * path[t]
    return path


@njit(cache=True, nogil=True)
def correlation_path(
    x: Floats, y: Floats, a: float, b: float, long_run: float, highest: float
) -> Floats:
    """(T + 1,) correlations of Q_t = (1 − a − b)·S + a·z·z′ + b·Q_t−1, which starts at S."""
    path = np.empty(len(x) + 1)
    path[0] = long_run
    xx, yy, xy, rest = 1.0, 1.0, long_run, 1 - a - b
    for t in range(len(x)):
        if not np.isnan(x[t] + y[t]):
            xx = rest + a * x[t] * x[t] + b * xx
            yy = rest + a * y[t] * y[t] + b * yy
            xy = rest * long_run + a * x[t] * y[t] + b * xy
        path[t + 1] = min(max(xy / np.sqrt(xx * yy), -highest), highest)
    return path
