import numpy as np
import pandas as pd
import pytest

DATES = pd.bdate_range("2020-01-01", periods=120, name="date")
RETURNS = pd.DataFrame(np.random.default_rng(0).normal(0, 0.015, (120, 4)), DATES, list("ABCD"))


def findings(study):
    rows = study.tables["findings"].to_pylist()
    return {(row["kind"], row["entity_id"], row["date"]): row["detail"] for row in rows}


def test_planted_faults_are_found_and_left_as_they_are(load):
    prices = 50 * np.exp(RETURNS.cumsum())
    prices.loc[DATES[30], "A"] *= 3
    prices.loc[DATES[60] :, "B"] /= 4
    prices.loc[DATES[80] : DATES[91], "C"] = 50
    prices.loc[DATES[40] :, "D"] *= 0.57  # a crash, at no ratio of a split
    study = load({"prices.csv": prices[::-1].to_csv()})
    found = findings(study)
    assert set(found) == {
        ("spike", "A", DATES[30].date()),
        ("likely_split", "B", DATES[60].date()),
        ("stale_run", "C", DATES[80].date()),
    }
    assert "4-for-1" in found["likely_split", "B", DATES[60].date()]
    assert sorted(study.tables["prices"]["value"].to_pylist()) == sorted(prices.stack())


@pytest.mark.parametrize(
    ("wrong", "looks"), [(100 * RETURNS.A, "percent"), (50 + RETURNS.A, "prices")]
)
def test_returns_in_the_wrong_units(load, wrong, looks):
    found = findings(load({"returns.csv": RETURNS.assign(A=wrong).to_csv()}))
    assert list(found) == [("suspect_units", "A", None)]
    assert f"look like {looks}" in found["suspect_units", "A", None]


def test_ids_that_match_nothing(load):
    files = {"market_caps.csv": "date,a,B\n2020-01-02,1,2", "entities.csv": "entity_id\nA\nZ"}
    found = {entity: detail for (_, entity, _), detail in findings(load(files)).items()}
    assert set(found) == {"a", "B", "Z"}
    assert "Did you mean 'A'?" in found["a"] and "is not in entities" in found["B"]


@pytest.mark.parametrize(
    ("settings", "late"),
    [("", {"A"}), ("system: B", {"A", "B"}), (f"end_date: {DATES[-2]:%Y-%m-%d}", set())],
)
def test_a_file_that_is_behind_is_told_from_an_old_exit(load, settings, late):
    prices = 50 * np.exp(RETURNS.cumsum())
    prices.loc[DATES[-1], "A"] = prices.loc[DATES[50] :, "B"] = np.nan
    found = findings(load({"prices.csv": prices.to_csv(), "study.yml": settings}))
    ends = {"A": DATES[-2].date(), "B": DATES[49].date()}
    assert set(found) == {("ends_early", name, ends[name]) for name in late}


def test_a_second_download_is_noticed_by_its_name_or_its_quotes(load):
    prices = 50 * np.exp(RETURNS.cumsum())
    prices = prices.assign(**{"A (1)": 0.99 * prices.A, "Z (1)": prices.C**2, "E": prices.B})
    found = findings(load({"prices.csv": prices.to_csv()}))
    assert set(found) == {("likely_copy", "A (1)", None), ("likely_copy", "E", None)}
    assert "'B'" in found["likely_copy", "E", None]


def test_a_download_cut_within_its_last_date(load):
    found = findings(load({"prices.csv": "date,A,B\n2008-03-03,1,2\n2008-03-04,2,3\n2008-03"}))
    assert "cut short" in found["short_rows", None, None]


@pytest.mark.parametrize("slip", ["ab", "AB.", "\uff21\uff22"])
@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("prices", "date,id,close\n2020-01-02,{},10\n2020-01-03,AB,11\n2020-01-03,A.B,5\n"),
        ("edges", "network,source_id,target_id,weight\n{},A,B,1\nAB,B,A,2\n"),
        ("edges", "network,source_id,target_id,weight\nn,{},B,1\nn,B,AB,2\n"),
    ],
)
def test_a_name_in_two_spellings_is_reported(load, name, text, slip):
    rows = load({f"{name}.csv": text.format(slip)}).tables["findings"].to_pylist()
    [detail] = [row["detail"] for row in rows if row["kind"] == "likely_copy"]
    assert f"In {name}, 'AB' and '{slip}' count as two" in detail
