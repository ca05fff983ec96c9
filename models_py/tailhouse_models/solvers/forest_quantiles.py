"""Read quantiles from a forest's leaves, as `quantile-forest` does, but only as far as the tail."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numba import uint64

from tailhouse_models.core.arrays import Floats, Ints
from tailhouse_models.solvers.compiling import entry_point
from tailhouse_models.solvers.forest_trees import Indices

NO_LEAF = -1
STRIDE = 16  # ranks that a reader passes at once


class Leaves(NamedTuple):
    """The rows that every leaf drew, lowest first, each as its rank in `sorted_y`."""

    sorted_y: Floats
    ranks: Indices  # leaf after leaf; each ends in len(sorted_y), which stops a reader
    copies: Indices  # how often each of those was drawn
    starts: Ints  # (trees, nodes), in `ranks`
    sizes: Ints  # (trees, nodes), with the copies

    @classmethod
    def of(cls, y: Floats, draws: Ints, leaves: Ints, nodes: int) -> "Leaves":
        """From (trees, rows): how often each row was drawn, and the leaf of each that was."""
        order = np.argsort(y)
        starts, sizes = np.zeros((2, len(draws), nodes), np.int64)
        ranks, copies = np.empty((2, draws.sum() + sizes.size), np.uint32)
        _gather(order, draws, leaves, ranks, copies, starts, sizes, np.empty(nodes, np.int64))
        return cls(y[order], ranks, copies, starts, sizes)

    def quantiles(self, leaves: Ints, levels: Sequence[float] | Floats) -> Floats:
        """(points, levels), of all the draws in each point's leaves; NaN if it has none.

        `leaves` is (trees, points), for the first few trees or for all. NO_LEAF skips a tree.
        """
        found = np.full((leaves.shape[1], len(levels)), np.nan)
        room = np.zeros(len(self.sorted_y) + STRIDE, np.uint32), np.empty(len(leaves), np.uint64)
        _pool(*self, leaves, np.array(levels, float), np.argsort(levels), found, *room)
        return found


@entry_point
def _gather(
    order: Ints,
    draws: Ints,
    leaves: Ints,
    ranks: Indices,
    copies: Indices,
    starts: Ints,
    sizes: Ints,
    ends: Ints,
) -> None:
    free = 0
    for tree in range(len(draws)):
        own_draws, own_leaves = draws[tree], leaves[tree]
        for row in range(len(order)):
            sizes[tree, uint64(own_leaves[row])] += own_draws[row]
        for node in range(len(ends)):
            starts[tree, node] = ends[node] = free
            free += sizes[tree, node] + 1
        # A row that was not drawn is written too, and overwritten: a branch would mispredict.
        for rank in range(len(order)):
            ranked = uint64(order[rank])
            leaf = uint64(own_leaves[ranked])
            ranks[uint64(ends[leaf])], copies[uint64(ends[leaf])] = rank, own_draws[ranked]
            ends[leaf] += own_draws[ranked] > 0
        for node in range(len(ends)):
            ranks[ends[node]] = len(order)


@entry_point
def _pool(
    sorted_y: Floats,
    ranks: Indices,
    copies: Indices,
    starts: Ints,
    sizes: Ints,
    leaves: Ints,
    levels: Floats,
    ascending: Ints,
    found: Floats,
    counts: Indices,
    cursors: Ints,
) -> None:
    """Only the draws below a rank are counted. It starts from the last point's, and doubles."""
    reached = 0
    for point in range(len(found)):
        total, voters = 0, uint64(0)
        for tree in range(len(leaves)):
            leaf = leaves[tree, point]
            node = uint64(max(leaf, 0))
            cursors[voters] = starts[tree, node]
            total += sizes[tree, node] * (leaf != NO_LEAF)
            voters += uint64(leaf != NO_LEAF)
        if total == 0:
            continue

        needed = min(int(levels[ascending[-1]] * (total - 1)) + 2, total)
        counted, limit, wanted = 0, 0, reached + reached // 2 + 8
        while counted < needed:
            limit, wanted = min(wanted, len(sorted_y)), 2 * wanted
            for voter in range(voters):
                at = uint64(cursors[voter])
                while ranks[at] < limit:
                    counts[ranks[at]] += copies[at]
                    at, counted = at + uint64(1), counted + copies[at]
                cursors[voter] = at

        reached, passed = -1, 0
        for column in ascending:
            position = levels[column] * (total - 1)
            below = int(position)
            while passed <= below:
                ahead = 0
                for rank in range(STRIDE):
                    ahead += counts[uint64(reached + 1) + uint64(rank)]
                if passed + ahead > below:
                    break
                reached, passed = reached + STRIDE, passed + ahead
            while passed <= below:
                reached += 1
                passed += counts[uint64(reached)]
            above = reached
            if passed == below + 1 and passed < total:
                above += 1
                while counts[above] == 0:
                    above += 1
            low, high = sorted_y[reached], sorted_y[above]
            found[point, column] = low + (position - below) * (high - low)
        for rank in range(limit):
            counts[rank] = 0
