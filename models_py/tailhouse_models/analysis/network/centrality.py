"""Centralities of an (n, n) matrix of non-negative weights, by source and target.

networkx's would add over a tenth to a default build: see benchmarks/libraries.py.
"""

import numpy as np

from tailhouse_models.core.arrays import Flags, Floats

JUMP = 0.15
MOST_SQUARINGS = 50


def pagerank(weights: Floats) -> Floats:
    """Where a walk along the edges spends its time, with the chance of a JUMP at each step."""
    n, sent = len(weights), weights.sum(axis=1, keepdims=True)
    # From a node with no edge out, the walk always jumps.
    steps = np.divide(weights, sent, out=np.full((n, n), 1 / n), where=sent > 0)
    return np.linalg.solve(np.eye(n) - (1 - JUMP) * steps.T, np.full(n, JUMP / n))


def eigenvector(weights: Floats) -> Floats:
    """The unit-length x ≥ 0 with λx = W′x for the largest λ. NaN if there is no cycle, so λ = 0.

    It is the limit of power iteration from equal values, which exists for split graphs too,
    where networkx raises. Adding I damps oscillation, and squaring doubles the steps taken.
    """
    n = len(weights)
    if not _has_cycle(weights > 0):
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


def _has_cycle(is_edge: Flags) -> bool:
    """Whether any node is left, once those that nothing points to are removed again and again."""
    pointing, is_left = is_edge.sum(axis=0), np.ones(len(is_edge), bool)
    while (removed := is_left & (pointing == 0)).any():
        pointing, is_left = pointing - is_edge[removed].sum(axis=0), is_left & ~removed
    return bool(is_left.any())
