"""The tests of CoVaR, ES and MES themselves: worked examples, sizes and power."""

import numpy as np
import pytest
import statsmodels.api as sm
from scipy import stats

from helpers.panels import t_covar
from tailhouse_models.analysis import figure_tests as tests
from tailhouse_models.analysis.figure_tests import PairForecasts

LEVEL, DF, RHO, DATES = 0.05, 8, 0.6, 4000
UNIT = np.sqrt(1 - 2 / DF)
VAR, COVAR = stats.t.ppf(LEVEL, DF) * UNIT, t_covar(RHO, DF, LEVEL, 0, LEVEL)
ES = stats.t(DF, scale=UNIT).expect(ub=VAR, conditional=True)


def market(rng, firms=1):
    """The system's standardised returns, and the firms'. Each is (firms, dates)."""
    system, scale = rng.normal(size=DATES), np.sqrt((DF - 2) / rng.chisquare(DF, DATES))
    own = RHO * system + np.sqrt(1 - RHO**2) * rng.normal(size=(firms, DATES))
    return np.tile(scale * system, (firms, 1)), scale * own


def pairs(x, y, var=VAR, covar=COVAR):
    return PairForecasts(x, y, var + 0 * x, covar + 0 * x)


def blurred(rng, x, y, scale=1.0, sd=0.02):
    """Two of these are as good as each other."""
    var, covar = np.exp(rng.normal(0, sd, (2, *x.shape)))
    return pairs(x, y, VAR * var, scale * COVAR * covar)


# Each takes a generator, and the share of the truth that the figure is.
CASES = {
    "joint breach": lambda rng, share: tests.joint_breach(
        pairs(*market(rng), covar=share * COVAR), LEVEL
    ),
    "pooled joint breach": lambda rng, share: tests.joint_breach(
        pairs(*market(rng, 10)[::-1], covar=share * COVAR), LEVEL
    ),
    "Fissler and Hoga": lambda rng, share: tests.fissler_hoga(
        blurred(rng, *(own := market(rng)), share), blurred(rng, *own), LEVEL, LEVEL
    ),
    "ES": lambda rng, share: tests.shortfall(
        x := market(rng)[0], VAR + 0 * x, share * ES + 0 * x, LEVEL, rng
    ),
    "MES": lambda rng, share: mes(rng, share, 1),
    "pooled MES": lambda rng, share: mes(rng, share, 10),
}


def mes(rng, share, firms):
    x, y = market(rng, firms)
    return tests.marginal_shortfall(y, -share * RHO * ES + 0 * y, 1 + 0 * y, x - VAR, LEVEL, rng)


@pytest.mark.parametrize("name", CASES)
def test_the_size_and_the_power_against_a_figure_a_fifth_too_mild(name):
    rng = np.random.default_rng(0)
    size, power = (
        np.mean([CASES[name](rng, share)["p_value"] < 0.05 for _ in range(runs)])
        for share, runs in [(1, 800), (0.8, 200)]
    )
    print(f"{name}: size {size:.3f}, power {power:.2f}")
    # The pooled breaches take an exact test, which rejects less often than it may.
    assert (0.01 if name == "pooled joint breach" else 0.03) <= size <= 0.08
    assert power > 2 * size


def test_the_joint_breach_is_kupiecs_test_on_the_dates_of_distress():
    """Kupiec's ratio for 10 breaches in 100 at 5% is 4.131."""
    x, y = np.zeros((2, 1, 300))
    x[0, :100], y[0, 90:200] = VAR, -9
    row = tests.joint_breach(pairs(x, y), LEVEL)
    assert (row["n"], row["violations"], row["passes"]) == (100, 10, False)
    assert row["statistic"] == pytest.approx(4.131, abs=1e-3)
    assert tests.joint_breach(pairs(x[:, 1:], y[:, 1:]), LEVEL)["passes"] is None


def test_copies_of_one_pair_add_no_evidence():
    x, y = market(np.random.default_rng(1))
    two, ten = (
        tests.joint_breach(pairs(np.tile(x, (n, 1)), np.tile(y, (n, 1)), covar=-2.5), LEVEL)
        for n in (2, 10)
    )
    assert two["p_value"] == pytest.approx(ten["p_value"])


def scores(own):
    first = (own.source - own.var) * (LEVEL - (own.source < own.var))
    second = (own.source <= own.var) * (own.target - own.covar) * (LEVEL - (own.target < own.covar))
    return np.concatenate([first, second]).T


