"""The Financial Risk Meter's marts, from the study's own returns onwards."""

import numpy as np
import pandas as pd

from helpers import Study, assert_close, assert_same_rows, cells, lassos, some_rows, studies

WINDOW, LEVEL = 63, 0.05


def wide(rows, value, key="entity_id"):
    return rows.pivot(index="date", columns=key, values=value)


def test_penalties_and_edges_equal_the_twins(complete):
    returns = wide(complete.rows("returns"), "period_return").drop(columns="SYSTEM")
    lagged = wide(complete.rows("state_variables"), "value", "variable").shift()
    for fit in some_rows(complete.rows("frm_fits"), 8):
        window = returns.loc[: fit.date].tail(WINDOW)
        states = lagged.loc[window.index]
        others, y = window.drop(columns=fit.entity_id), window[fit.entity_id].to_numpy()
        x = np.hstack([states / states.std() * window.std().median(), others])
        if fit.loss == "quantile":
            knots = lassos.quantile_knots(x, y, LEVEL, 25)
        else:
            knots = lassos.expectile_knots(x, y, LEVEL, (25, None), unpenalised=2)
        penalty, gacv, b = lassos.least_gacv(knots)
        assert_close([fit.penalty, fit.gacv], [penalty, gacv])

        edges = complete.rows(
            "network_edges", network=f"frm_{fit.loss}", date=fit.date, target_id=fit.entity_id
        )
        weights = edges.set_index("source_id").weight.reindex(others.columns, fill_value=0)
        assert_close(weights, b[3:], 1e-7)


def test_indices_and_ranks_follow_the_penalties(complete):
    penalties = wide(complete.rows("frm_fits", loss="quantile"), "penalty")
    caps = wide(complete.rows("market_caps"), "market_cap").loc[penalties.index]
    indices = wide(complete.rows("systemic_indices", method="quantile"), "value", "index_name")
    assert_close(indices.frm, penalties.mean(axis=1))
    assert_close(indices.frm_weighted, (penalties * caps).sum(axis=1) / caps.sum(axis=1))
    assert_close(indices.frm_q90, penalties.quantile(0.9, axis=1))
    ranks = wide(complete.rows("entity_scores", measure="frm", method="quantile"), "rank")
    assert_close(ranks, penalties.rank(axis=1, method="min", ascending=False))


def test_degrees_are_averaged_over_20_periods(complete):
    degrees = wide(complete.rows("network_nodes", network="frm_quantile"), "out_degree")
    means = degrees.assign(all=degrees.mean(axis=1)).rolling(20).mean().rename_axis(columns=None)
    actual = complete.rows("frm_degrees", network="frm_quantile").fillna({"entity_id": "all"})
    assert_same_rows(actual, cells(means, "entity_id", "mean_out_degree"), ["date", "entity_id"])


def test_a_degree_that_only_repeats_its_cap_is_null(tmp_path):
    dates = pd.bdate_range("2022-01-03", periods=100)
    returns = studies.random_returns(np.random.default_rng(0), dates, [*"ABCDEFGH"])
    settings = {"measures": ["frm"], "frm": {"max_predictors": 2}}
    warehouse = Study({"returns": returns}, settings).build(tmp_path)
    is_known = warehouse.rows("frm_degrees").set_index("network").mean_in_degree.notna()
    assert is_known.groupby("network").mean().to_dict() == {"frm_expectile": 0, "frm_quantile": 1}
    assert "frm_expectile at level 0.05 only repeats its cap" in warehouse.reasons()


def test_prices_are_correlated_with_positive_losses(complete):
    prices, tails = wide(complete.rows("prices"), "price"), complete.rows("frm_tails")
    expected = pd.DataFrame(
        {f"{name}_correlation": prices.corrwith(-wide(tails, name)) for name in ("coevar", "es")}
    )
    actual = complete.rows("frm_price_correlations")
    assert_same_rows(actual, expected.dropna().reset_index(), ["entity_id"])
    assert_close(complete.rows("multi_covar", method="expectile_lasso").covar, tails.coevar)


def test_a_study_too_small_for_the_meter_says_so(tiny):
    assert tiny.rows("frm_fits").empty
    assert "The Financial Risk Meter is missing" in tiny.reasons()
