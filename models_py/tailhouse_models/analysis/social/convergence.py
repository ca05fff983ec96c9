"""Split R-hat and effective sample size, on normal scores so that heavy tails do not mislead."""

import numpy as np
from scipy.special import ndtri

from tailhouse_models.core.arrays import Floats


def diagnose(draws: Floats) -> tuple[Floats, Floats]:
    """R-hat and the effective sample size of each term of (chains, an even length, terms)."""
    chains, length, terms = 2 * len(draws), draws.shape[1] // 2, draws.shape[2]
    total = chains * length
    ranks = draws.reshape(total, terms).T.argsort().argsort()
    halves = ndtri((np.arange(total) + 0.5) / total)[ranks].reshape(terms, chains, length)

    means = halves.mean(axis=2, keepdims=True)
    power = np.abs(np.fft.rfft(halves - means, 2 * length)) ** 2
    autocovariance = np.fft.irfft(power.mean(axis=1))[:, :length] / length
    within = autocovariance[:, :1] * length / (length - 1)
    pooled = autocovariance[:, :1] + means.var(axis=1, ddof=1)
    autocorrelation = 1 - (autocovariance[:, :1] - autocovariance) / pooled

    # Geyer's rule: sum neighbouring lags, while those sums stay positive and fall.
    pairs = autocorrelation[:, : length - 1 : 2] + autocorrelation[:, 1::2]
    steps_per_draw = 2 * np.minimum.accumulate(pairs.clip(0), axis=1).sum(axis=1) - 1
    return np.sqrt(pooled / within)[:, 0], total / np.maximum(steps_per_draw, 1)
