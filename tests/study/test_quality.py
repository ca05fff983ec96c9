import numpy as np
import pandas as pd
import pytest

DATES = pd.bdate_range("2020-01-01", periods=120, name="date")
RETURNS = pd.DataFrame(np.random.default_rng(0).normal(0, 0.015, (120, 4)), DATES, list("ABCD"))


def findings(study):
    rows = study.tables["findings"].to_pylist()
    return {(row["kind"], row["entity_id"], row["date"]): row["detail"] for row in rows}


def test_a_short_stale_run_is_reported_and_left_as_it_is(load):
    prices = 50 * np.exp(RETURNS.cumsum())
    prices.loc[DATES[80] : DATES[91], "C"] = prices.C.iloc[80]
    study = load({"prices.csv": prices[::-1].to_csv()})
    assert set(findings(study)) == {("stale_run", "C", DATES[80].date())}
    assert sorted(study.tables["prices"]["value"].to_pylist()) == sorted(prices.stack())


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


def test_a_second_download_is_refused_by_its_name(load, refusal):
    prices = 50 * np.exp(RETURNS.cumsum())
    assert not findings(load({"prices.csv": prices.rename(columns={"C": "Z (1)"}).to_csv()}))
    twice = prices.assign(**{"A (1)": 0.99 * prices.A})
    assert 'drop: "A (1)"' in refusal({"prices.csv": twice.to_csv()})


def test_a_history_that_goes_on_in_another_spelling_is_refused(refusal):
    text = "date,id,close\n2020-01-02,ab,10\n2020-01-03,AB,11\n2020-01-03,C,5\n"
    assert "spell them alike" in refusal({"prices.csv": text})


def test_a_download_cut_within_its_last_date(load):
    found = findings(load({"prices.csv": "date,A,B\n2008-03-03,1,2\n2008-03-04,2,3\n2008-03"}))
    assert "cut short" in found["short_rows", None, None]


@pytest.mark.parametrize("slip", ["ab", "AB.", "\uff21\uff22"])
@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("prices", "date,id,close\n2020-01-03,{},10\n2020-01-03,AB,11\n2020-01-03,A.B,5\n"),
        ("edges", "network,source_id,target_id,weight\n{},A,B,1\nAB,B,A,2\n"),
        ("edges", "network,source_id,target_id,weight\nn,{},B,1\nn,B,AB,2\n"),
    ],
)
def test_a_name_in_two_spellings_is_reported(load, name, text, slip):
    rows = load({f"{name}.csv": text.format(slip)}).tables["findings"].to_pylist()
    [detail] = [row["detail"] for row in rows if row["kind"] == "likely_copy"]
    assert f"In {name}, 'AB' and '{slip}' count as two" in detail
