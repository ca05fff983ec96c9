"""Who takes part in the meter on a date, and what is made of their lassos."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from helpers import assert_close, lassos
from helpers.options import default_options
from tailhouse_models.core.options import Options
from tailhouse_models.core.panel import Panel
from tailhouse_models.methods.frm import meter

IDS, PERIODS = tuple("ABCDEF"), 70
OPTIONS = Options(
    size=6, window=21, levels=(0.1,), max_steps=8, max_predictors=3, scale_states=True
)


@pytest.fixture
def panel():
    rng = np.random.default_rng(0)
    shape = len(IDS), PERIODS
    return Panel(
        dates=np.datetime64("2024-01-01") + np.arange(PERIODS),
        ids=IDS,
        system=None,
        institutions=tuple(range(len(IDS))),
        returns=0.01 * (rng.standard_t(4, PERIODS) + rng.standard_t(4, shape)),
        is_alive=np.ones(shape, bool),
        size_rank=np.ones(shape),
        state_names=("VIX", "RATE"),
        states=rng.normal([20, 2], [5, 0.1], (PERIODS, 2)),
    )


def run(panel, **changes):
    """The job's rows, with the number of each one's period."""
    parts = meter.FITS.rows(panel, default_options().changed(frm=OPTIONS.changed(**changes)))
    fits = pd.concat(map(pd.DataFrame, parts), ignore_index=True)
    return fits.assign(period=np.searchsorted(panel.dates, fits.date))


def members(fits):
    return fits.query("loss == 'quantile'").groupby("period").entity_id.sum()


def test_members_are_each_dates_largest_with_a_whole_window(panel):
    caps = np.repeat([[6.0], [5], [4], [3], [np.nan], [1]], PERIODS, axis=1)
    caps[5, 30:] = 9
    panel.returns[0, 40] = panel.returns[1, 50:] = np.nan
    chosen = members(run(replace(panel, market_caps=caps), size=3))
    assert list(chosen.index) == list(range(20, PERIODS))
    assert list(chosen[[29, 30, 40, 50, 60, 61]]) == ["ABC", "ABF", "BCF", "CDF", "CDF", "ACF"]


def test_without_caps_everyone_takes_part(panel):
    no_caps = replace(panel, market_caps=np.full(panel.returns.shape, np.nan))
    assert set(members(run(no_caps, size=3))) == {"ABCDEF"}


def test_a_window_needs_every_state_variable(panel):
    panel.states[45, 1] = np.nan
    assert list(members(run(panel)).index) == [*range(20, 45), *range(66, PERIODS)]


def test_a_firm_that_stops_trading_loses_its_penalty_and_no_one_else_does(panel):
    panel.returns[2, 30:] = 0
    fits = run(panel)
    is_stale = (fits.entity_id == "C") & (fits.period >= 40)
    assert (fits.penalty.isna() == is_stale).all()
    assert fits[is_stale].coevar.isna().all()
    assert not any("C" in sources for sources in fits[fits.period >= 50].source_ids)


def test_no_fit_knows_of_later_dates(panel):
    before = run(panel).query("period < 50")
    panel.returns[:, 50:] *= -2
    panel.states[50:] *= 3
    pd.testing.assert_frame_equal(run(panel).query("period < 50"), before, check_exact=True)


def test_the_units_of_state_variables_and_constant_ones_do_not_matter(panel):
    states = np.column_stack([panel.states * [1e6, 1e-3], np.full(PERIODS, 0.1)])
    assert_close(run(replace(panel, states=states)).penalty, run(panel).penalty)


def test_level_one_half_has_a_coevar_and_no_shortfall(panel):
    fits = run(panel, levels=(0.5,)).query("loss == 'expectile'")
    assert np.isfinite(fits.coevar).all()
    assert not np.isfinite(fits.es).any()


@pytest.mark.parametrize("scale_states", [True, False])
def test_the_last_dates_fits_equal_the_twins(panel, scale_states):
    fits = run(panel, scale_states=scale_states).query("period == period.max()")
    returns, states = panel.returns[:, -21:].T, panel.states[-21:]
    if scale_states:
        states = states / states.std(axis=0) * np.median(returns.std(axis=0))
    evar = [lassos.expectile(series, 0.1) for series in returns.T]
    for fit in fits.itertuples():
        others = np.array(IDS) != fit.entity_id
        x, y = np.hstack([states, returns[:, others]]), returns[:, ~others].ravel()
        if fit.loss == "quantile":
            penalty, gacv, b = lassos.least_gacv(lassos.quantile_knots(x, y, 0.1, 8))
        else:
            penalty, gacv, b = lassos.least_gacv(lassos.expectile_knots(x, y, 0.1, (8, 3), 2))
            assert_close(fit.fitted, b @ np.r_[1, x[-1]])
            assert_close(fit.coevar, b @ np.r_[1, states[-1], np.compress(others, evar)])
        assert_close([fit.penalty, fit.gacv], [penalty, gacv])
        assert fit.n_predictors == np.count_nonzero(b[1:])
        assert fit.source_ids == list(np.array(IDS)[others][b[3:] != 0])
        assert fit.slopes == pytest.approx(b[3:][b[3:] != 0])
