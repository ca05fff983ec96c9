"""Forests in the warehouse, and CoVaR at the Cornish-Fisher VaR."""

import re

import numpy as np
import pandas as pd
import pytest

from helpers import CHECKOUT, Study, studies
from helpers.tables import assert_close
from helpers.twin import tails

WINDOW, LEVEL = 30, 0.05
DATES = pd.bdate_range("2022-01-03", periods=120)
RETURNS = studies.random_returns(np.random.default_rng(10), DATES, ["INDEX", "A", "B"])
RETURNS.loc[DATES[70], "A"] = 0.5  # while in the window, it leaves Cornish-Fisher no quantile


@pytest.fixture(scope="module")
def at_cornish_fisher(build_once):
    settings = {
        "measures": ["qr", "qrf"],
        "system": "INDEX",
        "levels": [LEVEL],
        "samples": ["full"],
        "var_window": WINDOW,
        "distress_var": "cornish_fisher",
        "qrf": {"pairwise_limit": 1},
        "threads": 1,
    }
    return build_once("at_cornish_fisher", Study({"returns": RETURNS}, settings).build)


@pytest.mark.xdist_group("at_cornish_fisher")
def test_full_rows_are_read_at_the_rolling_cornish_fisher_var(at_cornish_fisher):
    warehouse, pair = at_cornish_fisher, {"source_id": "A", "target_id": "INDEX"}
    windows = RETURNS.A.rolling(WINDOW)
    distress = windows.apply(lambda own: tails.cornish_fisher(own, LEVEL)[0], raw=True).dropna()
    assert 0 < len(distress) < len(DATES) - WINDOW
    line, forest = (warehouse.rows("covar", method=m, **pair) for m in ("qr", "qrf"))
    assert list(line.date) == list(forest.date) == list(distress.index)

    beta = warehouse.row("qr_coefficients", fit="dated", level=LEVEL, term="source", **pair)
    assert_close(line.delta_covar, beta.estimate * (distress - windows.median()).dropna())
    assert list(forest.is_extrapolated) == list(~distress.between(RETURNS.A.min(), RETURNS.A.max()))
    assert f"On {len(DATES) - len(distress)} date(s)" in warehouse.reasons("A")


@pytest.mark.xdist_group("at_cornish_fisher")
def test_distress_points_stay_out_of_value_at_risk(at_cornish_fisher):
    rows = at_cornish_fisher.rows("value_at_risk")
    assert (set(rows["sample"]), set(rows.level)) == ({"full"}, {LEVEL})


@pytest.mark.xdist_group("at_cornish_fisher")
def test_the_forests_own_limit_leaves_out_dated_linkages_and_says_so(at_cornish_fisher):
    linkage = {"source_id": "A", "target_id": "B", "method": "qrf"}
    assert at_cornish_fisher.rows("covar", **linkage).empty
    assert at_cornish_fisher.row("covar_static", **linkage).covar < 0
    assert "qrf.pairwise_limit" in at_cornish_fisher.reasons()


@pytest.mark.parametrize("mart", ["value_at_risk", "covar", "covar_static", "backtests"])
def test_forests_have_the_rows_that_regressions_have(complete, mart):
    line, forest = (complete.rows(mart, method=method) for method in ("qr", "qrf"))
    if mart == "backtests":  # All others in distress at once is no forest's measure.
        line = line[line.measure != "multi_covar"].reset_index(drop=True)
    keys = line.columns[: line.columns.get_loc("method")]
    assert not line.empty
    assert line[keys].merge(forest[keys].drop_duplicates()).equals(line[keys])


def test_every_static_forest_has_its_out_of_bag_losses(complete):
    whole = complete.rows("qrf_oob_loss", trees=50)
    assert len(whole) == len(complete.rows("covar_static", method="qrf")) > 0
    assert whole.tick_loss.mean() < complete.rows("qrf_oob_loss", trees=1).tick_loss.mean()


def test_a_study_too_short_for_a_forecasting_forest_says_so(tiny):
    assert tiny.rows("value_at_risk", method="qrf", sample="forecast").empty
    assert "forecast qrf VaR and CoVaR need 250 dates" in tiny.reasons("ONLY")


def test_the_documented_query_sets_the_methods_side_by_side(demo):
    page = (CHECKOUT / "docs" / "methods" / "qrf.md").read_text(encoding="utf-8")
    rows = demo.query(re.findall(r"```sql\n(.*?)```", page, re.DOTALL)[0])
    assert list(rows.method) == ["qr", "qrf"]
    assert rows.notna().all(axis=None)
