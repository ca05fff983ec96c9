"""A target's tail given a source's state, where a Student t copula joins their innovations.

Everything here is in standardised returns. The integrals run over the target's ranks.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache, cached_property, lru_cache
from typing import NamedTuple

import numpy as np
from scipy.special import gammaln, ndtr, ndtri, stdtr, stdtrit

from tailhouse_models.core.arrays import Floats, Ints
from tailhouse_models.methods.srisk.innovations import SkewedT
from tailhouse_models.solvers.garch_likelihood import HIGHEST_CORRELATION
from tailhouse_models.solvers.lattice import around
from tailhouse_models.solvers.student import (
    SMALLEST_RANK,
    crossings,
    masses_between,
    quantiles,
    sums_of_logs,
)

DEGREES_OF_FREEDOM = (3.0, 4.0, 6.0, 8.0, 12.0, 30.0)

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
        df = np.array(DEGREES_OF_FREEDOM)[:, None]
        values = quantiles(DEGREES_OF_FREEDOM, ranks)
        return cls(values, (df + 1) / 2 * np.log1p(values * values / df))


def fit_copula_df(one: Scores, other: Scores, both: Ints, correlations: Floats) -> float:
    """The likeliest of DEGREES_OF_FREEDOM on the periods `both`, given each one's correlation."""
    periods = slice(both[0], both[-1] + 1) if both[-1] - both[0] < len(both) else both
    df, x, y = np.array(DEGREES_OF_FREEDOM), one.values[:, periods], other.values[:, periods]
    distances = (x * (x - 2 * correlations * y) + y * y) * (1 / (1 - correlations**2))
    joint = sums_of_logs(df, distances) / len(both) - np.log(df)
    apart = (one.apart[:, periods].sum(axis=1) + other.apart[:, periods].sum(axis=1)) / len(both)
    constants = gammaln(df / 2 + 1) + gammaln(df / 2) - 2 * gammaln((df + 1) / 2)
    return float(df[np.argmax(constants + apart - (df + 2) / 2 * joint)])


class State(NamedTuple):
    """The source's rank is between these, in a copula of so many degrees of freedom."""

    df: float
    low: float
    high: float


@dataclass(frozen=True)
class Conditional:
    """The target's distribution on each of some dates, given a state of the source."""

    target: SkewedT
    state: State
    lattice: Floats
    positions: Floats  # (dates,), on the lattice's scale

    def mean(self) -> Floats:
        means = (_cell_masses(self.state, self.lattice) * _cell_values(self.target)).sum(axis=1)
        return np.interp(self.positions, self.lattice, means)

    def quantile(self, level: float) -> Floats:
        return self.at_ranks(self.ranks((level,)))[0]

    def ranks(self, levels: tuple[float, ...]) -> Floats:
        """(levels, lattice): the target's own rank at its quantile given the state."""
        if self.state.low:
            return _ranks_on(self.state, self.lattice, levels)
        places = np.rint(self.lattice / LATTICE_STEP).astype(int) + LATTICE_REACH
        return _ranks_in_distress(self.state, levels)[:, places]

    def at_ranks(self, ranks: Floats) -> list[Floats]:
        """Each date's value, for each row of ranks on the lattice."""
        return [np.interp(self.positions, self.lattice, own) for own in self.target.quantile(ranks)]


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
        return self._between(*_benchmark_ranks(self.source))

    def quantiles_at(self, source_values: Floats, levels: Sequence[float]) -> Floats:
        """The target's (levels, dates), with the source exactly at each value; NaN at a NaN."""
        given = _remembered_scores(self.source, self.df, source_values.tobytes())
        spread = _spread(self.df, given, self.correlations)
        scores = self.correlations * given + spread * stdtrit(self.df + 1, levels)[:, None]
        return self.target.quantile(_within_ranks(stdtr(self.df, scores)))

    @cached_property
    def _on_lattice(self) -> tuple[Floats, Floats]:
        positions = np.arctanh(self.correlations)
        return around(positions, LATTICE_STEP), positions

    def _between(self, low_rank: float, high_rank: float) -> Conditional:
        return Conditional(self.target, State(self.df, low_rank, high_rank), *self._on_lattice)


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
def _ranks_in_distress(state: State, levels: tuple[float, ...]) -> Floats:
    """On the whole lattice, since no margin has a part in that state."""
    lattice = np.asarray(np.arange(-LATTICE_REACH, LATTICE_REACH + 1) * LATTICE_STEP, float)
    return _ranks_on(state, lattice, levels)


def _ranks_on(state: State, lattice: Floats, levels: tuple[float, ...]) -> Floats:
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


def _spread(df: float, given: Floats, rho: Floats | float) -> Floats:
    """Given one score, the other is ρ times it, plus this times a t of df + 1."""
    return np.sqrt((df + given**2) * (1 - rho**2) / (df + 1))


def _within_ranks(ranks: Floats) -> Floats:
    return np.minimum(np.maximum(ranks, SMALLEST_RANK), 1 - SMALLEST_RANK)
