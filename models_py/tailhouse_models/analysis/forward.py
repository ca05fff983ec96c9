"""Forward ΔCoVaR: pooled OLS of a quarter's mean contribution on what was known before it."""

from collections.abc import Iterator

import numpy as np
import pandas as pd
from scipy.special import stdtr

from tailhouse_models.core.arrays import Floats, Ints, Rows
from tailhouse_models.solvers.quantile_regression import independent_columns

HORIZONS = (1, 4, 8)
KEY = ["level", "method", "sample"]


def forward_regressions(predictors: pd.DataFrame) -> Iterator[Rows]:
    """Coefficients for each key and horizon, from rows of (key, entity_id, quarter, term, value).

    A horizon with one entity, or with no more rows than twice its terms, is skipped.
    """
    quarters = 4 * predictors["quarter"].dt.year + predictors["quarter"].dt.quarter
    for key, rows in predictors.assign(quarter=quarters).groupby(KEY):
        known = rows.pivot(index=["entity_id", "quarter"], columns="term", values="value")
        for horizon in HORIZONS:
            if fitted := _regress(known, horizon):
                yield {**dict(zip(KEY, key, strict=True)), "horizon": horizon, **fitted}


def _regress(known: pd.DataFrame, horizon: int) -> Rows | None:
    entities, quarters = (known.index.get_level_values(i) for i in (0, 1))
    later = pd.MultiIndex.from_arrays([entities, quarters + horizon])
    outcome = known["delta_covar"].reindex(later).to_numpy()
    usable = np.isfinite(outcome) & known.notna().all(axis=1).to_numpy()
    clusters = pd.factorize(entities[usable])[0]
    if usable.sum() <= 2 * known.shape[1] or clusters.max() == 0:
        return None

    slopes = known[usable].drop(columns="intercept")
    terms = ["intercept", *slopes.columns[independent_columns(slopes)]]
    design = known.loc[usable, terms].to_numpy()
    units = np.abs(design).max(axis=0)
    estimates, errors, r2 = _clustered_ols(design / units, outcome[usable], clusters)
    with np.errstate(divide="ignore", invalid="ignore"):
        return {
            "term": np.array(terms),
            "estimate": estimates / units,
            "std_error": errors / units,
            "p_value": 2 * stdtr(clusters.max(), -np.abs(estimates / errors)),
            "r2": r2,
            "n": int(usable.sum()),
        }


def _clustered_ols(x: Floats, y: Floats, clusters: Ints) -> tuple[Floats, Floats, float]:
    """Estimates, their cluster-robust errors, and R². As statsmodels', which is slow to import."""
    (rows, terms), groups, solver = x.shape, clusters.max() + 1, np.linalg.pinv(x)
    estimates = solver @ y
    residuals = y - x @ estimates
    pulls = np.array([np.bincount(clusters, weights * residuals) for weights in solver])
    correction = groups / (groups - 1) * (rows - 1) / (rows - terms)
    r2 = 1 - np.mean(residuals**2) / y.var() if y.var() else np.nan
    return estimates, np.sqrt(correction * (pulls**2).sum(axis=1)), r2
