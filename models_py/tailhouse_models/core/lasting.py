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


def residual_moments(returns: Floats, system: Floats, betas: Floats, frequency: str) -> Floats:
    """(N, N): the lasting second moments of what the betas leave, over the system's own.

    An unknown residual counts as 0, and each series is scaled by the dates that it has. So ragged
    dates cannot leave the matrix indefinite.
    """
    month, ages = PERIODS_A_MONTH[frequency], np.arange(len(system))[::-1]
    with np.errstate(divide="ignore", invalid="ignore"):
        scale = _running_means(system[None] ** 2, SCALING * month) ** 0.25
        rest = (returns - betas[:, None] * system) / scale
        is_known, squares = np.isfinite(rest), np.nan_to_num(system / scale)[0] ** 2
    moments = np.zeros((len(returns), len(returns)))
    for months in MEMORIES:
        weights = 0.5 ** (ages / (months * month))
        systems = np.maximum(is_known @ (weights * squares), np.finfo(float).tiny)
        scaled = np.where(is_known, rest, 0) * np.sqrt(weights) / np.sqrt(systems)[:, None]
        moments += scaled @ scaled.T / len(MEMORIES)
    return moments


def recent_volatility(system: Floats, frequency: str) -> float:
    """The system's over a quarter, from the mean square of about its last."""
    quarter = 3 * PERIODS_A_MONTH[frequency]
    return float(np.sqrt(quarter * _running_means(system[None] ** 2, quarter)[0, -1]))
