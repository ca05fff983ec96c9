"""A target's tail given a source's state, where a Student t copula joins their innovations.

Everything here is in standardised returns. The integrals run over the target's ranks.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache, lru_cache

import numpy as np
from scipy.special import gammaln, ndtr, ndtri, stdtr, stdtrit

from tailhouse_models.core.arrays import Floats
from tailhouse_models.methods.srisk.innovations import SkewedT
from tailhouse_models.solvers.lattice import around

DEGREES_OF_FREEDOM = (3.0, 4.0, 6.0, 8.0, 12.0, 30.0)
SMALLEST_RANK = 1e-12

# Cells of equal width in normal scores, which crowds them into the tails.
EDGES = np.linspace(-7, 7, 281)
CENTRES = (EDGES[1:] + EDGES[:-1]) / 2
CELL_RANKS = ndtr(CENTRES)
CELL_MASS = np.exp(-(CENTRES**2) / 2) / np.exp(-(CENTRES**2) / 2).sum()

# Integrals are taken at multiples of this in atanh(ρ), and interpolated.
LATTICE_STEP = 0.04


def scores_by_df(ranks: Floats) -> dict[float, Floats]:
    return {df: _scores(df, ranks) for df in DEGREES_OF_FREEDOM}


def fit_copula_df(
    one: Mapping[float, Floats], other: Mapping[float, Floats], correlations: Floats
) -> float:
    """The likeliest of DEGREES_OF_FREEDOM, given `scores_by_df` and each period's correlation."""
    free = 1 - correlations**2

    def log_likelihood(df: float) -> float:
        x, y = one[df], other[df]
        constant = gammaln(df / 2 + 1) + gammaln(df / 2) - 2 * gammaln((df + 1) / 2)
        joint = np.log1p((x * x - 2 * correlations * x * y + y * y) / (df * free))
        apart = np.log1p(x * x / df) + np.log1p(y * y / df)
        return float(constant + np.mean((df + 1) / 2 * apart - (df + 2) / 2 * joint))

    return max(DEGREES_OF_FREEDOM, key=log_likelihood)


@dataclass(frozen=True)
class Conditional:
    """The target's distribution on each of some dates, given a state of the source."""

    target: SkewedT
    mass: Floats  # (lattice points, cells); each row sums to 1
    lattice: Floats
    positions: Floats  # (dates,), on the lattice's scale

    def mean(self) -> Floats:
        means = (self.mass * self.target.quantile(CELL_RANKS)).sum(axis=1)
        return np.interp(self.positions, self.lattice, means)

    def quantile(self, level: float) -> Floats:
        # In normal scores a distribution function is nearly straight, so it interpolates well.
        below = self.mass.cumsum(axis=1)
        after = np.clip((below < level).sum(axis=1), 1, len(CENTRES) - 1)
        ends = np.take_along_axis(below, np.column_stack([after - 1, after]), axis=1)
        low, high = ndtri(np.clip(ends, SMALLEST_RANK, 1 - SMALLEST_RANK)).T
        share = np.clip((ndtri(level) - low) / (high - low), 0, 1)
        scores = EDGES[after] + share * (EDGES[1] - EDGES[0])
        return np.interp(self.positions, self.lattice, self.target.quantile(ndtr(scores)))


@dataclass(frozen=True)
class Link:
    """A source and a target on some dates, each with its own correlation."""

    source: SkewedT
    target: SkewedT
    df: float
    correlations: Floats

    def in_distress(self, level: float) -> Conditional:
        """The source is at or below its VaR."""
        return self._between(0.0, level)

    def in_benchmark_state(self) -> Conditional:
        """The source is within one standard deviation of its mean."""
        return self._between(*self.source.cdf(np.array([-1.0, 1.0])).tolist())

    def quantile_at(self, source_values: Floats, level: float) -> Floats:
        """The target's quantile with the source exactly at each date's value; NaN at a NaN."""
        given = _scores(self.df, self.source.cdf(source_values))
        spread = _spread(self.df, given, self.correlations)
        score = self.correlations * given + spread * stdtrit(self.df + 1, level)
        ranks = np.clip(stdtr(self.df, score), SMALLEST_RANK, 1 - SMALLEST_RANK)
        return self.target.quantile(ranks)

    def _between(self, low_rank: float, high_rank: float) -> Conditional:
        positions = np.arctanh(self.correlations)
        lattice = around(positions, LATTICE_STEP)
        mass = [_cell_mass(self.df, point, low_rank, high_rank) for point in lattice.tolist()]
        return Conditional(self.target, np.array(mass), lattice, positions)


@lru_cache(maxsize=8192)
def _cell_mass(df: float, position: float, low_rank: float, high_rank: float) -> Floats:
    """By Bayes: each cell's own mass, times the chance of the source's state in that cell."""
    rho, given = np.tanh(position), _cell_scores(df)
    low, high = (
        stdtr(df + 1, (stdtrit(df, rank) - rho * given) / _spread(df, given, rho)) if rank else 0
        for rank in (low_rank, high_rank)
    )
    mass = CELL_MASS * (high - low)
    return np.asarray(mass / mass.sum())


@cache
def _cell_scores(df: float) -> Floats:
    return _scores(df, CELL_RANKS)


def _spread(df: float, given: Floats, rho: Floats) -> Floats:
    """Given one score, the other is ρ times it, plus this times a t of df + 1."""
    return np.sqrt((df + given**2) * (1 - rho**2) / (df + 1))


def _scores(df: float, ranks: Floats) -> Floats:
    return np.asarray(stdtrit(df, np.clip(ranks, SMALLEST_RANK, 1 - SMALLEST_RANK)))
