"""Backtests of CoVaR, ES and MES themselves, where the others test only a model's quantile.

Arrays are (series, dates), with NaN where unknown. Several series are pooled by their sum on each
date, because they share their bad days. Each test returns None if it has nothing to test. A figure
passes only with evidence that it is near the truth, and not merely for want of a rejection.
"""

from collections.abc import Iterable
from typing import Any, NamedTuple

import numpy as np
from scipy import special

from tailhouse_models.analysis.breach_rate import TAIL, breach_rate, is_far, is_near, verdict
from tailhouse_models.analysis.breaches import ROUNDING
from tailhouse_models.analysis.long_run import newey_west
from tailhouse_models.core.arrays import Flags, Floats, Ints, Rows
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

    def judged(breaches: Ints, tries: Ints) -> Rows | None:
        k, n = int(breaches.sum()), int(tries.sum())
        if n == 0:
            return None
        rate = breach_rate(breaches, tries, level)
        row: Rows = {"n": n, "violations": k, **rate.columns}
        statistic, p_value = k / (n * level), rate.p_value
        if len(in_distress) == 1:  # Kupiec's likelihood ratio
            fits = special.rel_entr(k, n * level) + special.rel_entr(n - k, n * (1 - level))
            statistic = row["kupiec_lr"] = max(2 * float(fits), 0.0)
            p_value = special.chdtrc(1, statistic)
        return row | _judged(statistic, p_value, n * level, is_near(rate.low, rate.high, level))

    return [judged(breaches[: end + 1], tries[: end + 1]) for end in ends]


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
        return row | _judged(np.nan, np.nan, expected, False)
    # To be no worse than a rival says nothing of a CoVaR that may itself be wrong.
    holds = bool((joint_breach(baseline, level) or {}).get("passes"))
    if omega[0, 0] <= ROUNDING**2 or np.linalg.det(omega) <= 1e-10 * omega[0, 0] * omega[1, 1]:
        statistic = d[1] / np.sqrt(omega[1, 1] / n)  # the same VaR: Diebold-Mariano on the second
        return row | _judged(statistic, special.ndtr(-statistic), expected, holds)

    nearest = np.array([d[0], max(d[1], d[0] * omega[0, 1] / omega[0, 0])])
    statistic = float(n * nearest @ np.linalg.solve(omega, nearest))
    row |= _judged(statistic, special.chdtrc([1, 2], statistic).mean(), expected, holds)
    # The test also rejects where the rival's VaR is the worse, which is no fault of the baseline's.
    var_part = n * d[0] ** 2 / omega[0, 0]
    if row["passes"] is False and d[0] < 0:
        is_covar_better = special.chdtrc(1, max(statistic - var_part, 0)) < 2 * SIGNIFICANCE
        is_var_worse = special.chdtrc(1, var_part) < SIGNIFICANCE
        row["passes"] = verdict(is_covar_better and not is_var_worse, holds)
    return row


def shortfall(
    returns: Floats, var: Floats, es: Floats, level: float, rng: np.random.Generator
) -> Rows | None:
    """On the dates of a breach, is the return over its ES 1 on average? After McNeil and Frey."""
    is_known = np.isfinite(returns + var) & (es < -ROUNDING)
    breaches = is_known & (returns < var - ROUNDING)
    ratios = returns / np.where(is_known, es, 1)
    return _mean_is_right(ratios, np.ones_like(ratios), breaches, is_known, level, rng)


def marginal_shortfall(
    returns: Floats,
    mes: Floats,
    volatility: Floats,
    system_margin: Floats,
    level: float,
    rng: np.random.Generator,
) -> Rows | None:
    """Where the system's return less its VaR is 0 or below, is the loss its MES on average?"""
    losses, forecasts = -returns / volatility, mes / volatility
    is_known = np.isfinite(losses + forecasts + system_margin)
    return _mean_is_right(losses, forecasts, is_known & (system_margin <= 0), is_known, level, rng)


def _mean_is_right(
    losses: Floats,
    forecasts: Floats,
    in_tail: Flags,
    is_known: Flags,
    level: float,
    rng: np.random.Generator,
) -> Rows | None:
    """The errors are skewed, so p and the interval come from a bootstrap of the t-ratio."""
    if not is_known.any():
        return None
    k, n = int(in_tail.sum()), int(is_known.sum())
    rate = breach_rate(in_tail.sum(axis=0), is_known.sum(axis=0), level)
    sums = np.where(in_tail, losses - forecasts, 0).sum(axis=0)[in_tail.any(axis=0)]
    row: Rows = {"n": n, "violations": k, **rate.columns}
    row["mean_error"] = sums.sum() / k if k else np.nan

    statistic = p_value = low = high = np.nan
    if len(sums) > 1 and np.ptp(sums) > 0:
        draws = (sums - sums.mean())[rng.integers(len(sums), size=(RESAMPLES, len(sums)))]
        with np.errstate(divide="ignore", invalid="ignore"):
            statistic, ratios = (_t_ratio(values) for values in (sums, draws))
            margins = np.quantile(ratios, [TAIL, 1 - TAIL]) * sums.std(ddof=1) * np.sqrt(len(sums))
            sizes = 1 + (sums.sum() - margins) / forecasts[in_tail].sum()
        beyond = min((ratios <= statistic).sum(), (ratios >= statistic).sum())
        p_value = min(2 * (beyond + 1) / (RESAMPLES + 1), 1)
        if np.isfinite(sizes).all():
            low, high = sorted(sizes.tolist())

    # Pooled series may all have their bad days together, so only the dates count towards a verdict.
    expected_dates = int(is_known.any(axis=0).sum()) * level
    has_evidence = is_near(rate.low, rate.high, level) and is_near(low, high, 1)
    row |= _judged(statistic, p_value, expected_dates, has_evidence)
    if is_far(rate.low, rate.high, level) and _is_enough(expected_dates):
        row["passes"] = False  # it is the mean of some other tail
    return row | {"expected_violations": n * level, "loss_ratio_low": low, "loss_ratio_high": high}


def _t_ratio(values: Floats) -> Any:
    return values.mean(axis=-1) / values.std(axis=-1, ddof=1) * np.sqrt(values.shape[-1])


def _is_enough(expected: float) -> bool:
    return round(expected, 9) >= FEWEST_EXPECTED


def _judged(statistic: float, p_value: float, expected: float, has_evidence: bool) -> Rows:
    has_verdict = _is_enough(expected) and np.isfinite(p_value)
    return {
        "statistic": float(statistic),
        "p_value": float(p_value),
        "expected_violations": float(expected),
        "passes": verdict(p_value < SIGNIFICANCE, has_evidence) if has_verdict else None,
    }
