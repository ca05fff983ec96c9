"""The srisk marts, against their own stored parameters and the study's files."""

import shutil
from itertools import permutations

import duckdb
import numpy as np
import pandas as pd
import pytest

from helpers import Study, assert_same_rows, studies


def test_stored_parameters_give_the_stored_volatility_and_beta(complete):
    returns = complete.rows("returns").pivot(
        index="date", columns="entity_id", values="period_return"
    )
    paths = {}
    for name in ("A", "SYSTEM"):
        fit = complete.row("garch_fits", entity_id=name, sample="full")
        path = [fit.omega + (fit.alpha + fit.gamma / 2 + fit.beta) * returns[name].var(ddof=0)]
        for shock in returns[name].iloc[:-1] - fit.mu:
            weight = fit.alpha + fit.gamma * (shock < 0)
            path.append(fit.omega + weight * shock**2 + fit.beta * path[-1])
        paths[name] = np.sqrt(path)
    rows = complete.rows("srisk", entity_id="A", sample="full")
    paths = {name: path[-len(rows) :] for name, path in paths.items()}
    np.testing.assert_allclose(rows.volatility, paths["A"], rtol=1e-6)
    np.testing.assert_allclose(rows.dcc_beta, rows.correlation * paths["A"] / paths["SYSTEM"], 1e-6)


@pytest.mark.parametrize(("sample", "lag"), [("full", 0), ("forecast", 1)])
def test_srisk_uses_the_cap_and_balance_sheet_known_at_the_time(complete, sample, lag):
    inputs = studies.complete().inputs
    rows = complete.rows("srisk", entity_id="B", sample=sample)
    known_on = rows.date - pd.offsets.BDay(lag)
    sheets = inputs["balance_sheets"].query("entity_id == 'B'").set_index("date").shift(45, "D")
    debt = (sheets.assets - sheets.equity).asof(pd.DatetimeIndex(known_on)).to_numpy()
    cap = inputs["market_caps"].B[known_on].to_numpy()
    assert len(set(debt)) > 1
    np.testing.assert_allclose(rows.lrmes, 1 - 0.6**rows.beta)
    np.testing.assert_allclose(rows.srisk, 0.25 * debt - 0.75 * 0.6**rows.beta * cap, atol=1e-9)


def test_every_institution_is_forecast_from_the_first_window_on_and_the_largest_with_each_other(
    complete,
):
    rows = complete.rows("covar", method="dcc", sample="forecast", level=0.05)
    counts = rows.groupby(["source_id", "target_id"]).size().to_dict()
    forecasts = len(studies.complete().inputs["prices"]) - 70
    pairs = [pair for x in "ABCD" for pair in [(x, "SYSTEM"), ("SYSTEM", x)]]
    assert counts == dict.fromkeys([*pairs, *permutations("ABC", 2)], forecasts)
    assert (rows.delta_covar < 0).all()
    assert complete.rows("garch_fits").converged.all()


def test_the_largest_loss_ranks_first_and_the_total_sums_the_shortfalls(complete):
    rows, key = complete.rows("srisk"), ["sample", "date"]
    for measure in ("lrmes", "srisk"):
        rank = rows.groupby(key)[measure].rank(ascending=False)
        expected = rows[[*key, "entity_id"]].assign(value=rows[measure], rank=rank).dropna()
        scores = complete.rows("entity_scores", measure=measure, method="lasting", level=None)
        assert_same_rows(scores, expected, [*key, "entity_id"])
    known = rows.dropna(subset="srisk")  # the first sheet is published in August
    totals = known.assign(value=known.srisk.clip(lower=0)).groupby(key).value.sum().reset_index()
    assert_same_rows(
        complete.rows("systemic_indices", index_name="srisk", method="lasting"), totals, key
    )


def test_mes_is_a_positive_loss_no_worse_than_the_firms_own_es(complete):
    mes = complete.rows("entity_scores", measure="mes")
    rows = mes.merge(
        complete.rows("value_at_risk", method="garch"), on=["entity_id", "date", "level", "sample"]
    )
    assert len(rows) == len(mes) > 0
    assert ((rows.value > 0) & (rows.value < -rows.es)).all()


def test_the_macros_serve_a_read_only_attach_under_any_name(complete, tmp_path):
    copy = shutil.copy(complete.path, tmp_path / "renamed.duckdb")
    with duckdb.connect() as connection:
        connection.execute(f"attach '{copy}' as other (read_only)")
        figures = connection.execute(
            "select other.lrmes_at(2, ?), other.srisk_at(2, 1000, 100, ?, ?), "
            "other.srisk_at(2, null, 100, 0.5, 0.1)",
            [0.5, 0.5, 0.1],
        ).fetchone()
    assert figures == (0.75, pytest.approx(100 - 0.9 * 25), None)


def test_a_short_study_says_why_it_has_no_garch(tiny):
    assert tiny.rows("garch_fits").empty
    assert "The full garch VaR, dcc CoVaR and MES need 50 returns" in tiny.reasons("ONLY")


def test_an_index_that_is_a_day_behind_ends_the_pairs_and_not_the_build(tmp_path):
    dates = pd.bdate_range("2021-01-04", periods=90)
    prices = studies.random_prices(np.random.default_rng(1), dates, ["INDEX", "A", "B"])
    prices.loc[dates[-1], "INDEX"] = np.nan
    settings = {"system": "INDEX", "window": 60, "levels": [0.05], "threads": 1}
    built = Study({"prices": prices}, settings).build(tmp_path)
    for method in ("qr", "dcc"):
        pairs = built.rows("covar", method=method, sample="forecast", target_id="INDEX")
        assert pairs.date.max() == dates[-2]
    assert built.rows("value_at_risk", method="garch", entity_id="A").date.max() > dates[-1]
    assert built.row("data_issues", kind="ends_early").entity_id == "INDEX"
