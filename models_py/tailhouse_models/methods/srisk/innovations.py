"""The distribution of one series' standardised returns: Hansen's skewed Student t.

Each half is a t, stretched by 1 ∓ skew about the mode. arch has it too, but its checks take several
times as long as the arithmetic, and links between institutions call it a million times.
"""

from dataclasses import dataclass
from functools import cached_property
from math import exp, lgamma, log, pi, sqrt

import numpy as np
from scipy.optimize import minimize
from scipy.special import stdtr

from tailhouse_models.core.arrays import Floats
from tailhouse_models.solvers.garch import FitError
from tailhouse_models.solvers.student import quantiles, sums_of_logs

DF_RANGE = (2.5, 100.0)
SKEW_RANGE = (-0.9, 0.9)
NUDGES = 2.0**-26 * np.eye(2)


@dataclass(frozen=True)
class SkewedT:
    """Mean 0 and variance 1. A negative skew lengthens the left tail."""

    df: float
    skew: float

    @cached_property
    def _shape(self) -> tuple[float, float, float]:
        """The mode, the width that turns a plain t into this, and the plain t's peak density."""
        peak = exp(lgamma((self.df + 1) / 2) - lgamma(self.df / 2)) / sqrt(pi * self.df)
        unit = sqrt(1 - 2 / self.df)
        mean = 4 * self.skew * peak * unit * self.df / (self.df - 1)
        sd = sqrt(1 + 3 * self.skew**2 - mean**2)
        return -mean / sd, unit / sd, peak

    def cdf(self, values: Floats) -> Floats:
        t = self._plain(values)
        tail = stdtr(self.df, -np.abs(t))
        return np.where(t < 0, (1 - self.skew) * tail, 1 - (1 + self.skew) * tail)

    def quantile(self, probabilities: Floats) -> Floats:
        mode, width, _ = self._shape
        is_left = probabilities < (1 - self.skew) / 2
        stretch = np.where(is_left, 1 - self.skew, -1 - self.skew)
        tail = np.where(is_left, probabilities, probabilities - 1) / stretch
        plain = quantiles((self.df,), tail.ravel()).reshape(tail.shape)
        return np.asarray(mode + width * stretch * plain)

    def tail(self, level: float) -> tuple[float, float]:
        """The level's quantile, and the mean below it."""
        (mode, width, peak), df = self._shape, self.df
        [quantile] = self.quantile(np.array([level]))
        [t] = self._plain(np.array([quantile]))
        # The part of the mean that lies beyond the quantile, on the side away from the mode.
        beyond = width * peak * df / (df - 1) * (1 + t * t / df) ** ((1 - df) / 2)
        if t < 0:
            return quantile, mode - (1 - self.skew) ** 2 * beyond / level
        return quantile, -(mode * (1 - level) + (1 + self.skew) ** 2 * beyond) / level

    def mean_log_density(self, values: Floats) -> float:
        _, width, peak = self._shape
        [falls] = sums_of_logs(np.ones(1), self._plain(values)[None] ** 2 / self.df)
        return log(peak / width) - (self.df + 1) / 2 * float(falls) / len(values)

    def _plain(self, values: Floats) -> Floats:
        mode, width, _ = self._shape
        centred = values - mode
        return (centred - self.skew * np.abs(centred)) * (1 / (width * (1 - self.skew**2)))


def fit_skewed_t(values: Floats) -> SkewedT:
    """Maximum likelihood, over 1/df, in which the likelihood is far better rounded than in df."""

    def loss(point: Floats) -> float:
        return -SkewedT(1 / point[0], point[1]).mean_log_density(values)

    def with_slope(point: Floats) -> tuple[float, Floats]:
        """SciPy's own differences cost several times what the losses do."""
        here = loss(point)
        return here, np.array([loss(near) - here for near in point + NUDGES]) / NUDGES[0, 0]

    bounds = [(1 / DF_RANGE[1], 1 / DF_RANGE[0]), SKEW_RANGE]
    found = minimize(with_slope, [0.15, 0.0], jac=True, method="SLSQP", bounds=bounds, tol=1e-9)
    if not found.success:
        raise FitError("not_converged")
    return SkewedT(df=float(1 / found.x[0]), skew=float(found.x[1]))