@pytest.mark.parametrize("seed", range(6))
def test_fissler_and_hogas_statistic_is_the_formulas(seed):
    own = market(rng := np.random.default_rng(seed))
    baseline, rival = blurred(rng, *own, sd=0.2), blurred(rng, *own, 0.8, sd=0.2)
    d = scores(baseline) - scores(rival)
    omega = sm.stats.sandwich_covariance.S_hac_simple(d - d.mean(axis=0), nlags=9) / DATES
    d1, d2 = d.mean(axis=0)
    nearest = np.array([d1, max(d2, d1 * omega[0, 1] / omega[0, 0])])
    statistic = DATES * nearest @ np.linalg.inv(omega) @ nearest
    p = (stats.chi2.sf(statistic, 1) + stats.chi2.sf(statistic, 2)) / 2
    row = tests.fissler_hoga(baseline, rival, LEVEL, LEVEL)
    assert (row["statistic"], row["p_value"]) == pytest.approx((statistic, p))


def test_two_methods_with_one_var_take_diebold_mariano():
    own = market(np.random.default_rng(2))
    baseline, rival = pairs(*own, covar=0.6 * COVAR), pairs(*own)
    d = (scores(baseline) - scores(rival))[:, 1]
    fit = sm.OLS(d, np.ones(DATES)).fit(cov_type="HAC", cov_kwds={"maxlags": 9})
    row = tests.fissler_hoga(baseline, rival, LEVEL, LEVEL)
    assert (row["statistic"], row["passes"]) == (pytest.approx(fit.tvalues[0]), False)


def test_a_var_that_is_never_breached_wins_nothing():
    own = market(np.random.default_rng(3))
    honest, timid = pairs(*own), pairs(*own, var=-99)
    assert tests.fissler_hoga(honest, timid, LEVEL, LEVEL)["passes"] is not False
    assert tests.fissler_hoga(timid, honest, LEVEL, LEVEL)["passes"] is False


def test_es_and_mes_are_t_ratios_on_their_own_dates():
    x, y = market(rng := np.random.default_rng(4))
    found = {
        "es": tests.shortfall(x, VAR + 0 * x, ES + 0 * x, LEVEL, rng),
        "mes": tests.marginal_shortfall(y, 1.3 + 0 * y, 2 + 0 * y, x - VAR, LEVEL, rng),
    }
    for name, errors in {"es": x[x < VAR] / ES - 1, "mes": (-y[x <= VAR] - 1.3) / 2}.items():
        theirs = stats.ttest_1samp(errors, 0)
        assert found[name]["mean_error"] == pytest.approx(errors.mean())
        assert found[name]["statistic"] == pytest.approx(theirs.statistic)
        assert found[name]["p_value"] == pytest.approx(theirs.pvalue, abs=0.08)


def test_a_covar_that_is_as_wrong_as_its_rival_does_not_pass():
    own = market(rng := np.random.default_rng(5), 10)
    for scale, passes in {1: True, 0.5: None}.items():
        rivals = (blurred(rng, *own, scale) for _ in range(2))
        assert tests.fissler_hoga(*rivals, LEVEL, LEVEL)["passes"] is passes


def test_pooled_mes_counts_what_it_expects_and_what_it_finds_in_firm_dates():
    x, y = market(rng := np.random.default_rng(6), 10)
    y[0, :1000] = np.nan
    row = tests.marginal_shortfall(y, -RHO * ES + 0 * y, 1 + 0 * y, x - VAR, LEVEL, rng)
    assert row["expected_violations"] == pytest.approx(LEVEL * 39_000)
    assert row["violations"] == (x <= VAR)[~np.isnan(y)].sum()
    assert row["passes"] and row["loss_ratio_low"] < 1 < row["loss_ratio_high"]


def test_a_mean_that_is_not_rejected_needs_evidence_to_pass():
    x, y = market(rng := np.random.default_rng(7))
    y[0, np.flatnonzero(x <= VAR)[:2]] = -150
    row = tests.marginal_shortfall(y, -RHO * ES + 0 * y, 1 + 0 * y, x - VAR, LEVEL, rng)
    assert row["loss_ratio_high"] > 2 and not row["passes"]

    for breached, passes in {0.05: True, 0.1: None, 0.3: False}.items():
        var = np.quantile(x, breached) + 0 * x
        row = tests.shortfall(x, var, x[x < var].mean() + 0 * x, LEVEL, rng)
        assert row["p_value"] > 0.5 and row["passes"] is passes
