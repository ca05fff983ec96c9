"""Posterior-predictive checks: four statistics of a network, and of replicas that a fit makes."""

import numpy as np

from tailhouse_models.core.arrays import Floats
from tailhouse_models.solvers.gibbs import VARIANCE_TERMS, Draws

STATISTICS = ("sd_row_means", "sd_column_means", "dyadic_correlation", "triadic_dependence")
CELLS_AT_ONCE = 200_000


def statistics(networks: Floats) -> Floats:
    """(networks, STATISTICS) of (networks, nodes, nodes), whose diagonals do not count."""
    n = networks.shape[1]
    is_pair, pairs = ~np.eye(n, dtype=bool), n * (n - 1)
    means = (networks * is_pair).sum(axis=(1, 2), keepdims=True) / pairs
    e = (networks - means) * is_pair
    variance = np.einsum("sij,sij->s", e, e) / pairs
    return np.column_stack(
        [
            e.sum(axis=2).std(axis=1, ddof=1) / (n - 1),
            e.sum(axis=1).std(axis=1, ddof=1) / (n - 1),
            np.einsum("sij,sji->s", e, e) / pairs / variance,
            np.einsum("sij,sji->s", e @ e, e) / (pairs * (n - 2)) / variance**1.5,
        ]
    )


def replicated(draws: Draws, x: Floats, count: int, rng: np.random.Generator) -> Floats:
    """The statistics of `count` replicas, from evenly spaced draws."""
    chosen = np.linspace(0, len(draws.effects) - 1, count).astype(int)
    batches = np.array_split(chosen, min(count, 1 + count * x[0].size // CELLS_AT_ONCE))
    replicas = (_replicas(Draws(*(part[batch] for part in draws)), x, rng) for batch in batches)
    return np.concatenate([statistics(batch) for batch in replicas])


def _replicas(draws: Draws, x: Floats, rng: np.random.Generator) -> Floats:
    """The same nodes, with their drawn effects and factors, and new errors."""
    u, v = np.split(draws.factors, 2, axis=2)
    means = np.einsum("sk,kij->sij", draws.coefficients, x) + u @ v.swapaxes(1, 2)
    means += draws.effects[:, :, None, 0] + draws.effects[:, None, :, 1]
    rho, ve = (draws.variances[:, VARIANCE_TERMS.index(t), None, None] for t in ("rho", "ve"))
    noise = rng.standard_normal(means.shape)
    mirrored = noise.swapaxes(1, 2)
    alike, opposed = np.sqrt(ve * (1 + rho)), np.sqrt(ve * (1 - rho))
    return means + (alike * (noise + mirrored) + opposed * (noise - mirrored)) / 2
