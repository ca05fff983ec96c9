"""Forward ΔCoVaR: pooled OLS of a quarter's mean contribution on what was known before it."""

from collections.abc import Iterator

import numpy as np
import pandas as pd
from statsmodels.regression.linear_model import OLS

from tailhouse_models.core.arrays import Rows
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
    with np.errstate(divide="ignore", invalid="ignore"):
        model = OLS(outcome[usable], design / units)
        fit = model.fit(cov_type="cluster", cov_kwds={"groups": clusters}, use_t=True)
        return {
            "term": np.array(terms),
            "estimate": fit.params / units,
            "std_error": fit.bse / units,
            "p_value": fit.pvalues,
            "r2": fit.rsquared,
            "n": int(usable.sum()),
        }
