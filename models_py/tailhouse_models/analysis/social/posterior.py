"""Sample one model of one network, and summarise it in the data's own units."""

from dataclasses import dataclass

import numpy as np

from tailhouse_models.analysis.social import checks
from tailhouse_models.analysis.social.convergence import diagnose
from tailhouse_models.analysis.social.design import Design
from tailhouse_models.analysis.social.network import Network
from tailhouse_models.core.arrays import Floats, Rows
from tailhouse_models.solvers.gibbs import VARIANCE_TERMS, Draws, run_chain

CHAINS, REPLICAS = 4, 400
# Sweeps of each chain, discarded and kept. Latent factors mix more slowly than the rest.
ADDITIVE_SWEEPS, LATENT_SWEEPS = (100, 500), (500, 1500)


@dataclass(frozen=True)
class Posterior:
    """Draws for the standardised weights, one chain after another."""

    network: Network
    design: Design
    draws: Draws
    centre: float
    scale: float

    def estimates(self) -> Rows:
        coefficients = self.draws.coefficients * self.scale / self.design.scales
        coefficients[:, 0] += self.centre - (coefficients * self.design.centres).sum(axis=1)
        units = [1 if term == "rho" else self.scale**2 for term in VARIANCE_TERMS]
        values = np.hstack([coefficients, self.draws.variances * units])
        r_hat, ess = diagnose(values.reshape(CHAINS, -1, values.shape[1]))
        lower, upper = np.quantile(values, [0.025, 0.975], axis=0)
        return {
            "term": np.array([*self.design.terms, *VARIANCE_TERMS]),
            "mean": values.mean(axis=0),
            "sd": values.std(axis=0, ddof=1),
            "lower_95": lower,
            "upper_95": upper,
            "r_hat": r_hat,
            "ess": ess,
        }

    def effects(self) -> Rows:
        effects = self.draws.effects * self.scale
        means, sds = effects.mean(axis=0), effects.std(axis=0, ddof=1)
        return {
            "entity_id": np.array(self.network.ids),
            "sender_effect": means[:, 0],
            "sender_sd": sds[:, 0],
            "receiver_effect": means[:, 1],
            "receiver_sd": sds[:, 1],
        }

    def positions(self) -> Rows:
        """From the SVD of the mean of UV′, which the draws' rotations leave alone."""
        u, v = np.split(self.draws.factors, 2, axis=2)
        count, n, rank = u.shape
        product = np.tensordot(u, v, axes=([0, 2], [0, 2])) * self.scale / count
        left, sizes, right = np.linalg.svd(product)
        senders, receivers = left.T[:rank], right[:rank]
        farthest = senders[np.arange(rank), np.abs(senders).argmax(axis=1)]
        lengths = (np.sign(farthest) * np.sqrt(sizes[:rank]))[:, None]
        return {
            "entity_id": np.tile(self.network.ids, rank),
            "dimension": np.repeat(np.arange(1, rank + 1), n),
            "sender_position": (senders * lengths).ravel(),
            "receiver_position": (receivers * lengths).ravel(),
        }

    def replicas(self, rng: np.random.Generator) -> Rows:
        units = [self.scale if name.startswith("sd_") else 1 for name in checks.STATISTICS]
        predicted = checks.replicated(self.draws, self.design.x, REPLICAS, rng) * units
        return {
            "statistic": np.tile(checks.STATISTICS, REPLICAS),
            "replica": np.repeat(np.arange(1, REPLICAS + 1), len(checks.STATISTICS)),
            "predicted": predicted.ravel(),
            "observed": np.tile(checks.statistics(self.network.weights[None])[0], REPLICAS),
        }


def sample(network: Network, design: Design, rank: int, rng: np.random.Generator) -> Posterior:
    is_pair = ~np.eye(len(network.ids), dtype=bool)
    centre, scale = network.weights[is_pair].mean(), network.weights[is_pair].std()
    y: Floats = np.ascontiguousarray((network.weights - centre) / scale * is_pair)
    warmup, kept = LATENT_SWEEPS if rank else ADDITIVE_SWEEPS
    chains = [run_chain(y, design.x, rank, warmup, kept, own) for own in rng.spawn(CHAINS)]
    draws = Draws(*(np.concatenate(parts) for parts in zip(*chains, strict=True)))
    return Posterior(network, design, draws, centre, scale)
