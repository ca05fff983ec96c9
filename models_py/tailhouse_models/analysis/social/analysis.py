"""The rows of a network's three social models, each marked with the `part` that it belongs to."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

import numpy as np

from tailhouse_models.analysis.social.design import Design, design_of, varies
from tailhouse_models.analysis.social.network import Network
from tailhouse_models.analysis.social.posterior import sample
from tailhouse_models.core.arrays import Rows
from tailhouse_models.core.notes import Note, Results, note
from tailhouse_models.core.seeds import generator_for

FEWEST_NODES, MOST_NODES = 3, 300
LARGEST_R_HAT, SMALLEST_ESS = 1.05, 100
SUMMARIES = ("mean", "sd", "lower_95", "upper_95")


def social_rows(network: Network, rank: int, seed: int) -> Results:
    return [
        note(item.reason, **network.key, **item.figures) if isinstance(item, Note) else item
        for item in _models(network, rank, seed)
    ]


def _models(network: Network, rank: int, seed: int) -> Results:
    n = len(network.ids)
    if not FEWEST_NODES <= n <= MOST_NODES:
        return [note("social_size", fewest=FEWEST_NODES, most=MOST_NODES, nodes=n)]
    if not varies(network.weights[~np.eye(n, dtype=bool)]):
        return [note("equal_weights")]

    intercept = design_of(replace(network, node_covariates={}, dyad_covariates={}))
    covariates = design_of(network)
    models = {"srm": (intercept, 0), "srrm": (covariates, 0)}
    results: list[Rows | Note] = list(covariates.notes)
    if rank < n:
        models["ame"] = (covariates, rank)
    else:
        results.append(note("rank_too_high", nodes=n))
    if not varies(np.append(network.weights - network.weights.T, 0)):
        results.append(note("symmetric_network"))
    for model, (design, model_rank) in models.items():
        results += _fit(network, model, design, model_rank, seed)
    return results


def _fit(network: Network, model: str, design: Design, rank: int, seed: int) -> Results:
    rng = generator_for(seed, "social", *network.key.values(), model)
    posterior = sample(network, design, rank, rng)
    estimates = posterior.estimates()
    is_settled = (estimates["r_hat"] <= LARGEST_R_HAT) & (estimates["ess"] >= SMALLEST_ESS)
    known = {name: np.where(is_settled, estimates[name], np.nan) for name in SUMMARIES}
    parts = {"estimate": estimates | known}
    if is_settled.all():  # the other parts rest on every term
        parts |= {"effect": posterior.effects(), "replica": posterior.replicas(rng)}
        if rank:
            parts["position"] = posterior.positions()
    key = {**network.key, "model": model}
    doubts = _doubts(model, estimates["term"][~is_settled], design, rank, len(network.ids))
    return [*({**key, "part": part, **rows} for part, rows in parts.items()), *doubts]


def _doubts(
    model: str, unsettled: Iterable[str], design: Design, rank: int, n: int
) -> Iterator[Note]:
    if terms := ", ".join(unsettled):
        limits = {"r_hat": LARGEST_R_HAT, "ess": SMALLEST_ESS}
        reason = "latent_chains_disagree" if rank else "chains_disagree"
        yield note(reason, model=model, terms=terms, **limits)
    # The effects absorb the nodes' traits, so those are told apart by nodes and not by pairs.
    traits, dyads = (sum(t.endswith(end) for t in design.terms) for end in (".row", ".dyad"))
    unknowns = 2 * n - 1 + dyads + rank * (2 * (n - 1) - rank)
    if n - 1 - traits < 3 or n * (n - 1) - unknowns < 3:
        yield note("too_few_nodes", model=model, nodes=n)
