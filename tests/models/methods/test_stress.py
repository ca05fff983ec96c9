"""The composite index against a plain loop, and turbulence against scikit-learn."""

import numpy as np
import pytest
from scipy.stats import rankdata
from sklearn.covariance import LedoitWolf

from tailhouse_models.methods.stress.composite import composite
from tailhouse_models.methods.stress.turbulence import turbulence


def test_the_composite_is_that_of_a_plain_loop():
    indicators = np.random.default_rng(0).normal(size=(5, 80)).cumsum(axis=1).round()
    segments, weights = {"a": indicators[:2], "b": indicators[2:4], "c": indicators[4:]}, [2, 3, 5]
    found = composite(segments, np.array(weights, float), 0.93, 20)["contribution"].sum(axis=0)
    products = np.zeros((3, 3))
    for t in range(80):
        s = np.array(
            [
                np.mean([rankdata(x[: t + 1])[-1] / (t + 1) for x in own])
                for own in segments.values()
            ]
        )
        products = 0.93 * products + 0.07 * np.outer(s - 0.5, s - 0.5)
        correlations = products / np.sqrt(np.outer(products.diagonal(), products.diagonal()))
        expected = (s * weights / 10) @ correlations @ (s * weights / 10) if t >= 20 else np.nan
        assert found[t] == pytest.approx(expected, nan_ok=True)


def test_a_late_segment_joins_after_its_own_warm_up():
    rising = np.arange(30.0)
    found = composite(
        {"a": [rising], "b": [np.where(rising < 10, np.nan, rising)]}, np.ones(2), 0.9, 5
    )
    assert list(found["weight"][1, 5:]) == [0] * 10 + [0.5] * 15
    assert found["contribution"][:, 5:15].sum(axis=0) == pytest.approx(1)


@pytest.mark.parametrize(("firms", "periods"), [(2, 50), (10, 60), (40, 25)])
def test_turbulence_is_scikit_learns_distance(firms, periods):
    rng = np.random.default_rng(firms)
    returns = rng.standard_t(4, (firms, periods + 1)) + rng.normal(size=periods + 1)
    expected = LedoitWolf().fit(returns[:, :-1].T).mahalanobis(returns[:, -1:].T)[0] / firms
    assert turbulence(returns[:, :-1], returns[:, -1]) == pytest.approx(expected)
