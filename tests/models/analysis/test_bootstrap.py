"""The stationary bootstrap of static contributions, on arrays."""

from dataclasses import replace

import numpy as np
import pytest
from scipy.optimize import linprog

from helpers.intervals import CLUSTERED, GAUSSIAN, coverage, draws_of, panel_of
from helpers.options import default_options
from tailhouse_models.analysis.bootstrap import CONTRIBUTIONS, resamples

OPTIONS = default_options(levels=[0.1, 0.05], bootstrap={"draws": 6})


@pytest.fixture
def returns():
    return CLUSTERED.simulate(np.random.default_rng(2), 1, 150, (0.3, 0.5, 0.7))[0]


def slope_by_linear_program(x, y, level):
    """The multipliers of the dual's constraints are the coefficients."""
    design = np.stack([np.ones(len(x)), x])
    return -linprog(-y, A_eq=design, b_eq=[0, 0], bounds=(level - 1, level)).eqlin.marginals[1]


def test_resamples_are_runs_of_geometric_length_that_favour_no_date():
    periods = np.array(list(resamples(400, 2000, seed=1)))
    breaks = np.diff(periods) % 400 != 1
    assert breaks.mean() == pytest.approx(1 / 20, rel=0.02)
    assert breaks[:, 1:][breaks[:, :-1]].mean() == pytest.approx(1 / 20, rel=0.1)
    assert np.bincount(periods.ravel()) / 2000 == pytest.approx(np.ones(400), abs=0.1)


def test_a_draw_is_the_contribution_on_the_firms_own_dates_of_the_resample(returns):
    returns[0, :40] = returns[0, 130:] = returns[-1, 70] = np.nan
    drawn = draws_of(panel_of(returns), OPTIONS)[0]
    for figures, periods in zip(drawn, resamples(150, 6, OPTIONS.seed), strict=True):
        pair = returns[[0, -1]][:, periods]
        x, y = pair[:, ~np.isnan(pair).any(axis=0)]
        expected = [
            slope_by_linear_program(x, y, level) * (np.quantile(x, level) - np.median(x))
            for level in OPTIONS.levels
        ]
        assert figures == pytest.approx(expected)


def test_firms_are_resampled_together_whoever_else_is_in_the_study(returns):
    returns[2] = returns[1]
    _, second, its_copy = draws_of(panel_of(returns), OPTIONS)
    [alone] = draws_of(panel_of(returns[2:]), OPTIONS)
    assert np.array_equal(second, its_copy) and np.array_equal(second, alone)
    assert not np.array_equal(alone, *draws_of(panel_of(returns[2:]), OPTIONS.changed(seed=99)))


def test_a_resample_with_too_few_of_a_firms_dates_is_skipped(returns):
    returns[0, 12:] = returns[1, 9:] = np.nan
    brief, whole = CONTRIBUTIONS.rows(panel_of(returns), OPTIONS)
    kept = [i for i, p in enumerate(resamples(150, 6, OPTIONS.seed)) if (p < 12).sum() >= 10]
    assert 0 < len(kept) < 6 and list(brief["draw"][::2]) == kept
    assert (brief["entity_id"], whole["entity_id"]) == ("0", "2")


def test_no_draws_or_no_system_means_no_work(returns):
    assert not CONTRIBUTIONS.rows(panel_of(returns), default_options(bootstrap={"draws": 0}))
    assert not CONTRIBUTIONS.rows(replace(panel_of(returns), system=None), OPTIONS)


@pytest.mark.parametrize("process", [GAUSSIAN, CLUSTERED], ids=["gaussian", "clustered"])
def test_intervals_cover_a_known_contribution(process):
    shares = coverage(process, studies=200, dates=1000, draws=60)
    # 200 studies measure a share to within about 0.04. validation/ holds it to 0.85-0.96.
    assert ((shares >= 0.82) & (shares <= 0.97)).all(), shares
