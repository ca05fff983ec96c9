"""The forest kernel against scikit-learn's trees and quantile-forest's quantiles."""

import numpy as np
import pytest
from quantile_forest import RandomForestQuantileRegressor
from sklearn.tree import DecisionTreeRegressor

from tailhouse_models.methods.qrf import static
from tailhouse_models.solvers import forest
from tailhouse_models.solvers.forest import grow
from tailhouse_models.solvers.forest_draws import bootstrap
from tailhouse_models.solvers.forest_trees import NO_SPLIT, grow_trees, most_splits
from tailhouse_models.solvers.quantile_regression import tick_loss

LEVELS = [0.05, 0.0005, 0.5, 0.01, 0.999]


def plain_forest(x, y, trees, share=1 / 3):
    return RandomForestQuantileRegressor(
        trees, min_samples_leaf=8, max_samples_leaf=None, max_features=share, random_state=3
    ).fit(x, y)


@pytest.mark.parametrize("decimals", [1, 12], ids=["ties", "no ties"])
@pytest.mark.parametrize(
    ("engine", "features", "share"),
    [("library", 4, 1 / 3), ("kernel", 1, 1 / 3), ("kernel", 4, 1.0)],
)
def test_quantiles_are_the_plain_librarys_in_and_out_of_bag(
    monkeypatch, decimals, engine, features, share
):
    """The kernel draws its own features, so it can match only where there is no choice of them."""
    monkeypatch.setattr(forest, "FEATURE_SHARE", share)
    rng = np.random.default_rng(0)
    x, new = rng.normal(size=(200, features)), rng.normal(size=(40, features))
    y = np.round(x[:, 0] + rng.normal(size=200), decimals)
    ours, plain = grow(x, y, 30, 8, 3, engine), plain_forest(x, y, 30, share)
    # Where two features cut a node's rows alike, the engines may take either.
    least = 0.9 if (engine, features) == ("kernel", 4) else 1
    pairs = [
        (ours.quantiles(new, LEVELS), plain.predict(new, LEVELS)),
        (ours.quantiles(x, LEVELS, ours.is_out_of_bag), plain.predict(x, LEVELS, oob_score=True)),
    ]
    for found, expected in pairs:
        assert np.mean(np.abs(found - expected) < 1e-12) >= least


@pytest.mark.parametrize("rows", [17, 64, 65, 700, 2100])
def test_the_draws_are_the_librarys(rows):
    x = np.arange(rows)[:, None]
    samples = plain_forest(x, x[:, 0], 3).estimators_samples_
    assert bootstrap(rows, 3, 3).tolist() == [
        np.bincount(own, minlength=rows).tolist() for own in samples
    ]


def awkward_features(rng, rows):
    return np.column_stack(
        [
            rng.standard_t(3, (rows, 3)),
            rng.integers(3, size=rows),
            np.ones(rows),
            1 + 1e-9 * rng.normal(size=rows),
            np.arange(rows) > 0.9 * rows,
        ]
    )


@pytest.mark.parametrize(("rows", "leaf", "tried"), [(64, 3, 1), (129, 5, 2), (400, 19, 3)])
def test_each_split_is_the_librarys_on_the_same_rows_and_features(rows, leaf, tried):
    rng = np.random.default_rng(rows)
    x = awkward_features(rng, rows).astype(np.float32)
    y = x[:, 0] * x[:, 3] + rng.normal(size=rows)
    draws = bootstrap(rows, 6, seed=1)
    in_order = np.tile(np.arange(7), (6, most_splits(rows, leaf), 1))
    candidates = rng.permuted(in_order, axis=2)
    trees, leaves = grow_trees(x, y, draws, candidates, tried, leaf)

    def check(tree, node, own, orders):
        stump = None
        if len(own) >= 2 * leaf:
            order = next(orders)
            first_varied = np.argmax(np.ptp(x[own][:, order], axis=0) > 0)
            chosen = order[: max(tried, first_varied + 1)]
            stump = DecisionTreeRegressor(max_depth=1, min_samples_leaf=leaf, random_state=0)
            stump = stump.fit(x[own][:, chosen], y[own], draws[tree, own]).tree_
        if stump is None or stump.node_count == 1:
            assert trees.feature[tree, node] == NO_SPLIT
            assert (leaves[tree, own] == node).all()
            return 0
        is_left = x[own, trees.feature[tree, node]] <= trees.threshold[tree, node]
        if trees.feature[tree, node] == chosen[stump.feature[0]]:
            assert trees.threshold[tree, node] == stump.threshold[0]
        else:
            assert (
                len(set(is_left == (x[own, chosen[stump.feature[0]]] <= stump.threshold[0]))) == 1
            )
        sides = [(trees.left, is_left), (trees.right, ~is_left)]
        return 1 + sum(check(tree, to[tree, node], own[side], orders) for to, side in sides)

    splits = [check(t, 0, np.flatnonzero(draws[t]), iter(candidates[t])) for t in range(6)]
    assert sum(splits) > 20
    np.testing.assert_array_equal(trees.leaves_of(x)[draws > 0], leaves[draws > 0])


@pytest.mark.parametrize("constant", [0.0, 0.1])
def test_equal_targets_are_not_split(constant):
    x = np.random.default_rng(2).normal(size=(300, 3))
    grown = grow(x, np.full(300, constant), 5, 8, 0, "kernel")
    assert (grown.trees.feature == NO_SPLIT).all()
    assert (grown.quantiles(x, LEVELS) == constant).all()


@pytest.mark.filterwarnings("ignore:Some inputs do not have OOB")
@pytest.mark.parametrize("engine", ["kernel", "library"])
def test_each_out_of_bag_loss_is_that_of_a_smaller_plain_forest(engine):
    x, y = np.random.default_rng(1).normal(size=(2, 150))
    x = x[:, None]
    losses = static.out_of_bag_losses(grow(x, y, 12, 8, 3, engine), x, y, 0.05)
    assert (losses[0]["trees"], losses[-1]["trees"]) == (1, 12)
    for point in losses:
        errors = y - plain_forest(x, y, point["trees"]).predict(x, 0.05, oob_score=True)
        expected = tick_loss(errors[np.isfinite(errors)], 0.05).mean()
        assert point["tick_loss"] == pytest.approx(expected)
