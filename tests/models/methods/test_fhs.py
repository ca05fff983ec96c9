"""Filtered historical simulation, against a plain twin and a market whose CoVaR is known."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from helpers.panels import panel_of, rows_of, t_covar, t_market
from tailhouse_models.methods.fhs import dated, resampling
from tailhouse_models.methods.fhs.joint import Loadings, fit_joint
from tailhouse_models.solvers.garch import filtered

CORRELATIONS, DF = np.linspace(0.2, 0.9, 8), 8
RETURNS, VOLATILITIES = t_market(np.random.default_rng(0), 3000, CORRELATIONS, DF)
SHORT = panel_of(M=RETURNS[0, :400], A=RETURNS[6, :400])


@pytest.mark.parametrize("rho", [-0.4, 0.0, 0.65, 0.95])
@pytest.mark.parametrize("level", [0.05, 0.01])
def test_the_tails_are_those_of_every_source_with_every_residual(rho, level):
    x, y = (RETURNS / VOLATILITIES)[[5, 0], :1000]
    joint, loadings = fit_joint(x, y, np.full(1001, 0.6), np.arange(1000))
    spread = np.sqrt((joint.df - 2 + x**2) / (joint.df - 1))
    rest, k = (y - 0.6 * x) / (0.8 * spread), [1.0]
    for square in rest**2 / np.mean(rest**2):
        k.append(np.sqrt(0.2 + 0.05 * square + 0.75 * k[-1] ** 2))
    assert loadings.own == pytest.approx(0.8 * np.array(k))

    var, on = np.quantile(x, 0.05, method="weibull"), Loadings(np.array([rho]), np.array([0.7]))
    [tails] = joint.tails(on, [(var, level)])
    for found, among in zip(tails, [x <= var, abs(x) <= 1], strict=True):
        every = (rho * x[among] + 0.7 * np.outer(rest / k[:-1], spread[among])).ravel()
        assert np.mean(every <= found[0]) == pytest.approx(level, abs=0.0011)
        assert every[every <= found[0]].mean() == pytest.approx(found[1][0], rel=0.03)


def test_var_and_es_are_the_training_residuals_own():
    rows = rows_of(dated.VAR, SHORT, samples=["full"]).query("entity_id == 'A'")
    series = filtered(SHORT.returns[1], 401)
    z, scale = series.residuals[1:401], series.volatility[1:401]
    var = np.quantile(z, 0.05, method="weibull")
    assert rows["var"].to_numpy() == pytest.approx(series.garch.mu + scale * var)
    assert rows.es.to_numpy() == pytest.approx(series.garch.mu + scale * z[z <= var].mean())


@pytest.mark.parametrize("df", [5, 8, 30])
def test_the_degrees_of_freedom_are_recovered(df):
    returns, volatilities = t_market(np.random.default_rng(1), 20_000, [0.6], df)
    x, y = returns / volatilities
    assert fit_joint(x, y, np.full(20_001, 0.6), np.arange(20_000))[0].df == df


@pytest.mark.parametrize("df", [5, 8, 200])
@pytest.mark.parametrize(("level", "within", "least_ranking"), [(0.05, 0.1, 0.9), (0.01, 0.2, 0.5)])
def test_a_known_covar_is_found_and_ranked(df, level, within, least_ranking):
    """The ranking is worse with the source at 1%, which is why it stays at 5% by default."""
    returns, volatilities = t_market(np.random.default_rng(0), 3000, CORRELATIONS, df)
    panel = panel_of(M=returns[0], **{f"F{i}": row for i, row in enumerate(returns[1:])})
    settings = {"levels": [level], "source_level": level, "pairwise_limit": 0}
    rows = rows_of(dated.COVAR, panel, window=500, fhs={"refit_every": 250}, **settings)
    rows = rows[rows.target_id == "M"].merge(
        pd.DataFrame({"date": panel.dates[1:-1], "volatility": volatilities[0]})
    )
    truths = {f"F{i}": t_covar(r, df, level, 0, level) for i, r in enumerate(CORRELATIONS)}
    ratios = rows.covar / (rows.volatility * rows.source_id.map(truths))
    ranking = stats.spearmanr(-rows.groupby("source_id").delta_covar.mean(), CORRELATIONS)[0]
    print(f"{df} {level}: {ratios.mean():.3f}, {abs(ratios - 1).mean():.3f} off; ρ {ranking:.2f}")
    assert abs(ratios.mean() - 1) < within
    assert ranking >= least_ranking


def test_the_sources_level_moves_covar_and_not_the_fitted_quantile():
    plain, same, milder = (
        rows_of(dated.COVAR, SHORT, levels=[0.01], source_level=q) for q in (None, 0.05, 0.1)
    )
    pd.testing.assert_frame_equal(plain, same)
    assert (milder.covar > plain.covar).all()
    np.testing.assert_array_equal(milder.fitted_quantile, plain.fitted_quantile)


def test_a_refit_does_not_depend_on_the_refits_before_it():
    often, seldom = (rows_of(dated.COVAR, SHORT, fhs={"refit_every": n}) for n in (10, 100))
    both = often.merge(seldom, on=["source_id", "date"])
    both = both[both.date.between(SHORT.dates[351], SHORT.dates[360])]
    assert len(both) == 20
    np.testing.assert_array_equal(both.covar_x, both.covar_y)


def test_the_resampled_errors_are_as_wide_as_those_between_markets():
    estimates, spreads = [], []
    for seed in range(40):
        returns, volatilities = t_market(np.random.default_rng(seed), 520, [0.6], DF)
        panel, scale = panel_of(M=returns[0], A=returns[1]), volatilities[0, -63:].mean()
        rows = rows_of(dated.COVAR, panel, window=450, fhs={"refit_every": 100})
        estimates.append(rows[rows.source_id == "A"].delta_covar.iloc[-64:-1].mean() / scale)
        settings = {"window": 450, "fhs": {"refit_every": 100}, "bootstrap": {"draws": 40}}
        spreads.append(rows_of(resampling.ERRORS, panel, **settings).error.std() / scale)
    print(f"resampled {np.mean(spreads):.3f}, between markets {np.std(estimates):.3f}")
    assert np.mean(spreads) == pytest.approx(np.std(estimates), rel=0.35)
