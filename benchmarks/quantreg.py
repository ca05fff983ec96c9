"""The solver to compare with: R's quantreg, or statsmodels' QuantReg where that is absent."""

import os
import shutil
import subprocess
import tempfile
import time
import warnings
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from statsmodels.regression.quantile_regression import QuantReg

from tailhouse_models.solvers.quantile_regression import independent_columns
from tailhouse_models.solvers.simplex import Floats

R_SOLVER = "R quantreg rq.fit.br"
FALLBACK_SOLVER = "statsmodels QuantReg"
MIN_SECONDS = 0.5  # R's clock ticks in milliseconds
ONE_THREAD = {"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"}


@dataclass(frozen=True)
class ReferenceTiming:
    solver: str
    seconds_per_fit: float  # CPU time of the bare solver loop
    last_rows: NDArray[np.int64]  # of the sampled windows
    coefficients: Floats  # one row for each of those, the intercept first


@cache
def has_quantreg() -> bool:
    if shutil.which("Rscript") is None:
        return False
    probe = ["Rscript", "-e", 'quit(status = !nzchar(system.file(package = "quantreg")))']
    return subprocess.run(probe, capture_output=True).returncode == 0


def time_reference(
    x: Floats, y: Floats, level: float, window: int, sample: int = 200
) -> ReferenceTiming:
    """Time the reference solver on up to `sample` of the windows that `sweep` would fit.

    x has no intercept. For a fit on all rows, pass `window=len(y)`.
    """
    last_rows = _sample_windows(x, y, window, sample)
    table = np.column_stack([y, np.ones(len(y)), x])
    windows = np.stack([table[last + 1 - window : last + 1] for last in last_rows])
    solver, run = (R_SOLVER, _run_r) if has_quantreg() else (FALLBACK_SOLVER, _run_statsmodels)
    seconds_per_fit, coefficients = run(windows, level)
    return ReferenceTiming(solver, seconds_per_fit, last_rows, coefficients)


def _sample_windows(x: Floats, y: Floats, window: int, sample: int) -> NDArray[np.int64]:
    """The last rows of evenly spaced windows, complete and of full rank: R refuses any other."""

    def is_usable(last: int) -> bool:
        rows = slice(last + 1 - window, last + 1)
        is_complete = np.isfinite(x[rows]).all() and np.isfinite(y[rows]).all()
        return bool(is_complete and independent_columns(x[rows]).all())

    usable = np.array([last for last in range(window - 1, len(y)) if is_usable(last)])
    if len(usable) == 0:
        raise ValueError(f"No window of {window} rows is complete and of full rank.")
    return usable[np.linspace(0, len(usable) - 1, min(sample, len(usable)), dtype=int)]


def _run_r(windows: Floats, level: float) -> tuple[float, Floats]:
    count, rows, columns = windows.shape
    with tempfile.TemporaryDirectory() as folder:
        given, answer = Path(folder, "windows"), Path(folder, "fits")
        windows.transpose(0, 2, 1).tofile(given)  # R's arrays are column-major
        script = Path(__file__).with_suffix(".R")
        arguments = [script, given, answer, rows, columns, count, level, MIN_SECONDS]
        subprocess.run(["Rscript", *map(str, arguments)], check=True, env=os.environ | ONE_THREAD)
        numbers = np.fromfile(answer)
    return float(numbers[0]), numbers[1:].reshape(count, columns - 1)


def _run_statsmodels(windows: Floats, level: float) -> tuple[float, Floats]:
    with warnings.catch_warnings(action="ignore"):  # it often stops at its iteration limit
        start = time.thread_time()
        fits = [QuantReg(rows[:, 0], rows[:, 1:]).fit(level).params for rows in windows]
        seconds = time.thread_time() - start
    return seconds / len(windows), np.array(fits)
