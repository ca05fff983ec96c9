"""Read quantiles from a forest's leaves, as `quantile-forest` does, but only as far as the tail."""

import numpy as np
from numba import njit

from tailhouse_models.core.arrays import Floats, Ints

NO_LEAF = -1


@njit(cache=True, nogil=True)
def pooled_quantiles(
    sorted_y: Floats, ranks: Ints, sizes: Ints, leaves: Ints, levels: Floats
) -> Floats:
    """(points, levels) quantiles of all the draws in each point's leaves; NaN if it has none.

    `ranks` is (trees, nodes, draws): a leaf's first `sizes` entries are positions in `sorted_y`,
    from 1. `leaves` is (points, trees), and NO_LEAF skips a tree.
    """
    quantiles = np.full((len(leaves), len(levels)), np.nan)
    counts = np.zeros(len(sorted_y) + 1, np.int32)
    ascending = np.argsort(levels)
    for point in range(len(leaves)):
        counts[:] = 0
        total = 0
        for tree, leaf in enumerate(leaves[point]):
            if leaf != NO_LEAF:
                total += sizes[tree, leaf]
                for draw in range(sizes[tree, leaf]):
                    counts[np.uint64(ranks[tree, leaf, draw])] += 1  # unsigned: no wrap-around
        if total == 0:
            continue

        rank, passed = 0, 0
        for column in ascending:
            position = levels[column] * (total - 1)
            below = int(position)
            while passed <= below:
                rank += 1
                passed += counts[rank]
            above = rank
            if passed == below + 1 and passed < total:
                above += 1
                while counts[above] == 0:
                    above += 1
            low, high = sorted_y[rank - 1], sorted_y[above - 1]
            quantiles[point, column] = low + (position - below) * (high - low)
    return quantiles
