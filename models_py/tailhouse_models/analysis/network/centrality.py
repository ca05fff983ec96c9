"""Centralities of an (n, n) matrix of non-negative weights, by source and target."""

import networkx as nx
import numpy as np
from scipy.sparse.csgraph import connected_components

from tailhouse_models.core.arrays import Floats

MOST_SQUARINGS = 50


def pagerank(weights: Floats) -> Floats:
    """Where a walk along the edges spends its time, with a 15% chance of a jump at each step."""
    graph = nx.from_numpy_array(weights, create_using=nx.DiGraph)
    return np.array([*nx.pagerank(graph, alpha=0.85, tol=1e-13, max_iter=1000).values()])


def eigenvector(weights: Floats) -> Floats:
    """The unit-length x ≥ 0 with λx = W′x for the largest λ. NaN if there is no cycle, so λ = 0.

    It is the limit of power iteration from equal values, which exists for split graphs too,
    where networkx raises. Adding I damps oscillation, and squaring doubles the steps taken.
    """
    n = len(weights)
    if connected_components(weights > 0, connection="strong", return_labels=False) == n:
        return np.full(n, np.nan)
    power = np.eye(n) + weights.T / weights.sum(axis=0).max()
    vector = np.zeros(n)
    for _ in range(MOST_SQUARINGS):
        power = power @ power
        power /= power.max()
        previous, vector = vector, power.sum(axis=1)
        vector /= np.linalg.norm(vector)
        if np.abs(vector - previous).max() < 1e-13:
            break
    return vector
