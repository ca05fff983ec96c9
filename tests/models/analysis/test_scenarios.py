"""Market scenarios, against the plain formula and a planted market."""

import numpy as np
import pandas as pd
import pytest

from helpers.lasting import weighted_mean
from tailhouse_models.analysis.scenarios.conditioning import ContradictionError, Market, Shock
from tailhouse_models.core.lasting import lasting_paths

COUNTRIES, BETAS = np.repeat([0, 1, 2], 4), np.tile([0.7, 1.0, 1.2, 1.5], 3)
ITALY, BANKS = (COUNTRIES == 0) / 4, (BETAS > 1.1) / 6
ALONE = np.eye(12)


def planted(seed, dates=1500):
    """The returns of 12 firms and then the system, and their true covariance."""
    loadings = np.zeros((13, 16))
    loadings[:, 0] = np.append(BETAS, 1)
    loadings[np.arange(12), 1 + COUNTRIES], loadings[np.arange(12), 4 + np.arange(12)] = 0.8, 0.5
    return 0.01 * loadings @ np.random.default_rng(seed).normal(
        size=(16, dates)
    ), loadings @ loadings.T


def market_of(returns):
    betas = lasting_paths(returns[:-1], returns[-1], "daily", 125).beta[:, -1]
    return Market.of(returns[:-1], returns[-1], betas, "daily")


def conditional(moments, shocks):
    rows = np.array([np.eye(13)[12] if own is None else np.append(own, 0) for _, _, own in shocks])
    given = np.log1p([shock.simple_return for shock in shocks])
    return (moments @ rows.T @ np.linalg.inv(rows @ moments @ rows.T) @ given)[:-1]


MARKET = market_of(planted(0)[0])


def test_a_scenario_is_the_plain_formula_with_each_group_scaled():
    returns = pd.DataFrame(planted(0)[0].T)
    scaled = returns.div((returns[12] ** 2).ewm(halflife=21).mean() ** 0.25, axis=0)
    moments = [
        np.array([[weighted_mean(scaled[i] * scaled[j], h) for i in scaled] for j in scaled])
        for h in (63, 252)
    ]
    shocks = [Shock("Italy", -0.5, ITALY), Shock("system", -0.2, None)]
    values = np.exp(conditional(np.mean([own / own[12, 12] for own in moments], axis=0), shocks))
    values[:4] *= 0.5 / values[:4].mean()
    assert np.exp(MARKET.expect(shocks).returns) == pytest.approx(values)


def test_the_others_in_a_planted_market_are_within_three_points_of_the_truth():
    shocks, misses = [Shock("Italy", -0.3, ITALY), Shock("system", -0.1, None)], []
    for seed in range(10):
        returns, covariance = planted(seed)
        found, truth = market_of(returns).expect(shocks).returns, conditional(covariance, shocks)
        misses.append(np.abs(np.expm1(found) - np.expm1(truth))[4:])
    print(f"mean miss {np.mean(misses):.4f}, largest {np.max(misses):.4f}")
    assert np.mean(misses, axis=1).max() < 0.03


def test_groups_that_overlap_and_a_firm_within_them_all_fall_as_asked():
    shocks = [Shock("Italy", -0.5, ITALY), Shock("banks", -0.3, BANKS), Shock("A", -0.1, ALONE[3])]
    expected = MARKET.expect(shocks)
    falls = [own.weights @ np.expm1(expected.returns) for own in shocks]
    assert falls == pytest.approx([-0.5, -0.3, -0.1])
    assert expected.scales[3] == pytest.approx(0, abs=1e-6)
    assert np.delete(expected.scales, 3).min() > 0.01


@pytest.mark.parametrize("given", [[0.5, 0.5, 0.5], [-0.2] * 4], ids=["too much left", "all"])
def test_firms_that_leave_their_group_no_room_contradict_it(given):
    firms = [Shock(str(i), size, ALONE[i]) for i, size in enumerate(given)]
    with pytest.raises(ContradictionError, match="Italy"):
        MARKET.expect([Shock("Italy", -0.5, ITALY), *firms])


def test_a_redundant_shock_that_agrees_changes_nothing():
    firms = [Shock(str(i), -0.2, ALONE[i]) for i in range(4)]
    with_group = MARKET.expect([Shock("Italy", -0.2, ITALY), *firms]).returns
    assert with_group == pytest.approx(MARKET.expect(firms).returns)


def test_a_system_that_is_the_group_cannot_fall_otherwise():
    returns = planted(1)[0]
    returns[12] = ITALY @ returns[:12]
    with pytest.raises(ContradictionError, match="system"):
        market_of(returns).expect([Shock("system", -0.1, None), Shock("Italy", -0.5, ITALY)])


def test_ragged_dates_leave_the_moments_positive_and_the_betas_as_they_are():
    returns = planted(2)[0]
    for firm in range(12):
        returns[firm, 100 * firm : 100 * firm + 380] = np.nan
    market = market_of(returns)
    assert np.linalg.eigvalsh(market.moments).min() > 0
    betas = lasting_paths(returns[:-1], returns[-1], "daily", 125).beta[:, -1]
    assert market.expect([Shock("system", -0.4, None)]).returns == pytest.approx(
        betas * np.log(0.6)
    )
