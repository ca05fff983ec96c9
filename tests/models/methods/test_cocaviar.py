"""CAViaR and CoCAViaR, against a planted recursion and a general optimiser."""

import numpy as np
import pytest
from scipy import stats
from scipy.optimize import minimize

from helpers.options import default_options, worded
from helpers.panels import panel_of, rows_of, t_covar
from tailhouse_models.methods.cocaviar import dated
from tailhouse_models.solvers.quantile_regression import tick_loss

DATES, RHO, DF = 12_000, 0.6, 8


@pytest.fixture(scope="module")
def market():
    """Scales that are linear in past absolute returns, so that the model is the truth."""
    shocks = stats.multivariate_t(shape=[[1, RHO], [RHO, 1]], df=DF, seed=1).rvs(DATES)
    shocks *= np.sqrt(1 - 2 / DF)
    scales = np.ones((DATES + 1, 2))
    for t, z in enumerate(shocks):
        scales[t + 1] = 0.05 + 0.85 * scales[t] + [[0.14, 0], [0.04, 0.1]] @ abs(z * scales[t])
    return np.ascontiguousarray((scales[:-1] * shocks).T), scales.T


def test_the_planted_var_and_covar_are_found(market):
    pair, scales = market
    var = stats.t.ppf(0.1, DF) * np.sqrt(1 - 2 / DF) * scales[0]
    assert abs(dated.var_path(pair[0], DATES, 0.1) / var - 1).mean() < 0.05
    covar = t_covar(RHO, DF, 0.1, 0, 0.1) * scales[1]
    assert abs(dated.covar_path(pair, DATES, 0.1, 0.1) / covar - 1).mean() < 0.1


def test_a_general_optimiser_finds_no_better_var(market):
    returns = market[0][0, :1000]

    def loss(point):
        omega, a, b = point
        path = [(omega + a * abs(returns).mean()) / (1 - b)]
        for earlier in returns[:-1]:
            path.append(omega + a * abs(earlier) + b * path[-1])
        return tick_loss(returns - np.array(path), 0.05).sum()

    theirs = minimize(loss, [-0.1, -0.2, 0.85], method="Nelder-Mead").fun
    ours = tick_loss(returns - dated.var_path(returns, 1000, 0.05)[:-1], 0.05).sum()
    assert ours == pytest.approx(theirs, rel=1e-3)


def test_too_few_dates_of_distress_give_a_reason_and_no_figure(market):
    panel = panel_of(M=market[0][0, :2000], A=market[0][1, :2000])
    rows = rows_of(dated.COVAR, panel, levels=[0.05, 0.01], cocaviar={"refit_every": 500})
    assert set(rows.level) == {0.05}
    assert rows.date[rows["sample"] == "forecast"].min() > panel.dates[1600]
    results = dated.COVAR.on(panel, default_options(levels=[0.01], samples=["full"])).results()
    assert "needs 400 earlier dates" in worded(results).detail.item()


def test_a_delta_covar_of_the_wrong_sign_is_left_out(market):
    system, firm = market[0][:, :2000]
    options = default_options(levels=[0.05], samples=["full"])
    results = dated.COVAR.on(panel_of(M=system, A=-firm), options).results()
    assert "4000 of its cocaviar figures at level 0.05 are left" in worded(results).detail.item()
    rows = rows_of(dated.COVAR, panel_of(M=system, A=firm), levels=[0.05], samples=["full"])
    assert 3600 < len(rows) < 4000
    assert (rows.delta_covar < 0).all()
