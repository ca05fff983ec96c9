"""Communities in an (n, n) matrix of non-negative weights, numbered from 1 in the nodes' order."""

from collections.abc import Iterable
from importlib.util import find_spec

import networkx as nx
import numpy as np

from tailhouse_models.core.arrays import Floats, Ints

TELEPORTATION = 0.15
INFOMAP_TRIALS = 5


def has_infomap() -> bool:
    return find_spec("infomap") is not None


def louvain(weights: Floats, seed: int) -> tuple[Ints, float]:
    """Communities on the sum of both directions, and their modularity, NaN without edges."""
    if not weights.any():
        return _numbered(range(len(weights))), np.nan
    graph = nx.from_numpy_array((weights + weights.T) / weights.max())
    communities = nx.community.louvain_communities(graph, seed=seed)
    labels = {node: label for label, nodes in enumerate(communities) for node in nodes}
    return _numbered(labels[node] for node in graph), nx.community.modularity(graph, communities)


def infomap(weights: Floats, seed: int) -> Ints:
    """Each node's module in the two-level map of the directed graph."""
    from infomap import Infomap

    if not weights.any():
        return _numbered(range(len(weights)))
    flags = f"--teleportation-probability {TELEPORTATION} --num-trials {INFOMAP_TRIALS}"
    search = Infomap(f"--two-level --directed --silent {flags} --seed {seed % 2**31 or 1}")
    search.add_nodes(range(len(weights)))
    sources, targets = np.nonzero(weights)
    scaled = weights[sources, targets] / weights.max()
    search.add_links(np.column_stack([sources, targets, scaled]))
    modules = search.run().modules()
    return _numbered(modules[node] for node in range(len(weights)))


def _numbered(labels: Iterable[int]) -> Ints:
    numbers: dict[int, int] = {}
    return np.array([numbers.setdefault(label, len(numbers) + 1) for label in labels])
