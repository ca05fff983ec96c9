"""Each spillover statistic against statsmodels, scikit-learn or a planted truth."""

import numpy as np
import pytest
import statsmodels.api as sm
from sklearn.decomposition import PCA

from tailhouse_models.methods.spillover import granger
from tailhouse_models.methods.spillover.absorption import absorption_ratio
from tailhouse_models.methods.spillover.diebold_yilmaz import variance_shares
from tailhouse_models.methods.spillover.screening import UnfitWindowError, screen


def test_a_planted_leader_sends_its_share_of_the_followers_variance():
    leader, own, apart = np.random.default_rng(0).normal(size=(3, 50_000))
    window = np.array([leader, own + 0.5 * np.roll(leader, 1), 100 * apart])
    expected = [[1, 0, 0], [0.2, 0.8, 0], [0, 0, 1]]  # 0.5² / (1 + 0.5²)
    np.testing.assert_allclose(variance_shares(window, lags=2, horizon=10), expected, atol=0.01)
    np.testing.assert_allclose(variance_shares(window, lags=2, horizon=1), np.eye(3), atol=0.01)


def test_granger_p_values_are_those_of_a_regression():
    window = np.random.default_rng(1).normal(size=(4, 60))
    window[1, 1:] += 0.4 * window[0, :-1]
    found = granger.p_values(window)
    for target, source in zip(*np.nonzero(~np.eye(4, dtype=bool)), strict=True):
        lags = sm.add_constant(window[[target, source], :-1].T)
        expected = sm.OLS(window[target, 1:], lags).fit().pvalues[2]
        assert found[target, source] == pytest.approx(expected, rel=1e-9)


@pytest.mark.parametrize(
    ("series", "periods", "components"), [(2, 50, 1), (10, 50, 2), (40, 20, 8)]
)
def test_the_absorption_ratio_is_the_top_fifths_share(series, periods, components):
    window = np.random.default_rng(2).normal(size=(series, periods))
    expected = PCA(components, svd_solver="full").fit(window.T).explained_variance_ratio_.sum()
    assert absorption_ratio(window) == pytest.approx(expected, rel=1e-12)


def test_each_unusable_series_gets_its_reason():
    good, other = np.random.default_rng(3).normal(size=(2, 40))
    holed, frozen = (
        np.where(np.arange(40) == 7, np.nan, other),
        np.where(np.arange(40) > 9, 0, other),
    )
    window = np.array([good, holed, frozen, np.resize([1.0, -1.0], 40), 3 * good, other])
    reasons = [
        None,
        "incomplete_series",
        "frozen_series",
        "predictable_series",
        "copy_series",
        None,
    ]
    assert list(screen(window, for_regression=True)) == reasons


def test_a_window_that_cannot_identify_the_autoregression_is_refused():
    a, b = np.random.default_rng(4).normal(size=(2, 100))
    with pytest.raises(UnfitWindowError, match="singular"):
        variance_shares(np.array([a, b, a + b]), lags=1, horizon=10)
    with pytest.raises(UnfitWindowError, match="short"):
        variance_shares(np.array([a[:8], b[:8]]), lags=2, horizon=10)
