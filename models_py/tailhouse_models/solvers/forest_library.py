"""`quantile-forest`'s regressor, less the bookkeeping that outweighs the work on small trees.

Importing scikit-learn takes a second or two, so only `forest.grow` imports this module.
"""

from typing import Any

import numpy as np
import sklearn
from quantile_forest import RandomForestQuantileRegressor
from sklearn.tree import DecisionTreeRegressor

from tailhouse_models.core.arrays import Floats, Ints


class LeanForest(RandomForestQuantileRegressor):
    """Grows the very same trees as its parent."""

    def fit(self, x: Floats, y: Floats) -> "LeanForest":
        with sklearn.config_context(assume_finite=True, skip_parameter_validation=True):
            return super().fit(_single(x), y)

    def apply(self, x: Floats) -> Ints:
        """Each point's leaf in each tree, without a joblib task for each."""
        points = _single(x)
        return np.column_stack([tree.tree_.apply(points) for tree in self.estimators_])

    def _make_estimator(self, append: bool = True, random_state: Any = None) -> Any:
        """scikit-learn's clones a template, and inspects its signature five times for each tree."""
        parameters = {name: getattr(self, name) for name in self.estimator_params}
        parameters["random_state"] = random_state.randint(np.iinfo(np.int32).max)
        tree = DecisionTreeRegressor(**parameters)
        if append:
            self.estimators_.append(tree)
        return tree


def _single(x: Floats) -> Any:
    """Trees split in single precision."""
    largest = np.finfo(np.float32).max
    return np.ascontiguousarray(np.clip(x, -largest, largest), np.float32)
