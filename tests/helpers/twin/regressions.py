"""VaR and CoVaR by quantile regression, each fit a linear programme for HiGHS."""

import numpy as np
import pandas as pd
from scipy import optimize, sparse, stats

from helpers.twin.market import Market


def fit(x: pd.DataFrame, y: pd.Series, level: float) -> pd.Series:
    """Minimise q·Σu + (1 − q)·Σv subject to Xb + u − v = y, with u, v ≥ 0."""
    n, k = x.shape
    # In basis points, so that the solver's absolute tolerances are far below any residual.
    solution = optimize.linprog(
        np.concatenate([np.zeros(k), np.full(n, level), np.full(n, 1 - level)]),
        A_eq=sparse.hstack([x.to_numpy(), sparse.eye(n), -sparse.eye(n)]),
        b_eq=1e4 * y.to_numpy(),
        bounds=[(None, None)] * k + [(0, None)] * (2 * n),
        method="highs-ds",
    )
    assert solution.success, solution.message
    return pd.Series(solution.x[:k] / 1e4, x.columns)


def tick_loss(residuals, level):
    return residuals * (level - (residuals < 0))


def shortfall_levels(level):
    return level * (np.arange(10) + 0.5) / 10


def equation(market: Market, source, target, dates, *, states=True):
    """The regressors (1, M, source) and the target's returns, on those dates that have them all."""
    x = market.lagged_states.copy() if states else pd.DataFrame(index=market.dates)
    x.insert(0, "intercept", 1.0)
    if source is not None:
        x["source"] = market.returns[source]
    rows = x.assign(y=market.returns[target]).loc[dates].dropna()
    return rows.drop(columns="y"), rows.y


def value_at_risk(market: Market, entity, date, level, sample):
    dates = market.fitted_dates(date, sample, market.settings["window"])
    x, y = equation(market, None, entity, dates)
    b = fit(x, y, level)
    var, tail_size = _without_source(market, b, date), level * len(y)
    if tail_size < len(b):
        return var, np.nan
    return var, var + np.minimum(y - x @ b, 0).sum() / tail_size


def dated_covar(market: Market, source, target, date, level, sample):
    distress, median = (value_at_risk(market, source, date, q, sample)[0] for q in (level, 0.5))
    dates = market.fitted_dates(date, sample, market.settings["window"])
    x, y = equation(market, source, target, dates)
    b = fit(x, y, level)
    base = _without_source(market, b, date)
    figures = {
        "covar": base + b.source * distress,
        "delta_covar": b.source * (distress - median),
        "fitted_quantile": base + b.source * market.returns.loc[date, source],
        "coes": np.nan,
        "delta_coes": np.nan,
    }
    if sample == "full":
        tail = [fit(x, y, q) for q in shortfall_levels(level)]
        coes, calm = (
            np.mean([_without_source(market, b, date) + b.source * held for b in tail])
            for held in (distress, median)
        )
        figures |= {"coes": coes, "delta_coes": coes - calm}
    return figures


def static_covar(market: Market, source, target, level):
    x, y = equation(market, source, target, market.calendar, states=False)
    distress, median = x.source.quantile([level, 0.5])
    b, tail = fit(x, y, level), [fit(x, y, q) for q in shortfall_levels(level)]
    covar, delta_covar = b.intercept + b.source * distress, b.source * (distress - median)
    return {
        "source_var": distress,
        "covar": covar,
        "delta_covar": delta_covar,
        "coes": np.mean([b.intercept + b.source * distress for b in tail]),
        "delta_coes": np.mean([b.source * (distress - median) for b in tail]),
        "covar_minus_var": covar - y.quantile(level),
        "delta_covar_percent": 100 * delta_covar / y.quantile(level),
    }


def summary(x: pd.DataFrame, y: pd.Series, level: float) -> pd.DataFrame:
    """Estimates, Hendricks-Koenker errors at the Hall-Sheather bandwidth, and the pseudo-R²."""
    (n, k), z = x.shape, stats.norm.ppf(level)
    h = (1.5 * (stats.norm.ppf(0.975) * stats.norm.pdf(z)) ** 2 / (2 * z**2 + 1) / n) ** (1 / 3)
    spread = (x @ (fit(x, y, level + h) - fit(x, y, level - h))).to_numpy()
    density = 2 * h / np.where(spread > 1e-9, spread, np.inf)
    design = x.to_numpy()
    bread = np.linalg.inv(design.T @ (density[:, None] * design))
    errors = np.sqrt(level * (1 - level) * np.diag(bread @ design.T @ design @ bread))
    b, constant = fit(x, y, level), fit(x[["intercept"]], y, level).intercept
    loss, constant_loss = tick_loss(y - x @ b, level).sum(), tick_loss(y - constant, level).sum()
    return pd.DataFrame(
        {
            "term": x.columns,
            "estimate": b.to_numpy(),
            "std_error": errors,
            "p_value": 2 * stats.t.sf(np.abs(b) / errors, n - k),
            "pseudo_r2": 1 - loss / constant_loss,
        }
    )


def _without_source(market, b, date):
    states = market.lagged_states.loc[date]
    return b.intercept + (b[states.index] * states).sum(skipna=False)
