"""The GARCH and DCC recursions. A path's element t knows only the periods before t.

A missing period leaves the state as it was.
"""

import numpy as np

from tailhouse_models.core.arrays import Floats
from tailhouse_models.solvers.compiling import entry_point


def variance_path(
    shocks: Floats, omega: float, alpha: float, gamma: float, beta: float, start: float
) -> Floats:
    """(T + 1,) of σ²_t = ω + (α + γ·[ε < 0])·ε² + β·σ²_t−1, with ε the shock of t − 1.

    Before the first period, both ε² and σ² are taken to be `start`.
    """
    path = np.empty(len(shocks) + 1)
    path[0] = omega + (alpha + gamma / 2 + beta) * start
    _follow_variance(shocks, omega, alpha, gamma, beta, path)
    return path


@entry_point
def _follow_variance(
    shocks: Floats, omega: float, alpha: float, gamma: float, beta: float, path: Floats
) -> None:
    variance = path[0]
    for t, shock in enumerate(shocks):
        if not np.isnan(shock):
            weight = max(alpha + gamma, 0.0) if shock < 0 else alpha
            variance = (omega + weight * shock * shock) + beta * variance
        path[t + 1] = variance


def correlation_path(
    x: Floats, y: Floats, a: float, b: float, long_run: float, highest: float
) -> Floats:
    """(T + 1,) correlations of Q_t = (1 − a − b)·S + a·z·z′ + b·Q_t−1, which starts at S."""
    path = np.empty(len(x) + 1)
    _follow_correlation(x, y, a, b, long_run, highest, path)
    return path


@entry_point
def _follow_correlation(
    x: Floats, y: Floats, a: float, b: float, long_run: float, highest: float, path: Floats
) -> None:
    path[0] = long_run
    xx, yy, xy, rest = 1.0, 1.0, long_run, 1 - a - b
    for t in range(len(x)):
        if not np.isnan(x[t] + y[t]):
            xx = rest + a * x[t] * x[t] + b * xx
            yy = rest + a * y[t] * y[t] + b * yy
            xy = rest * long_run + a * x[t] * y[t] + b * xy
        path[t + 1] = min(max(xy / np.sqrt(xx * yy), -highest), highest)
