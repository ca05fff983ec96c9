"""Bad values are set aside or named, and each line of study.yml that is offered mends its fault."""

import re

import numpy as np
import pandas as pd
import pytest
import yaml

DATES = pd.bdate_range("2020-01-01", periods=400, name="date")
RNG = np.random.default_rng(0)
RETURNS = pd.DataFrame(
    RNG.normal(0, 0.008, (400, 4)) + RNG.normal(0, 0.008, (400, 1)), DATES, list("ABCD")
)
PRICES = 50 * np.exp(RETURNS.cumsum())


def findings(study):
    return {
        (row["kind"], row["entity_id"]): row["detail"]
        for row in study.tables["findings"].to_pylist()
    }


def series(study, name="prices", of="A"):
    rows = study.tables[name].to_pandas(date_as_object=False)
    return rows[rows.series_id == of].set_index("date").value.sort_index()


def offered(detail):
    return yaml.safe_load(re.search(r"(corrections|files): .*", detail)[0])


def times(factor, first, stop=None, table=PRICES):
    changed = table.copy()
    changed.iloc[first:stop, 0] *= factor
    return changed


@pytest.mark.parametrize(("factor", "length"), [(100, 1), (0.1, 5), (1000, 2)])
def test_round_bad_ticks_are_missing_unless_they_are_kept(load, factor, length):
    files = {"prices.csv": times(factor, 50, 50 + length).to_csv()}
    study = load(files)
    assert list(series(study).index) == list(DATES.delete(range(50, 50 + length)))
    kept = load(files, offered(findings(study)["bad_tick", "A"]))
    assert len(series(kept)) == 400
    assert ("bad_tick", "A") not in findings(kept)


@pytest.mark.parametrize(("factor", "stop"), [(0.1, None), (0.1, 56), (0.25, 51)])
def test_a_fall_that_stays_or_is_not_round_is_never_dropped(load, factor, stop):
    assert len(series(load({"prices.csv": times(factor, 50, stop).to_csv()}))) == 400


@pytest.mark.parametrize(
    ("kind", "prices"), [("likely_split", times(1 / 3, 50)), ("spike", times(3, 50, 52))]
)
def test_the_offered_correction_mends_a_jump(load, kind, prices):
    files = {"prices.csv": prices.to_csv()}
    mended = load(files, offered(findings(load(files))[kind, "A"]))
    assert set(findings(mended)) == {("corrected", "A")}
    assert np.ptp((series(mended) / PRICES.A).dropna()) < 1e-9


def test_a_fall_with_the_market_or_the_cap_is_no_split(load):
    halved = times(0.5, 50)
    with_market = halved.copy()
    with_market.iloc[50:, 1:] *= 0.92
    assert not findings(load({"prices.csv": with_market.to_csv()}))
    for caps, is_split in [(halved, False), (PRICES, True)]:
        found = findings(load({"prices.csv": halved.to_csv(), "market_caps.csv": caps.to_csv()}))
        assert (("likely_split", "A") in found) == is_split


@pytest.mark.parametrize("return_type", ["log", "simple"])
def test_codes_among_returns_are_missing(load, return_type):
    returns = RETURNS.copy()
    returns.iloc[[5, 9, 70], 0] = [-99.99, -66, -999]
    study = load({"returns.csv": returns.to_csv()}, {"return_type": return_type})
    assert series(study, "returns").equals(
        RETURNS.A.drop(DATES[[5, 9, 70]]).rename("value").set_axis(series(study, "returns").index)
    )
    assert "3 return(s)" in findings(study)["missing_code", None]


@pytest.mark.parametrize(
    "written",
    [100 * RETURNS, times(100, 0, table=RETURNS), np.exp(RETURNS)],
    ids=["percent", "one series", "gross"],
)
def test_the_offered_unit_mends_returns(load, written):
    files = {"returns.csv": written.to_csv()}
    mended = load(files, offered(findings(load(files))["suspect_units", "A"]))
    np.testing.assert_allclose(series(mended, "returns"), RETURNS.A, atol=1e-12)
    assert set(findings(mended)) <= {("corrected", "A")}


def test_what_is_no_price_is_named_for_what_it_is(load, refusal):
    assert "name the input returns" in refusal({"prices.csv": RETURNS.to_csv()})
    odd = PRICES.assign(A=RNG.lognormal(12, 0.4, 400), B=np.exp(RETURNS.B), C=np.arange(400) + 1.0)
    odd["D"] = PRICES.D * np.linspace(-0.2, 1, 400)
    found = findings(load({"prices.csv": odd.to_csv()}))
    for name, looks in {"A": "volumes", "B": "gross returns", "C": "a count"}.items():
        assert looks in found["not_a_price", name]
    assert "cross zero" in found["crosses_zero", "D"]


