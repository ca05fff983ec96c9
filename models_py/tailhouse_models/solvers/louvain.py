"""Louvain's communities (Blondel and others, 2008), on a dense, symmetric matrix of weights.

Nodes take their turns as in networkx with the same seed, so but for ties the result is its own.
"""

from random import Random

import numpy as np

from tailhouse_models.core.arrays import Floats, Ints
from tailhouse_models.solvers.compiling import entry_point

LEAST_GAIN = 1e-7  # in modularity, for a level to be worth another
ROUNDING = 1e-14  # a move that gains less could be undone by the next, for ever


def louvain(weights: Floats, seed: int) -> tuple[Ints, float]:
    """Each node's community, and their modularity. Some weight must be positive."""
    merged, chance = weights / weights.sum(), Random(seed)
    labels, modularity = np.arange(len(weights)), _modularity(merged)
    while True:
        turns, homes = list(range(len(merged))), np.arange(len(merged))
        chance.shuffle(turns)
        _move_nodes(merged, np.array(turns), homes, np.empty((3, len(merged))))
        homes = np.unique(homes, return_inverse=True)[1]
        members = np.eye(homes.max() + 1)[homes]
        labels, merged, before = homes[labels], members.T @ merged @ members, modularity
        modularity = _modularity(merged)
        if modularity - before <= LEAST_GAIN:
            return labels, modularity


def _modularity(shares: Floats) -> float:
    """With each node as a community."""
    return float(np.trace(shares) - (shares.sum(axis=0) ** 2).sum())


@entry_point
def _move_nodes(shares: Floats, turns: Ints, homes: Ints, room: Floats) -> None:
    """Each node in turn joins the neighbouring community that gains most, until none moves."""
    n, degrees, totals, links = len(shares), room[0], room[1], room[2]
    for node in range(n):
        degrees[node] = links[node] = 0.0
        for other in range(n):
            degrees[node] += shares[node, other]
        totals[node] = degrees[node]
    has_moved = True
    while has_moved:
        has_moved = False
        for node in turns:
            best = home = homes[node]
            for other in range(n):
                links[homes[other]] += shares[node, other] if other != node else 0.0
            totals[home] -= degrees[node]
            most = links[home] - totals[home] * degrees[node]
            for other in range(n):
                gain = links[homes[other]] - totals[homes[other]] * degrees[node]
                if shares[node, other] > 0 and gain > most + ROUNDING:
                    best, most = homes[other], gain
            for other in range(n):
                links[other] = 0.0
            totals[best] += degrees[node]
            homes[node], has_moved = best, has_moved or best != home
