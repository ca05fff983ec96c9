"""Static and dated CoVaR and their coefficients, against HiGHS."""

from itertools import permutations

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from helpers import assert_close, assert_same_rows, some_rows
from helpers.studies import ODD_ID
from helpers.twin import regressions

SAMPLES = ["full", "rolling", "forecast"]
PAIR = ["source_id", "target_id"]

# LATE lists in March 2020 and FAILS fails in June 2021; neither changes that year's choice.
LARGEST = {
    2019: ["BIG", "FAILS", ODD_ID],
    2020: ["BIG", "FAILS", "GAPPY"],
    2021: ["BIG", "LATE", "FAILS"],
    2022: ["BIG", "LATE", "GAPPY"],
}


def pairs(market, linked):
    with_system = [(institution, market.system) for institution in market.institutions]
    return [*with_system, *(pair[::-1] for pair in with_system), *permutations(linked, 2)]


@pytest.mark.parametrize("sample", SAMPLES)
def test_linkages_are_among_each_years_largest_and_all_meet_the_system(daily, twin_of, sample):
    market, expected = twin_of("daily"), []
    for year, largest in LARGEST.items():
        for source, target in pairs(market, largest):
            exists = market.has_estimate([source, target], sample, 80, states=True)
            dates = market.dates[exists & (market.dates.year == year)]
            expected.append(pd.DataFrame({"source_id": source, "target_id": target, "date": dates}))
    rows = daily.rows("covar", method="qr", sample=sample, level=0.05)
    assert_same_rows(rows, pd.concat(expected), [*PAIR, "date"])


def test_static_fits_use_the_last_choice_of_the_largest(daily, twin_of):
    expected = pd.DataFrame(pairs(twin_of("daily"), LARGEST[2022]), columns=PAIR)
    assert_same_rows(daily.rows("covar_static", method="qr", level=0.01), expected, PAIR)
    assert "pairwise_limit" in daily.reasons()


@pytest.mark.parametrize(
    ("study_name", "source", "target", "level"),
    [
        ("daily", ODD_ID, "INDEX", 0.05),
        ("daily", "INDEX", "FAILS", 0.01),
        ("daily", "LATE", "GAPPY", 0.05),
        ("weekly", "FAILS", "LATE", 0.05),
        ("weekly", "B", "SYSTEM", 0.01),
    ],
)
def test_static_covar_matches_highs(warehouse, market, source, target, level):
    row = warehouse.row("covar_static", source_id=source, target_id=target, level=level)
    expected = regressions.static_covar(market, source, target, level)
    assert_close(row[list(expected)], list(expected.values()))


@pytest.mark.parametrize("study_name", ["daily", "weekly"])
@pytest.mark.parametrize(("sample", "count"), [("full", 4), ("rolling", 25), ("forecast", 25)])
def test_dated_covar_matches_highs(warehouse, market, sample, count):
    for row in some_rows(warehouse.rows("covar", method="qr", sample=sample), count):
        expected = regressions.dated_covar(
            market, row.source_id, row.target_id, row.date, row.level, sample
        )
        assert_close([getattr(row, column) for column in expected], list(expected.values()))


@pytest.mark.parametrize(
    ("source", "target", "fit", "level"),
    [
        ("BIG", "INDEX", "static", 0.05),
        ("GAPPY", "LATE", "static", 0.85),
        (ODD_ID, "INDEX", "dated", 0.05),
        ("INDEX", "BIG", "dated", 0.01),
        (None, "FAILS", "dated", 0.05),
    ],
)
def test_coefficients_and_their_errors_match_the_twin(daily, twin_of, source, target, fit, level):
    market = twin_of("daily")
    x, y = regressions.equation(market, source, target, market.calendar, states=fit == "dated")
    expected = regressions.summary(x, y, level)
    rows = daily.rows("qr_coefficients", source_id=source, target_id=target, fit=fit, level=level)
    assert_same_rows(rows, expected[["term", "estimate", "pseudo_r2"]], ["term"])
    rows = rows.set_index("term").loc[expected.term]
    np.testing.assert_allclose(rows.std_error, expected.std_error, rtol=1e-4)
    assert_close(rows.p_value, expected.p_value, 1e-4)


def test_static_coefficients_span_the_levels_with_90_percent_bands(daily):
    rows = daily.rows(
        "qr_coefficients", source_id="BIG", target_id="INDEX", fit="static", term="source"
    )
    assert list(rows.level) == [0.01, *(percent / 100 for percent in range(5, 100, 5))]
    low, high = stats.norm.interval(0.9, rows.estimate, rows.std_error)
    assert_close(rows[["band_low", "band_high"]], np.column_stack([low, high]))


def test_covar_is_set_against_the_targets_own_var(daily):
    key = {"level": 0.05, "method": "qr", "sample": "full"}
    pair = {"source_id": ODD_ID, "target_id": "INDEX"}
    covar, relative = (daily.rows(mart, **pair, **key) for mart in ("covar", "covar_relative"))
    var = daily.rows("value_at_risk", entity_id="INDEX", **key)["var"]
    assert_close(relative.covar_minus_var, covar.covar - var)
    assert_close(relative.delta_covar_percent, 100 * covar.delta_covar / var.mean())
