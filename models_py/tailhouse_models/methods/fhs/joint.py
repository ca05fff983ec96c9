"""A target's tail given a source's state, in standardised returns.

y = ρ·x + √(1 − ρ²)·k·s(x)·u, with ρ the date's correlation, and u any of the training dates'.
s(x) = √((ν − 2 + x²)/(ν − 1)) widens the rest as the source moves further, as a bivariate t does.
k widens it for some days after the target has moved on its own, or else breaches would cluster.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from math import lgamma, sqrt

import numpy as np
from scipy import special

from tailhouse_models.core.arrays import Floats, Ints
from tailhouse_models.solvers.garch_paths import variance_path
from tailhouse_models.solvers.lattice import Lattice
from tailhouse_models.solvers.mixtures import Case, mixture_tails, quantile
from tailhouse_models.solvers.student import sums_of_logs

DEGREES_OF_FREEDOM = np.array([5.0, 6.0, 8.0, 12.0, 30.0])
LOG_CONSTANTS = np.array([lgamma(df / 2 + 1) - lgamma((df + 1) / 2) for df in DEGREES_OF_FREEDOM])
# k² is a GARCH with these weights. They are too faint in the data to fit for each pair.
REACTION, MEMORY = 0.05, 0.75
SCALED_AT = 0.025  # the level at which the one shape has the system's own ES
X_POINTS, U_POINTS = 5000, 2000
LATTICE_STEP = 0.05  # in atanh(ρ)


@dataclass(frozen=True)
class Loadings:
    """On each of some dates, y = common·x + own·s(x)·u."""

    common: Floats
    own: Floats

    @classmethod
    def of(cls, correlations: Floats, scale: float) -> "Loadings":
        return cls(scale * correlations, scale * np.sqrt(1 - correlations**2))

    def on(self, periods: Ints) -> "Loadings":
        return Loadings(self.common[periods], self.own[periods])


@dataclass(frozen=True)
class Joint:
    x: Floats  # ascending
    u: Floats  # ascending, on its own
    df: float

    def tails(self, on: Loadings, distress: Sequence[tuple[float, float]]) -> Floats:
        """(distress, state, figure, dates), for each VaR of the source and level of the target.

        The figures are the quantile and the mean below it. The source is first at or below its
        VaR, and then within one standard deviation of its mean.
        """
        x, reach = self.x, max(1, np.abs(self.x).min())
        calm = int(x.searchsorted(-reach)), int(x.searchsorted(reach, "right"))
        cases: list[Case] = []
        for var, level in distress:
            cases += [(0, max(int(x.searchsorted(var, "right")), 1), level), (*calm, level)]
        # But for their scale, the tails depend only on the ratio of the two loadings.
        lattice = Lattice.around(np.arcsinh(on.common / on.own), LATTICE_STEP)
        found = mixture_tails(x, spread(x, self.df), self.u, np.tanh(lattice.points), cases)
        scale = np.sqrt(on.common * on.common + on.own * on.own)
        return (scale * lattice.read(found)).reshape(len(distress), 2, 2, -1)

    def quantiles_at(self, x: Floats, on: Loadings, levels: Sequence[float]) -> Floats:
        """(levels, dates), with the source exactly at each date's x."""
        own = np.array([[quantile(self.u, level)] for level in levels])
        return np.asarray(on.common * x + on.own * spread(x, self.df) * own)


def fit_joint(
    x: Floats, y: Floats, correlations: Floats, training: Ints, df: float | None = None
) -> tuple[Joint, Loadings]:
    """The correlations and the loadings are one longer than the series. `df` is ν, if given."""
    free = np.sqrt(1 - correlations**2)
    rest = (y - correlations[:-1] * x) / free[:-1]
    known = x[training]
    df = df or _likeliest_df(known, rest[training])
    rest /= spread(x, df)
    own = rest[training]
    usual = sqrt((own * own).sum() / len(own))
    k = np.sqrt(variance_path(rest / usual, 1 - REACTION - MEMORY, REACTION, 0.0, MEMORY, 1.0))
    joint = Joint(np.sort(known), np.sort(own / k[training]), df)
    return joint, Loadings(correlations, free * k)


def systems_shape(ordered: Floats) -> tuple[Joint, float]:
    """The bivariate t, and its scale, that fit the losses among the system's ascending residuals.

    The residuals themselves would not do: CoVaR need not then deepen as the correlation rises.
    """
    df, squares = DEGREES_OF_FREEDOM, ordered[: len(ordered) // 2] ** 2
    constants = np.array([lgamma((own + 1) / 2) - lgamma(own / 2) for own in df])
    logs = np.log1p(squares / squares.mean() / (df[:, None] - 2)).mean(axis=1)
    shape = _student(float(df[np.argmax(constants - np.log(df - 2) / 2 - (df + 1) / 2 * logs)]))
    theirs, ours = (own[own <= quantile(own, SCALED_AT)].mean() for own in (ordered, shape.x))
    return shape, float(theirs / ours)


@cache
def _student(df: float) -> Joint:
    # Each x stands for an equal share of dates, and u's distribution runs through its values.
    x = special.stdtrit(df, (np.arange(X_POINTS) + 0.5) / X_POINTS) * sqrt(1 - 2 / df)
    ranks = np.arange(1, U_POINTS + 1) / (U_POINTS + 1)
    u = special.stdtrit(df + 1, ranks) * sqrt(1 - 2 / (df + 1))
    return Joint(x, u, df)


def spread(x: Floats, df: float) -> Floats:
    return np.sqrt((x * x + (df - 2)) * (1 / (df - 1)))


def _likeliest_df(x: Floats, rest: Floats) -> float:
    """In a bivariate t, the rest over s(x) is a t of variance 1 with one more degree of freedom."""
    df = DEGREES_OF_FREEDOM
    given = (x * x)[None]
    joint, alone = sums_of_logs(df - 2, given + rest * rest), sums_of_logs(df - 2, given)
    return float(
        df[np.argmax(len(x) * LOG_CONSTANTS + (df + 1) / 2 * alone - (df + 2) / 2 * joint)]
    )
