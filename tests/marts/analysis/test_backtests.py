"""Backtests, against direct formulas."""

import re

import pandas as pd
import pytest

from helpers import assert_same_rows
from helpers.twin.backtests import backtest, scoreboard

QUANTILES = {
    "var": "select *, entity_id as target_id, var as predicted from value_at_risk",
    "covar": "select *, fitted_quantile as predicted from covar",
    "multi_covar": "select *, entity_id as target_id, fitted_quantile as predicted "
    "from multi_covar",
}


@pytest.mark.parametrize("study_name", ["daily", "weekly"])
@pytest.mark.parametrize("measure", ["var", "covar"])
def test_backtests_match_direct_formulas(warehouse, measure):
    keys = [*["source_id"] * (measure == "covar"), "target_id", "level", "method", "sample"]
    returns = warehouse.rows("returns").rename(columns={"entity_id": "target_id"})
    outcomes = warehouse.query(QUANTILES[measure]).merge(returns).dropna(subset="predicted")
    expected = [
        dict(zip(keys, key, strict=True))
        | backtest(rows.period_return, rows.predicted, rows.level.iloc[0])
        for key, rows in outcomes.sort_values("date").groupby(keys)
    ]
    # Near a ratio of 0, a p-value moves by the square root of the ratio's rounding error.
    rows = warehouse.rows("backtests", measure=measure)
    assert_same_rows(rows, pd.DataFrame(expected), keys, 1e-6)


@pytest.mark.parametrize(
    ("study_name", "measure"), [("daily", "var"), *(("complete", name) for name in QUANTILES)]
)
def test_the_scoreboard_matches_direct_formulas(warehouse, measure):
    returns = warehouse.rows("returns").rename(columns={"entity_id": "target_id"})
    rows = warehouse.query(QUANTILES[measure]).merge(returns).dropna(subset="predicted")
    rows = rows.query("sample == 'forecast' and level == 0.05")
    rows = rows.assign(series=rows.get("source_id", "") + ">" + rows.target_id, es=rows.get("es"))
    if measure == "covar":  # with fhs on the board
        rows = rows[rows.series.str.contains("SYSTEM")]
    board = warehouse.rows("scoreboard", measure=measure, level=0.05)
    for method in set(rows.method) - set(board.method):
        assert re.search(f"The {measure} scoreboard .* leaves out .*{method}", warehouse.reasons())
    assert "qr" in set(board.method)
    board = board.dropna(subset="rank")
    assert_same_rows(board, scoreboard(rows[rows.method.isin(board.method)], 0.05), ["method"])


def test_a_method_that_withholds_forecasts_takes_no_dates_from_the_others(demo):
    key = {"measure": "var", "level": 0.05}
    board = demo.rows("scoreboard", **key).set_index("method")
    own = demo.rows("backtests", method="cornish_fisher", sample="forecast", **key)
    assert board.n.cornish_fisher == own.n.sum() < board.n.gaussian == board.n.fhs
    assert list(board.index[board["rank"].isna()]) == ["cornish_fisher"]


def test_no_breach_is_an_ordinary_case(degenerate):
    row = degenerate.row(
        "backtests",
        measure="var",
        target_id="RISING",
        level=0.01,
        method="historical",
        sample="forecast",
    )
    assert (row.n, row.violations, row.hit_rate) == (250, 0, 0)
    assert row.kupiec_lr == pytest.approx(5.0252, abs=5e-5)
    assert row.kupiec_p == pytest.approx(0.02498, abs=5e-6)
    assert row.independence_p == 1
    assert row.christoffersen_p == pytest.approx(0.99**250)
    # Only the constant and the quantile are left, and they fit 246 equal hits exactly.
    assert (row.dq, row.dq_df) == (pytest.approx(246 * 0.01 / 0.99), 2)
    assert row.traffic_light == "green"


def test_a_return_that_equals_its_quantile_is_no_breach(degenerate):
    rows = degenerate.rows("backtests", measure="var", target_id="EQUAL")
    assert rows.method.nunique() >= 6
    assert set(rows.violations) == {0}
