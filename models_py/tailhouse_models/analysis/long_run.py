"""The covariance of means of series that remember their past."""

import numpy as np

from tailhouse_models.core.arrays import Floats


def newey_west(series: Floats) -> Floats:
    """(k, k) long-run covariance of (k, T) series, with ⌊4(T/100)^(2/9)⌋ Bartlett lags."""
    n = series.shape[1]
    lags = min(int(4 * (n / 100) ** (2 / 9)), n - 1)
    centred = series - series.mean(axis=1, keepdims=True)
    total = centred @ centred.T
    for lag in range(1, lags + 1):
        products = centred[:, lag:] @ centred[:, :-lag].T
        total += (1 - lag / (lags + 1)) * (products + products.T)
    return np.asarray(total / n)


def cosine_error(series: Floats, terms: int) -> float:
    """The error of the mean, from the slowest cosines. The mean over it is a t with `terms` df.

    Unlike Newey and West's, it stays honest where the memory is a large part of the series.
    """
    n = len(series)
    waves = np.cos(np.pi * np.outer(np.arange(1, terms + 1), np.arange(n) + 0.5) / n)
    return float(np.sqrt(2 * np.mean((waves @ series) ** 2)) / n)
