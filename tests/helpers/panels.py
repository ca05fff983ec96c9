"""Panels for tests of the statistics alone, and a market whose CoVaR is known."""

import numpy as np
import pandas as pd
from scipy import stats
from scipy.optimize import brentq

from helpers.options import default_options
from tailhouse_models.core.panel import Panel


def panel_of(**returns):
    """The first series is the system. A base period comes before, and the next one after."""
    grid = np.pad(np.array(list(returns.values())), ((0, 0), (1, 1)), constant_values=np.nan)
    periods = grid.shape[1]
    return Panel(
        dates=np.datetime64("2020-01-01") + np.arange(periods),
        ids=tuple(returns),
        system=0,
        institutions=tuple(range(1, len(grid))),
        returns=grid,
        is_alive=np.ones(grid.shape, bool),
        size_rank=np.ones(grid.shape),
        state_names=(),
        states=np.empty((periods, 0)),
    )


def rows_of(job, panel, **settings) -> pd.DataFrame:
    settings = {"samples": ["forecast"], "levels": [0.05]} | settings
    parts = job.rows(panel, default_options(**settings))
    return pd.concat(map(pd.DataFrame, parts), ignore_index=True)


def t_market(rng, dates, correlations, df):
    """GJR-GARCH returns with multivariate t shocks, the system first; and the volatilities."""
    loadings = np.array([1, *correlations])[:, None]
    normal = loadings * rng.normal(size=dates)
    normal += np.sqrt(1 - loadings**2) * rng.normal(size=normal.shape)
    shocks = normal * np.sqrt((df - 2) / rng.chisquare(df, dates))
    variances = np.full((len(shocks), dates + 1), 1e-4)
    for t, z in enumerate(shocks.T):
        variances[:, t + 1] = 3e-6 + variances[:, t] * (0.88 + (0.04 + 0.1 * (z < 0)) * z**2)
    volatilities = np.sqrt(variances[:, :-1])
    return volatilities * shocks, volatilities


def t_covar(rho, df, level, low, high):
    """The quantile of one bivariate t of variance 1, with the other's rank from low to high."""

    def below(y):
        def given(rank):
            x = stats.t.ppf(rank, df)
            spread = np.sqrt((df + x * x) * (1 - rho**2) / (df + 1))
            return stats.t.cdf((y - rho * x) / spread, df + 1)

        return given(low + (high - low) * (np.arange(4000) + 0.5) / 4000).mean()

    return brentq(lambda y: below(y) - level, -30, 5, xtol=1e-5) * np.sqrt(1 - 2 / df)
