"""GARCH, DCC and the copula, against arch, planted parameters and simulation."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from arch import arch_model
from arch.univariate import SkewStudent
from scipy import stats
from scipy.integrate import quad

from helpers.options import default_options
from helpers.panels import panel_of
from tailhouse_models.methods.srisk import dated, links
from tailhouse_models.methods.srisk.copula import Link, Scores, fit_copula_df
from tailhouse_models.methods.srisk.innovations import SkewedT
from tailhouse_models.methods.srisk.pairs import fit_series
from tailhouse_models.solvers import garch
from tailhouse_models.solvers.garch import fit_dcc
from tailhouse_models.solvers.student import quantiles, sums_of_logs, whole_cdf

FIRM, SYSTEM = SkewedT(df=5.0, skew=0.1), SkewedT(df=8.0, skew=-0.2)


def gjr_returns(innovations):
    variance, returns = 1e-4, []
    for z in innovations:
        shock = np.sqrt(variance) * z
        returns.append(5e-4 + shock)
        variance = 4e-6 + (0.04 + 0.1 * (shock < 0)) * shock**2 + 0.87 * variance
    return np.array(returns)


def copula_ranks(df, rho, size):
    scores = stats.multivariate_t(shape=[[1, rho], [rho, 1]], df=df, seed=3).rvs(size)
    return stats.t.cdf(scores, df).T


def fitted(panel, **settings):
    """The rows of parameters, and the dated ones."""
    settings = {"window": 100, "srisk": {"refit_every": 60}, "levels": [0.05]} | settings
    rows = pd.concat(map(pd.DataFrame, dated.FITS.rows(panel, default_options(**settings))))
    return rows[rows.fitted_to.notna()], rows[rows.date.notna()].reset_index(drop=True)


@pytest.fixture(scope="module")
def market():
    ranks = copula_ranks(6, 0.6, 200)
    return {"M": gjr_returns(SYSTEM.quantile(ranks[0])), "A": gjr_returns(FIRM.quantile(ranks[1]))}


def test_a_margin_recovers_planted_parameters():
    draws = SkewStudent(seed=1).simulate([8.0, -0.2])(20_000)
    series = fit_series(gjr_returns(draws), len(draws))
    found, innovations = series.paths.garch, series.innovations.distribution
    assert (found.alpha, found.gamma, found.beta) == pytest.approx((0.04, 0.1, 0.87), abs=0.02)
    assert (found.mu, found.omega) == pytest.approx((5e-4, 4e-6), rel=0.3)
    assert innovations.df == pytest.approx(8, abs=1)
    assert innovations.skew == pytest.approx(-0.2, abs=0.03)


def test_the_volatility_is_archs_own_and_follows_the_units():
    returns = 100 * gjr_returns(np.random.default_rng(2).normal(size=1000))
    theirs = arch_model(returns, o=1).fit(disp="off", backcast=returns.var(), tol=1e-9)
    for unit in (1, 1e-2, 1e-5):
        ours = garch.fit_garch(returns * unit).volatility(returns * unit) / unit
        assert ours[:-1] == pytest.approx(theirs.conditional_volatility, rel=1e-3)


@pytest.mark.parametrize("seed", range(12))
def test_the_likelihood_is_at_least_archs(seed):
    rng = np.random.default_rng(seed)
    draws = rng.standard_t(4, rng.choice([250, 500, 1000])) / np.sqrt(2)
    returns = 100 * (gjr_returns(draws) if seed % 3 else draws / 100)
    theirs = arch_model(returns, o=1).fit(disp="off", backcast=returns.var(), show_warning=False)
    ours = garch.fit_garch(returns)
    likelihood = stats.norm.logpdf(returns, ours.mu, ours.volatility(returns)[:-1]).sum()
    assert likelihood >= theirs.loglikelihood - 1e-6 * len(returns)


def test_without_asymmetry_it_is_archs_plain_garch():
    returns = 100 * gjr_returns(np.random.default_rng(2).normal(size=1000))
    theirs = arch_model(returns).fit(disp="off", backcast=returns.var(), tol=1e-9).params
    ours = garch.fit_garch(returns, asymmetric=False)
    assert [ours.mu, ours.omega, ours.alpha, ours.beta] == pytest.approx(list(theirs), abs=1e-4)


@pytest.mark.parametrize("ours", [FIRM, SYSTEM])
def test_the_skewed_t_is_archs(ours):
    theirs, shape = SkewStudent(), [ours.df, ours.skew]
    values, ranks = np.linspace(-6, 6, 41), np.linspace(0.001, 0.999, 41)
    assert ours.cdf(values) == pytest.approx(theirs.cdf(values, shape), abs=1e-12)
    assert ours.quantile(ranks) == pytest.approx(theirs.ppf(ranks, shape), abs=1e-9)
    density = theirs.loglikelihood(shape, values, np.ones(41)) / 41
    assert ours.mean_log_density(values) == pytest.approx(density)


def test_a_link_is_what_the_same_pair_gives_with_the_system(market):
    options = default_options(window=100, samples=["forecast"], srisk={"refit_every": 60})
    panel = panel_of(M=market["M"], A=market["A"], B=market["M"])
    rows = pd.concat(map(pd.DataFrame, links.COVAR.rows(panel, options)))
    own = fitted(panel, samples=["forecast"])[1].query("entity_id == 'A'")
    for source, name in [("A", "contribution"), ("B", "exposure")]:
        link = rows[(rows.source_id == source) & (rows.level == 0.05)]
        assert list(link.delta_covar) == pytest.approx(list(own[f"{name}_delta_covar"]))


def test_dcc_recovers_planted_parameters_and_their_path():
    rng, long_run = np.random.default_rng(4), np.array([[1, 0.5], [0.5, 1]])
    state, draws, truth = long_run, [], []
    for first, second in rng.normal(size=(20_000, 2)):
        rho = state[0, 1] / np.sqrt(state[0, 0] * state[1, 1])
        z = np.array([first, rho * first + np.sqrt(1 - rho**2) * second])
        state = 0.03 * long_run + 0.05 * np.outer(z, z) + 0.92 * state
        draws.append(z)
        truth.append(rho)
    x, y = np.array(draws).T.copy()
    found = fit_dcc(x, y)
    assert (found.a, found.b) == pytest.approx((0.05, 0.92), abs=0.01)
    assert found.long_run == pytest.approx(0.5, abs=0.03)
    planted = replace(found, a=0.05, b=0.92, long_run=0.5)
    assert planted.correlations(x, y)[:-1] == pytest.approx(truth, abs=1e-12)


@pytest.mark.parametrize("df", [3, 6, 30])
def test_the_copulas_degrees_of_freedom_are_recovered(df):
    scores = map(Scores.of, copula_ranks(df, 0.6, 10_000))
    assert fit_copula_df(*scores, np.arange(10_000), np.full(10_000, 0.6)) == df


@pytest.mark.parametrize("level", [0.05, 0.01])
def test_es_is_the_mean_quantile_below_var(level):
    area, _ = quad(lambda u: SYSTEM.quantile(np.array([u]))[0], 0, level)
    assert SYSTEM.tail(level)[1] == pytest.approx(area / level, rel=1e-6)


def test_mes_and_covar_agree_with_simulation():
    source, target = copula_ranks(4, 0.63, 600_000)
    link = Link(SYSTEM, FIRM, 4, np.array([0.63]))
    distressed = FIRM.quantile(target[source <= 0.05])
    assert link.mean_in_distress(0.05) == pytest.approx(distressed.mean(), rel=0.02)
    [covar], [benchmark] = link.tails([0.05], [0.05])
    assert np.mean(distressed < covar) == pytest.approx(0.05, abs=0.004)
    calm = FIRM.quantile(target[np.abs(SYSTEM.quantile(source)) <= 1])
    assert benchmark == pytest.approx(np.quantile(calm, 0.05), rel=0.01)


@pytest.mark.parametrize("rho", [-0.5, 0.0, 0.63, 0.97])
@pytest.mark.parametrize("level", [0.05, 0.01])
def test_covar_leaves_the_level_squared_in_the_joint_tail(rho, level):
    covar = Link(SYSTEM, FIRM, 4, np.array([rho])).tails([level], [level])[0, 0]
    x, y = stats.t.ppf([level, FIRM.cdf(covar)[0]], 4)
    # A bivariate t is a bivariate normal over the root of an independent chi-square.
    normal = stats.multivariate_normal(cov=[[1, rho], [rho, 1]])
    joint, _ = quad(lambda s: normal.cdf([x * s, y * s]) * 2 * stats.chi.pdf(2 * s, 4), 0, 3)
    assert joint == pytest.approx(level**2, rel=0.003)


def test_the_fitted_quantile_is_breached_at_its_level_wherever_the_source_is():
    source, target = copula_ranks(4, 0.63, 100_000)
    link = Link(SYSTEM, FIRM, 4, np.full(len(source), 0.63))
    breached = FIRM.quantile(target) < link.quantiles_at(SYSTEM.quantile(source), [0.05])[0]
    for among in (source < 0.1, abs(source - 0.5) < 0.1, source > 0.9):
        assert breached[among].mean() == pytest.approx(0.05, abs=0.007)


@pytest.mark.parametrize("turn", [101, 130, 160, 161])
def test_a_forecast_ignores_its_own_date_and_later_ones(market, turn):
    panel = panel_of(**market)
    changed = replace(panel, returns=panel.returns * np.where(np.arange(202) < turn, 1, -3))
    before, after = (
        rows.filter(regex="^(?!.*fitted_quantile)")
        for rows in (fitted(each, samples=["forecast"])[1] for each in (panel, changed))
    )
    known = before.date <= panel.dates[turn]
    assert known.sum() == 2 * (turn - 100)
    pd.testing.assert_frame_equal(before[known], after[known], check_exact=True)
    assert (before["var"] != after["var"])[~known].mean() > 0.5  # a fit may ignore all shocks


def test_a_rolling_figure_is_the_next_periods_forecast(market):
    _, rows = fitted(panel_of(**market), samples=["rolling", "forecast"])
    rolling, forecast = (rows.query(f"sample == '{name}'") for name in ("rolling", "forecast"))
    assert (forecast.date.to_numpy() - rolling.date.to_numpy() == np.timedelta64(1, "D")).all()
    figures = ["var", "beta", "mes", "contribution_delta_covar"]
    np.testing.assert_array_equal(rolling[figures], forecast[figures])


def test_degenerate_series_say_why_they_have_no_figures(market):
    periods = np.arange(200)
    system = np.where(periods < 120, market["M"], np.nan)
    late = np.where(periods < 90, np.nan, market["A"])
    panel = panel_of(M=system, TWIN=2 * system, FLAT=np.full(200, 0.003), LATE=late, A=market["A"])
    fits, rows = fitted(panel, samples=["full"])
    fits = fits.set_index("entity_id")
    assert fits.status["FLAT"] == "constant"
    assert list(fits.dcc_status[["TWIN", "LATE", "A"]]) == [
        "lockstep",
        "too_few_dates",
        "converged",
    ]
    counts = rows.groupby("entity_id")[["var", "beta"]].count().T.to_dict("list")
    assert counts == {"M": [120, 0], "TWIN": [120, 0], "LATE": [110, 0], "A": [200, 120]}


def test_a_fit_that_does_not_converge_has_no_parameters(market, monkeypatch):
    monkeypatch.setattr(garch, "minimise", lambda *_: np.full(5, np.nan))
    panel = panel_of(M=market["M"] * 7, A=market["A"] * 7)  # returns that no other test has fitted
    rows = pd.concat(map(pd.DataFrame, dated.FITS.rows(panel, default_options(samples=["full"]))))
    assert list(rows.status) == ["not_converged"] * 2
    assert set(rows.columns) == {"entity_id", "sample", "fitted_to", "n", "status"}


@pytest.mark.parametrize("df", [1, 2, 3, 4, 5, 9, 31])
def test_the_closed_form_of_students_t_is_scipys(df):
    t = np.concatenate([np.linspace(-9, 9, 181), [-1e6, 1e6]])
    np.testing.assert_allclose(whole_cdf(df, t), stats.t.cdf(t, df), rtol=0, atol=1e-15)


def test_the_interpolated_t_quantiles_are_scipys():
    tail = np.geomspace(1e-12, 0.5, 5000)
    ranks, dfs = np.concatenate([tail, 1 - tail[tail > 1e-5], [np.nan]]), (3.0, 6.0, 30.0)
    expected = stats.t.ppf(ranks, np.array(dfs)[:, None])
    np.testing.assert_allclose(quantiles(dfs, ranks), expected, rtol=1e-9, atol=1e-11)


def test_sums_of_logs_are_numpys():
    terms, offsets = np.random.default_rng(0).lognormal(0, 6, (2, 1003)), np.array([1.0, 28.0])
    for own in (terms, terms[:1], terms**4):
        expected = np.log(offsets[:, None] + own).sum(axis=1)
        np.testing.assert_allclose(sums_of_logs(offsets, own), expected, rtol=1e-13)
