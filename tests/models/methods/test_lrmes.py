"""The simulated LRMES, against a closed form and a plain loop."""

import numpy as np
import pytest
from scipy.stats import norm

from tailhouse_models.methods.srisk.simulation import State, crisis_losses
from tailhouse_models.solvers.garch import Dcc, Garch


def test_with_constant_normal_returns_it_is_a_lognormal_mean():
    margins = tuple(Garch(0, variance, 0, 0, 0, variance) for variance in (9e-4, 4e-4))
    state = State(np.array([9e-4, 4e-4]), np.array([1, 1, 0.6]))
    shocks = np.random.default_rng(0).normal(size=(2, 22, 100_000))
    losses = crisis_losses(margins, Dcc(0, 0, 0.6), state, shocks, 0.1, is_log=True)
    own, limit = 0.03 * np.sqrt(22), np.log(0.9) / (0.02 * np.sqrt(22))
    exact = 1 - np.exp(own**2 / 2) * norm.cdf(limit - 0.6 * own) / norm.cdf(limit)
    assert losses.mean() == pytest.approx(exact, abs=3 * losses.std() / np.sqrt(len(losses)))


def test_each_path_is_that_of_a_plain_loop():
    margins = Garch(1e-4, 1e-5, 0.03, 0.12, 0.88, 0), Garch(2e-4, 4e-6, 0.02, 0.15, 0.87, 0)
    state = State(np.array([8e-4, 5e-4]), np.array([1.2, 0.9, 0.7]))
    shocks, expected = np.random.default_rng(1).normal(size=(2, 10, 200)), []
    for path in shocks.transpose(2, 1, 0):
        variances, values, q = list(state.variances), np.ones(2), np.array([[1.2, 0.7], [0.7, 0.9]])
        for own, common in path:
            rho = q[0, 1] / np.sqrt(q[0, 0] * q[1, 1])
            z = np.array([rho * common + np.sqrt(1 - rho**2) * own, common])
            q = 0.05 * np.array([[1, 0.5], [0.5, 1]]) + 0.05 * np.outer(z, z) + 0.9 * q
            for i, g in enumerate(margins):
                shock = np.sqrt(variances[i]) * z[i]
                values[i] *= 1 + g.mu + shock
                weight = g.alpha + (g.gamma if shock < 0 else 0)
                variances[i] = g.omega + weight * shock**2 + g.beta * variances[i]
        expected += [1 - values[0]] * int(values[1] <= 0.95)
    found = crisis_losses(margins, Dcc(0.05, 0.9, 0.5), state, shocks, 0.05, is_log=False)
    assert len(found) > 20
    np.testing.assert_allclose(found, expected)


def test_a_few_wild_paths_do_not_make_a_failing_firm_look_safe():
    margins = Garch(0, 1e-4, 0.2, 0.1, 0.75, 0), Garch(0, 9e-4, 0, 0, 0, 0)
    state = State(np.array([0.3, 9e-4]), np.array([1, 1, 0.5]))
    shocks = np.random.default_rng(2).standard_t(4, (2, 22, 10_000)) / np.sqrt(2)
    losses = crisis_losses(margins, Dcc(0, 0, 0.5), state, shocks, 0.1, is_log=True)
    assert losses.mean() > 0.2 and losses.std() / np.sqrt(len(losses)) < 0.02
