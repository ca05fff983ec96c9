"""Volatility as an exponentially weighted moving average of squared returns."""

import numpy as np

from tailhouse_models.core.arrays import Floats

DECAY = 0.94
# A longer run is a suspension, not calm. It would take σ to 0, and the next move would swamp a fit.
MOST_ZEROS = 10


def volatility(returns: Floats, first_returns: int) -> Floats:
    """σ for (N, T) returns, with σ²_t+1 = 0.94·σ²_t + 0.06·r²_t. NaN is unknown, and so is σ = 0.

    Each series starts at the mean square of its `first_returns` first returns, so only from the
    period after those is σ known one period earlier. A missing return leaves σ as it was, and so
    does a return of 0 that follows MOST_ZEROS others.
    """
    squares = returns**2
    is_known = np.isfinite(squares)
    variance = np.full(len(returns), np.nan)
    for i, series in enumerate(squares):
        first = series[is_known[i]][:first_returns]
        if len(first) == first_returns:
            variance[i] = first.mean()

    variances = np.empty_like(squares)
    zeros = np.zeros(len(returns), int)
    for period, square in enumerate(squares.T):
        variances[:, period] = variance
        zeros = np.where(square > 0, 0, zeros + is_known[:, period])
        is_news = is_known[:, period] & (zeros <= MOST_ZEROS)
        variance = np.where(is_news, DECAY * variance + (1 - DECAY) * square, variance)
    has_begun = np.logical_or.accumulate(is_known, axis=1)
    return np.sqrt(np.where(has_begun & (variances > 0), variances, np.nan))
