"""Meinshausen's quantile forest, with leaves large enough to hold a tail."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from math import sqrt

import numpy as np

from tailhouse_models.core.arrays import Flags, Floats, Ints
from tailhouse_models.solvers.forest_quantiles import NO_LEAF, pooled_quantiles
from tailhouse_models.solvers.regressions import SHORTFALL_STEPS

FEATURE_SHARE = 1 / 3
# A leaf's size counts distinct rows, and a bootstrap draws about this share of them.
DRAWN = 0.6
# Smaller leaves chase noise, and are breached too often even at 5%.
SMALLEST_VAR_LEAF = 60
SMALLEST_STATIC_LEAF = 3


@dataclass(frozen=True)
class Forest:
    """n training rows in the leaves of some trees."""

    leaves_of: Callable[[Floats], Ints]  # (points, k) to (points, trees)
    sorted_y: Floats  # (n,)
    ranks: Ints  # (trees, nodes, draws): positions in sorted_y from 1, padded with 0
    sizes: Ints  # (trees, nodes)
    is_out_of_bag: Flags  # (n, trees)

    def quantiles(
        self, x: Floats, levels: Sequence[float] | Floats, voters: Flags | None = None
    ) -> Floats:
        """(points, levels), from the (points, trees) `voters` or from all. NaN where x has one."""
        is_known = np.isfinite(x).all(axis=1, keepdims=True)
        votes = is_known if voters is None else is_known & voters
        return self.read(np.where(votes, self.leaves_of(x), NO_LEAF), levels)

    def read(self, leaves: Ints, levels: Sequence[float] | Floats) -> Floats:
        """(points, levels), from each point's leaf in the first few trees or in all."""
        return pooled_quantiles(self.sorted_y, self.ranks, self.sizes, leaves, np.array(levels))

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


def grow(x: Floats, y: Floats, trees: int, leaf: int, seed: int) -> Forest:
    """A forest on (n, k) complete rows. With nothing to split, it is the empirical distribution."""
    if x.shape[1] == 0 or DRAWN * len(y) < 2 * leaf:
        return _one_leaf(y)
    from tailhouse_models.solvers.forest_library import LeanForest

    fitted = LeanForest(
        n_estimators=trees,
        min_samples_leaf=leaf,
        max_samples_leaf=None,
        max_features=FEATURE_SHARE,
        random_state=seed,
    ).fit(x, y)
    ranks = np.array(np.asarray(fitted.forest_.y_train_leaves)[:, :, 0], order="C")
    drawn = np.nonzero(ranks)
    is_out_of_bag = np.ones((len(y), trees), bool)
    is_out_of_bag[fitted.sorter_[ranks[drawn] - 1, 0], drawn[0]] = False
    return Forest(fitted.apply, np.sort(y), ranks, np.count_nonzero(ranks, axis=2), is_out_of_bag)


def _one_leaf(y: Floats) -> Forest:
    # No split can have fitted a row, so each may count as out of the bag.
    return Forest(
        leaves_of=lambda x: np.zeros((len(x), 1), np.int64),
        sorted_y=np.sort(y),
        ranks=np.arange(1, len(y) + 1).reshape(1, 1, -1),
        sizes=np.array([[len(y)]]),
        is_out_of_bag=np.ones((len(y), 1), bool),
    )
