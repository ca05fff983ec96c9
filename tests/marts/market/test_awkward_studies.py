"""Awkward data give a right answer, or a null with a reason."""

import numpy as np
import pandas as pd
import pytest

from helpers import assert_close, studies
from helpers.studies import ODD_ID
from helpers.twin import tails


def test_nothing_is_estimated_outside_a_life(daily):
    span = """
        select min(date)::text, max(date)::text from (
            select date from value_at_risk where entity_id = $1
            union all select date from covar where $1 in (source_id, target_id)
            union all select date from entity_scores where entity_id = $1
        )
    """
    assert list(daily.query(span, "LATE").iloc[0]) == ["2020-03-17", "2022-10-03"]
    assert list(daily.query(span, "FAILS").iloc[0]) == ["2019-01-03", "2021-06-14"]


def test_an_id_with_quotes_and_braces_is_kept_as_written(daily):
    assert daily.row("entities", entity_id=ODD_ID)["name"] == ODD_ID
    scores = daily.rows("entity_scores", entity_id=ODD_ID)
    assert set(scores.measure) >= {"var", "covar", "delta_covar", "exposure_delta_covar"}


def test_equal_returns_are_their_own_var_and_es(degenerate):
    rows = degenerate.rows("value_at_risk", entity_id="EQUAL")
    assert rows.method.nunique() == 7
    assert_close(rows["var"], 0.003, 1e-14)
    assert_close(rows.es[(rows.method != "qr") | (rows.level == 0.05)], 0.003, 1e-14)


def test_equal_returns_have_no_shape_and_say_so(degenerate):
    row = degenerate.row("return_stats", entity_id="EQUAL")
    assert (row.n, row.sd) == (250, 0)
    assert row[["skewness", "excess_kurtosis", "jarque_bera", "adf_p"]].isna().all()
    assert "never vary" in degenerate.reasons("EQUAL")


@pytest.mark.parametrize("mart", ["covar", "covar_static"])
def test_equal_returns_neither_spread_distress_nor_feel_it(degenerate, mart):
    assert_close(degenerate.rows(mart, source_id="EQUAL", target_id="INDEX").delta_covar, 0, 1e-14)
    exposure = degenerate.rows(mart, source_id="INDEX", target_id="EQUAL")
    assert_close(exposure.delta_covar, 0, 1e-14)
    assert_close(exposure.covar, 0.003, 1e-14)


def test_a_constant_state_variable_gets_a_coefficient_of_zero(degenerate):
    rows = degenerate.rows("qr_coefficients", term="PEG")
    assert set(rows.estimate) == {0}
    assert rows.std_error.isna().all()
    assert "no standard error" in degenerate.reasons("PLAIN")


def test_one_spike_among_zeros_has_no_cornish_fisher_var(degenerate):
    key = {"entity_id": "SPIKE", "level": 0.05, "sample": "rolling"}
    rows = degenerate.rows("value_at_risk", **key).set_index("method")
    returns = np.array([0.0] * 99 + [0.5])
    for method in ("historical", "gaussian", "cornish_fisher", "expectile"):
        assert_close(rows.loc[method, ["var", "es"]], getattr(tails, method)(returns, 0.05))
    assert rows.loc["cornish_fisher", ["var", "es"]].isna().all()
    assert list(rows.index[~rows.is_valid]) == ["cornish_fisher"]
    assert pd.isna(degenerate.row("entity_scores", method="cornish_fisher", **key)["rank"])


def test_returns_that_alternate(degenerate):
    stats = degenerate.row("return_stats", entity_id="SEESAW")
    assert_close(stats[["mean", "skewness", "excess_kurtosis"]], [0, 0, -2])
    assert pd.isna(stats.adf_p)
    assert "ADF" in degenerate.reasons("SEESAW")

    window = np.resize([0.01, -0.01], 100)
    for method in ("historical", "gaussian", "cornish_fisher", "expectile"):
        rows = degenerate.rows("value_at_risk", entity_id="SEESAW", method=method, level=0.05)
        assert_close(rows[["var", "es"]].to_numpy() - getattr(tails, method)(window, 0.05), 0)
    assert_close(degenerate.rows("value_at_risk", entity_id="SEESAW", method="qr")["var"], -0.01)


def test_three_returns_give_no_estimate_and_say_why(degenerate):
    assert degenerate.rows("value_at_risk", entity_id="NEWBORN").empty
    static = degenerate.row("covar_static", source_id="NEWBORN", target_id="INDEX", level=0.05)
    assert pd.isna(static.delta_covar)
    assert "too few dates" in degenerate.reasons("NEWBORN")


def test_thirty_dates_leave_only_the_full_sample_and_say_why(tiny):
    assert (
        set(tiny.rows("value_at_risk")["sample"]) == set(tiny.rows("covar")["sample"]) == {"full"}
    )
    assert "250 returns" in tiny.reasons("ONLY")
    assert "window of 250 dates" in tiny.reasons("ONLY")
    assert "Forward ΔCoVaR" in tiny.reasons()


def test_without_state_variables_qr_var_is_an_order_statistic(tiny, twin_of):
    returns = np.sort(twin_of("tiny").returns.ONLY.dropna())
    rows = tiny.rows("value_at_risk", entity_id="ONLY", method="qr", level=0.15)
    assert_close(rows["var"], np.full(29, returns[4]))


def test_a_lone_institution_is_the_system(tiny, twin_of):
    returns = twin_of("tiny").returns.ONLY.dropna()
    key = {"source_id": "ONLY", "target_id": "SYSTEM", "level": 0.15, "method": "qr"}
    static = tiny.row("covar_static", **key)
    assert_close(static.covar, returns.quantile(0.15))
    assert_close(static.delta_covar, returns.quantile(0.15) - returns.median())
    assert_close(tiny.rows("covar", **key).delta_covar, np.sort(returns)[4] - returns.median())


def test_cds_alone_are_enough(cds_only):
    assert list(cds_only.rows("entities").entity_id) == ["A", "B"]
    assert_close(cds_only.rows("cds_stats")["mean"], studies.cds_only().inputs["cds"].mean())
    for mart in ("returns", "value_at_risk", "covar", "covar_static", "backtests"):
        assert cds_only.rows(mart).empty, mart


def test_no_measures_leaves_what_needs_no_regression(monthly):
    methods = {"historical", "gaussian", "cornish_fisher", "monte_carlo", "expectile"}
    assert set(monthly.rows("value_at_risk").method) == methods
    assert set(monthly.rows("backtests").method) == methods
    for mart in ("covar", "covar_static", "qr_coefficients", "systemic_indices"):
        assert monthly.rows(mart).empty, mart
