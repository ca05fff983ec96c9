"""A target's tail given a source's state, in standardised returns.

y = ρ·x + √(1 − ρ²)·s(x)·u, with ρ the date's DCC correlation, and u any of the training dates'.
s(x) = √((ν − 2 + x²)/(ν − 1)) widens the rest as the source moves further, as a bivariate t does.
"""

from dataclasses import dataclass

import numpy as np

from tailhouse_models.core.arrays import Floats
from tailhouse_models.solvers.lattice import around
from tailhouse_models.solvers.mixtures import mixture_tails, quantile

NU = 5.5
LATTICE_STEP = 0.05  # in atanh(ρ)


def spread(x: Floats) -> Floats:
    return np.sqrt((NU - 2 + x * x) / (NU - 1))


@dataclass(frozen=True)
class Joint:
    x: Floats  # ascending
    u: Floats  # ascending, on its own

    @classmethod
    def of(cls, x: Floats, y: Floats, correlations: Floats) -> "Joint":
        u = (y - correlations * x) / (np.sqrt(1 - correlations**2) * spread(x))
        return cls(np.sort(x), np.sort(u))

    def in_distress(self, var: float, rho: Floats, level: float) -> tuple[Floats, Floats]:
        """The quantile and the mean below it, for each ρ, with the source at or below its VaR."""
        return self._tails(self.x[: max(np.searchsorted(self.x, var, "right"), 1)], rho, level)

    def in_calm(self, rho: Floats, level: float) -> tuple[Floats, Floats]:
        """The same with the source within one standard deviation of its mean."""
        return self._tails(self.x[np.abs(self.x) <= max(1, np.abs(self.x).min())], rho, level)

    def quantile_at(self, x: Floats, rho: Floats, level: float) -> Floats:
        return rho * x + np.sqrt(1 - rho**2) * spread(x) * quantile(self.u, level)

    def _tails(self, x: Floats, rho: Floats, level: float) -> tuple[Floats, Floats]:
        positions = np.arctanh(rho)
        lattice = around(positions, LATTICE_STEP)
        quantiles, means = mixture_tails(x, spread(x), self.u, np.tanh(lattice), level)
        return np.interp(positions, lattice, quantiles), np.interp(positions, lattice, means)
