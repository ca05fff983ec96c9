"""`filtered` and `qr_filtered` as a build leaves them, against the twin."""

import pandas as pd
import pytest

from helpers import assert_close, assert_same_rows, some_rows
from helpers.twin.filtered import Filter


@pytest.fixture
def twin(market):
    return Filter(market.returns, market.settings["window"])


@pytest.mark.parametrize("study_name", ["daily", "weekly", "degenerate"])
def test_var_exists_wherever_enough_is_known_in_a_life(warehouse, market, twin):
    expected = []
    for entity_id in market.returns:
        for sample in ("rolling", "forecast"):
            exists = twin.has_estimate([entity_id], sample) & market.is_alive[entity_id]
            key = {"entity_id": entity_id, "sample": sample, "date": market.dates[exists]}
            expected += [pd.DataFrame({**key, "level": q}) for q in market.settings["levels"]]
    rows = warehouse.rows("value_at_risk", method="filtered")
    assert_same_rows(rows, pd.concat(expected), ["entity_id", "sample", "date", "level"])


@pytest.mark.parametrize("study_name", ["daily", "weekly", "unlagged"])
def test_var_and_covar_match_the_twin(warehouse, twin):
    for row in some_rows(warehouse.rows("value_at_risk", method="filtered"), 40):
        expected = twin.value_at_risk(row.entity_id, row.date, row.level, row.sample)
        assert_close([row.var, row.es], expected)
    for row in some_rows(warehouse.rows("covar", method="qr_filtered"), 15):
        expected = twin.covar(row.source_id, row.target_id, row.date, row.level, row.sample)
        assert_close([getattr(row, column) for column in expected], list(expected.values()))


def test_pairs_are_those_of_qr_on_all_its_dates(daily):
    key = ["source_id", "target_id", "level", "sample", "date"]
    plain, filtered = (
        daily.rows("covar", method=method).query("sample != 'full'")[key]
        for method in ("qr", "qr_filtered")
    )
    # A filtered rolling row needs its own date's returns, which GAPPY lacks in one gap.
    is_gappy = (plain.source_id == "GAPPY") | (plain.target_id == "GAPPY")
    in_gap = (plain["sample"] == "rolling") & plain.date.between("2020-08-03", "2020-08-11")
    plain = plain[~(is_gappy & in_gap)]
    assert len(plain.merge(filtered)) == len(plain) > 0
    by_year = (rows.assign(date=rows.date.dt.year).drop_duplicates() for rows in (plain, filtered))
    assert_same_rows(*by_year, key)


def test_the_first_forecast_comes_with_the_first_historical_one(unlagged):
    first = unlagged.rows("value_at_risk", sample="forecast").groupby("method").date.min()
    assert first["filtered"] == first["historical"]


def test_a_clean_history_leaves_nothing_out(daily):
    assert not daily.rows("data_issues").detail.str.contains("filtered VaR|filtered contrib").any()


@pytest.mark.parametrize(("study_name", "entity_id"), [("tiny", "ONLY"), ("degenerate", "SPIKE")])
def test_too_few_dates_with_a_volatility_are_reported(warehouse, entity_id):
    assert warehouse.rows("value_at_risk", entity_id=entity_id, method="filtered").empty
    assert "filtered VaR and qr_filtered CoVaR need 250 dates" in warehouse.reasons(entity_id)
