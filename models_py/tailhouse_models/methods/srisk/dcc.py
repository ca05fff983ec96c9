"""Engle's dynamic conditional correlation of two series' standardised returns."""

from dataclasses import dataclass
from itertools import product

import numpy as np
from scipy.optimize import minimize

from tailhouse_models.core.arrays import Floats
from tailhouse_models.methods.srisk.errors import FitError
from tailhouse_models.solvers.garch_paths import (
    HIGHEST_CORRELATION,
    correlation_loss,
    correlation_path,
)

HIGHEST_A = 0.3
HIGHEST_PERSISTENCE = 0.999
# The search is over a, and b's share of the room that a leaves, so that its limits are a box.
STARTS = tuple(product((0.005, 0.02, 0.06), (0.3, 0.8, 0.95, 0.99)))


@dataclass(frozen=True)
class Dcc:
    a: float
    b: float
    long_run: float

    def correlations(self, x: Floats, y: Floats) -> Floats:
        """(T + 1,): each period's as known one period earlier, and then the next one's."""
        return correlation_path(x, y, self.a, self.b, self.long_run)


def fit_dcc(x: Floats, y: Floats) -> Dcc:
    """Gaussian quasi-maximum likelihood, on residuals with no NaN. Raises FitError."""
    long_run = float(np.sum(x * y) / np.sqrt(np.sum(x * x) * np.sum(y * y)))
    if not abs(long_run) < HIGHEST_CORRELATION:
        raise FitError("lockstep")

    def a_and_b(point: Floats) -> tuple[float, float]:
        return float(point[0]), float(point[1] * (HIGHEST_PERSISTENCE - point[0]))

    def loss(point: Floats) -> float:
        return correlation_loss(x, y, *a_and_b(point), long_run)

    for start in sorted(np.array(STARTS), key=loss)[:3]:
        found = minimize(loss, start, method="SLSQP", bounds=[(0, HIGHEST_A), (0, 1)], tol=1e-9)
        if found.success and found.fun <= loss(start):
            return Dcc(*a_and_b(found.x), long_run)
    raise FitError("not_converged")
