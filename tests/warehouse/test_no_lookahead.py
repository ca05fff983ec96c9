"""A forecast knows nothing of its own date or later ones.

Marts, columns and methods are read from the warehouse, so a new one is covered as it arrives.
"""

import pandas as pd
import pytest

from helpers import studies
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


def test_unlagged_state_variables_leave_no_forecast_that_uses_them(unlagged):
    for method in ("historical", "filtered"):
        assert not unlagged.rows("value_at_risk", method=method, sample="forecast").empty
    for mart in ("value_at_risk", "covar"):
        assert set(unlagged.rows(mart, method="qr")["sample"]) == {"full"}, mart
    assert "state_lag: 0" in unlagged.reasons("A")


@pytest.mark.parametrize(
    ("mart", "names", "value"),
    [
        ("value_at_risk", ["method"], "var"),
        ("covar", ["method"], "covar"),
        ("multi_covar", ["method"], "covar"),
        ("entity_scores", ["measure", "method"], "value"),
        ("systemic_indices", ["index_name", "method"], "value"),
    ],
)
def test_every_method_forecasts_that_date_and_feels_the_change_later(
    complete, altered, mart, names, value
):
    """Or else a leak of its own could pass unseen."""
    methods = complete.rows(mart, sample="forecast").groupby(names).size().index
    assert {"qr"} < set(methods.get_level_values("method"))
    assert set(forecasts(complete, mart, "=").groupby(names).size().index) == set(methods)
    before, after = (
        forecasts(warehouse, mart, ">").groupby(names)[value].mean()
        for warehouse in (complete, altered)
    )
    assert set(before.index[(before - after).abs() > 1e-6]) == set(methods)
