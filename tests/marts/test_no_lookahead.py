"""A forecast knows nothing of its own date or later ones.

Marts and columns are read from the warehouse, and methods from the registry.
So a new one is covered as it arrives.
"""

import pandas as pd
import pytest

from helpers import studies
from helpers.methods import METHODS
from helpers.studies import TURNING_DATE


@pytest.fixture(scope="module")
def altered(build_once):
    return build_once("altered", studies.complete_with_another_future().build)


def forecasts(warehouse, mart, condition):
    rows = warehouse.query(
        f"from {mart} where sample = 'forecast' and date {condition} ? order by all", TURNING_DATE
    )
    return rows.drop(columns="fitted_quantile", errors="ignore")


def test_changing_a_date_and_all_later_ones_changes_no_forecast_up_to_it(complete, altered):
    marts = [name for name, columns in complete.marts().items() if {"sample", "date"} <= {*columns}]
    assert {"value_at_risk", "covar", "entity_scores", "systemic_indices"} <= set(marts)
    leaks = {}
    for mart in marts:
        before, after = (forecasts(warehouse, mart, "<=") for warehouse in (complete, altered))
        try:
            pd.testing.assert_frame_equal(before, after, rtol=1e-12, atol=1e-14)
        except AssertionError as difference:
            leaks[mart] = str(difference).splitlines()[0]
    assert not leaks


def test_no_past_headline_changes(complete, altered):
    query = "from headline_history where date <= ? order by all"
    before, after = (warehouse.query(query, TURNING_DATE) for warehouse in (complete, altered))
    assert before[["loss_share", "capital_left"]].notna().any().all()
    pd.testing.assert_frame_equal(before, after, rtol=1e-12, atol=1e-14)


def test_no_rolling_figure_before_that_date_changes(complete, altered):
    def rolling(warehouse, mart, condition):
        query = f"from {mart} where sample = 'rolling' and date {condition} ? order by all"
        return warehouse.query(query, TURNING_DATE)

    seen = set()
    for mart in ("entity_scores", "systemic_indices"):
        before, after = (rolling(warehouse, mart, "<") for warehouse in (complete, altered))
        pd.testing.assert_frame_equal(before, after, rtol=1e-12, atol=1e-14)
        later = (rolling(w, mart, ">").groupby("method").value.mean() for w in (complete, altered))
        change = next(later) - next(later)
        seen |= set(before.method) & set(change.index[change.abs() > 1e-9])
    # `ciss` is `composite`, on segments that the study names.
    only_rolling = [m for m in METHODS if m.samples == ("rolling",) and (m.scores or m.indices)]
    assert {method.method for method in only_rolling} - {"ciss"} <= seen


def test_unlagged_state_variables_leave_no_forecast_that_uses_them(unlagged):
    for method in ("historical", "filtered"):
        assert not unlagged.rows("value_at_risk", method=method, sample="forecast").empty
    for mart in ("value_at_risk", "covar"):
        assert set(unlagged.rows(mart, method="qr")["sample"]) == {"full"}, mart
    assert "state_lag: 0" in unlagged.reasons("A")


def forecasting():
    """Each figure that the registry promises a forecast of, as its mart, value and key."""
    marts = {"var": ("value_at_risk", "var"), "covar": ("covar", "covar")}
    marts["multi_covar"] = "multi_covar", "covar"
    for method in (method for method in METHODS if "forecast" in method.samples):
        own = {"method": method.method}
        yield from ((*marts[table], own) for table in method.fills if table in marts)
        yield from (("entity_scores", "value", own | {"measure": name}) for name in method.scores)
        yield from (("systemic_indices", "value", own | {"index_name": n}) for n in method.indices)


@pytest.mark.parametrize(("mart", "value", "key"), list(forecasting()), ids=str)
def test_every_method_forecasts_that_date_and_feels_the_change_later(
    complete, altered, mart, value, key
):
    """Or else a leak of its own could pass unseen."""
    before, after = (w.rows(mart, sample="forecast", **key) for w in (complete, altered))
    assert (before.date == TURNING_DATE).any()
    means = [rows[value][rows.date > TURNING_DATE].mean() for rows in (before, after)]
    assert abs(means[0] - means[1]) > 1e-6
