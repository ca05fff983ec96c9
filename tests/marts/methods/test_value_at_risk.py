"""VaR and ES by each method: on which dates they exist, and what they are."""

import numpy as np
import pandas as pd
import pytest

from helpers import Study, assert_close, assert_same_rows, some_rows
from helpers.twin import regressions, tails

EXACT_METHODS = ["historical", "gaussian", "cornish_fisher", "expectile"]


def window_of(market, row) -> np.ndarray:
    dates = market.fitted_dates(row.date, row.sample, market.settings["var_window"])
    return market.returns.loc[dates, row.entity_id].dropna().to_numpy()


@pytest.mark.parametrize("study_name", ["daily", "weekly", "degenerate"])
@pytest.mark.parametrize("method", [*EXACT_METHODS, "monte_carlo", "qr"])
def test_there_is_a_row_for_each_whole_window_and_no_other(warehouse, market, method):
    is_qr = method == "qr"
    window = market.settings["window" if is_qr else "var_window"]
    expected = []
    for entity_id in market.returns.columns.drop("NEWBORN", errors="ignore"):
        for sample in ["rolling", "forecast", *["full"] * is_qr]:
            dates = market.dates[market.has_estimate([entity_id], sample, window, states=is_qr)]
            key = {"entity_id": entity_id, "sample": sample, "date": dates}
            expected += [pd.DataFrame({**key, "level": q}) for q in market.settings["levels"]]
    rows = warehouse.rows("value_at_risk", method=method)
    assert_same_rows(rows, pd.concat(expected), ["entity_id", "sample", "date", "level"])
    assert (rows["var"].notna() == rows.is_valid).all()


@pytest.mark.parametrize("study_name", ["daily", "weekly", "monthly"])
@pytest.mark.parametrize("method", EXACT_METHODS)
def test_window_methods_match_the_twin(warehouse, market, method):
    for row in some_rows(warehouse.rows("value_at_risk", method=method), 100):
        assert_close([row.var, row.es], getattr(tails, method)(window_of(market, row), row.level))


@pytest.mark.parametrize("study_name", ["daily", "degenerate"])
def test_cornish_fisher_is_valid_only_where_it_rises_to_the_median(warehouse, market):
    rows = warehouse.query(
        "from value_at_risk where method = 'cornish_fisher' and entity_id != 'EQUAL' order by all"
    )
    for row in [*some_rows(rows, 100), *rows[~rows.is_valid].itertuples()]:
        assert row.is_valid == tails.cornish_fisher_is_valid(window_of(market, row), row.level)


def test_a_fall_that_is_undone_next_day_gives_no_cornish_fisher_var(tmp_path):
    dates = pd.bdate_range("2022-01-03", periods=400)
    returns = pd.DataFrame(np.random.default_rng(3).normal(0, 0.015, (400, 3)), dates, [*"ABC"])
    returns.loc[dates[300:302], "A"] = np.log(0.65), -np.log(0.65)
    corrections = [{"keep": "A"}]
    settings = {"measures": [], "levels": [0.05], "corrections": corrections}
    warehouse = Study({"returns": returns}, settings).build(tmp_path)
    key = {"method": "cornish_fisher", "sample": "forecast"}

    rows = warehouse.rows("value_at_risk", entity_id="A", **key).set_index("date")
    assert rows.loc[dates[302] :, ["var", "es"]].isna().all(axis=None)
    assert list(rows.is_valid) == list(rows.index <= dates[300])
    ranks = warehouse.rows("entity_scores", date=dates[-1].date(), **key).set_index("entity_id")
    assert set(ranks["rank"].dropna().index) == {"B", "C"}
    assert warehouse.row("backtests", measure="var", target_id="A", **key).n == rows.is_valid.sum()
    assert set(warehouse.rows("data_issues", kind="not_a_quantile").entity_id) == {"A", "SYSTEM"}


def test_monte_carlo_is_the_student_t_of_the_window_but_for_sampling_error(daily, twin_of):
    errors = []
    for row in some_rows(daily.rows("value_at_risk", method="monte_carlo"), 40):
        returns = window_of(twin_of("daily"), row)
        var, es = (np.array([row.var, row.es]) - returns.mean()) / returns.std(ddof=1)
        errors.append(tails.simulation_errors(tails.student_df(returns), row.level, var, es))
    assert np.abs(errors).max() < 4
    assert np.abs(np.mean(errors, axis=0)).max() < 0.75


def test_monte_carlo_windows_of_equal_shape_share_their_draws(daily, twin_of):
    draws = []
    for row in some_rows(daily.rows("value_at_risk", method="monte_carlo", level=0.05), 300):
        returns = window_of(twin_of("daily"), row)
        draws.append((tails.student_df(returns), (row.var - returns.mean()) / returns.std(ddof=1)))
    by_df = pd.DataFrame(draws, columns=["df", "quantile"]).groupby("df")["quantile"]
    assert by_df.size().max() > 10
    assert_close(by_df.max(), by_df.min())


@pytest.mark.parametrize("study_name", ["daily", "weekly"])
@pytest.mark.parametrize("sample", ["full", "rolling", "forecast"])
def test_qr_matches_highs(warehouse, market, sample):
    for row in some_rows(warehouse.rows("value_at_risk", method="qr", sample=sample), 15):
        expected = regressions.value_at_risk(market, row.entity_id, row.date, row.level, sample)
        assert_close([row.var, row.es], expected)


def test_a_tail_too_thin_for_qr_es_is_null_with_a_reason(daily):
    # Of 80 dates, 5% are as many as the four coefficients, and 1% are fewer.
    rows = daily.rows("value_at_risk", entity_id="BIG", method="qr", sample="forecast")
    assert rows.es.notna().groupby(rows.level).mean().to_dict() == {0.05: 1, 0.01: 0}
    assert "forecast qr ES at level 0.01" in daily.reasons("BIG")


def test_unlagged_state_variables_are_those_of_the_same_period(unlagged, twin_of):
    for row in some_rows(unlagged.rows("value_at_risk", method="qr", sample="full"), 3):
        expected = regressions.value_at_risk(
            twin_of("unlagged"), row.entity_id, row.date, row.level, "full"
        )
        assert_close([row.var, row.es], expected)
