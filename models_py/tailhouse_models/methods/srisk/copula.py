"""A target's tail given a source's state, where a Student t copula joins their innovations.

Everything here is in standardised returns. The integrals run over the target's ranks.
"""

from dataclasses import dataclass

import numpy as np
from scipy.special import gammaln, ndtr, ndtri, stdtr, stdtrit

from tailhouse_models.core.arrays import Floats
from tailhouse_models.methods.srisk.innovations import SkewedT

DEGREES_OF_FREEDOM = (3.0, 4.0, 6.0, 8.0, 12.0, 30.0)
SMALLEST_RANK = 1e-12

# Cells of equal width in normal scores, which crowds them into the tails.
EDGES = np.linspace(-7, 7, 281)
CENTRES = (EDGES[1:] + EDGES[:-1]) / 2
CELL_RANKS = ndtr(CENTRES)
CELL_MASS = np.exp(-(CENTRES**2) / 2) / np.exp(-(CENTRES**2) / 2).sum()

# Integrals are taken at multiples of this in atanh(ρ), and interpolated. The lattice is fixed, so
# that one date's figure does not depend on the correlations of the others.
LATTICE_STEP = 0.04


def fit_copula_df(x_ranks: Floats, y_ranks: Floats, correlations: Floats) -> float:
    """The likeliest of DEGREES_OF_FREEDOM, given each period's correlation."""
    free = 1 - correlations**2

    def log_likelihood(df: float) -> float:
        x, y = _scores(df, x_ranks), _scores(df, y_ranks)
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
        below = ndtri(np.clip(self.mass.cumsum(axis=1), SMALLEST_RANK, 1 - SMALLEST_RANK))
        scores = np.array([np.interp(ndtri(level), row, EDGES[1:]) for row in below])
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
        return self._between(*self.source.cdf(np.array([-1.0, 1.0])))

    def quantile_at(self, source_values: Floats, level: float) -> Floats:
        """The target's quantile with the source exactly at each date's value; NaN at a NaN."""
        given = _scores(self.df, self.source.cdf(source_values))
        spread = self._spread(given, self.correlations)
        score = self.correlations * given + spread * stdtrit(self.df + 1, level)
        ranks = np.clip(stdtr(self.df, score), SMALLEST_RANK, 1 - SMALLEST_RANK)
        return self.target.quantile(ranks)

    def _between(self, low_rank: float, high_rank: float) -> Conditional:
        positions = np.arctanh(self.correlations)
        steps = np.floor(positions / LATTICE_STEP)
        lattice = np.union1d(steps, steps + 1) * LATTICE_STEP
        rho, given = np.tanh(lattice)[:, None], _scores(self.df, CELL_RANKS)
        spread = self._spread(given, rho)

        def chance_below(rank: float) -> Floats | float:
            if rank == 0:
                return 0.0
            return np.asarray(stdtr(self.df + 1, (stdtrit(self.df, rank) - rho * given) / spread))

        # Bayes: each cell's own mass, times the chance of the source's state in that cell.
        mass = CELL_MASS * (chance_below(high_rank) - chance_below(low_rank))
        return Conditional(self.target, mass / mass.sum(axis=1, keepdims=True), lattice, positions)

    def _spread(self, given: Floats, rho: Floats) -> Floats:
        """Given one score, the other is ρ times it, plus this times a t of df + 1."""
        return np.sqrt((self.df + given**2) * (1 - rho**2) / (self.df + 1))


def _scores(df: float, ranks: Floats) -> Floats:
    return np.asarray(stdtrit(df, np.clip(ranks, SMALLEST_RANK, 1 - SMALLEST_RANK)))
