"""The backtests and the scoreboard on planted forecasts, through the product's code and SQL."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from helpers import assert_same_rows
from helpers.options import worded
from helpers.scoring import forecasts, score, volatile_market, wide
from helpers.twin.backtests import backtest
from tailhouse_models.analysis.scoreboard import diebold_mariano, fz0_loss
from tailhouse_models.core.notes import note

Z = stats.norm.ppf(0.05)
TAIL_MEAN = -stats.norm.pdf(Z) / 0.05
RETURNS, VOLATILITY = volatile_market(np.random.default_rng(0), 1000, 10)


def normal(method, volatility, **options):
    return forecasts(method, 0.05, Z * volatility, TAIL_MEAN * volatility, **options)


def reasons(models):
    rows = models["int_backtest_counts"][["reason", "measure", "level", "method"]].dropna()
    return "\n".join(worded(note(**row) for row in rows.to_dict("records")).detail)


def test_the_traffic_light_is_basels_table_on_the_last_250_dates():
    returns = np.zeros((300, 13))
    returns[:50] = -2
    for count in range(13):
        returns[50 : 50 + count, count] = -2
    rows = score(wide(returns), forecasts("flat", 0.01, wide(np.full(returns.shape, -1.0))))
    rows = rows["backtests"].sort_values("violations")
    assert list(rows.recent_violations) == list(range(13))
    assert list(rows.traffic_light) == ["green"] * 5 + ["yellow"] * 5 + ["red"] * 3


def test_singular_and_short_designs_match_least_squares():
    moving = -1 - np.arange(40) / 100
    cases = {
        "never": (np.zeros(40), moving, 2),
        "never, flat": (np.zeros(40), np.full(40, -0.1), 1),
        "always": (np.full(40, -9.0), moving, 2),
        "last": (np.r_[np.zeros(39), -9], moving, 2),
        "second last": (np.r_[np.zeros(38), -9, 0], moving, 3),
        "alternate": (np.resize([0.0, -9], 40), np.resize([-1.0, -2], 40), 2),
        "short": (np.r_[np.zeros(3), [np.nan] * 37], moving, -1),
    }
    returns, quantiles = (
        wide(np.column_stack([case[side] for case in cases.values()]), list(cases))
        for side in (0, 1)
    )
    rows = score(returns, forecasts("m", 0.01, quantiles))["backtests"]
    expected = [
        {"target_id": name, "dq_df": rank} | backtest(r[~np.isnan(r)], q[~np.isnan(r)], 0.01)
        for name, (r, q, rank) in cases.items()
    ]
    assert_same_rows(rows.fillna({"dq_df": -1}), pd.DataFrame(expected), ["target_id"], 1e-6)


def test_fz0_by_hand():
    losses = fz0_loss(np.array([0.0, -3.0]), np.full(2, -1.0), np.full(2, -2.0), 0.05)
    assert losses == pytest.approx([np.log(2) - 0.5, 20 + np.log(2) - 0.5])


def test_the_true_model_wins_on_both_losses_and_alone_passes():
    scales = {"true": 1, "bold": 0.7, "timid": 1.4}
    models = score(RETURNS, *(normal(name, k * VOLATILITY) for name, k in scales.items()))
    board = models["scoreboard"].set_index("method")
    assert board.tick_loss.idxmin() == board.fz0_loss.idxmin() == "true"
    assert list(board.index[board.passes]) == list(board.index[board.is_best]) == ["true"]
    assert (board.dm_p.drop("true") < 0.001).all()


def test_a_bold_method_fails_and_a_short_one_has_no_verdict():
    bold = normal("bold", 0.7 * VOLATILITY)
    assert list(score(RETURNS, bold)["scoreboard"].passes) == [False]
    true = normal("true", VOLATILITY)
    short = score(RETURNS[:40], true, true.assign(method="copy"))
    assert list(short["scoreboard"].passes.isna()) == [True, True]
    assert "no verdict on copy, true" in reasons(short)
    assert score(RETURNS[:10], bold)["scoreboard"].empty


def test_the_least_loss_is_no_pass():
    peeking = forecasts("peeking", 0.05, RETURNS - 1e-4)
    board = score(RETURNS, peeking, normal("true", VOLATILITY))["scoreboard"]
    assert board[["method", "passes"]].values.tolist() == [["peeking", False], ["true", True]]


def test_a_method_gains_nothing_from_the_dates_and_series_that_it_skips():
    whole, part = normal("whole", VOLATILITY), normal("part", VOLATILITY.iloc[400:, :6])
    board = score(RETURNS, whole, part)["scoreboard"]
    assert (list(board.series), list(board.n), list(board["rank"])) == ([6, 6], [3600] * 2, [1, 2])
    figures = board.drop(columns=["method", "rank", "is_best"])
    assert len(figures.drop_duplicates()) == 1


def test_a_sparse_or_disjoint_method_does_not_empty_the_board():
    models = score(
        RETURNS,
        normal("early", VOLATILITY[:600]),
        normal("late", VOLATILITY[600:]),
        normal("lone", VOLATILITY[["S0"]]),
        normal("whole", VOLATILITY),
        normal("fitted", VOLATILITY).assign(sample="full"),
        normal("next", VOLATILITY[-1:].shift(1, freq="D")),
    )
    assert dict(models["scoreboard"][["method", "n"]].values) == {"early": 6000, "whole": 6000}
    assert "leaves out late, lone: too few" in reasons(models)
    assert "leaves out next: no forecast" in reasons(models)
    assert "fitted" not in reasons(models)


def test_a_method_with_only_the_systems_pairs_narrows_the_board_to_them():
    pairs = [normal("all", VOLATILITY, source_id=source) for source in ["SYSTEM", *"ABCDEFGH"]]
    board = score(RETURNS, *pairs, normal("few", VOLATILITY, source_id="SYSTEM"))["scoreboard"]
    assert dict(board[["method", "series"]].values) == {"all": 10, "few": 10}


def test_fz0_drops_a_date_for_all_where_one_shortfall_is_no_loss():
    odd = normal("odd", VOLATILITY)
    odd.loc[:2, "shortfall"] = [0.0, 0.01, np.nan]
    none = forecasts("none", 0.05, Z * VOLATILITY)
    models = score(RETURNS, normal("true", VOLATILITY), odd, none)
    board = models["scoreboard"].set_index("method")
    assert (board.fz0_n["true"], board.n["true"]) == (9997, 10000)
    assert board.fz0_loss["true"] == board.fz0_loss["odd"]
    assert np.isnan(board.fz0_loss["none"]) and "no FZ0 loss for none" in reasons(models)


def test_correct_forecasts_are_rejected_about_as_often_as_they_should_be():
    returns, volatility = volatile_market(np.random.default_rng(1), 1000, 500)
    rows = score(returns, normal("true", volatility))["backtests"]
    for test in ("kupiec_p", "independence_p", "christoffersen_p", "dq_p"):
        assert 0.025 < (rows[test] < 0.05).mean() < 0.1, test
    beyond_green = stats.binom.sf(17, 250, 0.05)
    assert (rows.traffic_light != "green").mean() == pytest.approx(beyond_green, abs=0.03)


def test_the_dynamic_quantile_test_sees_a_var_that_moves_for_no_reason():
    noise = np.exp(np.random.default_rng(2).normal(0, 0.3, VOLATILITY.shape))
    [board] = score(RETURNS, normal("noisy", 1.1 * noise * VOLATILITY))["scoreboard"].itertuples()
    assert board.dq_share <= 0.2 and board.kupiec_share >= 0.7


def test_diebold_mariano_keeps_its_size_on_autocorrelated_differences():
    shocks = np.random.default_rng(3).normal(size=(2000, 1002))
    differences = shocks[:, 2:] + 0.6 * shocks[:, 1:-1] + 0.3 * shocks[:, :-2]
    assert 0.035 < np.mean([abs(diebold_mariano(row)) > 1.96 for row in differences]) < 0.08
