"""Merton's model and the distress premium, against a textbook and exact integrals."""

import numpy as np
import pytest
from scipy.stats import binom, norm

from tailhouse_models.methods.default.merton import merton
from tailhouse_models.methods.default.premium import insure


def test_hulls_example():
    found = merton(np.array([3.0]), np.array([0.8]), np.array([10.0]), 0.05)
    assert found["asset_value"].round(2) == 12.40
    assert found["asset_volatility"].round(4) == 0.2123
    assert found["default_probability"].round(3) == 0.127


def test_planted_assets_come_back_from_their_shares():
    rng = np.random.default_rng(0)
    sigma, distance = 10 ** rng.uniform(-3, 0.3, 5000), rng.uniform(-4, 25, 5000)
    assets = np.exp(sigma * (distance + sigma / 2) - 0.02)
    cap = assets * norm.cdf(distance + sigma) - np.exp(-0.02) * norm.cdf(distance)
    found = merton(cap, norm.cdf(distance + sigma) * sigma * assets / cap, np.ones(5000), 0.02)
    np.testing.assert_allclose(found["distance_to_default"], distance, atol=1e-5)
    np.testing.assert_allclose(found["asset_value"], assets, rtol=1e-6)


def alike(chance, seed, n=12, rho=0.5):
    """The estimates for banks that are all alike, and the exact chance of each count."""
    factor = np.linspace(-9, 9, 4001)
    given = norm.cdf((norm.ppf(chance) - np.sqrt(rho) * factor) / np.sqrt(1 - rho))
    exact = np.trapezoid(
        binom.pmf(np.arange(1, n + 1)[:, None], n, given) * norm.pdf(factor), factor
    )
    normals = np.random.default_rng(seed).standard_normal((20_000, n))
    correlations = rho + (1 - rho) * np.eye(n)
    return insure(np.full(n, chance), correlations, np.full(n, 0.6), 0.1 * n, normals), exact


@pytest.mark.parametrize("chance", [0.0005, 0.01, 0.2])
def test_it_meets_the_exact_integral_within_its_stated_error(chance):
    scores = []
    for seed in range(20):
        found, exact = alike(chance, seed)
        premium = 0.6 * (np.arange(1, 13) * exact)[1:].sum()  # two defaults lose just a tenth
        assert found.total.error < 0.05 * premium
        at_least = np.cumsum(exact[::-1])[::-1]
        assert np.abs(found.at_least.value - at_least)[:8].max() < 0.2 * at_least[0]
        np.testing.assert_array_less(
            np.abs(found.at_least.value - at_least), 5 * found.at_least.error
        )
        scores.append((found.total.value - premium) / found.total.error)
    assert abs(np.mean(scores)) < 0.7 and 0.5 < np.std(scores) < 1.4


@pytest.mark.parametrize("seed", range(10))
def test_shares_add_up_and_agree_with_plain_sampling(seed):
    rng = np.random.default_rng(seed)
    correlations = np.corrcoef(rng.normal(size=(6, 12)) + rng.normal(size=12))
    chances, losses = rng.uniform(0.02, 0.2, 6), rng.lognormal(0, 1, 6)
    found = insure(chances, correlations, losses, 0.3 * losses.sum(), rng.normal(size=(20_000, 6)))
    assert found.by_bank.value.sum() == pytest.approx(found.total.value, rel=1e-12)

    plain = (
        rng.multivariate_normal(np.zeros(6), correlations, 200_000) < norm.ppf(chances)
    ) * losses
    plain *= plain.sum(axis=1, keepdims=True) >= 0.3 * losses.sum()
    errors = np.hypot(found.by_bank.error, plain.std(axis=0) / np.sqrt(len(plain)))
    np.testing.assert_array_less(np.abs(found.by_bank.value - plain.mean(axis=0)), 4 * errors)
