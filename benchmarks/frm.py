"""The Financial Risk Meter: each lasso path beside one HiGHS solve, then a build of us-100."""

import sys
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np
from scipy import sparse
from scipy.optimize import linprog
from threadpoolctl import threadpool_limits

from harness import measure_build, real_study, verdict
from tailhouse.settings.sections import FrmSettings
from tailhouse_models.core.arrays import Floats
from tailhouse_models.core.options import Options
from tailhouse_models.methods.frm.window import Window, expectile_lassos, quantile_lassos

LEVEL, INSTITUTIONS, STATES = 0.05, 100, 6
OPTIONS = Options(**FrmSettings().model_dump() | {"levels": (LEVEL,)})
WINDOWS, REPEATS = 20, 5
REQUIRED, GOAL, MOST_GIGABYTES = 50, 150, 4


def simulated_window(rng: np.random.Generator) -> Window:
    """Fat-tailed returns with a common shock, and state variables of the same size."""
    n = OPTIONS.window
    returns = 0.01 * (rng.standard_t(4, (n, 1)) + rng.standard_t(4, (n, INSTITUTIONS)))
    return Window(np.arange(INSTITUTIONS), returns, rng.normal(0, 0.02, (n, STATES)))


def highs_solve(window: Window, penalty: float) -> Callable[[], object]:
    """The first institution's quantile lasso, as a linear program that is ready for HiGHS."""
    y: Floats = window.returns[:, 0]
    x = np.hstack([window.states, window.returns[:, 1:]])
    n, p = x.shape
    costs = np.r_[0, 0, np.full(2 * p, penalty), np.full(n, LEVEL), np.full(n, 1 - LEVEL)]
    equations = np.column_stack([np.ones(n), -np.ones(n), x, -x, np.eye(n), -np.eye(n)])
    options = {"presolve": False}  # which nearly halves its time
    return partial(linprog, costs, A_eq=sparse.csc_array(equations), b_eq=y, options=options)


def cpu_seconds(run: Callable[[], object]) -> float:
    """The least of a few runs."""
    spent = []
    for _ in range(REPEATS):
        start = time.thread_time()
        run()
        spent.append(time.thread_time() - start)
    return min(spent)


def compare_paths() -> bool:
    """A path's time includes its share of preparing the window, and the proof of its knot."""
    rng = np.random.default_rng(0)
    seconds = {"HiGHS": 0.0, "quantile": 0.0, "expectile": 0.0}
    for _ in range(WINDOWS):
        window = simulated_window(rng)
        penalty = quantile_lassos(window, OPTIONS, LEVEL)["penalty"][0]
        seconds["HiGHS"] += cpu_seconds(highs_solve(window, penalty))
        for loss, lassos in (("quantile", quantile_lassos), ("expectile", expectile_lassos)):
            seconds[loss] += cpu_seconds(partial(lassos, window, OPTIONS, LEVEL)) / INSTITUTIONS

    highs = seconds.pop("HiGHS")
    print(f"{OPTIONS.window} x {INSTITUTIONS + STATES - 1}, CPU time on one core")
    print(f"  {'one HiGHS solve':<20}{1e6 * highs / WINDOWS:8.0f} µs")
    for loss, spent in seconds.items():
        print(f"  {loss + ' path':<20}{1e6 * spent / WINDOWS:8.1f} µs {highs / spent:6.0f}x")
    slowest = highs / max(seconds.values())
    verdict(f"the goal: each path at {GOAL}x HiGHS", slowest >= GOAL)
    return verdict(f"each path at {REQUIRED}x HiGHS", slowest >= REQUIRED)


def time_build(study: Path) -> bool:
    with tempfile.TemporaryDirectory() as folder:
        cost = measure_build(study, Path(folder, "frm.duckdb"), {"measures": ["frm"]})
    print(f"{study.name}, measures [frm]: {cost.seconds:.0f} s, {cost.peak_gigabytes:.2f} GB")
    return verdict(f"under {MOST_GIGABYTES} GB", cost.peak_gigabytes < MOST_GIGABYTES)


if __name__ == "__main__":
    with threadpool_limits(1):
        if not compare_paths():
            sys.exit(1)
    sys.exit(not time_build(real_study("us-100")))
