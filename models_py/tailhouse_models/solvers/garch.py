"""One series' GJR-GARCH(1,1), and two series' DCC(1,1), by Gaussian quasi-maximum likelihood.

Every fit begins at the same points. A start at the last refit's optimum would be quicker, but
these likelihoods can have two peaks, and which one it climbed would depend on earlier fits.
"""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from tailhouse_models.core.arrays import Floats
from tailhouse_models.solvers.garch_likelihood import HIGHEST_CORRELATION
from tailhouse_models.solvers.garch_newton import minimise
from tailhouse_models.solvers.garch_paths import correlation_path, variance_path

# (μ, ω, α, α + γ, β): a long memory, a short one, and one between.
GARCH_STARTS = np.array(
    [[0, 0.005, 0.005, 0.025, 0.98], [0, 0.5, 0.1, 0.3, 0.3], [0, 0.03, 0.02, 0.12, 0.9]]
)
# ω > 0; α, α + γ and β are at least 0; α + γ/2 + β and α are at most 1.
GARCH_LIMITS = np.array(
    [
        [0, 1, 0, 0, 0, -1e-8],
        [0, 0, 1, 0, 0, 0],
        [0, 0, 0, 1, 0, 0],
        [0, 0, 0, 0, 1, 0],
        [0, 0, -0.5, -0.5, -1, 1],
        [0, 0, -1, 0, 0, 1],
    ]
)
# γ is 0, with just enough room that the two limits never bind together.
SYMMETRY = np.array([[0, 0, 1, -1, 0, 1e-9], [0, 0, -1, 1, 0, 1e-9]])
DCC_STARTS = np.array([[0.01, 0.98], [0.05, 0.5], [0.03, 0.9]])
# a is from 0 to 0.3, b is at least 0, and a + b is below 1.
DCC_LIMITS = np.array([[1, 0, 0], [-1, 0, 0.3], [0, 1, 0], [-1, -1, 0.999]])
# Returns that differ by less than this share of their size differ only by rounding.
ROUNDING = 1e-9


class FitError(Exception):
    """Its message is a `status` or `dcc_status` of `garch_fits`."""


@dataclass(frozen=True)
class Garch:
    """r_t = μ + σ_t·z_t, in the returns' own units."""

    mu: float
    omega: float
    alpha: float
    gamma: float
    beta: float
    start_variance: float

    def volatility(self, returns: Floats) -> Floats:
        """(T + 1,): each period's σ as known one period earlier, and then the next one's."""
        parameters = self.omega, self.alpha, self.gamma, self.beta, self.start_variance
        return np.sqrt(variance_path(returns - self.mu, *parameters))

    def residuals(self, returns: Floats) -> Floats:
        return (returns - self.mu) / self.volatility(returns)[:-1]


@dataclass(frozen=True)
class Dcc:
    a: float
    b: float
    long_run: float

    def correlations(self, x: Floats, y: Floats) -> Floats:
        """(T + 1,): each period's as known one period earlier, and then the next one's."""
        return correlation_path(x, y, self.a, self.b, self.long_run, HIGHEST_CORRELATION)


@dataclass(frozen=True)
class Filtered:
    """A series under a GARCH that was trained on its first periods."""

    garch: Garch
    volatility: Floats  # one longer than the series
    residuals: Floats
    ordered: Floats  # the known residuals of those periods, ascending


def fit_garch(returns: Floats, asymmetric: bool = True) -> Garch:
    """The variance starts at the sample's. Without asymmetry, γ is 0. Raises FitError."""
    # Where most returns are equal, the likelihood grows without limit as σ falls to 0.
    ordered = np.sort(returns)
    half = len(returns) // 2
    if (ordered[half:] - ordered[: len(returns) - half] <= ROUNDING * abs(ordered[half])).any():
        raise FitError("constant")

    scale, starts, limits = float(returns.std()), GARCH_STARTS.copy(), GARCH_LIMITS
    if not asymmetric:
        starts[:, 2:4] = starts[:, 2:4].mean(axis=1, keepdims=True)
        limits = np.vstack([limits, SYMMETRY])
    centre = float(returns.mean())
    mu, *rest = minimise((returns[None] - centre) / scale, starts, limits).tolist()
    if np.isnan(mu):
        raise FitError("not_converged")
    omega, up, down, beta = (max(value, 0.0) for value in rest)
    gamma = down - up if asymmetric else 0.0
    return Garch(centre + mu * scale, omega * scale**2, up, gamma, beta, scale**2)


def long_run_correlation(x: Floats, y: Floats) -> float:
    with np.errstate(invalid="ignore"):
        return float((x * y).sum() / np.sqrt((x * x).sum() * (y * y).sum()))


def fit_dcc(x: Floats, y: Floats) -> Dcc:
    """From standardised returns with no NaN. Raises FitError."""
    long_run = long_run_correlation(x, y)
    if not abs(long_run) < HIGHEST_CORRELATION:
        raise FitError("lockstep")
    a, b = minimise(np.stack([x, y]), DCC_STARTS, DCC_LIMITS).tolist()
    if np.isnan(a):
        raise FitError("not_converged")
    # Without a, the correlation is constant whatever b is.
    return Dcc(a, max(b, 0.0), long_run) if a > 1e-10 else Dcc(0.0, 0.0, long_run)


def filtered(returns: Floats, stop: int) -> Filtered:
    """Trained on the known returns before `stop`. Raises FitError."""
    return _remembered_paths(returns.tobytes(), stop)


# Each of a series' pairs asks for the same fits, and mostly for the same paths.


@lru_cache(maxsize=256)
def _remembered_paths(packed: bytes, stop: int) -> Filtered:
    returns = np.frombuffer(packed)
    is_known = np.isfinite(returns[:stop])
    garch = _remembered(returns[:stop][is_known].tobytes())
    volatility = garch.volatility(returns)
    residuals = (returns - garch.mu) / volatility[:-1]
    return Filtered(garch, volatility, residuals, np.sort(residuals[:stop][is_known]))


@lru_cache(maxsize=1024)
def _remembered(returns: bytes) -> Garch:
    return fit_garch(np.frombuffer(returns))
