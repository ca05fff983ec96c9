"""The network kernels against a plain twin in float64, and against finite differences."""

from dataclasses import replace

import numpy as np
import pytest

from tailhouse_models.methods.nnqr.ensemble import Spec, new_networks, new_training, train
from tailhouse_models.solvers import neural
from tailhouse_models.solvers.lanes import LANES

LEVEL = 0.1
DEFAULT = Spec(members=16, layers=(5,), activation="relu", epochs=50, dropout=0.1)
SHAPES = pytest.mark.parametrize(
    "spec",
    [
        replace(DEFAULT, layers=layers, activation=activation)
        for layers in [(5,), (4, 2)]
        for activation in ["relu", "tanh"]
    ],
    ids=lambda spec: f"{spec.activation} {spec.layers}",
)


def data(rows, seed=0):
    rng = np.random.default_rng(seed)
    x = rng.normal(size=(rows, 3))
    return x.astype(np.float32), (x[:, 0] + rng.normal(size=rows)).astype(np.float32)


def untrained(spec, rows):
    rng = np.random.default_rng(1)
    networks = new_networks(3, spec, -1.0, rng)
    # Away from 0, where the L1 norm and ReLU have no derivative.
    networks.weights[...] += rng.uniform(0.01, 0.1, networks.weights.shape)
    return networks, new_training(networks, rows, LEVEL, spec, rng)


def one_lane(array, sizes, lane):
    """One network's weights, or their gradient, as a vector."""
    layers = [array[i, : sizes[i + 1], : sizes[i] + 1, lane] for i in range(len(sizes) - 1)]
    return np.concatenate(layers, axis=None, dtype=float)


def plain_output(theta, sizes, spec, x):
    for layer in range(len(sizes) - 1):
        weights, theta = np.split(theta, [sizes[layer + 1] * (sizes[layer] + 1)])
        weights = weights.reshape(sizes[layer + 1], -1)
        sums = x @ weights[:, :-1].T + weights[:, -1]
        x = np.tanh(sums) if spec.activation == "tanh" else np.maximum(sums, 0)
    return sums[:, 0]


def differences(function, point, step=1e-7):
    moves = step * np.eye(point.shape[-1])
    return np.array([function(point + move) - function(point - move) for move in moves]) / 2 / step


def plain_gradient(theta, sizes, spec, x, y):
    def objective(theta):
        errors = y - plain_output(theta, sizes, spec, x)
        norms = (1 - spec.l2_share) * np.abs(theta).sum() + spec.l2_share * theta @ theta
        return np.mean(errors * (LEVEL - (errors < 0))) + spec.penalty * norms

    return differences(objective, theta)


def advanced(state):
    return (state * neural.MULTIPLIER + neural.INCREMENT) % 2**32


def plain_training(networks, training, spec, x, y, lane):
    theta = one_lane(networks.weights, networks.sizes, lane)
    order, state = list(range(len(y))), training.order_seed
    streams = training.streams[0, 0, :, lane].astype(np.int64)
    mean = square = step = 0
    for _ in range(spec.epochs):
        for last in reversed(range(1, len(y))):
            state = advanced(state)
            other = state * (last + 1) // 2**32
            order[last], order[other] = order[other], order[last]
        for start in range(0, len(y), 25):
            rows, kept, step = order[start : start + 25], [], step + 1
            for _ in rows:
                streams = advanced(streams)
                kept.append(streams / 2**32 < 1 - spec.dropout)
            seen = x[rows].astype(float) * kept / (1 - spec.dropout)
            gradient = plain_gradient(theta, networks.sizes, spec, seen, y[rows])
            mean, square = 0.9 * mean + 0.1 * gradient, 0.999 * square + 0.001 * gradient**2
            rate = 0.01 * np.sqrt(1 - 0.999**step) / (1 - 0.9**step)
            theta = theta - rate * mean / (np.sqrt(square) + 1e-8)
    return theta


@SHAPES
@pytest.mark.parametrize("rows", [25, 13])
def test_the_gradient_equals_finite_differences(spec, rows):
    spec, (x, y) = replace(spec, epochs=1, dropout=0, penalty=0.05), data(rows)
    networks, training = untrained(spec, rows)
    start = networks.weights.copy()
    neural.train(networks, training, x, y)
    for lane in range(LANES):
        theta = one_lane(start, networks.sizes, lane)
        expected = plain_gradient(theta, networks.sizes, spec, x.astype(float), y)
        # After one step, Adam's mean is a tenth of the gradient.
        actual = 10 * one_lane(training.mean, networks.sizes, lane)
        np.testing.assert_allclose(actual, expected, atol=2e-6)


@SHAPES
def test_training_follows_the_plain_twin(spec):
    spec, (x, y) = replace(spec, epochs=3), data(60)
    networks, training = untrained(spec, len(y))
    expected = {lane: plain_training(networks, training, spec, x, y, lane) for lane in (0, 15)}
    neural.train(networks, training, x, y)
    for lane, theta in expected.items():
        actual = one_lane(networks.weights, networks.sizes, lane)
        np.testing.assert_allclose(actual, theta, atol=1e-5)


@SHAPES
@pytest.mark.parametrize("members", [1, 19])
def test_predictions_and_effects_equal_the_twins_mean_and_its_finite_differences(spec, members):
    x, y = (values.astype(float) for values in data(80))
    x, y = x * [0.01, 1, 30] + 2, 0.02 * y - 1
    ensemble = train(x, y, LEVEL, replace(spec, members=members), np.random.default_rng(2))
    sizes = ensemble.groups[0].sizes
    thetas = [one_lane(g.weights, sizes, lane) for g in ensemble.groups for lane in range(16)]

    def plain(points):
        points = (points - x.mean(axis=0)) / x.std(axis=0)
        outputs = [plain_output(theta, sizes, spec, points) for theta in thetas[:members]]
        return y.mean() + y.std() * np.mean(outputs, axis=0)

    points = x[:31] + 2 * (x[31:62] - x.mean(axis=0))
    quantiles, effects = ensemble.predict_with_effects(points)
    np.testing.assert_allclose(quantiles, plain(points), atol=1e-7)
    np.testing.assert_allclose(effects, differences(plain, points).T, rtol=1e-3, atol=1e-5)
    np.testing.assert_array_equal(ensemble.predict(points[7:9]), quantiles[7:9])


def test_a_constant_input_has_no_effect_and_a_constant_target_is_its_own_quantile():
    x, y = (values.astype(float) for values in data(50))
    x[:, 1] = 0.003
    rng = np.random.default_rng(3)
    quantiles, effects = train(x, y, LEVEL, DEFAULT, rng).predict_with_effects(x + 1)
    assert np.isfinite(quantiles).all() and not effects[:, 1].any()
    quantiles, effects = train(x, x[:, 1], LEVEL, DEFAULT, rng).predict_with_effects(x + 1)
    assert quantiles == pytest.approx(0.003) and not effects.any()


def test_an_unknown_input_gives_an_unknown_quantile_on_its_own_row_only():
    x, y = (values.astype(float) for values in data(30))
    ensemble = train(x, y, LEVEL, DEFAULT, np.random.default_rng(4))
    x[2, 0] = np.nan
    assert np.flatnonzero(np.isnan(ensemble.predict(x))).tolist() == [2]
