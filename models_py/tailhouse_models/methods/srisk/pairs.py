"""A series with its GARCH and innovations, and the CoVaR that a DCC of two of them gives."""

from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from tailhouse_models.core.arrays import Floats, Ints, Rows
from tailhouse_models.core.options import Options
from tailhouse_models.core.panel import complete_rows
from tailhouse_models.core.refits import Refit, Served
from tailhouse_models.methods.srisk.copula import Link, Scores, fit_copula_df
from tailhouse_models.methods.srisk.innovations import SkewedT, fit_skewed_t
from tailhouse_models.solvers.garch import Dcc, Filtered, FitError, filtered, fit_dcc


@dataclass(frozen=True)
class Innovations:
    """Those of the training periods, NaN where one has no return."""

    residuals: Floats
    distribution: SkewedT

    @cached_property
    def scores(self) -> Scores:
        return Scores.of(self.distribution.cdf(self.residuals))


@dataclass(frozen=True)
class Series:
    returns: Floats
    paths: Filtered
    innovations: Innovations


@dataclass(frozen=True)
class Pair:
    dcc: Dcc
    copula_df: float
    correlations: Floats  # one longer than the series

    def link(self, source: Series, target: Series, states: Ints) -> Link:
        margins = source.innovations.distribution, target.innovations.distribution
        return Link(*margins, self.copula_df, self.correlations[states])


def fit_series(returns: Floats, stop: int) -> Series:
    """Raises FitError."""
    paths = filtered(returns, stop)
    return Series(returns, paths, _remembered_innovations(paths.residuals[:stop].tobytes()))


@lru_cache(maxsize=256)
def _remembered_innovations(packed: bytes) -> Innovations:
    """Each of a series' pairs asks for the same ones."""
    residuals = np.frombuffer(packed)
    return Innovations(residuals, fit_skewed_t(residuals[np.isfinite(residuals)]))


def shared_periods(one: Floats, other: Floats, refit: Refit) -> Ints:
    """The training periods on which both have a return. Raises FitError."""
    both = complete_rows(one[: refit.stop], other[: refit.stop])
    if len(both) < refit.fewest:
        raise FitError("too_few_dates")
    return both


def fit_pair(one: Series, other: Series, both: Ints) -> Pair:
    """Raises FitError."""
    x, y = one.paths.residuals, other.paths.residuals
    dcc = fit_dcc(x[both], y[both])
    correlations = dcc.correlations(x, y)
    df = fit_copula_df(one.innovations.scores, other.innovations.scores, both, correlations[both])
    return Pair(dcc, df, correlations)


def covar_by_level(
    pair: Pair, source: Series, target: Series, served: Served, options: Options
) -> dict[float, Rows]:
    periods, states, _ = served
    link = pair.link(source, target, states)
    levels = options.levels
    source_levels = [options.source_level_of(q, "at_or_below") for q in levels]
    distress, calm = link.tails(source_levels, levels)
    mu, volatility = target.paths.garch.mu, target.paths.volatility[states]
    realised = (source.returns[periods] - source.paths.garch.mu) / source.paths.volatility[states]
    covar, change = mu + volatility * distress, volatility * (distress - calm)
    fitted = mu + volatility * link.quantiles_at(realised, levels)
    return {
        level: {"covar": covar[i], "delta_covar": change[i], "fitted_quantile": fitted[i]}
        for i, level in enumerate(levels)
    }
