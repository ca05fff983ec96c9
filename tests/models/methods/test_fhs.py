"""Filtered historical simulation, against a plain twin and a market whose CoVaR is known."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from helpers.panels import panel_of, rows_of, t_covar, t_market
from tailhouse_models.methods.fhs import dated, resampling
from tailhouse_models.methods.fhs.joint import Loadings, fit_joint, systems_shape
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
@pytest.mark.parametrize(("level", "within"), [(0.05, 0.1), (0.01, 0.25)])
def test_a_known_covar_is_found_and_ranked(df, level, within):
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
    assert ranking >= 0.95


@pytest.mark.parametrize("df", [5, 8, 200])
def test_a_known_exposure_is_found(df):
    returns, volatilities = t_market(np.random.default_rng(0), 3000, CORRELATIONS, df)
    panel = panel_of(M=returns[0], **{f"F{i}": row for i, row in enumerate(returns[1:])})
    rows = rows_of(dated.COVAR, panel, window=500, fhs={"refit_every": 250}, pairwise_limit=0)
    found = rows[rows.source_id == "M"].pivot(index="date", columns="target_id", values="covar")
    truths = np.array([t_covar(rho, df, 0.05, 0, 0.05) for rho in CORRELATIONS])
    ratios = found[:-1] / (volatilities[1:, 1 - len(found) :].T * truths)
    print(f"{df}: {ratios.mean().mean():.3f}")
    assert ratios.mean().mean() == pytest.approx(1, abs=0.1)


@pytest.mark.parametrize("level", [0.05, 0.01])
@pytest.mark.parametrize("df", [5, 8, 30])
def test_the_one_shape_is_a_bivariate_t_whose_delta_deepens_with_the_correlation(df, level):
    shape, scale = systems_shape(
        stats.t.ppf(np.arange(1, 20_001) / 20_001, df) * np.sqrt(1 - 2 / df)
    )
    assert (shape.df, scale) == (df, pytest.approx(1, abs=0.03))
    rho = np.linspace(0, 0.99, 34)
    var = np.quantile(shape.x, 0.05)
    distressed, calm = shape.tails(Loadings.of(rho, scale), [(var, level)])[0, :, 0]
    assert (np.diff(distressed - calm) < 0).all()
    assert distressed[20] == pytest.approx(t_covar(0.6, df, level, 0, 0.05), rel=0.05)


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
    """Of the gap between two firms, since an error that all share moves no rank."""
    estimates, spreads = [], []
    settings = {"window": 450, "fhs": {"refit_every": 100}, "pairwise_limit": 0}
    for seed in range(40):
        returns, volatilities = t_market(np.random.default_rng(seed), 520, [0.6, 0.6], DF)
        panel = panel_of(M=returns[0], A=returns[1], B=returns[2])
        rows, scale = rows_of(dated.COVAR, panel, **settings), volatilities[0, -63:].mean()
        a, b = (rows[rows.source_id == firm].delta_covar.iloc[-63:].mean() for firm in "AB")
        estimates.append((a - b) / scale)
        draws = rows_of(resampling.ERRORS, panel, bootstrap={"draws": 40}, **settings)
        errors = draws.pivot(index="draw", columns="entity_id", values="error")
        spreads.append((errors.A - errors.B).std() / scale)
    print(f"resampled {np.mean(spreads):.3f}, between markets {np.std(estimates):.3f}")
    assert np.mean(spreads) == pytest.approx(np.std(estimates), rel=0.35)
