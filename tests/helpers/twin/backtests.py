"""The backtest of one series of quantiles."""

from itertools import pairwise

import numpy as np
from scipy import stats

from helpers.twin.regressions import tick_loss


def backtest(returns, quantiles, level):
    breaches = np.asarray(returns < quantiles - 1e-12)
    n = len(breaches)
    kupiec = 2 * (_log_likelihood(breaches) - _log_likelihood(breaches, level))
    after_calm = [today for yesterday, today in pairwise(breaches) if not yesterday]
    after_breach = [today for yesterday, today in pairwise(breaches) if yesterday]
    independence = 2 * (
        _log_likelihood(after_calm) + _log_likelihood(after_breach) - _log_likelihood(breaches[1:])
    )
    accept_low, accept_high = stats.binom.interval(0.95, n, level)
    return {
        "n": n,
        "violations": breaches.sum(),
        "hit_rate": breaches.mean(),
        "accept_low": accept_low,
        "accept_high": accept_high,
        "kupiec_lr": kupiec,
        "kupiec_p": stats.chi2.sf(kupiec, 1),
        "independence_lr": independence,
        "independence_p": stats.chi2.sf(independence, 1),
        "christoffersen_p": stats.chi2.sf(kupiec + independence, 2),
        "tick_loss": tick_loss(returns - quantiles, level).mean(),
    }


def _log_likelihood(outcomes, probability=None):
    if len(outcomes) == 0:
        return 0.0
    outcomes = np.asarray(outcomes)
    probability = outcomes.mean() if probability is None else probability
    return np.log(np.where(outcomes, probability, 1 - probability)).sum()
