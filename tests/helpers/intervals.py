"""Simulated studies whose ΔCoVaR is known, and how often bootstrap intervals cover it."""

from dataclasses import dataclass

import numpy as np
from scipy.stats import norm

from helpers.options import default_options
from tailhouse_models.analysis.bootstrap import CONTRIBUTIONS
from tailhouse_models.core.panel import Panel
from tailhouse_models.solvers import quantile_regression

LEVELS = (0.05, 0.01)
CORRELATION = 0.6
BURN_IN = 500


@dataclass(frozen=True)
class Process:
    """Jointly normal or Student returns of variance 1, which share a GARCH(1, 1) volatility.

    The system's spread given a firm's return is the same at x as at −x. So at every level, the
    best line's slope is their correlation, and ΔCoVaR is that times the firm's quantile.
    """

    alpha: float = 0.0
    beta: float = 0.0
    student_df: float | None = None

    def simulate(self, rng, studies, dates, correlations=(CORRELATION,)):
        """(studies, firms + 1, dates), with the system last."""
        shocks = rng.standard_normal((BURN_IN + dates, len(correlations) + 1, studies))
        if df := self.student_df:
            shocks *= np.sqrt((df - 2) / rng.chisquare(df, (len(shocks), 1, studies)))
        variance, floor = np.ones(studies), 1 - self.alpha - self.beta
        for shock in shocks:
            shock *= np.sqrt(variance)
            variance = floor + self.alpha * shock[-1] ** 2 + self.beta * variance
        returns, loadings = shocks[BURN_IN:].T, np.array([*correlations, 1])[:, None]
        return loadings * returns[:, -1:] + np.sqrt(1 - loadings**2) * returns

    def quantiles(self):
        """Of any one series, at LEVELS: exact, or else from 4 million returns."""
        if self == GAUSSIAN:
            return norm.ppf(LEVELS)
        return np.quantile(self.simulate(np.random.default_rng(0), 2000, 2000, ()), LEVELS)


GAUSSIAN = Process()
CLUSTERED = Process(0.08, 0.90, student_df=5)


def panel_of(returns):
    """A panel of (N, T) returns, the system's last."""
    count, dates = len(returns), returns.shape[1] + 1
    returns = np.column_stack([returns, np.full(count, np.nan)])
    return Panel(
        dates=np.datetime64("2000-01-01") + np.arange(dates),
        ids=tuple(map(str, range(count))),
        system=count - 1,
        institutions=tuple(range(count - 1)),
        returns=returns,
        is_alive=np.isfinite(returns),
        size_rank=np.ones(returns.shape),
        state_names=(),
        states=np.empty((dates, 0)),
    )


def interval(estimate, draws):
    """The twin of `contribution_intervals`' bounds."""
    low, high = np.quantile(draws, [0.05, 0.95], axis=0)
    longer_arm = np.maximum(estimate - low, high - estimate)
    return estimate - 4 / 3 * longer_arm, np.maximum(estimate, high)


def draws_of(panel, options):
    """For each firm, its (draws, levels) contributions."""
    fitted = CONTRIBUTIONS.rows(panel, options)
    return [rows["delta_covar"].reshape(-1, len(options.levels)) for rows in fitted]


def coverage(process, studies, dates, draws, lived=None):
    """At LEVELS, the share of studies whose 90% interval holds the truth.

    With `lived`, the firm has only the last so many dates.
    """
    options = default_options(levels=list(LEVELS), bootstrap={"draws": draws})
    truth, covers = CORRELATION * process.quantiles(), []
    for seed, returns in enumerate(process.simulate(np.random.default_rng(1), studies, dates)):
        returns[0, : dates - (lived or dates)] = np.nan
        firm, system = returns[:, np.isfinite(returns[0])]
        slopes = quantile_regression.fit(firm[:, None], system, LEVELS)[:, 1]
        estimate = slopes * (np.quantile(firm, LEVELS) - np.median(firm))
        lower, upper = interval(estimate, *draws_of(panel_of(returns), options.changed(seed=seed)))
        covers.append((lower <= truth) & (truth <= upper))
    return np.mean(covers, axis=0)
