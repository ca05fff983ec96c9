"""The social relations models, on networks whose truth is known."""

from dataclasses import replace
from itertools import permutations

import numpy as np
import pandas as pd
import pytest
from scipy import signal, stats

from helpers import assert_close
from helpers.options import worded
from tailhouse_models.analysis.social import checks
from tailhouse_models.analysis.social.analysis import social_rows
from tailhouse_models.analysis.social.convergence import diagnose
from tailhouse_models.analysis.social.network import Network
from tailhouse_models.core.notes import Note
from tailhouse_models.solvers import gibbs

PLANTED = {
    "intercept": 0.02,
    "size.row": 0.003,
    "size.col": -0.001,
    "near.dyad": 0.008,
    "rho": 0.6,
    "ve": 0.004**2,
}


def errors(rng, n, alike, opposed):
    """Pairs with variance (alike + opposed)/2 and covariance (alike − opposed)/2."""
    variance, covariance = (alike + opposed) / 2, (alike - opposed) / 2
    i, j = np.triu_indices(n, 1)
    e = np.zeros((n, n))
    e[i, j], e[j, i] = rng.multivariate_normal(
        [0, 0], [[variance, covariance], [covariance, variance]], len(i)
    ).T
    return e


def network_of(weights, nodes=None, dyads=None):
    ids = tuple(f"N{i:03}" for i in range(len(weights)))
    return Network({"network": "test"}, ids, weights, nodes or {}, dyads or {})


def planted(n, factor_sd):
    """Weights near 0.05, with their sender effects and their latent part."""
    rng = np.random.default_rng(0)
    size, near = rng.normal(14, 2, n), rng.integers(0, 2, (n, n)).astype(float)
    a, b = rng.normal(0, 0.005, (2, n))
    u, v = rng.normal(0, factor_sd, (2, n, 2))
    latent = (u - u.mean(axis=0)) @ (v - v.mean(axis=0)).T
    rho, ve = PLANTED["rho"], PLANTED["ve"]
    weights = (
        PLANTED["intercept"]
        + (PLANTED["size.row"] * size + a)[:, None]
        + (PLANTED["size.col"] * size + b)
        + PLANTED["near.dyad"] * near
        + latent
        + errors(rng, n, ve * (1 + rho), ve * (1 - rho))
    )
    return network_of(weights, {"size": size}, {"near": near}), a, latent


def table(rows, part, model):
    chosen = (r for r in figures(rows) if r["part"] == part and r["model"] == model)
    return pd.concat(map(pd.DataFrame, chosen))


def figures(rows):
    return [row for row in rows if not isinstance(row, Note)]


def notes(rows):
    return "\n".join(worded(rows).detail)


@pytest.mark.parametrize("rank", [0, 2])
def test_truths_drawn_from_the_prior_are_uniform_in_the_posterior(rank):
    """Simulation-based calibration, which only a sampler of the right posterior passes."""
    rng, n = np.random.default_rng(1), 6
    is_pair = 1 - np.eye(n)
    x = np.array([is_pair, rng.normal(size=(n, 1)) * is_pair, rng.normal(size=(n, n)) * is_pair])
    shares = []
    for _ in range(300):
        beta = rng.normal(0, 3, len(x))
        between, within = (stats.invwishart.rvs(d + 2, np.eye(d), random_state=rng) for d in (2, 4))
        a, b = rng.multivariate_normal(np.zeros(2), between, n).T
        u, v = np.split(rng.multivariate_normal(np.zeros(4), within, n) * bool(rank), 2, axis=1)
        alike, opposed = 0.1 / rng.chisquare(2, 2)
        y = np.tensordot(beta, x, 1) + a[:, None] + b + u @ v.T + errors(rng, n, alike, opposed)

        draws = gibbs.run_chain(y * is_pair, x, rank, 500, 1000, rng)
        rho, ve = (alike - opposed) / (alike + opposed), (alike + opposed) / 2
        truth = [*beta, *between[np.triu_indices(2)], rho, ve, a[0], b[0]]
        drawn = np.hstack([draws.coefficients, draws.variances, draws.effects[:, 0]])
        shares.append((drawn < truth).mean(axis=0))
    assert stats.kstest(shares, "uniform").pvalue.min() > 0.001


@pytest.mark.parametrize(("model", "factor_sd"), [("srrm", 0), ("ame", 0.08)])
def test_planted_terms_and_effects_are_recovered_from_small_weights(model, factor_sd):
    network, senders, _ = planted(30, factor_sd)
    rows = social_rows(network, rank=2, seed=0)
    found = table(rows, "estimate", model).set_index("term").loc[list(PLANTED)]
    assert (abs(found["mean"] - pd.Series(PLANTED)) < 3 * found.sd).all(), found
    assert found.sd["near.dyad"] < 0.0005 and found.sd["rho"] < 0.05
    assert np.corrcoef(table(rows, "effect", model).sender_effect, senders)[0, 1] > 0.9
    assert f"chains of {model}" not in notes(rows)


def test_positions_multiply_to_the_planted_latent_part():
    network, _, latent = planted(30, 0.08)
    positions = table(social_rows(network, 2, 0), "position", "ame")
    wide = positions.pivot(index="entity_id", columns="dimension")
    found = wide.sender_position.to_numpy() @ wide.receiver_position.to_numpy().T
    assert (found - latent).std() < 0.3 * latent.std()


