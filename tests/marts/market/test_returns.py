"""From quotes to returns: the calendar, holes, frequencies, the system and state variables."""

import numpy as np
import pandas as pd
import pytest

from helpers import assert_close, assert_same_rows, cells
from helpers.studies import ODD_ID


@pytest.mark.parametrize(
    "study_name", ["daily", "weekly", "monthly", "unlagged", "degenerate", "tiny"]
)
def test_returns_match_the_twin(warehouse, market):
    expected = cells(market.returns, "entity_id", "period_return")
    assert_same_rows(warehouse.rows("returns"), expected, ["entity_id", "date"], 1e-12)


@pytest.mark.parametrize("study_name", ["daily", "weekly"])
def test_prices_match_the_twin(warehouse, market):
    expected = cells(market.prices, "entity_id", "price")
    assert_same_rows(warehouse.rows("prices"), expected, ["entity_id", "date"], 1e-14)


@pytest.mark.parametrize("study_name", ["daily", "weekly", "degenerate"])
def test_state_variables_are_carried_and_transformed_but_not_lagged(warehouse, market):
    rows = warehouse.rows("state_variables")
    expected = cells(market.states, "variable", "value")
    assert_same_rows(rows[rows.date >= market.calendar[0]], expected, ["variable", "date"], 1e-12)


@pytest.mark.parametrize("study_name", ["daily", "weekly"])
def test_market_caps_follow_the_price_through_each_life(warehouse, market):
    caps = market.caps.loc[market.calendar].where(market.is_alive)
    expected = cells(caps, "entity_id", "market_cap")
    assert_same_rows(warehouse.rows("market_caps"), expected, ["entity_id", "date"])


def test_each_drop_exit_fill_and_gap_is_reported(daily):
    issues = daily.query(
        "select kind, coalesce(entity_id, ''), date::text from data_issues "
        "where file = 'prices.csv'"
    )
    assert sorted(issues.itertuples(index=False, name=None)) == [
        ("exit", "FAILS", "2021-06-15"),
        ("filled", "GAPPY", "2019-08-05"),
        ("filled", "GAPPY", "2021-03-10"),
        ("filled", "GAPPY", "2021-04-14"),
        ("filled", "GAPPY", "2022-05-30"),
        ("filled", "LATE", "2022-05-30"),
        ("filled", ODD_ID, "2022-05-30"),
        ("gap", "GAPPY", "2020-08-03"),
        ("non_positive_price", "GAPPY", "2021-03-10"),
        ("non_positive_price", "GAPPY", "2021-04-14"),
        ("padded_holiday", "", "2019-07-04"),
        ("padded_holiday", "", "2021-11-25"),
    ]


def test_a_zero_in_mid_life_is_bridged(daily, twin_of):
    quotes = twin_of("daily").inputs["prices"].GAPPY
    returns = daily.rows("returns", entity_id="GAPPY").set_index("date").period_return
    across = np.log(quotes["2021-03-11"] / quotes["2021-03-09"])
    assert_close(returns["2021-03-10":"2021-03-11"], [0, across])


def test_a_long_gap_has_no_return_on_its_dates_or_the_next(daily):
    returns = daily.rows("returns", entity_id="GAPPY").set_index("date")
    dates = returns.loc["2020-07-31":"2020-08-12"].index
    assert list(dates.astype(str)) == ["2020-07-31", "2020-08-12"]


@pytest.mark.parametrize(
    ("entity_id", "first", "last"),
    [("LATE", "2020-03-16", "2022-09-30"), ("FAILS", "2019-01-01", "2021-06-14")],
)
def test_a_life_runs_from_the_first_valid_price_to_the_last(daily, entity_id, first, last):
    entity = daily.row("entities", entity_id=entity_id)
    assert (entity.first_date, entity.last_date) == (pd.Timestamp(first), pd.Timestamp(last))


def test_a_week_is_dated_at_its_last_trading_date(weekly):
    dates = weekly.rows("prices", entity_id="A").date
    early = dates[dates.dt.day_name() != "Wednesday"].astype(str)
    assert list(early) == ["2019-12-24", "2019-12-31", "2020-11-10"]
    # The study ends on Monday the 17th, before its week does.
    assert dates.max() == pd.Timestamp("2021-05-12")
    assert weekly.row("data_issues", kind="unfinished_period").date == pd.Timestamp("2021-05-17")


@pytest.mark.parametrize(
    ("study_name", "coming", "absent"),
    [
        ("daily", "2022-10-03", {"FAILS"}),  # Monday
        ("degenerate", "2021-12-18", {"EQUAL", "SPIKE", "SEESAW", "NEWBORN"}),  # Saturday
        ("weekly", "2021-05-19", {"FAILS"}),
        ("monthly", "2020-02-29", set()),
    ],
)
def test_those_still_quoted_get_a_forecast_for_the_coming_period(warehouse, market, coming, absent):
    rows = warehouse.query("from value_at_risk where date > (select max(date) from returns)")
    assert set(rows.date) == {pd.Timestamp(coming)}
    assert set(rows["sample"]) == {"forecast"}
    assert set(rows.entity_id) == set(market.returns) - absent


def test_the_first_given_return_has_the_last_state_quoted_before_it(degenerate, twin_of):
    market = twin_of("degenerate")
    b = degenerate.rows("qr_coefficients", source_id=None, target_id="PLAIN", level=0.05)
    b = b.set_index("term").estimate
    first = degenerate.rows("value_at_risk", entity_id="PLAIN", level=0.05, sample="full").iloc[0]
    assert first.date == market.calendar[0]
    assert_close(first["var"], b.intercept + b.VIX * market.inputs["state_variables"].VIX.iloc[1])
