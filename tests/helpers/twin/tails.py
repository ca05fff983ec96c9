"""VaR and ES of one window of returns, by integration and root-finding, not closed forms."""

import numpy as np
from scipy import integrate, optimize, stats


def historical(returns, level):
    var = np.quantile(returns, level)
    return var, returns[returns <= var].mean()


def gaussian(returns, level):
    return _from_standard_quantile(returns, level, lambda z: z)


def cornish_fisher(returns, level):
    if not cornish_fisher_is_valid(returns, level):
        return np.nan, np.nan
    var, es = _from_standard_quantile(returns, level, _expansion(returns))
    return var, min(es, var)


def cornish_fisher_is_valid(returns, level):
    path = _expansion(returns)(np.linspace(stats.norm.ppf(level), 0, 20_000))
    var = returns.mean() + returns.std(ddof=1) * path[0]
    return (np.diff(path) > 0).all() and var < np.median(returns)


def expectile(returns, level):
    def imbalance(e):
        gains, losses = np.maximum(returns - e, 0), np.maximum(e - returns, 0)
        return level * gains.sum() - (1 - level) * losses.sum()

    e = optimize.brentq(imbalance, returns.min(), returns.max(), xtol=1e-15)
    return e, e + (e - returns.mean()) * level / ((1 - 2 * level) * np.mean(returns < e))


def student_df(returns):
    kurtosis = stats.kurtosis(returns)
    return round(4 + 6 / kurtosis, 1) if kurtosis > 0 else np.inf


def simulation_errors(df, level, var, es, draws=10_000):
    """How many standard errors a simulated VaR and ES of unit variance are from the exact ones."""
    law = stats.norm() if np.isinf(df) else stats.t(df, scale=np.sqrt(1 - 2 / df))
    quantile = law.ppf(level)
    first, second = (
        integrate.quad(lambda x, k=k: (x - quantile) ** k * law.pdf(x), -np.inf, quantile)[0]
        for k in (1, 2)
    )
    var_error = np.sqrt(level * (1 - level) / draws) / law.pdf(quantile)
    es_error = np.sqrt((second - first**2) / draws) / level
    return (var - quantile) / var_error, (es - quantile - first / level) / es_error


def _expansion(returns):
    s, k = stats.skew(returns), stats.kurtosis(returns)
    return lambda z: (
        z + (z**2 - 1) * s / 6 + (z**3 - 3 * z) * k / 24 - (2 * z**3 - 5 * z) * s**2 / 36
    )


def _from_standard_quantile(returns, level, quantile):
    z = stats.norm.ppf(level)
    area, _ = integrate.quad(lambda x: quantile(x) * np.exp(-x * x / 2), -12, z, epsabs=1e-13)
    mean, sd = returns.mean(), returns.std(ddof=1)
    return mean + sd * quantile(z), mean + sd * area / np.sqrt(2 * np.pi) / level
