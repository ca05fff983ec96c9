"""The filtered methods on histories longer than their window, against the twin and a truth."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_array_equal
from scipy import stats

from helpers import assert_close, assert_same_rows, some_rows
from helpers.options import default_options
from helpers.studies import random_returns
from helpers.twin.filtered import Filter
from tailhouse_models.core.panel import Panel
from tailhouse_models.methods.qr import ewma, filtered

SAMPLES = ["rolling", "forecast"]
OPTIONS = default_options(window=100, samples=["full", *SAMPLES])


def panel_of(returns: pd.DataFrame) -> Panel:
    """The first column is the system, and the last date is still to come."""
    returns = returns.copy()
    returns.iloc[-1] = np.nan
    is_alive = returns.ffill().notna() & returns.bfill().notna()
    is_alive.iloc[-1] = is_alive.iloc[-2]
    return Panel(
        dates=returns.index.to_numpy().astype("datetime64[D]"),
        ids=tuple(returns),
        system=0,
        institutions=tuple(range(1, returns.shape[1])),
        returns=returns.to_numpy().T.copy(),
        is_alive=is_alive.to_numpy().T,
        size_rank=np.ones(returns.shape).T,
        state_names=(),
        states=np.empty((len(returns), 0)),
    )


def fitted(returns, options=OPTIONS):
    """VaR and CoVaR as tables, with the one handed to the other as a build does."""
    panel = panel_of(returns)
    var = pd.concat(map(pd.DataFrame, filtered.VAR.rows(panel, options)), ignore_index=True)
    distress = {
        key: rows.pivot(index="entity_id", columns="date", values="var")
        .reindex(index=panel.ids, columns=returns.index)
        .to_numpy()
        for key, rows in var.groupby(["level", "sample"])
    }
    covar = filtered.COVAR.rows(replace(panel, distress=distress), options)
    return var, pd.concat(map(pd.DataFrame, covar), ignore_index=True)


@pytest.fixture(scope="module")
def returns():
    rng = np.random.default_rng(0)
    dates = pd.bdate_range("2010-01-01", periods=1600)
    returns = random_returns(rng, dates, ["INDEX", "HOLES", "AWAY", "ASLEEP", "STALE"])
    returns.loc[(rng.random(len(dates)) < 0.1) & (dates < dates[-5]), "HOLES"] = np.nan
    returns.loc[dates[300:1250], "AWAY"] = np.nan  # for so long that its history runs out
    returns.loc[dates[:60], "ASLEEP"] = 0.0
    returns.loc[dates[400:700], "STALE"] = 0.0
    returns.iloc[-1] = np.nan
    return returns


@pytest.fixture(scope="module")
def tables(returns):
    return fitted(returns)


@pytest.fixture(scope="module")
def twin(returns):
    return Filter(returns, OPTIONS.window)


def test_volatility_by_hand():
    returns = np.array([[np.nan, 3, -1, np.nan, 2, np.nan], [0, 0, 0, 1, 0, 0], [np.nan] * 5 + [1]])
    expected = [
        [np.nan, 5, 5.24, 4.9856, 4.9856, 4.926464],
        [np.nan] * 4 + [0.06, 0.0564],
        [np.nan] * 6,
    ]
    assert_close(ewma.volatility(returns, 2) ** 2, expected, 1e-14)


@pytest.mark.parametrize("sample", SAMPLES)
def test_there_is_a_row_wherever_enough_is_known(tables, twin, returns, sample):
    var, covar = (rows[(rows["sample"] == sample) & (rows.level == 0.01)] for rows in tables)
    for entity in returns:
        expected = returns.index[twin.has_estimate([entity], sample)]
        assert list(var.date[var.entity_id == entity]) == list(expected)
    assert covar.groupby(["source_id", "target_id"]).ngroups == 20
    for pair, rows in covar.groupby(["source_id", "target_id"]):
        assert list(rows.date) == list(returns.index[twin.has_estimate(list(pair), sample)])


def test_var_and_es_match_the_twin(tables, twin):
    for row in some_rows(tables[0], 300):
        expected = twin.value_at_risk(row.entity_id, row.date, row.level, row.sample)
        assert_close([row.var, row.es], expected, 1e-12)


def test_covar_matches_highs(tables, twin):
    for row in some_rows(tables[1], 40):
        expected = twin.covar(row.source_id, row.target_id, row.date, row.level, row.sample)
        assert_close([getattr(row, column) for column in expected], list(expected.values()))


def test_a_window_beyond_the_usual_history_is_used_whole(returns):
    returns = returns[["INDEX", "STALE"]]
    var, _ = fitted(returns, OPTIONS.changed(window=1200, samples=("forecast",)))
    assert var.date.min() == returns.index[1200]
    twin = Filter(returns, 1200)
    for row in some_rows(var, 5):
        expected = twin.value_at_risk(row.entity_id, row.date, row.level, row.sample)
        assert_close([row.var, row.es], expected, 1e-12)


@pytest.mark.parametrize(("window", "turn"), [(12, 12), (30, 30), (100, 100), (100, 1234)])
def test_even_the_first_forecast_knows_nothing_of_its_date(returns, window, turn):
    options, date = OPTIONS.changed(window=window), returns.index[turn]
    returns = returns[["INDEX", "STALE"]].iloc[: turn + 50]
    altered = returns.copy()
    altered.loc[date:] = 0.5 - 3 * altered.loc[date:]
    for tables in zip(fitted(returns, options), fitted(altered, options), strict=True):
        before, after = (
            rows[(rows["sample"] == "forecast") & (rows.date <= date)].drop(
                columns="fitted_quantile", errors="ignore"
            )
            for rows in tables
        )
        assert (before.date.min(), before.date.max()) == (returns.index[window], date)
        assert_same_rows(before, after, before.columns.drop(before.columns[-2:]), tolerance=0)


@pytest.mark.parametrize("job", [filtered.VAR, filtered.COVAR])
def test_another_date_changes_only_the_last_blocks_tasks(returns, job):
    panels = [job.prepare(panel_of(rows), OPTIONS) for rows in (returns[:-1], returns)]
    changed = set()
    for old, new in zip(*(job.on(panel, OPTIONS).tasks for panel in panels), strict=True):
        if old.periods != new.periods:
            changed.add(new.periods.start + new.plan[0])
            continue
        assert_array_equal(old.plan, new.plan)
        before, after = (panel.part(new.entities, new.periods) for panel in panels)
        assert_array_equal([before.returns, before.volatility], [after.returns, after.volatility])
    assert changed == {panels[1].blocks()[-1].start}


@pytest.mark.parametrize("job", [filtered.VAR, filtered.COVAR])
def test_the_full_sample_alone_or_a_short_study_gives_nothing(returns, job):
    assert job.rows(panel_of(returns), OPTIONS.changed(samples=("full",))) == []
    assert job.rows(panel_of(returns[:100]), OPTIONS) == []


def test_planted_quantiles_are_found_through_changing_volatility():
    rng, periods, correlation = np.random.default_rng(1), 3000, 0.6
    shocks = rng.multivariate_normal([0, 0], [[1, correlation], [correlation, 1]], periods)
    sd = 0.01 * np.exp(np.sin(np.arange(periods)[:, None] / [200, 300]))
    dates = pd.bdate_range("2000-01-03", periods=periods)
    options = default_options(levels=[0.05])
    var, covar = fitted(pd.DataFrame(sd * shocks, dates, ["INDEX", "BANK"]), options)

    z, sd = stats.norm.ppf(0.05), sd[options.window :, 0]
    var, covar = var.query("entity_id == 'INDEX' and level < 0.5"), covar[covar.source_id == "BANK"]
    for estimate, truth in [
        (var["var"], z),
        (var.es, -stats.norm.pdf(z) / 0.05),
        (covar.covar, z * (correlation + np.sqrt(1 - correlation**2))),
        (covar.delta_covar, z * correlation),
    ]:
        assert np.mean(estimate / sd) == pytest.approx(truth, rel=0.12)


def test_a_suspension_long_ago_leaves_a_firm_as_risky_as_its_double():
    rng = np.random.default_rng(3)
    dates = pd.bdate_range("2015-01-01", periods=1000)
    returns = random_returns(rng, dates, ["INDEX", "TRADED"])
    returns["INDEX"] += returns.TRADED
    returns["HALTED"] = returns.TRADED
    returns.loc[dates[300:521], "HALTED"] = [0.0] * 220 + [-0.05]
    var, covar = (rows[(rows.date == dates[-1]) & (rows.level == 0.05)] for rows in fitted(returns))
    es = var.set_index("entity_id").es
    contribution = covar[covar.target_id == "INDEX"].set_index("source_id").delta_covar
    assert pytest.approx(es.TRADED, rel=0.25) == es.HALTED
    assert pytest.approx(contribution.TRADED, rel=0.35) == contribution.HALTED
