"""A target's tail given a source's state, where a Student t copula joins their innovations.

Everything here is in standardised returns. The integrals run over the target's ranks.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache, cached_property, lru_cache
from math import tanh
from typing import NamedTuple

import numpy as np
from scipy.special import gammaln, ndtr, ndtri, stdtr, stdtrit

from tailhouse_models.core.arrays import Floats, Ints
from tailhouse_models.methods.srisk.innovations import SkewedT
from tailhouse_models.solvers.lattice import around
from tailhouse_models.solvers.student import whole_cdf

DEGREES_OF_FREEDOM = (3.0, 4.0, 6.0, 8.0, 12.0, 30.0)
SMALLEST_RANK = 1e-12

# Cells of equal width in normal scores, which crowds them into the tails.
EDGES = np.linspace(-7, 7, 281)
CENTRES = (EDGES[1:] + EDGES[:-1]) / 2
CELL_RANKS = ndtr(CENTRES)
CELL_MASS = np.exp(-(CENTRES**2) / 2) / np.exp(-(CENTRES**2) / 2).sum()

# Integrals are taken at multiples of this in atanh(ρ), and interpolated.
LATTICE_STEP = 0.04


class Scores(NamedTuple):
    """(DEGREES_OF_FREEDOM, periods): a series' ranks as t values, and their part in the fit."""

    values: Floats
    apart: Floats

    @classmethod
    def of(cls, ranks: Floats) -> "Scores":
        df = np.array(DEGREES_OF_FREEDOM)[:, None]
        values = _scores(df, ranks)
        return cls(values, (df + 1) / 2 * np.log1p(values * values / df))


def fit_copula_df(one: Scores, other: Scores, both: Ints, correlations: Floats) -> float:
    """The likeliest of DEGREES_OF_FREEDOM on the periods `both`, given each one's correlation."""
    df, x, y = np.array(DEGREES_OF_FREEDOM), one.values.take(both, 1), other.values.take(both, 1)
    distances = (x * (x - 2 * correlations * y) + y * y) * (1 / (1 - correlations**2))
    joint = np.log(df[:, None] + distances).mean(axis=1) - np.log(df)
    apart = (one.apart + other.apart).take(both, 1).mean(axis=1)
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
        mass = np.array([_cell_mass(self.state, point) for point in self.lattice.tolist()])
        return np.interp(
            self.positions, self.lattice, (mass * _cell_values(self.target)).sum(axis=1)
        )

    def quantile(self, level: float) -> Floats:
        ranks = [_rank_at(self.state, point, level) for point in self.lattice.tolist()]
        return np.interp(self.positions, self.lattice, self.target.quantile(np.array(ranks)))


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


# A series meets many others on the same dates, and their correlations lie near each other.


@lru_cache(maxsize=1024)
def _remembered_scores(margin: SkewedT, df: float, packed: bytes) -> Floats:
    return _scores(df, margin.cdf(np.frombuffer(packed)))


@lru_cache(maxsize=256)
def _benchmark_ranks(margin: SkewedT) -> list[float]:
    return list(margin.cdf(np.array([-1.0, 1.0])).tolist())


@lru_cache(maxsize=256)
def _cell_values(margin: SkewedT) -> Floats:
    return margin.quantile(CELL_RANKS)


@lru_cache(maxsize=32768)
def _rank_at(state: State, position: float, level: float) -> float:
    """The target's own rank at its quantile given the state."""
    below = _cell_mass(state, position).cumsum()
    after = min(max(int(below.searchsorted(level)), 1), len(CENTRES) - 1)
    # In normal scores a distribution function is nearly straight, so it interpolates well.
    ends = (min(max(end, SMALLEST_RANK), 1 - SMALLEST_RANK) for end in below[after - 1 : after + 1])
    low, high = map(ndtri, ends)
    share = min(max((ndtri(level) - low) / (high - low), 0), 1)
    return float(ndtr(EDGES[after] + share * (EDGES[1] - EDGES[0])))


@lru_cache(maxsize=4096)
def _cell_mass(state: State, position: float) -> Floats:
    """By Bayes: each cell's own mass, times the chance of the source's state in that cell."""
    df, rho, given = state.df, tanh(position), _cell_scores(state.df)
    centres, spreads = rho * given, _spread(df, given, rho)
    low, high = (
        whole_cdf(int(df) + 1, (stdtrit(df, rank) - centres) / spreads) if rank else 0
        for rank in (state.low, state.high)
    )
    mass = CELL_MASS * np.maximum(high - low, 0)
    return np.asarray(mass / mass.sum())


@cache
def _cell_scores(df: float) -> Floats:
    return _scores(df, CELL_RANKS)


def _spread(df: float, given: Floats, rho: Floats | float) -> Floats:
    """Given one score, the other is ρ times it, plus this times a t of df + 1."""
    return np.sqrt((df + given**2) * (1 - rho**2) / (df + 1))


def _scores(df: Floats | float, ranks: Floats) -> Floats:
    return np.asarray(stdtrit(df, _within_ranks(ranks)))


def _within_ranks(ranks: Floats) -> Floats:
    return np.minimum(np.maximum(ranks, SMALLEST_RANK), 1 - SMALLEST_RANK)
