"""The backtest of one series of quantiles, and the scoreboard of several methods."""

from itertools import pairwise

import numpy as np
import pandas as pd
import statsmodels.api as sm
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
        **_dynamic_quantile(breaches, np.asarray(quantiles), level),
        "recent_violations": breaches[-250:].sum(),
        "traffic_light": _traffic_light(breaches[-250:], level),
        "tick_loss": tick_loss(returns - quantiles, level).mean(),
    }


def scoreboard(rows, level):
    """From rows of (method, series, date, period_return, predicted, es). Every method is scored."""
    cell = ["series", "date"]
    rows = rows[rows.groupby(cell).method.transform("size") == rows.method.nunique()]
    rows = rows[rows.groupby("series").date.transform("nunique") >= 20].sort_values("date")
    r, v, e = rows.period_return, rows.predicted, rows.es.astype(float).where(lambda e: e < -1e-12)
    rows = rows.assign(
        loss=tick_loss(r - v, level), fz0=-1 * (r <= v) * (v - r) / (level * e) + v / e + np.log(-e)
    )
    fz0 = rows.pivot(index=cell, columns="method", values="fz0") - 1
    fz0 = fz0.loc[:, fz0.notna().mean() >= 0.9].dropna()
    by_date = rows.pivot_table("loss", "date", "method")
    ranks = rows.groupby("method").loss.mean().rank(method="first")

    board = []
    for method, own in rows.groupby("method"):
        tests = pd.DataFrame(
            backtest(one.period_return, one.predicted, level) for _, one in own.groupby("series")
        )
        board.append(
            {
                "method": method,
                "series": len(tests),
                "n": len(own),
                "hit_rate": tests.violations.sum() / len(own),
                "kupiec_share": (tests.kupiec_p >= 0.05).mean(),
                "christoffersen_share": (tests.christoffersen_p >= 0.05).mean(),
                "dq_share": (tests.dq_p >= 0.05).mean(),
                "green_share": (tests.traffic_light == "green").mean(),
                "rejected_share": tests.eval("kupiec_p < 0.01 or christoffersen_p < 0.01").mean(),
                "tick_loss": own.loss.mean(),
                "fz0_loss": fz0.mean().get(method, np.nan),
                "rank": ranks[method],
                "is_best": ranks[method] == 1,
                **_diebold_mariano(by_date[method] - by_date[ranks.idxmin()]),
            }
        )
    return pd.DataFrame(board)


def _diebold_mariano(differences):
    if not differences.any():
        return {"dm": np.nan, "dm_p": np.nan}
    lags = int(4 * (len(differences) / 100) ** (2 / 9))
    model = sm.OLS(differences.to_numpy(), np.ones(len(differences)))
    fit = model.fit(cov_type="HAC", cov_kwds={"maxlags": lags, "use_correction": False})
    return {"dm": fit.tvalues[0], "dm_p": fit.pvalues[0]}


def _dynamic_quantile(breaches, quantiles, level):
    hits, n = breaches - level, len(breaches)
    if n <= 10:
        return {"dq": np.nan, "dq_p": np.nan}
    design = np.column_stack(
        [np.ones(n - 4), *(hits[4 - lag : n - lag] for lag in (1, 2, 3, 4)), quantiles[4:]]
    )
    # The independent columns, since the pseudo-inverse's own cutoff can keep rounding noise.
    kept = []
    for column in range(6):
        if np.linalg.matrix_rank(design[:, [*kept, column]], tol=1e-10) > len(kept):
            kept.append(column)
    fitted = sm.OLS(hits[4:], design[:, kept]).fit().fittedvalues
    statistic = fitted @ fitted / (level * (1 - level))
    return {"dq": statistic, "dq_p": stats.chi2.sf(statistic, len(kept))}


def _traffic_light(breaches, level):
    yellow, red = np.maximum(stats.binom.ppf([0.95, 0.9999], len(breaches), level), 1)
    return "red" if breaches.sum() >= red else "yellow" if breaches.sum() >= yellow else "green"


def _log_likelihood(outcomes, probability=None):
    if len(outcomes) == 0:
        return 0.0
    outcomes = np.asarray(outcomes)
    probability = outcomes.mean() if probability is None else probability
    return np.log(np.where(outcomes, probability, 1 - probability)).sum()
