"""CoCAViaR, which runs only on request, and needs a longer study than the other methods."""

import numpy as np
import pandas as pd
import pytest

from helpers import Study, studies

DATES = pd.bdate_range("2020-01-01", periods=400)
TURN = DATES[350]
RETURNS = studies.random_returns(np.random.default_rng(0), DATES, ["INDEX", "A", "B"])
SETTINGS = {"measures": ["cocaviar"], "system": "INDEX", "levels": [0.2], "samples": ["forecast"]}

pytestmark = pytest.mark.xdist_group("cocaviar")


@pytest.fixture(scope="module")
def requested(build_once):
    return build_once("cocaviar", Study({"returns": RETURNS}, SETTINGS).build)


def test_on_request_it_is_ranked_and_backtested(requested):
    assert set(requested.rows("headline").method) == {"cocaviar"}
    assert (requested.rows("covar").delta_covar < 0).all()
    assert not requested.rows("backtests", measure="joint_breach", method="cocaviar").empty
    assert not requested.rows("scoreboard", method="caviar").empty


def test_later_returns_change_no_forecast(requested, tmp_path):
    returns = RETURNS.copy()
    returns.loc[TURN:] *= 1.5
    altered = Study({"returns": returns}, SETTINGS).build(tmp_path)
    for mart in ("covar", "value_at_risk"):
        query = f"from {mart} where method like '%caviar' and date {{}} ? order by all"
        before, after = (w.query(query.format("<="), TURN) for w in (requested, altered))
        assert (before.date == TURN).any()
        pd.testing.assert_frame_equal(before, after)
        before, after = (w.query(query.format(">"), TURN) for w in (requested, altered))
        assert not before.equals(after)
