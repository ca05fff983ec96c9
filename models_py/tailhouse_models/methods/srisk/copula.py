"""A target's tail given a source's state, where a Student t copula joins their innovations.

Everything here is in standardised returns. The integrals run over the target's ranks.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache, cached_property, lru_cache
from typing import NamedTuple

import numpy as np
from scipy.special import gammaln, ndtr, ndtri, stdtrit

from tailhouse_models.core.arrays import Floats, Ints
from tailhouse_models.methods.srisk.innovations import SkewedT
from tailhouse_models.solvers.garch_likelihood import HIGHEST_CORRELATION
from tailhouse_models.solvers.lattice import Lattice
from tailhouse_models.solvers.student import (
    SMALLEST_RANK,
    crossings,
    masses_between,
    quantiles,
    sums_of_logs,
    whole_cdf,
)

DEGREES_OF_FREEDOM = (3.0, 4.0, 6.0, 8.0, 12.0, 30.0)
DF = np.array(DEGREES_OF_FREEDOM)
LOG_CONSTANTS = (
    gammaln(DF / 2 + 1) + gammaln(DF / 2) - 2 * gammaln((DF + 1) / 2) + (DF + 2) / 2 * np.log(DF)
)

# Cells of equal width in normal scores, which crowds them into the tails.
EDGES = np.linspace(-7, 7, 281)
CENTRES = (EDGES[1:] + EDGES[:-1]) / 2
CELL_RANKS = ndtr(CENTRES)
CELL_MASS = np.exp(-(CENTRES**2) / 2) / np.exp(-(CENTRES**2) / 2).sum()

# Integrals are taken at multiples of this in atanh(ρ), and interpolated.
LATTICE_STEP = 0.04
LATTICE_REACH = int(np.arctanh(HIGHEST_CORRELATION) / LATTICE_STEP) + 2  # in steps


class Scores(NamedTuple):
    """(DEGREES_OF_FREEDOM, periods): a series' ranks as t values, and their part in the fit."""

    values: Floats
    apart: Floats

    @classmethod
    def of(cls, ranks: Floats) -> "Scores":
        df, values = DF[:, None], quantiles(DEGREES_OF_FREEDOM, ranks)
        return cls(values, (df + 1) / 2 * np.log1p(values * values / df))


def fit_copula_df(one: Scores, other: Scores, both: Ints, correlations: Floats) -> float:
    """The likeliest of DEGREES_OF_FREEDOM on the periods `both`, given each one's correlation."""
    periods = slice(both[0], both[-1] + 1) if both[-1] - both[0] < len(both) else both
    x, y = one.values[:, periods], other.values[:, periods]
    distances = x - 2 * correlations * y
    distances *= x
    distances += y * y
    distances *= 1 / (1 - correlations**2)
    apart = one.apart[:, periods].sum(axis=1) + other.apart[:, periods].sum(axis=1)
    varying = (apart - (DF + 2) / 2 * sums_of_logs(DF, distances)) / len(both)
    return DEGREES_OF_FREEDOM[(LOG_CONSTANTS + varying).argmax()]


class State(NamedTuple):
    """The source's rank is between these, in a copula of so many degrees of freedom."""

    df: float
    low: float
    high: float


@dataclass(frozen=True)
class Link:
    """A source and a target on some dates, each with its own correlation."""

    source: SkewedT
    target: SkewedT
    df: float
    correlations: Floats

    def mean_in_distress(self, source_level: float) -> Floats:
        """The target's, with the source at or below its VaR."""
        masses = _cell_masses(State(self.df, 0.0, source_level), self._lattice.points)
        return self._lattice.read((masses * _cell_values(self.target)).sum(axis=1))

    def tails(self, source_levels: Sequence[float], levels: Sequence[float]) -> Floats:
        """The target's (2, levels, dates) quantiles. The source is first at or below its VaR, and
        then within one standard deviation of its mean.
        """
        places = self._lattice.multiples + LATTICE_REACH
        distress = _ranks_in_distress(self.df, tuple(source_levels), tuple(levels))[:, places]
        calm = _ranks_on(
            State(self.df, *_benchmark_ranks(self.source)), self._lattice.points, levels
        )
        return self._lattice.read(self.target.quantile(np.array([distress, calm])))

    def quantiles_at(self, source_values: Floats, levels: Sequence[float]) -> Floats:
        """The target's (levels, dates), with the source exactly at each value; NaN at a NaN."""
        given, rho = (
            _remembered_scores(self.source, self.df, source_values.tobytes()),
            self.correlations,
        )
        # Given one score, the other is ρ times it, plus a spread times a t of df + 1.
        spread = np.sqrt((self.df + given * given) * (1 - rho * rho) / (self.df + 1))
        scores = rho * given + spread * stdtrit(self.df + 1, levels)[:, None]
        return self.target.quantile(whole_cdf(int(self.df), scores))

    @cached_property
    def _lattice(self) -> Lattice:
        return Lattice.around(np.arctanh(self.correlations), LATTICE_STEP)


# A series meets many others on the same dates.


@lru_cache(maxsize=1024)
def _remembered_scores(margin: SkewedT, df: float, packed: bytes) -> Floats:
    return np.asarray(quantiles((df,), margin.cdf(np.frombuffer(packed)))[0])


@lru_cache(maxsize=256)
def _benchmark_ranks(margin: SkewedT) -> list[float]:
    return list(margin.cdf(np.array([-1.0, 1.0])).tolist())


@lru_cache(maxsize=256)
def _cell_values(margin: SkewedT) -> Floats:
    return margin.quantile(CELL_RANKS)


@lru_cache(maxsize=256)
def _ranks_in_distress(df: float, sources: tuple[float, ...], levels: tuple[float, ...]) -> Floats:
    """On the whole lattice, since no margin has a part in that state."""
    lattice = np.asarray(np.arange(-LATTICE_REACH, LATTICE_REACH + 1) * LATTICE_STEP, float)
    both = zip(sources, levels, strict=True)
    return np.concatenate([_ranks_on(State(df, 0.0, own), lattice, [q]) for own, q in both])


def _ranks_on(state: State, lattice: Floats, levels: Sequence[float]) -> Floats:
    """(levels, lattice): the target's own rank at its quantile given the state."""
    cells, sums = crossings(_cell_masses(state, lattice), np.array(levels))
    # In normal scores a distribution function is nearly straight, so it interpolates well.
    low, high = ndtri(_within_ranks(sums))
    share = np.minimum(np.maximum((ndtri(levels)[:, None] - low) / (high - low), 0), 1)
    return np.asarray(ndtr(EDGES[cells] + share * (EDGES[1] - EDGES[0])))


def _cell_masses(state: State, lattice: Floats) -> Floats:
    """By Bayes: each cell's own mass, times the chance of the source's state in that cell."""
    df, low, high = state
    limits = (stdtrit(df, low) if low else -np.inf), stdtrit(df, high)
    return masses_between(int(df), limits, _cell_scores(df), CELL_MASS, np.tanh(lattice))


@cache
def _cell_scores(df: float) -> Floats:
    return np.asarray(stdtrit(df, _within_ranks(CELL_RANKS)))


def _within_ranks(ranks: Floats) -> Floats:
    return np.minimum(np.maximum(ranks, SMALLEST_RANK), 1 - SMALLEST_RANK)
