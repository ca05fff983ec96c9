"""Forward ΔCoVaR, against statsmodels."""

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm

from helpers import assert_close, assert_same_rows
from helpers.twin import carried_onto

VAR_METHODS = {"qr": "qr", "qr_filtered": "filtered"}


@pytest.fixture(scope="module", params=[("qr", "full"), ("qr_filtered", "rolling")], ids="-".join)
def key(request):
    method, sample = request.param
    return {"level": 0.05, "method": method, "sample": sample}


@pytest.fixture(scope="module")
def traits(daily, twin_of, key):
    """By institution and quarter: mean contribution, VaR and states; closing size and leverage."""
    market, firms = twin_of("daily"), {}
    caps = carried_onto(market.inputs["market_caps"], market.calendar)
    states = market.states.groupby(market.calendar.to_period("Q")).mean().add_prefix("state:")
    var_key = key | {"method": VAR_METHODS[key["method"]]}
    for firm in market.institutions:
        covar = daily.rows("covar", source_id=firm, target_id="INDEX", **key).set_index("date")
        var = daily.rows("value_at_risk", entity_id=firm, **var_key).set_index("date")
        sheets = market.inputs["balance_sheets"].set_index(["entity_id", "date"]).loc[firm]
        sheets = carried_onto(sheets.shift(45, "D"), covar.index)
        quarters = covar.index.to_period("Q").rename("quarter")
        columns = {
            "intercept": 1.0,
            "delta_covar": covar.delta_covar.groupby(quarters).mean(),
            "var": var["var"].groupby(quarters).mean(),
            "log_size": np.log(caps.loc[covar.index, firm]).groupby(quarters).last(),
            "leverage": (sheets.assets / sheets.equity).groupby(quarters).last(),
        }
        firms[firm] = pd.DataFrame(columns).join(states)
    return pd.concat(firms, names=["entity_id", "quarter"])


@pytest.mark.parametrize("horizon", [1, 4, 8])
def test_forward_covar_is_pooled_ols_with_clustered_errors(daily, traits, key, horizon):
    lagged = traits.rename(lambda quarter: quarter + horizon, level="quarter")
    outcome = traits.delta_covar.reindex(lagged.index)
    known = outcome.notna()
    firms = pd.factorize(lagged[known].index.get_level_values("entity_id"))[0]
    fit = sm.OLS(outcome[known], lagged[known]).fit(
        cov_type="cluster", cov_kwds={"groups": firms}, use_t=True
    )

    coefficients = pd.DataFrame(
        {"estimate": fit.params, "std_error": fit.bse, "p_value": fit.pvalues}
    ).assign(term=lagged.columns, r2=fit.rsquared, n=known.sum())
    rows = daily.rows("forward_coefficients", horizon=horizon, **key)
    assert_same_rows(rows, coefficients, ["term"], 1e-4)

    expected = pd.DataFrame({"forward": fit.predict(lagged), "realised": outcome}).reset_index()
    expected = expected[(expected.entity_id != "FAILS") | expected.realised.notna()]
    expected = expected.sort_values(["entity_id", "quarter"])
    rows = daily.rows("forward_delta_covar", horizon=horizon, **key)
    assert list(rows.quarter.dt.to_period("Q")) == list(expected.quarter)
    assert_close(rows.forward_delta_covar, expected.forward)
    assert_close(rows.realised_delta_covar, expected.realised)
