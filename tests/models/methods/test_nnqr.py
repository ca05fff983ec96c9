"""Neural CoVaR on small panels: who is fitted when, what it may know, and planted truths."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from helpers.options import default_options, default_settings
from tailhouse.fitting.workers import fit_each
from tailhouse_models.core.panel import Panel
from tailhouse_models.methods.nnqr import covar, selection
from tailhouse_models.methods.nnqr.covar import network_scores
from tailhouse_models.methods.nnqr.schedule import schedule
from tailhouse_models.solvers import quantile_regression

LEVEL, VAR, START = 0.05, -0.02, np.datetime64("2001-01-01")
SAMPLES = ("full", "rolling", "forecast")
OPTIONS = default_options(levels=[LEVEL], samples=SAMPLES, window=50)
FORECAST = OPTIONS.changed(samples=("forecast",))


def random_returns(count=4, periods=150):
    rng = np.random.default_rng(0)
    return 0.01 * (rng.normal(size=periods) + rng.normal(size=(count, periods)))


def panel_of(returns, ids="ABCDE"):
    count, periods = returns.shape
    is_alive = np.isfinite(returns)
    return Panel(
        dates=START + np.arange(periods),
        ids=tuple(ids[:count]),
        system=None,
        institutions=tuple(range(count)),
        returns=returns,
        is_alive=is_alive,
        size_rank=np.arange(1.0, count + 1)[:, None].repeat(periods, axis=1),
        state_names=(),
        states=np.empty((periods, 0)),
        distress={(LEVEL, sample): np.where(is_alive, VAR, np.nan) for sample in SAMPLES},
        settled=periods,
    )


def run(job, panel, options, threads=1):
    results = fit_each(job.on(panel, options), default_settings(threads=threads))
    return pd.concat((pd.DataFrame(rows) for task in results for rows in task), ignore_index=True)


def fitted(panel, options=OPTIONS, threads=1):
    rows = run(covar.COVAR, panel, options, threads)
    rows["period"] = (rows.date - START).dt.days
    return rows.sort_values(["period", "sample", "method", "entity_id", "source_id"])


def assert_identical(one, other):
    one, other = (rows.reset_index(drop=True) for rows in (one, other))
    pd.testing.assert_frame_equal(one, other, check_exact=True)


def test_rolling_and_forecast_share_a_fit_every_so_many_periods():
    fits = schedule(panel_of(random_returns()), OPTIONS.changed(samples=SAMPLES[1:]))
    assert [(fit.training[0], fit.training[-1]) for fit in fits[:2]] == [(0, 49), (21, 70)]
    assert len(fits) == 5
    assert fits[1].serves["rolling"].tolist() == list(range(70, 91))
    assert fits[1].serves["forecast"].tolist() == list(range(71, 92))


def test_a_listing_or_a_failure_brings_a_refit():
    returns = random_returns()
    returns[1, 80:] = returns[3, :60] = np.nan
    fits = schedule(panel_of(returns), FORECAST)
    assert [(fit.serves["forecast"][0], fit.institutions) for fit in fits] == [
        (50, (0, 1, 2)),
        (71, (0, 1, 2)),
        (80, (0, 2)),
        (92, (0, 2)),
        (110, (0, 2, 3)),
        (113, (0, 2, 3)),
        (134, (0, 2, 3)),
    ]
    rows = fitted(panel_of(returns))
    assert np.isfinite(rows.covar.fillna(rows.effect)).all()
    assert rows.query("entity_id == 'B' or source_id == 'B'").period.max() == 79


def test_a_frozen_price_leaves_the_network_and_inflates_no_effect():
    returns = random_returns()
    usual = fitted(panel_of(returns), FORECAST).effect.max()
    returns[1, 60:] = 0
    returns[1, 120] = 1e-5
    rows = fitted(panel_of(returns), FORECAST)
    assert rows.query("entity_id == 'B' or source_id == 'B'").period.max() == 85
    assert rows.effect.max() < 2 * usual


def test_a_newcomer_costs_the_others_no_full_rows():
    returns = random_returns()
    returns[3, :-12] = np.nan
    rows = fitted(panel_of(returns), OPTIONS.changed(samples=("full",)))
    assert rows.groupby("entity_id").period.nunique().to_dict() == dict.fromkeys("ABC", 150)


def test_only_the_largest_take_part_and_one_is_too_few():
    panel = panel_of(random_returns())
    assert {fit.institutions for fit in schedule(panel, OPTIONS.changed(pairwise_limit=2))} == {
        (0, 1)
    }
    assert schedule(panel, OPTIONS.changed(pairwise_limit=1)) == []
    assert schedule(panel, FORECAST.changed(window=200)) == []


def test_a_forecast_is_untouched_by_its_own_date_and_later_ones():
    def known(returns):
        rows = fitted(panel_of(returns), FORECAST)
        return rows.query("period <= 92").drop(columns="fitted_quantile")

    returns = random_returns()
    altered = returns.copy()
    altered[:, 92:] *= -3
    altered[2, 93:] = np.nan
    assert_identical(known(returns), known(altered))
    assert_identical(known(returns), known(returns[:, :95]))


def test_no_result_depends_on_threads_other_samples_or_positions():
    returns = random_returns()
    rows = fitted(panel_of(returns))
    assert_identical(rows, fitted(panel_of(returns), threads=2))
    assert_identical(rows.query("sample == 'forecast'"), fitted(panel_of(returns), FORECAST))
    shifted = panel_of(np.vstack([returns[:1], returns]), ids="0ABCD")
    assert_identical(rows, fitted(replace(shifted, institutions=(1, 2, 3, 4))))


@pytest.mark.parametrize(
    ("sample", "window"),
    [("full", slice(150)), ("rolling", slice(51, 101)), ("forecast", slice(50, 100))],
)
def test_the_linear_covar_is_the_regression_on_its_own_window(sample, window):
    returns = random_returns()
    rows = fitted(panel_of(returns), OPTIONS.changed(samples=(sample,)))
    row = rows.query("method == 'qr' and entity_id == 'A' and period == 100").squeeze()
    [b] = quantile_regression.fit(returns[1:, window].T, returns[0, window], [LEVEL])
    assert row.covar == pytest.approx(b[0] + VAR * b[1:].sum())
    assert row.fitted_quantile == pytest.approx(b[0] + returns[1:, 100] @ b[1:])


def planted_returns(periods):
    """A falls when B falls and when C moves either way; D and E do not matter."""
    z = np.random.default_rng(1).normal(size=(5, periods))
    z[0] = 1.5 * np.minimum(z[1], 0) - np.abs(z[2]) + 0.3 * z[0]
    return 0.01 * z


# Dropout and the penalty shrink effects, so only a part of their true size is found.
@pytest.mark.parametrize(("dropout", "part_found"), [(0.1, 1 / 3), (0, 2 / 3)])
def test_on_planted_bends_the_network_beats_the_line_and_finds_the_edges(dropout, part_found):
    returns = planted_returns(750)
    options = FORECAST.changed(window=250, nnqr=OPTIONS.nnqr.changed(dropout=dropout))
    rows = fitted(panel_of(returns), options).query("entity_id == 'A'")
    errors = returns[0, rows.period] - rows.fitted_quantile
    loss = (errors * (LEVEL - (errors < 0))).groupby(rows.method).mean()
    assert loss["nnqr"] < 0.7 * loss["qr"]
    effects = rows.groupby("source_id").effect.mean()
    assert (effects[["B", "C"]] / [1.5, 1]).between(part_found, 1.1).all()
    assert effects[["D", "E"]].max() < 0.15


def test_model_selection_scores_each_spec_on_the_periods_after_its_training():
    returns = planted_returns(400)[:3]
    assert selection.TRIALS.on(panel_of(returns), OPTIONS.changed(window=300)).tasks == []
    options = OPTIONS.changed(window=300, nnqr=OPTIONS.nnqr.changed(model_selection=True))
    [alone] = selection.TRIALS.on(panel_of(returns[:1]), options).notes
    assert alone.reason == "no_neural_selection"
    rows = run(selection.TRIALS, panel_of(returns), options)
    assert set(rows.date) == {pd.Timestamp(START)}
    rows = rows.query("entity_id == 'A'").set_index("spec")
    assert (rows.family == "paper").sum() == 10
    assert rows.loss["default"] == rows.loss["paper_05"] < rows.loss["linear"]

    x, y = returns[1:].T, returns[0]
    [b] = quantile_regression.fit(x[:250], y[:250], [LEVEL])
    errors = (y - b[0] - x @ b[1:])[250:300]
    assert rows.violations["linear"] == (errors < 0).sum()
    assert rows.loss["linear"] == pytest.approx(errors @ (LEVEL - (errors < 0)))


def test_fragility_sums_incoming_effects_and_hazard_outgoing_ones():
    effects = np.array([[0, 0, 0], [0.5, 0, 0.25], [1, 0, 0]])[..., None]
    tails = -np.array([[0.25, 9, 0.5], [9, 0.5, 1]])[..., None]
    fragility, hazard, adjusted = network_scores(effects, *tails)
    assert fragility.ravel().tolist() == [0, 1, 1.25]
    assert hazard.ravel().tolist() == [2.75, 0, 0.375]
    assert adjusted[1, 0, 0] == 1.25 * 1.5 * 0.5
