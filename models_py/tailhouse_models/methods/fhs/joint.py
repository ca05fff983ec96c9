"""A target's tail given a source's state, in standardised returns.

y = ρ·x + √(1 − ρ²)·k·s(x)·u, with ρ the date's DCC correlation, and u any of the training dates'.
s(x) = √((ν − 2 + x²)/(ν − 1)) widens the rest as the source moves further, as a bivariate t does.
k widens it for some days after the target has moved on its own, or else breaches would cluster.
"""

from dataclasses import dataclass
from functools import cached_property
from math import lgamma

import numpy as np

from tailhouse_models.core.arrays import Floats, Ints
from tailhouse_models.solvers.garch_paths import variance_path
from tailhouse_models.solvers.lattice import around
from tailhouse_models.solvers.mixtures import mixture_tails, quantile
from tailhouse_models.solvers.student import sums_of_logs

DEGREES_OF_FREEDOM = np.array([5.0, 6.0, 8.0, 12.0, 30.0])
LOG_CONSTANTS = np.array([lgamma(df / 2 + 1) - lgamma((df + 1) / 2) for df in DEGREES_OF_FREEDOM])
# k² is a GARCH with these weights. They are too faint in the data to fit for each pair.
REACTION, MEMORY = 0.05, 0.75
LATTICE_STEP = 0.05  # in atanh(ρ)


@dataclass(frozen=True)
class Loadings:
    """On each of some dates, y = common·x + own·s(x)·u."""

    common: Floats
    own: Floats

    def on(self, periods: Ints) -> "Loadings":
        return Loadings(self.common[periods], self.own[periods])

    @cached_property
    def shape(self) -> tuple[Floats, Floats, Floats]:
        """Each date's scale and place on a lattice, and that lattice.

        But for their scale, the tails depend only on the ratio of the two loadings.
        """
        positions = np.arcsinh(self.common / self.own)
        return np.hypot(self.common, self.own), positions, around(positions, LATTICE_STEP)


@dataclass(frozen=True)
class Joint:
    x: Floats  # ascending
    u: Floats  # ascending, on its own
    df: float

    def in_distress(self, var: float, on: Loadings, level: float) -> tuple[Floats, Floats]:
        """Each date's quantile and the mean below it, with the source at or below its VaR."""
        return self._tails(self.x[: max(int(self.x.searchsorted(var, "right")), 1)], on, level)

    def in_calm(self, on: Loadings, level: float) -> tuple[Floats, Floats]:
        """The same with the source within one standard deviation of its mean."""
        return self._tails(self._calm, on, level)

    def quantile_at(self, x: Floats, on: Loadings, level: float) -> Floats:
        return on.common * x + on.own * spread(x, self.df) * quantile(self.u, level)

    @cached_property
    def _calm(self) -> Floats:
        sizes = np.abs(self.x)
        return self.x[sizes <= max(1, sizes.min())]

    def _tails(self, x: Floats, on: Loadings, level: float) -> tuple[Floats, Floats]:
        scale, positions, lattice = on.shape
        tails = mixture_tails(x, spread(x, self.df), self.u, np.tanh(lattice), level)
        quantiles, means = (scale * np.interp(positions, lattice, tail) for tail in tails)
        return quantiles, means


def fit_joint(x: Floats, y: Floats, correlations: Floats, training: Ints) -> tuple[Joint, Loadings]:
    """The correlations and the loadings are one longer than the series."""
    free = np.sqrt(1 - correlations**2)
    rest = (y - correlations[:-1] * x) / free[:-1]
    df = _likeliest_df(x[training], rest[training])
    rest /= spread(x, df)
    own = rest[training]
    usual = np.sqrt((own * own).sum() / len(own))
    k = np.sqrt(variance_path(rest / usual, 1 - REACTION - MEMORY, REACTION, 0.0, MEMORY, 1.0))
    joint = Joint(np.sort(x[training]), np.sort(own / k[training]), df)
    return joint, Loadings(correlations, free * k)


def spread(x: Floats, df: float) -> Floats:
    return np.sqrt((df - 2 + x * x) / (df - 1))


def _likeliest_df(x: Floats, rest: Floats) -> float:
    """In a bivariate t, the rest over s(x) is a t of variance 1 with one more degree of freedom."""
    df = DEGREES_OF_FREEDOM
    given = (x * x)[None]
    joint, alone = sums_of_logs(df - 2, given + rest * rest), sums_of_logs(df - 2, given)
    return float(
        df[np.argmax(len(x) * LOG_CONSTANTS + (df + 1) / 2 * alone - (df + 2) / 2 * joint)]
    )
