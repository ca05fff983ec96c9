"""One small network, against scikit-learn's of the same shape, epochs and batch size."""

import sys
import time
import warnings
from collections.abc import Callable

import numpy as np
from sklearn.exceptions import ConvergenceWarning
from sklearn.neural_network import MLPRegressor
from threadpoolctl import threadpool_limits

from harness import verdict
from tailhouse_models.methods.nnqr.ensemble import Spec, train
from tailhouse_models.solvers.neural import BATCH

ROWS, INPUTS, LEVEL = 250, 7, 0.05
SPEC = Spec(members=16, layers=(5,), activation="relu", epochs=50, dropout=0.1)
ROUNDS, ENSEMBLES_A_ROUND = 9, 50
FLOOR, GOAL = 100, 500


def cpu_seconds(work: Callable[[], object], repeats: int) -> float:
    start = time.process_time()
    for _ in range(repeats):
        work()
    return (time.process_time() - start) / repeats


def main() -> None:
    rng = np.random.default_rng(0)
    x = rng.normal(size=(ROWS, INPUTS))
    y = x.mean(axis=1) + rng.normal(size=ROWS)
    library = MLPRegressor(
        hidden_layer_sizes=SPEC.layers,
        batch_size=BATCH,
        max_iter=SPEC.epochs,
        n_iter_no_change=SPEC.epochs,
        random_state=0,
    )
    warnings.simplefilter("ignore", ConvergenceWarning)
    with threadpool_limits(1):
        # In turns, so that both meet the same load. The first round compiles, and is dropped.
        rounds = [
            (
                cpu_seconds(lambda: train(x, y, LEVEL, SPEC, rng), ENSEMBLES_A_ROUND),
                cpu_seconds(lambda: library.fit(x, y), 1),
            )
            for _ in range(1 + ROUNDS)
        ]
    assert library.n_iter_ == SPEC.epochs
    ensemble, theirs = np.median(rounds[1:], axis=0)
    ours = ensemble / SPEC.members
    print(f"One network on {ROWS}×{INPUTS}, {SPEC.epochs} epochs, in CPU time on one core:")
    print(f"  MLPRegressor {1e3 * theirs:8.2f} ms")
    print(f"  Tailhouse    {1e3 * ours:8.2f} ms, as one of {SPEC.members}: {theirs / ours:,.0f}×")
    is_met = verdict(f"at least {FLOOR}×", theirs / ours >= FLOOR)
    verdict(f"the goal of {GOAL}×", theirs / ours >= GOAL)
    sys.exit(not is_met)


if __name__ == "__main__":
    main()
