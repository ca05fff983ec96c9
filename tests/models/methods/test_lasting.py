"""The lasting beta, against a plain twin and a planted truth."""

import numpy as np
import pandas as pd
import pytest

from helpers.lasting import lasting
from tailhouse_models.core.lasting import PERIODS_A_MONTH, lasting_errors, lasting_paths

BETAS = np.array([0.3, 1.0, 1.8])


def market(seed, dates=900):
    rng = np.random.default_rng(seed)
    system = rng.normal(0, 0.01, dates) * np.where(np.arange(dates) % 400 > 350, 4, 1)
    return BETAS[:, None] * system + rng.normal(0, 0.01, (3, dates)), system


@pytest.mark.parametrize("frequency", PERIODS_A_MONTH)
def test_it_is_the_twins_on_ragged_dates(frequency):
    returns, system = market(0)
    returns[0, :300] = returns[1, 500:520] = system[[0, 640]] = np.nan
    paths = lasting_paths(returns, system, frequency, 125)
    assert np.isnan(paths.beta[0, :424]).all()
    for stop in (425, 510, 900):
        rows = pd.DataFrame(returns[:, :stop].T), pd.Series(system[:stop])
        expected = lasting(*rows, PERIODS_A_MONTH[frequency])
        assert pytest.approx(expected.to_numpy()) == np.array(paths)[:, :, stop - 1].T


def test_it_finds_planted_betas_and_its_errors_are_as_wide_as_those_between_markets():
    markets = [market(seed) for seed in range(60)]
    betas = np.array([lasting_paths(*own, "daily", 125).beta[:, -1] for own in markets])
    assert betas.mean(axis=0) == pytest.approx(BETAS, abs=0.02)
    rng = np.random.default_rng(0)
    spreads = [lasting_errors(*own, "daily", rng, 50).beta.std(axis=1) for own in markets]
    assert np.mean(spreads) == pytest.approx(betas.std(axis=0).mean(), rel=0.2)


def test_a_system_that_never_moves_gives_no_beta():
    returns, system = market(1, 200)
    assert np.isnan(lasting_paths(returns, 0 * system, "daily", 125)).all()
