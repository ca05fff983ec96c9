"""Each series' lasting beta and correlation with the system: slow moments, with nothing fitted.

Returns are first divided by the fourth root of the system's recent mean square, so that a crisis
does not drown the years around it. Each figure is the mean of a quarter's memory and a year's.
"""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np
import pandas as pd

from tailhouse_models.core.arrays import Floats

PERIODS_A_MONTH = {"daily": 21, "weekly": 13 / 3, "monthly": 1}
FEWEST_SHARED = {"daily": 125, "weekly": 52, "monthly": 24}
# Half-lives, in months.
SCALING, MEMORIES = 1, (3, 12)

WeightedSums = Callable[[Floats, float], Floats]


class Lasting(NamedTuple):
    """NaN is unknown."""

    beta: Floats
    correlation: Floats


def lasting_paths(returns: Floats, system: Floats, frequency: str, fewest: int) -> Lasting:
    """(N, T) from (N, T) returns: as known at each period's close, from `fewest` shared dates."""
    return _lasting(returns, system, frequency, partial(_running_means, fewest=fewest))


def lasting_errors(
    returns: Floats, system: Floats, frequency: str, generator: np.random.Generator, draws: int
) -> Lasting:
    """(N, draws): how far the last figures move under Rubin's Bayesian bootstrap.

    A draw gives each date one random weight, for all the series.
    """
    weights = np.vstack([np.ones(len(system)), generator.exponential(size=(draws, len(system)))])
    ages = np.arange(len(system))[::-1]

    def last_sums(products: Floats, half_life: float) -> Floats:
        return np.asarray(np.nan_to_num(products) @ (weights * 0.5 ** (ages / half_life)).T)

    figures = _lasting(returns, system, frequency, last_sums)
    return Lasting(*(own[:, 1:] - own[:, :1] for own in figures))


def _lasting(returns: Floats, system: Floats, frequency: str, sums: WeightedSums) -> Lasting:
    month, betas, correlations = PERIODS_A_MONTH[frequency], [], []
    with np.errstate(divide="ignore", invalid="ignore"):
        scale = _running_means(system[None] ** 2, SCALING * month) ** 0.25
        own = np.where(np.isfinite(system), returns / scale, np.nan)
        market = np.where(np.isfinite(own), system / scale, np.nan)
        products = np.concatenate([own * market, own**2, market**2])
        for months in MEMORIES:
            both, firms, systems = np.split(sums(products, months * month), 3)
            betas.append(both / systems)
            correlations.append(both / np.sqrt(firms * systems))
    return Lasting(np.mean(betas, axis=0), np.mean(correlations, axis=0))


def _running_means(values: Floats, half_life: float, fewest: int = 1) -> Floats:
    means = pd.DataFrame(values.T).ewm(halflife=half_life, min_periods=fewest).mean()
    return np.asarray(means).T