def test_multiplying_the_weights_only_rescales_the_answer():
    network, *_ = planted(12, 0.08)
    small, large = (
        social_rows(replace(network, weights=network.weights * k), 2, 0) for k in (1, 100)
    )
    for model in ("srm", "srrm", "ame"):
        before, after = (table(rows, "estimate", model) for rows in (small, large))
        units = before.term.map({"rho": 1, "va": 1e4, "vb": 1e4, "cab": 1e4, "ve": 1e4}).fillna(100)
        assert_close(after[["mean", "sd"]], before[["mean", "sd"]].mul(units, axis=0), 1e-6)


def test_only_the_latent_model_comes_near_planted_clusters():
    rng, group = np.random.default_rng(2), np.arange(21) % 3
    rows = social_rows(network_of((group[:, None] == group) + errors(rng, 21, 0.1, 0.1)), 2, 0)
    srm, ame = (
        table(rows, "replica", model).query("statistic == 'triadic_dependence'")
        for model in ("srm", "ame")
    )
    assert (srm.predicted < srm.observed).all()
    assert abs(srm.predicted.mean()) < 0.05
    assert ame.predicted.mean() == pytest.approx(ame.observed.mean(), rel=0.3)


def test_the_check_statistics_match_their_definitions():
    y = np.random.default_rng(3).normal(size=(5, 5))
    known = np.where(np.eye(5), np.nan, y)
    z = (known - np.nanmean(known)) / np.nanstd(known)
    expected = [
        np.nanmean(known, axis=1).std(ddof=1),
        np.nanmean(known, axis=0).std(ddof=1),
        np.corrcoef([(y[i, j], y[j, i]) for i, j in permutations(range(5), 2)], rowvar=False)[0, 1],
        np.mean([z[i, j] * z[j, k] * z[k, i] for i, j, k in permutations(range(5), 3)]),
    ]
    assert_close(checks.statistics(y[None])[0], expected)


def test_diagnostics_know_an_autoregression_a_stray_chain_and_a_drift():
    noise = np.random.default_rng(4).normal(size=(4, 5000))
    slow = signal.lfilter([1], [1, -0.8], noise)
    stray, drifting = noise + np.array([[0], [0], [0], [2]]), noise + np.linspace(0, 3, 5000)
    r_hat, ess = diagnose(np.stack([noise, slow, stray, drifting], axis=-1))
    assert ess[:2] == pytest.approx([20_000, 20_000 * (1 - 0.8) / (1 + 0.8)], rel=0.15)
    assert r_hat[:2].max() < 1.01 and r_hat[2:].min() > 1.1


def test_chains_that_have_not_met_give_no_figure(monkeypatch):
    monkeypatch.setattr("tailhouse_models.analysis.social.posterior.LATENT_SWEEPS", (0, 10))
    rows = social_rows(planted(12, 0.08)[0], 2, 0)
    assert "chains of ame disagree" in notes(rows)
    [ame] = (row for row in figures(rows) if row["model"] == "ame")
    assert np.isnan(ame["mean"]).all()


def test_awkward_covariates_are_filled_or_left_out_by_name():
    network, *_ = planted(12, 0)
    size, near = network.node_covariates["size"], network.dyad_covariates["near"]
    traits = {
        "size": size,
        "double": 2 * size + 1,
        "flat": np.full(12, 0.1),
        "unknown": np.full(12, np.nan),
        "country": np.array(["DE", "ES", "FR", None] * 3, dtype=object),
    }
    rows = social_rows(network_of(network.weights, traits, {"near": near}), 2, 0)
    said = notes(rows)
    assert "constant, and are left out: flat.row, unknown.row, flat.col, unknown.col." in said
    assert "earlier ones, and are left out: double.row, double.col." in said
    assert "where they are unknown: country=ES.row, country=FR.row, country=ES.col" in said
    assert np.isfinite(table(rows, "estimate", "ame")["mean"]).all()


NOISE = np.random.default_rng(5).normal(size=(8, 8))


@pytest.mark.parametrize(
    ("network", "rank", "models", "said"),
    [
        (network_of(NOISE[:1, :1]), 2, 0, "it has 1"),
        (network_of(NOISE[:2, :2]), 2, 0, "it has 2"),
        (network_of(np.eye(301)), 2, 0, "it has 301"),
        (network_of(np.full((4, 4), 0.1)), 2, 0, "every weight is the same"),
        (network_of(NOISE[:3, :3]), 2, 3, "too few to tell the terms of srm"),
        (network_of(NOISE[:5, :5]), 2, 3, "too few to tell the terms of ame"),
        (network_of(NOISE, dict(zip("abcdefgh", NOISE, strict=True))), 2, 3, "terms of srrm"),
        (network_of(NOISE), 8, 2, "more nodes than social.rank"),
        (network_of(NOISE + NOISE.T), 2, 3, "symmetric"),
        (network_of(NOISE, dyads={"itself": NOISE}), 2, 3, ""),
    ],
)
def test_a_degenerate_network_gives_finite_values_or_a_reason(network, rank, models, said):
    rows = social_rows(network, rank, 0)
    assert said in notes(rows)
    assert sum(row["part"] == "estimate" for row in figures(rows)) == models
    for row in figures(rows):
        assert np.isfinite(pd.DataFrame(row).select_dtypes("number")).all(axis=None)
