"""Every firm's expected return, given the returns of the system, of groups or of firms."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from tailhouse_models.core.arrays import Floats
from tailhouse_models.core.lasting import recent_volatility, residual_moments

# A shock is redundant if the earlier ones leave it under this share of its standard deviation.
REDUNDANT = 0.05
AGREEMENT = 0.02  # how near, in log return, a redundant shock must be to what the others imply
MOST_ROUNDS, TOLERANCE = 2000, 1e-12


class ContradictionError(Exception):
    """Its argument is the name of a shock that cannot hold together with the others."""


class Shock(NamedTuple):
    name: str
    simple_return: float
    weights: Floats | None  # (N,), adding up to 1; None for the system


class Expectation(NamedTuple):
    """(N,) log returns, and the scale of each one's error, which is 0 if it was given."""

    returns: Floats
    scales: Floats


@dataclass(frozen=True)
class Market:
    moments: Floats  # (N + 1, N + 1): Σ, over the system's variance, with the system last
    volatility: float  # the system's, over a quarter

    @classmethod
    def of(cls, returns: Floats, system: Floats, betas: Floats, frequency: str) -> "Market":
        """From (N, T) returns up to a close, and the betas as known then."""
        loadings = np.append(betas, 1)
        rest = np.pad(residual_moments(returns, system, betas, frequency), (0, 1))
        return cls(np.outer(loadings, loadings) + rest, recent_volatility(system, frequency))

    def expect(self, shocks: Sequence[Shock]) -> Expectation:
        """ΣA′(AΣA′)⁻¹x, scaled so that each group falls as asked. Raises ContradictionError."""
        weights, given = self._independent(shocks)
        loadings = self.moments @ weights.T
        gains = np.linalg.solve(weights @ loadings, loadings.T).T
        variances = (np.diag(self.moments) - (gains * loadings).sum(axis=1))[:-1]
        # Firms stray further in a large shock than the calm before it would suggest.
        size = (given**2 / np.diag(weights @ loadings)).max()
        scales = np.sqrt(np.maximum(variances, 0) * (self.volatility**2 + size / 4))
        return Expectation(_scaled((gains @ given)[:-1], shocks), scales)

    def _independent(self, shocks: Sequence[Shock]) -> tuple[Floats, Floats]:
        """A and x, without any shock that the earlier ones imply. Firms come before groups."""
        size = len(self.moments)
        kept, given = np.empty((0, size)), np.empty(0)
        for name, simple_return, own in sorted(shocks, key=_breadth):
            row = np.eye(1, size, size - 1)[0] if own is None else np.append(own, 0)
            shared, whole = kept @ self.moments @ row, row @ self.moments @ row
            slopes = np.linalg.solve(kept @ self.moments @ kept.T, shared)
            if whole - slopes @ shared > REDUNDANT**2 * whole:
                kept, given = np.vstack([kept, row]), np.append(given, np.log1p(simple_return))
            elif own is None and abs(slopes @ given - np.log1p(simple_return)) > AGREEMENT:
                raise ContradictionError(name)  # A group is checked as it is scaled.
        return kept, given


def _breadth(shock: Shock) -> float:
    return np.inf if shock.weights is None else float(np.count_nonzero(shock.weights))


def _scaled(returns: Floats, shocks: Sequence[Shock]) -> Floats:
    """Multiply the values of each group's firms alike, in turn, until all the groups are right."""
    values, is_free = np.exp(returns), np.ones(len(returns), bool)
    groups = [(name, 1 + own, weights) for name, own, weights in shocks if weights is not None]
    for _, value, weights in groups:
        if np.count_nonzero(weights) == 1:
            values[weights > 0], is_free[weights > 0] = value, False
    for _ in range(MOST_ROUNDS):
        missed = None
        for name, value, weights in groups:
            members = is_free & (weights > 0)
            if abs(gap := value - weights @ values) > TOLERANCE:
                missed, movable = name, weights[members] @ values[members]
                if movable == 0 or movable + gap <= 0:
                    raise ContradictionError(name)
                values[members] *= 1 + gap / movable
        if missed is None:
            return np.log(values)
    raise ContradictionError(missed)
