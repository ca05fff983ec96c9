"""Tails over a horizon, against the true process of a simulated market."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from helpers.options import default_options
from helpers.panels import panel_of, t_market
from tailhouse_models.methods.fhs import horizons

DF, RHO, PATHS = 8, 0.7, 100_000


def rows_of(panel, **settings):
    options = default_options(**{"levels": [0.05], "horizons": [10], "window": 990} | settings)
    return pd.DataFrame(horizons.TAILS.rows(panel, options))


def true_tails(rng, returns, volatilities):
    """Run the market's own GARCH on from its last state, with fresh bivariate t shocks."""
    variances, shocks, sums = volatilities[:, None] ** 2, (returns / volatilities)[:, None], 0
    for _ in range(10):
        variances = 3e-6 + variances * (0.88 + (0.04 + 0.1 * (shocks < 0)) * shocks**2)
        normal = rng.normal(size=(2, PATHS))
        normal[1] = RHO * normal[0] + np.sqrt(1 - RHO**2) * normal[1]
        shocks = normal * np.sqrt((DF - 2) / rng.chisquare(DF, PATHS))
        sums = sums + np.sqrt(variances) * shocks
    system, firm = sums
    var, system_var = np.quantile([firm, system], 0.05, axis=1)
    covars = np.quantile(system[firm <= var], 0.05), np.quantile(firm[system <= system_var], 0.05)
    return var, firm[firm <= var].mean(), *covars


def test_var_es_and_covar_are_within_a_tenth_of_the_truth():
    rng, ratios = np.random.default_rng(0), []
    for _ in range(16):
        returns, volatilities = t_market(rng, 1000, [RHO], DF)
        last = rows_of(panel_of(M=returns[0], A=returns[1])).iloc[-1]
        found = last[["var", "es", "contribution_covar", "exposure_covar"]].to_numpy(float)
        ratios.append(found / true_tails(rng, returns[:, -1], volatilities[:, -1]))
    print(
        f"mean {np.mean(ratios, axis=0).round(3)}, off {np.abs(np.array(ratios) - 1).mean(axis=0)}"
    )
    assert np.mean(ratios, axis=0) == pytest.approx([1] * 4, abs=0.1)


def test_one_period_is_the_one_period_var_and_a_young_firm_changes_no_other():
    returns, _ = t_market(np.random.default_rng(1), 700, [RHO, RHO], DF)
    returns[2, :300] = np.nan
    panel = panel_of(M=returns[0], A=returns[1], YOUNG=returns[2])
    rows = rows_of(panel, horizons=[1], window=350)
    assert (rows["var"] / rows.root_of_time_var).mean() == pytest.approx(1, abs=0.02)
    assert rows.groupby("entity_id").contribution.count().to_dict() == {"A": 13, "M": 0, "YOUNG": 3}
    without = rows_of(replace(panel, institutions=(1,)), horizons=[1], window=350)
    pd.testing.assert_frame_equal(rows[rows.entity_id != "YOUNG"].reset_index(drop=True), without)
