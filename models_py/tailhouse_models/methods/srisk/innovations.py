"""The distribution of one series' standardised returns: Hansen's skewed Student t."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from typing import Any

import numpy as np
from scipy.optimize import minimize

from tailhouse_models.core.arrays import Floats
from tailhouse_models.methods.srisk.errors import FitError

DF_RANGE = (2.5, 100.0)
SKEW_RANGE = (-0.9, 0.9)


@dataclass(frozen=True)
class SkewedT:
    """Mean 0 and variance 1. A negative skew lengthens the left tail."""

    df: float
    skew: float

    def cdf(self, values: Floats) -> Floats:
        return self._where_known(_family().cdf, values)

    def quantile(self, probabilities: Floats) -> Floats:
        return self._where_known(_family().ppf, probabilities)

    def tail(self, level: float) -> tuple[float, float]:
        """The level's quantile, and the mean below it."""
        [quantile] = self.quantile(np.array([level]))
        return quantile, _family().partial_moment(1, quantile, [self.df, self.skew]) / level

    def _where_known(self, function: Callable[..., Any], given: Floats) -> Floats:
        """NaN at each NaN, which arch would refuse."""
        known, values = ~np.isnan(given), np.full(given.shape, np.nan)
        if known.any():
            values[known] = function(given[known], [self.df, self.skew])
        return values


def fit_skewed_t(values: Floats) -> SkewedT:
    """Maximum likelihood, over 1/df, in which the likelihood is far better rounded than in df."""
    ones = np.ones(len(values))

    def loss(point: Floats) -> float:
        return float(-_family().loglikelihood([1 / point[0], point[1]], values, ones) / len(values))

    bounds = [(1 / DF_RANGE[1], 1 / DF_RANGE[0]), SKEW_RANGE]
    found = minimize(loss, [0.15, 0.0], method="SLSQP", bounds=bounds, tol=1e-9)
    if not found.success:
        raise FitError("not_converged")
    return SkewedT(df=float(1 / found.x[0]), skew=float(found.x[1]))


@cache
def _family() -> Any:
    from arch.univariate import SkewStudent  # takes seconds to import

    return SkewStudent()
