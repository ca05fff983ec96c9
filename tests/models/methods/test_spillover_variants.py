"""Spillovers by frequency, in the tail and through time, against plain twins and planted truths."""

import numpy as np
import pytest
from statsmodels.api import QuantReg, add_constant
from statsmodels.tsa.vector_ar.var_model import VAR, ma_rep

from tailhouse_models.methods.spillover.diebold_yilmaz import variance_shares
from tailhouse_models.methods.spillover.frequency import shares_by_band
from tailhouse_models.methods.spillover.tail import shifted, tail_shares
from tailhouse_models.methods.spillover.time_varying import moving_vars


def simulated(seed, periods=300, series=3):
    rng = np.random.default_rng(seed)
    slopes, values = rng.uniform(-0.3, 0.3, (series, series)), rng.normal(size=(periods, series))
    values += rng.normal(size=(periods, 1))
    for t in range(1, periods):
        values[t] += slopes @ values[t - 1]
    return values.T


def plain_shares(lag_matrices, covariance, horizon):
    parts = sum((term @ covariance) ** 2 for term in ma_rep(lag_matrices, horizon - 1))
    parts = parts / covariance.diagonal()
    return parts / parts.sum(axis=1, keepdims=True)


def total(shares):
    return 1 - np.trace(shares) / len(shares)


@pytest.mark.parametrize("seed", range(10))
def test_the_bands_add_up_to_the_whole(seed):
    fit = VAR(simulated(seed).T).fit(2)
    bands = shares_by_band(simulated(seed), 2)
    np.testing.assert_allclose(sum(bands.values()), plain_shares(fit.coefs, fit.sigma_u, 100))


def test_white_noise_spreads_evenly_and_a_slow_series_does_not():
    values = np.random.default_rng(0).normal(size=(2, 20_000))
    for t in range(1, 20_000):
        values[1, t] += 0.95 * values[1, t - 1]
    bands = [shares.sum(axis=1) for shares in shares_by_band(values, 1).values()]
    assert np.array(bands)[:, 0] == pytest.approx([0.81, 0.14, 0.05], abs=0.01)
    assert bands[2][1] > 0.75


def test_the_tail_is_that_of_statsmodels_quantile_regression():
    values = simulated(1).T
    x = add_constant(np.hstack([values[1:-1], values[:-2]]))
    fits = [QuantReg(own, x).fit(0.1, p_tol=1e-10, max_iter=10_000) for own in values[2:].T]
    slopes, residuals = np.array([f.params[1:] for f in fits]), np.array([f.resid for f in fits])
    expected = plain_shares(np.array(np.hsplit(slopes, 2)), residuals @ residuals.T, 10)
    np.testing.assert_allclose(tail_shares(values.T, 2, 10, 0.1), expected, atol=1e-4)


def test_unrelated_series_look_connected_in_the_tail_but_no_more_than_by_chance():
    rng = np.random.default_rng(0)
    apart = rng.normal(size=(5, 2000))
    together = apart + 2 * rng.normal(size=2000)
    figures = [
        [total(tail_shares(own, 1, 10, 0.05)) for own in (values, shifted(values, 1, rng))]
        for values in (apart, together)
    ]
    assert total(variance_shares(apart, 1, 10)) < 0.02 and figures[0][0] > 0.6
    assert abs(figures[0][0] - figures[0][1]) < 0.02 < 0.07 < figures[1][0] - figures[1][1]


def test_the_filter_is_a_textbook_one():
    values = simulated(2, 160)
    scaled = (values.T - values[:, :100].mean(axis=1)) / values[:, :100].std(axis=1)
    fit = VAR(scaled[:100]).fit(2)
    state, errors = fit.params[1:].T.ravel(), fit.sigma_u
    doubt = np.kron(errors, np.linalg.inv(fit.endog_lagged.T @ fit.endog_lagged)[1:, 1:])
    for t, found in enumerate(moving_vars(values, 2, 100), 100):
        design = np.kron(np.eye(3), np.append(scaled[t - 1], scaled[t - 2]))
        surprise, doubt = scaled[t] - design @ state, doubt / 0.99
        errors = 0.96 * errors + 0.04 * np.outer(surprise, surprise)
        gain = doubt @ design.T @ np.linalg.inv(design @ doubt @ design.T + errors)
        state, doubt = state + gain @ surprise, doubt - gain @ design @ doubt
        expected = plain_shares(np.array(np.hsplit(state.reshape(3, 6), 2)), errors, 10)
        np.testing.assert_allclose(found.shares(10), expected, atol=1e-10)
    assert t == 159


def test_the_filter_finds_a_link_that_starts_halfway():
    values = np.random.default_rng(3).normal(size=(2, 1200))
    values[1, 600:] += values[0, 599:-1]
    shares = np.array([var.shares(10)[1, 0] for var in moving_vars(values, 1, 200)])
    assert shares[:400].mean() < 0.06 and shares[700:].mean() == pytest.approx(0.5, abs=0.1)
