"""Apply a column of adjustment factors whose meaning varies by vendor, as the prices show it."""

import numpy as np
from numpy.typing import NDArray

from tailhouse_models.core.arrays import Floats

# By how many usual daily variances a reading must calm the returns: a move of three deviations.
CLEAR_GAIN = 9


def adjusted(prices: Floats, factors: Floats, days: NDArray[np.int32]) -> Floats | None:
    """One series' prices by the reading that takes their jumps out; None if none clearly does.

    A factor may multiply or divide, and may be cumulative or stand only on a split's day.
    """
    rows = np.flatnonzero(prices > 0)
    rows = rows[np.argsort(days[rows], kind="stable")]
    if len(rows) < 3:
        return None
    returns, logs = np.diff(np.log(prices[rows])), np.log(factors[rows])
    steps, known = np.zeros(len(rows)), np.isfinite(logs)
    steps[np.flatnonzero(known)[1:]] = np.diff(logs[known])
    for_a_day = np.nan_to_num(logs[1:])
    readings = [steps[1:], -steps[1:], for_a_day, -for_a_day]
    best = min(readings, key=lambda own: np.square(returns + own).sum())
    gain = np.square(returns).sum() - np.square(returns + best).sum()
    if gain <= CLEAR_GAIN * np.square(returns + best).mean():
        return None
    # The last price stays as it is.
    shifts = np.concatenate([[0], best.cumsum()]) - best.sum()
    mended = prices.copy()
    mended[rows] *= np.exp(shifts)
    return mended