def test_a_minus_sign_on_a_price_like_its_neighbours_is_a_midpoint(load):
    np.testing.assert_allclose(series(load({"prices.csv": times(-1, 50, 53).to_csv()})), PRICES.A)


@pytest.mark.parametrize(("padded", "left"), [(25, 375), (18, 400)])
def test_a_firm_that_is_padded_to_the_end_has_left(load, tmp_path, padded, left):
    returns = times(0, 400 - padded, table=RETURNS)
    for name, table in {"prices": np.exp(returns.cumsum()), "returns": returns}.items():
        files = {f"{name}.csv": table.to_csv()}
        assert len(series(load(files), name)) == left
        assert len(series(load(files, {"corrections": [{"keep": "A"}]}), name)) == 400
        assert len(series(load({f"{name}.csv": table[["A"]].to_csv()}), name)) == 400
        (tmp_path / "my study" / f"{name}.csv").unlink()


def test_corrections_drop_a_series_or_a_range_and_refuse_an_unknown_name(load, refusal):
    files = {"prices.csv": PRICES.to_csv()}
    study = load(files, {"corrections": [{"drop": "B"}, {"drop": "A", "start_date": "2020-01-06"}]})
    assert (len(series(study)), len(series(study, of="B"))) == (3, 0)
    assert "Did you mean 'A'?" in refusal(files, {"corrections": [{"drop": "a"}]})
    assert "multiply and by" in refusal(files, {"corrections": [{"multiply": "A"}]})


def test_markets_that_close_hours_apart_are_told_to_use_weeks(load):
    files = {
        "returns.csv": RETURNS.assign(A=RETURNS.A.shift(fill_value=0) + RETURNS.B / 2).to_csv()
    }
    assert "frequency: weekly" in findings(load(files))["mixed_closes", "A"]
    assert not findings(load(files, {"frequency": "weekly"}))


def test_an_index_as_r_names_it_is_noticed(load):
    assert ("likely_index", "SXXP.Index") in findings(
        load({"prices.csv": PRICES.rename(columns={"A": "SXXP.Index"}).to_csv()})
    )


def sheets(study):
    rows = study.tables["balance_sheets"].to_pandas().astype({"date": str, "known_on": str})
    return rows[["entity_id", "date", "assets", "equity", "known_on"]].to_numpy().tolist()


@pytest.mark.parametrize(
    ("text", "known_on"),
    [
        (
            "Ticker,Period End,Total Assets,Total Liabilities,Unit\nA,1Q18,9,8,millions",
            "2018-04-30",
        ),
        ("gvkey,tic,datadate,atq,ltq,seqq,rdq\n0011,A,20180331,9M,7M,1M,20180417", "2018-04-17"),
    ],
)
def test_balance_sheets_take_ordinary_headers_and_are_known_later(load, text, known_on):
    study = load({"balance_sheets.csv": text}, {"reporting_lag": 30})
    assert sheets(study) == [["A", "2018-03-31", 9e6, 1e6, known_on]]


def test_a_sheet_that_ends_no_period_is_known_on_its_date(load):
    assert (
        sheets(load({"balance_sheets.csv": "id,date,assets,equity\nA,2018-05-11,9,1"}))[0][-1]
        == "2018-05-11"
    )


def test_amounts_are_brought_to_one_currency_or_refused(load, refusal):
    files = {
        "entities.csv": "entity_id,currency\nA,USD\nB,GBp",
        "market_caps.csv": "date,A,B\n2020-01-02,10,300\n2020-01-06,10,300",
        "balance_sheets.csv": "entity_id,date,assets,equity\nB,2020-01-03,900,100",
    }
    settings = {"currency": "USD", "files": {"market_caps.csv": {"unit": "thousands"}}}
    assert "with a column GBPUSD" in refusal(files, settings)
    assert "which way" in refusal(files | {"fx_rates.csv": "date,GBP\n2020-01-02,2"}, settings)
    rates = "date,EUR/GBP,EURUSD=X\n2020-01-02,0.5,1\n2020-01-06,0.5,1.5"
    study = load(files | {"fx_rates.csv": rates}, settings)
    assert list(series(study, "market_caps", "B")) == pytest.approx([6000, 9000])
    assert list(series(study, "market_caps")) == [10_000, 10_000]
    assert sheets(study)[0][2:4] == pytest.approx([18, 2])
