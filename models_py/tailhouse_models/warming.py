"""A tiny problem for each compiled solver, so that a spare process can compile it ahead of need."""

import gc
from collections.abc import Callable

import numpy as np

from tailhouse_models.methods.nnqr.ensemble import Spec, train
from tailhouse_models.solvers import (
    caviar,
    expectile_path,
    quantile_path,
    quantile_regression,
    student,
)
from tailhouse_models.solvers.forest import grow
from tailhouse_models.solvers.garch import fit_dcc, fit_garch
from tailhouse_models.solvers.gibbs import run_chain
from tailhouse_models.solvers.lasso import new_design
from tailhouse_models.solvers.mixtures import mixture_tails
from tailhouse_models.solvers.moving_tails import moving_tails

RNG = np.random.default_rng(0)
X, Y = RNG.normal(size=(60, 3)), RNG.normal(size=60)
SQUARE, FIRST = np.abs(X[:3]), np.arange(1, 2)

# By the solver's module.
PROBLEMS: dict[str, Callable[[], object]] = {
    "simplex": lambda: (
        quantile_regression.fit(X, Y, [0.1]),
        quantile_regression.independent_columns(X),
    ),
    "garch": lambda: (fit_garch(Y).volatility(Y), fit_dcc(Y, Y[::-1].copy()).correlations(Y, Y)),
    "expectile_path": lambda: expectile_path.fit(
        new_design(X[:, :0], X), FIRST, 0.1, expectile_path.Limits(2, 2)
    ),
    "quantile_path": lambda: quantile_path.fit(new_design(X[:, :0], X), FIRST, 0.1, 2),
    "gibbs": lambda: run_chain(SQUARE, SQUARE[None], 1, 0, 1, RNG),
    "neural": lambda: train(X, Y, 0.1, Spec(1, (2,), "relu", 1, 0), RNG).predict(X),
    "forest": lambda: grow(X, Y, 1, 5, 0, "kernel").quantiles(X, [0.1]),
    "moving_tails": lambda: moving_tails(Y, np.array([0.1]), 9, 3, FIRST),
    "mixtures": lambda: mixture_tails(Y, Y * Y, np.sort(Y), np.zeros(1), [(0, 9, 0.1)]),
    "caviar": lambda: caviar.quantile_path(Y[None], len(Y), Y, np.arange(len(Y)), 0.1),
    "student": lambda: (
        student.quantiles((4.0,), np.array([0.1])),
        student.whole_cdf(4, Y),
        student.sums_of_logs(np.ones(1), SQUARE),
        student.crossings(student.masses_between(4, (0.0, 1.0), Y, Y * Y, np.zeros(1)), Y[:1]),
    ),
}


def warm(solver: str) -> None:
    """Compile it into numba's cache, unless it is there."""
    gc.disable()  # numba makes millions of objects, and collecting them is a fifth of its time
    try:
        PROBLEMS[solver]()
    finally:
        gc.enable()
