"""Meinshausen's quantile forest, with leaves large enough to hold a tail."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import sqrt

import numpy as np

from tailhouse_models.core.arrays import Flags, Floats
from tailhouse_models.solvers.forest_draws import bootstrap
from tailhouse_models.solvers.forest_quantiles import NO_LEAF, Leaves
from tailhouse_models.solvers.forest_trees import Trees, grow_trees, most_splits
from tailhouse_models.solvers.regressions import SHORTFALL_STEPS

FEATURE_SHARE = 1 / 3
# A leaf's size counts distinct rows, and a bootstrap draws about this share of them.
DRAWN = 0.6
# Smaller leaves chase noise, and are breached too often even at 5%.
SMALLEST_VAR_LEAF = 60
SMALLEST_STATIC_LEAF = 3


@dataclass(frozen=True)
class Forest:
    trees: Trees
    leaves: Leaves
    is_out_of_bag: Flags  # (trees, rows)

    def quantiles(
        self, x: Floats, levels: Sequence[float] | Floats, voters: Flags | None = None
    ) -> Floats:
        """(points, levels), from the (trees, points) `voters` or from all. NaN where x has one."""
        reached = self.trees.leaves_of(x)
        if voters is not None:
            reached = np.where(voters, reached, NO_LEAF)
        reached[:, ~np.isfinite(x).all(axis=1)] = NO_LEAF
        return self.leaves.quantiles(reached, levels)

    def tails(
        self, x: Floats, levels: Sequence[float], voters: Flags | None = None
    ) -> tuple[Floats, Floats]:
        """Each level's quantile, and their mean over the midpoints of ten steps from 0 to it."""
        steps = np.append((np.arange(SHORTFALL_STEPS) + 0.5) / SHORTFALL_STEPS, 1)
        grid = self.quantiles(x, np.outer(levels, steps).ravel(), voters)
        grid = grid.reshape(len(x), len(levels), len(steps))
        quantiles = grid[..., -1]
        # The mean of equal numbers can round to more than they are.
        return quantiles, np.minimum(grid[..., :-1].mean(axis=-1), quantiles)


def var_leaf(levels: Sequence[float]) -> int:
    """A leaf that expects a draw beyond the lowest level, so that one forest serves them all."""
    return max(SMALLEST_VAR_LEAF, round(DRAWN / min(levels)))


def covar_leaf(levels: Sequence[float], rows: int) -> int:
    """Smaller in a short sample, where a large leaf would mix the source's tail with its calm."""
    return min(var_leaf(levels), round(DRAWN * sqrt(rows)))


def static_leaf(level: float, rows: int) -> int:
    """Under half of the source's tail, so that its VaR is not in one leaf with its worst crashes.

    With a single feature no other split dilutes that leaf: on fat tails it would double ΔCoVaR.
    """
    return min(var_leaf([level]), max(SMALLEST_STATIC_LEAF, round(level * rows / 4)))


def grow(x: Floats, y: Floats, trees: int, leaf: int, seed: int, engine: str) -> Forest:
    """A forest on (n, k) complete rows. With nothing to split, it is the empirical distribution.

    The engines draw the same rows but not the same features, so on one feature they agree.
    """
    if x.shape[1] == 0 or DRAWN * len(y) < 2 * leaf:
        # No split can have fitted a row, so each may count as out of the bag.
        draws = np.ones((1, len(y)), np.int64)
        return Forest(Trees.unsplit(1, 1), Leaves.of(y, draws, 0 * draws, 1), draws > 0)
    if engine == "library":
        from tailhouse_models.solvers.forest_library import grow_by_library

        grown, draws, leaves = grow_by_library(x, y, trees, leaf, FEATURE_SHARE, seed)
    else:
        draws, k = bootstrap(len(y), trees, seed), x.shape[1]
        searches = most_splits(np.count_nonzero(draws, axis=1).max(), leaf)
        in_order = np.tile(np.arange(k), (trees, searches, 1))
        candidates = np.random.default_rng(seed).permuted(in_order, axis=2)
        grown, leaves = grow_trees(x, y, draws, candidates, max(1, int(FEATURE_SHARE * k)), leaf)
    return Forest(grown, Leaves.of(y, draws, leaves, grown.feature.shape[1]), draws == 0)
