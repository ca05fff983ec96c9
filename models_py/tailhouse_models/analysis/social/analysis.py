"""The rows of a network's three social models, each marked with the `part` that it belongs to."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from tailhouse_models.analysis.social.design import Design, design_of, varies
from tailhouse_models.analysis.social.network import Network, Note
from tailhouse_models.analysis.social.posterior import sample
from tailhouse_models.core.arrays import Rows
from tailhouse_models.core.seeds import generator_for

FEWEST_NODES, MOST_NODES = 3, 300
LARGEST_R_HAT, SMALLEST_ESS = 1.05, 100


def social_rows(network: Network, rank: int, seed: int) -> list[Rows]:
    n = len(network.ids)
    if refusal := _size_refusal(network.key, n):
        return refusal
    if not varies(network.weights[~np.eye(n, dtype=bool)]):
        return [_noted(network.key, Note("left_out", "none is fitted: every weight is the same."))]

    intercept = design_of(replace(network, node_covariates={}, dyad_covariates={}))
    covariates = design_of(network)
    models = {"srm": (intercept, 0), "srrm": (covariates, 0)}
    notes = list(covariates.notes)
    if rank < n:
        models["ame"] = (covariates, rank)
    else:
        notes.append(Note("left_out", f"ame needs more nodes than social.rank, and has {n}."))
    if not varies(np.append(network.weights - network.weights.T, 0)):
        detail = "the weights are symmetric, so rho tends to 1, and senders mirror receivers."
        notes.append(Note("symmetric_network", detail))

    rows = [_noted(network.key, note) for note in notes]
    for model, (design, model_rank) in models.items():
        rows += _fit(network, model, design, model_rank, seed)
    return rows


def _size_refusal(key: Mapping[str, Any], nodes: int) -> list[Rows]:
    """Why a network of this size is not fitted; nothing if it is."""
    if FEWEST_NODES <= nodes <= MOST_NODES:
        return []
    detail = f"none is fitted: they take {FEWEST_NODES} to {MOST_NODES} nodes, and it has {nodes}."
    return [_noted(key, Note("left_out", detail))]


def _fit(network: Network, model: str, design: Design, rank: int, seed: int) -> list[Rows]:
    rng = generator_for(seed, "social", *network.key.values(), model)
    posterior = sample(network, design, rank, rng)
    estimates = posterior.estimates()
    parts = {"estimate": estimates, "effect": posterior.effects()}
    parts["replica"] = posterior.replicas(rng)
    if rank:
        parts["position"] = posterior.positions()
    key = {**network.key, "model": model}
    doubts = _doubts(model, estimates, design, rank, len(network.ids))
    return [
        *({**key, "part": part, **rows} for part, rows in parts.items()),
        *(_noted(key, note) for note in doubts),
    ]


def _doubts(model: str, estimates: Rows, design: Design, rank: int, n: int) -> Iterator[Note]:
    is_settled = (estimates["r_hat"] <= LARGEST_R_HAT) & (estimates["ess"] >= SMALLEST_ESS)
    if not is_settled.all():
        terms = ", ".join(estimates["term"][~is_settled])
        remedy = "a lower social.rank" if rank else "fewer covariates"
        yield Note(
            "chains_disagree",
            f"the chains of {model} disagree on {terms} (R-hat above {LARGEST_R_HAT}, or under "
            f"{SMALLEST_ESS} effective draws). Do not rely on those; try {remedy}.",
        )
    # The effects absorb the nodes' traits, so those are told apart by nodes and not by pairs.
    traits, dyads = (sum(t.endswith(end) for t in design.terms) for end in (".row", ".dyad"))
    unknowns = 2 * n - 1 + dyads + rank * (2 * (n - 1) - rank)
    if n - 1 - traits < 3 or n * (n - 1) - unknowns < 3:
        yield Note(
            "too_few_nodes",
            f"{n} nodes are too few to tell the terms of {model} apart: its priors weigh heavily.",
        )


def _noted(key: Mapping[str, Any], note: Note) -> Rows:
    return {**key, "part": "note", **note._asdict()}
