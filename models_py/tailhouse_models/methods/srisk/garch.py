"""One series' GJR-GARCH(1,1), by Gaussian quasi-maximum likelihood."""

from dataclasses import dataclass
from itertools import product

import numpy as np

from tailhouse_models.core.arrays import Floats
from tailhouse_models.methods.srisk.errors import FitError
from tailhouse_models.methods.srisk.innovations import SkewedT, fit_skewed_t
from tailhouse_models.solvers.garch_paths import variance_path

# μ, ω, α, γ and β for returns of variance 1, tried in turn. None leaves the choice to arch.
STARTS = (None, (0.0, 0.05, 0.05, 0.05, 0.85), (0.0, 0.7, 0.05, 0.05, 0.2))
# Where the optimum has α + γ/2 + β = 1, the line search can stall just short of the first.
TOLERANCES = (1e-8, 1e-6)
# Returns that differ by less than this share of their size differ only by rounding.
ROUNDING = 1e-9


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
class Margin:
    garch: Garch
    innovations: SkewedT


def fit_margin(returns: Floats) -> Margin:
    """From returns with no NaN. Raises FitError."""
    garch = fit_garch(returns)
    return Margin(garch, fit_skewed_t(garch.residuals(returns)))


def fit_garch(returns: Floats, asymmetric: bool = True) -> Garch:
    """The variance starts at the sample's. Without asymmetry, γ is 0. Raises FitError."""
    from arch import arch_model  # takes seconds to import

    # Where most returns are equal, the likelihood grows without limit as σ falls to 0.
    middle = np.median(returns)
    if np.median(np.abs(returns - middle)) <= ROUNDING * abs(middle):
        raise FitError("constant")

    # The optimiser's tolerances are absolute, so it sees a variance of 1 whatever the units.
    scale = float(returns.std())
    model = arch_model(returns / scale, p=1, o=int(asymmetric), q=1, rescale=False)
    constant_variance_fit = -len(returns) * (np.log(2 * np.pi) + 1) / 2
    for tolerance, start in product(TOLERANCES, STARTS):
        values = None if start is None else np.delete(start, [] if asymmetric else [3])
        with np.errstate(all="ignore"):
            found = model.fit(
                disp="off", show_warning=False, backcast=1.0, starting_values=values, tol=tolerance
            )
        # SLSQP can claim success far from any optimum, at a fit worse than having no GARCH.
        if found.convergence_flag == 0 and found.loglikelihood >= constant_variance_fit - 1e-3:
            fitted = found.params
            return Garch(
                mu=float(fitted["mu"] * scale),
                omega=float(fitted["omega"] * scale**2),
                alpha=float(fitted["alpha[1]"]),
                gamma=float(fitted.get("gamma[1]", 0.0)),
                beta=float(fitted["beta[1]"]),
                start_variance=scale**2,
            )
    raise FitError("not_converged")
