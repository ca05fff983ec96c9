"""Rolling quantile regressions on one core: Tailhouse's solver beside R's, on the same windows.

Run `python benchmarks/rolling_fits.py`. Times are mean CPU times, so other work on the machine
matters little. Exits with 1 if the answers differ from R's, or the speed-up is under the floor.
"""

import sys
import time

import numpy as np

from quantreg import FALLBACK_SOLVER, MIN_SECONDS, R_SOLVER, has_quantreg, time_reference
from tailhouse_models.solvers.quantile_regression import sweep
from tailhouse_models.solvers.simplex import Floats

DATES = 5000
SHAPES = [(251, 5), (250, 8)]  # rows of a window, and coefficients with the intercept
LEVELS = [0.05, 0.01]
FLOOR = 100
TOLERANCE = 1e-8


def simulate(regressors: int) -> tuple[Floats, Floats]:
    """Student-t regressors and returns, whose volatility rises and falls together."""
    rng = np.random.default_rng(regressors)
    volatility = 0.01 * np.exp(0.5 * np.sin(np.arange(DATES) / 100))
    x = volatility[:, None] * rng.standard_t(4, (DATES, regressors))
    return x, x @ rng.normal(0, 0.3, regressors) + volatility * rng.standard_t(4, DATES)


def time_sweep(x: Floats, y: Floats, level: float, window: int) -> tuple[float, Floats]:
    """CPU seconds per fit, and the coefficients."""
    coefficients = sweep(x, y, level, window)  # untimed: the first call compiles
    fits, start = 0, time.thread_time()
    while (seconds := time.thread_time() - start) < MIN_SECONDS:
        sweep(x, y, level, window)
        fits += len(y) - window + 1
    return seconds / fits, coefficients


def compare(window: int, width: int, level: float) -> bool:
    """Print one row of the table. True if it agrees with the reference, and clears the floor."""
    x, y = simulate(width - 1)
    seconds, coefficients = time_sweep(x, y, level, window)
    reference = time_reference(x, y, level, window)
    speed_up = reference.seconds_per_fit / seconds
    difference = np.abs(coefficients[reference.last_rows] - reference.coefficients).max()
    print(
        f"{window:>4}×{width} {level:>6} {seconds * 1e6:>13.2f}"
        f" {reference.seconds_per_fit * 1e6:>13.0f} {speed_up:>8.0f}× {difference:>15.1e}"
    )
    return bool(speed_up >= FLOOR and difference <= TOLERANCE)


def main() -> int:
    if has_quantreg():
        print(f"CPU time per rolling fit on one core, against {R_SOLVER}")
    else:
        print(f"R's quantreg is absent: comparing with {FALLBACK_SOLVER}, which is approximate.")
    print("window  level  Tailhouse µs  reference µs  speed-up  max difference")
    passed = [compare(window, width, level) for window, width in SHAPES for level in LEVELS]
    if has_quantreg() and not all(passed):
        print(f"Failed: each row must be {FLOOR}× as fast as R, and within {TOLERANCE} of it.")
        return 1
    return 0


if __name__ == "__main__":
    sys.exit(main())
