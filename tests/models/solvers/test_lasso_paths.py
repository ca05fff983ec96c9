"""Both lasso paths, against their twins, the optimality conditions and HiGHS."""

import numpy as np
import pytest

from helpers import assert_close, lassos
from tailhouse_models.solvers import expectile_path, quantile_path
from tailhouse_models.solvers.expectile_path import Limits
from tailhouse_models.solvers.lasso import new_design

STATES = 2
KINDS = ["tall", "wide", "ties", "zeros", "redundant", "twin_of_target", "repeated_rows", "units"]
LEVELS = [0.05, 0.25, 0.5]


def sample(kind, seed=0):
    """Centred x, whose first columns are state variables, and y."""
    rng = np.random.default_rng([seed, KINDS.index(kind)])
    n, p = {"tall": (41, 8), "wide": (15, 40)}.get(kind, (20, 24))
    values = 0.01 * (rng.standard_t(4, (n, 1)) + rng.standard_t(4, (n, p + 1)))
    if kind == "ties":
        values = values.round(2)
    elif kind == "zeros":
        values[rng.random(values.shape) < 0.4] = 0
        values[:3] = 0
    elif kind == "redundant":
        values[:, [1, 2, 3]] = 0.5, 0.01, 0
        values[:, 4:10], values[:, 10:12] = values[:, 12:18], -values[:, 12:14]
        values[:, 18] = (values[:, 19] + values[:, 20]) / 2
    elif kind == "twin_of_target":
        values[:, 5] = values[:, -1]
    elif kind == "repeated_rows":
        values[10:] = values[:10]
    elif kind == "units":
        values[:, :STATES] *= 1e6, 1e-4
    values -= values[0]
    values -= values.mean(axis=0)
    return values[:, :-1], values[:, -1]


def design_of(x, y):
    """The design, and y's column in it."""
    return new_design(x[:, :STATES], np.column_stack([x[:, STATES:], y])), x.shape[1] + 1


def knots_of(solver, x, y, level, cap):
    knots = solver.path(*design_of(x, y), level, cap)
    assert len(knots.penalty) > 0
    dense = np.zeros((len(knots.penalty), x.shape[1] + 1))
    for knot, size in enumerate(knots.size):
        dense[knot, knots.columns[knot, :size]] = knots.coefficients[knot, :size]
    return list(zip(knots.penalty, knots.gacv, dense, strict=True))


def assert_same_knots(actual, expected):
    assert len(actual) == len(expected)
    for ours, theirs in zip(actual, expected, strict=True):
        np.testing.assert_allclose(ours[:2], theirs[:2], rtol=1e-6, atol=1e-11)
        assert_close(ours[2], theirs[2], 1e-7)


@pytest.mark.parametrize("level", [0.05, 0.25, 0.45])
@pytest.mark.parametrize("kind", ["tall", "wide"])
@pytest.mark.parametrize("cap", [1, 6, 200])
def test_both_paths_equal_their_twins(kind, level, cap):
    x, y = sample(kind)
    assert_same_knots(
        knots_of(quantile_path, x, y, level, cap), lassos.quantile_knots(x, y, level, cap)
    )
    for limits in (Limits(cap, 10), Limits(1000, min(cap, 10))):
        assert_same_knots(
            knots_of(expectile_path, x, y, level, limits),
            lassos.expectile_knots(x, y, level, limits, STATES),
        )


@pytest.mark.parametrize("level", LEVELS)
@pytest.mark.parametrize("kind", KINDS)
def test_each_quantile_knot_is_optimal_from_its_own_penalty_up_to_the_one_before(kind, level):
    x, y = sample(kind)
    knots = knots_of(quantile_path, x, y, level, 25)
    minima = [(knot[0], lassos.quantile_lasso_minimum(x, y, level, knot[0])) for knot in knots]
    for step, (_, _, b) in enumerate(knots):
        loss, size = lassos.tick_loss(y - b[0] - x @ b[1:], level), np.abs(b[1:]).sum()
        for penalty, minimum in minima[max(step - 1, 0) : step + 1]:
            assert loss + penalty * size == pytest.approx(minimum, rel=1e-7, abs=1e-9)


@pytest.mark.parametrize("level", LEVELS)
@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("cap", [4, 100])
def test_each_expectile_knot_meets_the_optimality_conditions(kind, level, cap):
    x, y = sample(kind)
    z = lassos.with_intercept(x)
    is_penalised, tolerance = np.arange(z.shape[1]) > STATES, 1e-9 * np.linalg.norm(z, axis=0)
    for penalty, _, b in knots_of(expectile_path, x, y, level, Limits(1000, cap)):
        residuals = y - z @ b
        correlation = 2 * z.T @ (np.abs(level - (residuals <= 0)) * residuals)
        bound = penalty * is_penalised
        assert (np.abs(correlation) <= bound + tolerance).all()
        assert (np.abs(correlation - bound * np.sign(b)) <= tolerance)[b != 0].all()
        assert np.count_nonzero(b[is_penalised]) <= cap


@pytest.mark.parametrize(("solver", "cap"), [(quantile_path, 12), (expectile_path, Limits(99, 12))])
@pytest.mark.parametrize("kind", KINDS)
def test_every_target_gets_a_proven_fit_whatever_came_before_it(solver, cap, kind):
    for seed, level in enumerate(LEVELS * 4):
        design, last = design_of(*sample(kind, seed))
        targets = np.arange(design.first_institution, last + 1)
        fits, backwards = (
            solver.fit(design, t, level, cap) for t in (targets, targets[::-1].copy())
        )
        assert np.isfinite(fits.penalty[targets]).all()
        np.testing.assert_equal(tuple(fits), tuple(backwards))
        knots = solver.path(design, last, level, cap)
        assert fits.penalty[last] == knots.penalty[knots.gacv.argmin()]


def test_a_move_among_ties_is_no_step():
    x, y = sample("zeros")
    slopes = np.array([b for _, _, b in knots_of(quantile_path, x, y, 0.5, 25)])
    assert (np.abs(np.diff(slopes, axis=0)).max(axis=1) > 1e-6).all()


@pytest.mark.parametrize(("solver", "cap"), [(quantile_path, 5), (expectile_path, Limits(25, 5))])
def test_a_fit_that_cannot_be_proven_is_unknown(solver, cap):
    design, last = design_of(*sample("tall"))
    design.by_row[:, 1:last] *= 1.01  # no longer the same data as by_column
    assert np.isnan(solver.fit(design, np.array([last]), 0.25, cap).penalty[last])
