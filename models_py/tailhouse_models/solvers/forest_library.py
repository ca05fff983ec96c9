"""`quantile-forest`'s regressor, less the bookkeeping that outweighs the work on small trees.

Importing scikit-learn takes a second or two, so only `forest.grow` imports this module.
"""

from functools import cached_property
from typing import Any

import numpy as np
import sklearn
from quantile_forest import RandomForestQuantileRegressor
from sklearn.tree import DecisionTreeRegressor

from tailhouse_models.core.arrays import Floats, Ints
from tailhouse_models.solvers.forest_trees import NO_SPLIT, Trees, single


def grow_by_library(
    x: Floats, y: Floats, trees: int, leaf: int, feature_share: float, seed: int
) -> tuple[Trees, Ints, Ints]:
    """The trees, and as (trees, rows) how often each drew each row, and that row's leaf."""
    fitted = LeanForest(
        n_estimators=trees,
        min_samples_leaf=leaf,
        max_samples_leaf=None,
        max_features=feature_share,
        random_state=seed,
    ).fit(x, y)
    draws = [np.bincount(rows, minlength=len(y)) for rows in fitted.estimators_samples_]
    return fitted.trees, np.array(draws), fitted.trees.leaves_of(x)


class LeanForest(RandomForestQuantileRegressor):
    """Grows the very same trees as its parent."""

    def fit(self, x: Floats, y: Floats) -> "LeanForest":
        with sklearn.config_context(assume_finite=True, skip_parameter_validation=True):
            return super().fit(single(x), y)

    @cached_property
    def trees(self) -> Trees:
        grown = [estimator.tree_ for estimator in self.estimators_]
        trees = Trees.unsplit(len(grown), max(tree.node_count for tree in grown))
        for number, tree in enumerate(grown):
            feature = np.maximum(tree.feature, NO_SPLIT)
            own = feature, tree.threshold, tree.children_left, tree.children_right
            for array, values in zip(trees, own, strict=True):
                array[number, : tree.node_count] = values
        return trees

    def apply(self, x: Floats) -> Ints:
        """Each point's leaf in each tree, without a joblib task for each."""
        return self.trees.leaves_of(x).T

    def _make_estimator(self, append: bool = True, random_state: Any = None) -> Any:
        """scikit-learn's clones a template, and inspects its signature five times for each tree."""
        parameters = {name: getattr(self, name) for name in self.estimator_params}
        parameters["random_state"] = random_state.randint(np.iinfo(np.int32).max)
        tree = DecisionTreeRegressor(**parameters)
        if append:
            self.estimators_.append(tree)
        return tree
