"""Quantile forests against the library's own predictions, and against planted truths."""

import subprocess
import sys
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from helpers.options import default_options, worded
from tailhouse_models.core.panel import Panel
from tailhouse_models.methods.qr import dated as qr_dated
from tailhouse_models.methods.qrf import dated, static

LEVELS = (0.05, 0.01)
OPTIONS = default_options(samples=["forecast"])
QUICK = OPTIONS.changed(qrf=OPTIONS.qrf.changed(trees=10))


def panel_of(returns, states=None):
    returns = np.atleast_2d(returns)
    count, periods = returns.shape
    states = np.empty((periods, 0)) if states is None else states
    return Panel(
        dates=np.datetime64("2000-01-01") + np.arange(periods),
        ids=tuple("AB"[:count]),
        system=None,
        institutions=tuple(range(count)),
        returns=returns,
        is_alive=np.ones(returns.shape, bool),
        size_rank=np.ones(returns.shape),
        state_names=tuple(f"M{i}" for i in range(states.shape[1])),
        states=states,
        settled=periods,
    )


def rows_of(job, panel, options, *entities):
    work = job.on(panel, options)
    own = replace(work, tasks=[t for t in work.tasks if tuple(t.entities) == entities], notes=())
    return own.results()


def table(rows, level=None):
    frame = pd.concat(map(pd.DataFrame, rows), ignore_index=True)
    frame["period"] = (frame.date - pd.Timestamp("2000-01-01")).dt.days
    return frame if level is None else frame[frame.level == level]


def held_at(panel, sample, points):
    shape = panel.returns.shape
    return replace(
        panel, distress={(q, sample): np.full(shape, v, float) for q, v in points.items()}
    )


def tick_loss(errors, level):
    return np.mean(errors * (level - (errors < 0)))


@pytest.mark.parametrize("states", [1, 3, 6])
def test_var_of_noise_is_breached_about_as_often_as_its_level(states):
    rng = np.random.default_rng(states)
    y = rng.standard_t(5, 4250)
    options = OPTIONS.changed(samples=("full", "forecast"))
    rows = table(rows_of(dated.VAR, panel_of(y, rng.normal(size=(4250, states))), options, 0))
    rates = (y[rows.period] < rows["var"]).groupby([rows.level, rows["sample"]]).mean()
    print(rates)
    assert rates[0.05].between(0.04, 0.065).all()
    assert rates[0.01].between(0.005, 0.018).all()
    assert (rows.es <= rows["var"]).all()


def test_the_forest_beats_the_regression_on_a_link_that_is_not_linear():
    rng = np.random.default_rng(2)
    states = rng.normal(size=(2250, 3))
    y = -2 * np.abs(states[:, 0]) + rng.normal(size=2250)
    panel = panel_of(y, states)
    for level in LEVELS:
        forest, line = (
            tick_loss(y[rows.period] - rows["var"], level)
            for rows in (table(m.VAR.rows(panel, OPTIONS), level) for m in (dated, qr_dated))
        )
        print(level, forest, line)
        assert forest < line


def test_without_state_variables_var_is_the_empirical_quantile_of_the_training_rows():
    y = np.random.default_rng(3).normal(size=1400)
    options = OPTIONS.changed(samples=("full", "rolling", "forecast"))
    rows = table(rows_of(dated.VAR, panel_of(y), options, 0), 0.05).set_index(["sample", "period"])
    assert rows.loc["forecast"].index.min() == 250
    for key, seen in {
        ("full", 7): y,
        ("rolling", 249): y[:250],
        ("rolling", 499): y[:500],
        ("forecast", 499): y[:250],
        ("forecast", 1399): y[250:1250],
    }.items():
        assert rows["var"][key] == pytest.approx(np.quantile(seen, 0.05))
        assert rows.es[key] == pytest.approx(np.quantile(seen, np.arange(1, 20, 2) / 400).mean())


def test_later_data_change_no_bit_of_an_earlier_forecast():
    rng = np.random.default_rng(4)
    returns, states = rng.normal(size=(2, 900)), rng.normal(size=(900, 2))
    returns[0, 100:110] = np.nan
    known = returns[:, :611].copy()
    known[:, -1] = np.nan

    def forecasts(panel):
        var = table(rows_of(dated.VAR, panel, QUICK, 0)).query("period <= 610")
        panel = held_at(panel, "forecast", {0.05: -1.6, 0.01: -2.3, 0.5: 0})
        covar = table(rows_of(dated.COVAR, panel, QUICK, 0, 1)).query("period <= 610")
        return pd.concat([var, covar.drop(columns="fitted_quantile")], ignore_index=True)

    early, late = forecasts(panel_of(known, states[:611])), forecasts(panel_of(returns, states))
    assert (early.period.min(), early.period.max()) == (260, 610)
    pd.testing.assert_frame_equal(early, late, check_exact=True)


def linked_pair(rng, periods, tails):
    """target = 0.7·(source + noise), so ΔCoVaR is 0.7 times the source's VaR."""
    source, noise = tails.rvs((2, periods), random_state=rng)
    return np.array([source, 0.7 * (source + noise)])


@pytest.mark.parametrize("tails", [stats.norm(), stats.t(4)], ids=["normal", "fat"])
def test_static_delta_covar_is_near_a_planted_one(tails):
    rng = np.random.default_rng(5)
    panels = [panel_of(linked_pair(rng, 4000, tails)) for _ in range(12)]
    rows = pd.DataFrame(r for p in panels for r in rows_of(static.COVAR, p, QUICK, 0, 1))
    ratios = (rows.delta_covar / (0.7 * tails.ppf(rows.level))).groupby(rows.level).mean()
    print(ratios)
    assert ratios.between(0.7, 1.3).all()
    assert (rows.coes <= rows.covar).all()


def test_dated_delta_covar_is_near_a_planted_one_among_useless_state_variables():
    rng, tails = np.random.default_rng(6), stats.t(4)
    panel = panel_of(linked_pair(rng, 3000, tails), rng.normal(size=(3000, 6)))
    panel = held_at(panel, "forecast", {q: tails.ppf(q) for q in (*LEVELS, 0.5)})
    rows = table(rows_of(dated.COVAR, panel, OPTIONS, 0, 1))
    ratios = (rows.delta_covar / (0.7 * tails.ppf(rows.level))).groupby(rows.level).mean()
    print(ratios)
    assert list(ratios.index) == [0.05]
    assert ratios.between(0.85, 1.15).all()
    assert (
        "no dated qrf CoVaR at level 0.01" in worded(dated.COVAR.on(panel, OPTIONS).notes).detail[0]
    )


def test_a_distress_point_beyond_the_training_range_is_flagged_and_a_missing_one_has_no_row():
    panel = panel_of(linked_pair(np.random.default_rng(7), 300, stats.norm()))
    panel = held_at(panel, "full", {0.05: -1, 0.01: -50, 0.5: 0})
    panel.distress[0.05, "full"][0, :20] = np.nan
    options = OPTIONS.changed(samples=("full",), source_level=0.05)
    rows = table(rows_of(dated.COVAR, panel, options, 0, 1))
    assert rows.is_extrapolated.equals(rows.level == 0.01)
    assert rows.groupby("level").period.min().to_dict() == {0.05: 20, 0.01: 0}


def test_scikit_learn_is_not_imported_until_a_forest_grows():
    code = "import sys, tailhouse_models.methods.qrf.dated; sys.exit('sklearn' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0
