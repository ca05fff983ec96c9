"""What the backtests need of a series in date order. SQL turns these counts into tests."""

import numpy as np

from tailhouse_models.core.arrays import Flags, Floats, Ints, Rows
from tailhouse_models.solvers.quantile_regression import tick_loss

# An in-sample fit passes through some returns exactly; rounding must not make those breaches.
ROUNDING = 1e-12
DQ_LAGS = 4
BASEL_DATES = 250


def count_breaches(returns: Floats, quantiles: Floats, level: float) -> Rows:
    """One row, from the dates that have both a return and a quantile. There must be one."""
    errors = returns - quantiles
    breaches = errors < -ROUNDING
    before, after = breaches[:-1], breaches[1:]
    repeats = np.count_nonzero(before & after)
    dq, dq_df = dynamic_quantile(breaches, quantiles, level)
    return {
        "n": len(errors),
        "violations": np.count_nonzero(breaches),
        "n01": np.count_nonzero(after) - repeats,
        "n10": np.count_nonzero(before) - repeats,
        "n11": repeats,
        "recent_n": min(len(errors), BASEL_DATES),
        "recent_violations": np.count_nonzero(breaches[-BASEL_DATES:]),
        "dq": dq,
        "dq_df": dq_df,
        "tick_loss": tick_loss(errors, level).mean(),
    }


def dynamic_quantile(
    breaches: Flags, quantiles: Floats, level: float
) -> tuple[float, int] | tuple[None, None]:
    """Engle and Manganelli's h'X(X'X)⁻X'h / q(1 − q), and its degrees of freedom.

    h is the breach less q, and X a constant, four lagged breaches and the quantile. The degrees of
    freedom are X's rank, which is under six with no breach or a constant quantile. None without
    more dates than terms.
    """
    n, terms = len(breaches) - DQ_LAGS, DQ_LAGS + 2
    if n <= terms:
        return None, None
    design = np.empty((terms, n))
    design[0] = 1
    for lag in range(1, DQ_LAGS + 1):
        design[lag] = breaches[DQ_LAGS - lag : -lag]
    # Standardized, so that the rank does not depend on the returns' units.
    centred = quantiles[DQ_LAGS:] - quantiles[DQ_LAGS:].mean()
    spread = np.sqrt(centred @ centred / n)
    design[-1] = centred / spread if spread > ROUNDING else 0

    variances, directions = np.linalg.eigh(design @ design.T)
    spanned = variances > 1e-10 * variances[-1]
    explained = (design @ (breaches[DQ_LAGS:] - level)) @ directions[:, spanned]
    statistic = (explained**2 / variances[spanned]).sum() / (level * (1 - level))
    return float(statistic), int(spanned.sum())


def count_so_far(breaches: Flags, lengths: Ints) -> Rows:
    """The counts of `count_breaches`, for the series cut at each of these lengths above 0."""
    before = np.append(False, breaches[:-1])
    total, repeats, followed = (
        np.cumsum(flags)[lengths - 1] for flags in (breaches, before & breaches, before)
    )
    return {
        "n": lengths,
        "violations": total,
        "n01": total - breaches[0] - repeats,
        "n10": followed - repeats,
        "n11": repeats,
    }
