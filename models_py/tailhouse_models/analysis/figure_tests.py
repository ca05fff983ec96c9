"""Backtests of CoVaR, ES and MES themselves, where the others test only a model's quantile.

Arrays are (series, dates), with NaN where unknown. Several series are pooled by their sum on each
date, because they share their bad days. Each test returns None if it has nothing to test.
"""

from collections.abc import Iterable
from typing import Any, NamedTuple

import numpy as np
from scipy import special

from tailhouse_models.analysis.breaches import ROUNDING
from tailhouse_models.analysis.long_run import newey_west
from tailhouse_models.core.arrays import Flags, Floats, Rows
from tailhouse_models.solvers.quantile_regression import tick_loss

FEWEST_EXPECTED = 5  # breaches, for a verdict
SIGNIFICANCE = 0.05
RESAMPLES = 999


class PairForecasts(NamedTuple):
    source: Floats
    target: Floats
    var: Floats
    covar: Floats

    @property
    def is_known(self) -> Flags:
        return np.isfinite(self.source + self.target + self.var + self.covar)

    @property
    def in_distress(self) -> Flags:
        return self.is_known & (self.source <= self.var)


def joint_breach(pairs: PairForecasts, level: float) -> Rows | None:
    """On the dates of the source's distress, does the target breach its CoVaR at its level?"""
    return joint_breach_so_far(pairs, level, [pairs.source.shape[1] - 1])[0]


def joint_breach_so_far(
    pairs: PairForecasts, level: float, ends: Iterable[int]
) -> list[Rows | None]:
    """The same, on the dates up to each of these."""
    in_distress = pairs.in_distress
    tries = in_distress.sum(axis=0)
    breaches = (in_distress & (pairs.target < pairs.covar - ROUNDING)).sum(axis=0)
    sums = tries.cumsum(), breaches.cumsum(), np.cumsum((breaches - level * tries) ** 2)

    def judged(n: int, k: int, squares: float) -> Rows | None:
        if n == 0:
            return None
        row: Rows = {"n": int(n), "violations": int(k)}
        if len(in_distress) == 1:  # Kupiec's likelihood ratio
            fits = special.rel_entr(k, n * level) + special.rel_entr(n - k, n * (1 - level))
            statistic = row["kupiec_lr"] = max(2 * float(fits), 0.0)
        else:
            # The spread of few breaches says little, so it is at least that of separate ones.
            statistic = (k - n * level) ** 2 / max(squares, n * level * (1 - level))
        return row | _judged(statistic, special.chdtrc(1, statistic), n * level)

    return [judged(*(own[end] for own in sums)) for end in ends]


def fissler_hoga(
    baseline: PairForecasts, rival: PairForecasts, source_level: float, level: float
) -> Rows | None:
    """Does the rival forecast VaR better, or VaR as well and CoVaR better?"""
    is_known = baseline.is_known & rival.is_known
    if (n := int(is_known.any(axis=0).sum())) < 2:
        return None

    def scores(own: PairForecasts) -> Floats:
        first = tick_loss(own.source - own.var, source_level)
        second = own.in_distress * tick_loss(own.target - own.covar, level)
        return np.where(is_known, [first, second], 0).sum(axis=1)

    differences = (scores(baseline) - scores(rival))[:, is_known.any(axis=0)]
    d, omega = differences.mean(axis=1), newey_west(differences)
    row: Rows = {"n": int(is_known.sum())}
    expected = row["n"] * source_level * level
    if omega[1, 1] <= ROUNDING**2:
        return row | _judged(np.nan, np.nan, expected)
    if omega[0, 0] <= ROUNDING**2 or np.linalg.det(omega) <= 1e-10 * omega[0, 0] * omega[1, 1]:
        statistic = d[1] / np.sqrt(omega[1, 1] / n)  # the same VaR: Diebold-Mariano on the second
        return row | _judged(statistic, special.ndtr(-statistic), expected)

    nearest = np.array([d[0], max(d[1], d[0] * omega[0, 1] / omega[0, 0])])
    statistic = float(n * nearest @ np.linalg.solve(omega, nearest))
    row |= _judged(statistic, special.chdtrc([1, 2], statistic).mean(), expected)
    # The test also rejects where the rival's VaR is the worse, which is no fault of the baseline's.
    var_part = n * d[0] ** 2 / omega[0, 0]
    if row["passes"] is False and d[0] < 0:
        is_covar_better = special.chdtrc(1, max(statistic - var_part, 0)) < 2 * SIGNIFICANCE
        row["passes"] = bool(special.chdtrc(1, var_part) < SIGNIFICANCE or not is_covar_better)
    return row


def shortfall(
    returns: Floats, var: Floats, es: Floats, level: float, rng: np.random.Generator
) -> Rows | None:
    """On the dates of a breach, is the return over its ES 1 on average? After McNeil and Frey."""
    is_known = np.isfinite(returns + var) & (es < -ROUNDING)
    breaches = is_known & (returns < var - ROUNDING)
    return _mean_is_zero(returns / np.where(is_known, es, 1) - 1, breaches, is_known, level, rng)


def marginal_shortfall(
    returns: Floats,
    mes: Floats,
    volatility: Floats,
    system_margin: Floats,
    level: float,
    rng: np.random.Generator,
) -> Rows | None:
    """Where the system's return less its VaR is 0 or below, is the loss its MES on average?"""
    errors = (-returns - mes) / volatility
    is_known = np.isfinite(errors + system_margin)
    return _mean_is_zero(errors, is_known & (system_margin <= 0), is_known, level, rng)


def _mean_is_zero(
    errors: Floats, counts: Flags, is_known: Flags, level: float, rng: np.random.Generator
) -> Rows | None:
    """The errors are skewed, so p comes from both tails of a bootstrap of the t-ratio."""
    if not is_known.any():
        return None
    sums = np.where(counts, errors, 0).sum(axis=0)[counts.any(axis=0)]
    row: Rows = {"n": int(is_known.sum()), "violations": int(counts.sum())}
    # Pooled series may all have their bad days together, so only the dates count.
    expected = int(is_known.any(axis=0).sum()) * level
    mean = {"mean_error": sums.sum() / counts.sum() if len(sums) else np.nan}
    if len(sums) < 2 or np.ptp(sums) == 0:
        return row | mean | _judged(np.nan, np.nan, expected)

    draws = (sums - sums.mean())[rng.integers(len(sums), size=(RESAMPLES, len(sums)))]
    with np.errstate(divide="ignore", invalid="ignore"):
        statistic, ratios = (_t_ratio(values) for values in (sums, draws))
    beyond = min((ratios <= statistic).sum(), (ratios >= statistic).sum())
    return row | mean | _judged(statistic, min(2 * (beyond + 1) / (RESAMPLES + 1), 1), expected)


def _t_ratio(values: Floats) -> Any:
    return values.mean(axis=-1) / values.std(axis=-1, ddof=1) * np.sqrt(values.shape[-1])


def _judged(statistic: float, p_value: float, expected: float) -> Rows:
    has_verdict = round(expected, 9) >= FEWEST_EXPECTED and np.isfinite(p_value)
    return {
        "statistic": float(statistic),
        "p_value": float(p_value),
        "expected_violations": float(expected),
        "passes": bool(p_value >= SIGNIFICANCE) if has_verdict else None,
    }
