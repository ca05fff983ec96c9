"""The solver against a general linear programme, and its sweeps against its own cold fits."""

from itertools import combinations

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy.optimize import linprog

from tailhouse_models.solvers import simplex
from tailhouse_models.solvers.quantile_regression import (
    NoOptimumError,
    fit,
    independent_columns,
    sweep,
    sweep_known,
    tick_loss,
)

LEVELS = [0.5, 0.0005, 0.95, 0.05, 0.25]


def fat_tails(rng, n):
    x = rng.standard_t(3, (n, 4))
    return x, x @ [0.5, -0.3, 0.0, 1.0] + rng.standard_t(3, n)


def no_regressors(rng, n):
    return np.empty((n, 0)), rng.standard_t(3, n)


def ties(rng, n):
    return rng.integers(0, 3, (n, 3)).astype(float), rng.integers(-2, 3, n).astype(float)


def dummies(rng, n):
    return rng.integers(0, 2, (n, 2)).astype(float), rng.normal(size=n)


def mostly_zeros(rng, n):
    x, y = fat_tails(rng, n)
    return x * (rng.random(x.shape) < 0.1), y * (rng.random(n) < 0.3)


def redundant_columns(rng, n):
    x, y = fat_tails(rng, n)
    a, b = x[:, 0], x[:, 1]
    return np.column_stack([np.full(n, 0.1), a, a, np.zeros(n), b, 2 * a - b + 3]), y


def columns_constant_at_times(rng, n):
    x, y = fat_tails(rng, n)
    x[:, 0] = np.arange(n) // 70 * 0.25
    x[n // 4 : 3 * n // 4, 2] = x[n // 4 : 3 * n // 4, 1]
    return x, y


def near_collinear(rng, n):
    x, y = fat_tails(rng, n)
    x[:, 1] = x[:, 0] + 1e-5 * x[:, 1]
    return x, y


def bad_ticks(rng, n):
    x, y = fat_tails(rng, n)
    x[n // 3, 0], y[n // 2] = 1e5, -1e5
    return x, y


def constant_y(rng, n):
    return fat_tails(rng, n)[0], np.full(n, 0.01)


def y_is_a_regressor(rng, n):
    x, _ = fat_tails(rng, n)
    return x, x[:, 1].copy()


def alternating(rng, n):
    y = np.resize([0.01, -0.01], n)
    return np.column_stack([rng.normal(size=n), np.resize([1.0, 1.0, 0.0], n)]), y


def one_jump(rng, n):
    return fat_tails(rng, n)[0], np.where(np.arange(n) == n // 2, 0.5, 0.0)


each_case = pytest.mark.parametrize(
    "case",
    [
        fat_tails,
        no_regressors,
        ties,
        dummies,
        mostly_zeros,
        redundant_columns,
        columns_constant_at_times,
        near_collinear,
        bad_ticks,
        constant_y,
        y_is_a_regressor,
        alternating,
        one_jump,
    ],
)


@pytest.fixture
def rng():
    return np.random.default_rng(0)


def with_intercept(x):
    return np.column_stack([np.ones(len(x)), x])


def loss(x, y, coefficients, level):
    return tick_loss(y - with_intercept(x) @ coefficients, level).sum()


def least_loss(x, y, level):
    """By duality, the greatest y′d with X′d = 0 and q − 1 ≤ d ≤ q."""
    design = with_intercept(x)
    result = linprog(
        -y,
        A_eq=design.T,
        b_eq=np.zeros(design.shape[1]),
        bounds=(level - 1, level),
        options={"primal_feasibility_tolerance": 1e-10},
    )
    assert result.success
    return -result.fun


@each_case
@pytest.mark.parametrize("n", [1, 2, 4, 5, 100, 257])
def test_loss_equals_that_of_highs_in_any_units(case, n, rng):
    x, y = case(rng, n)
    least = [least_loss(x, y, level) for level in LEVELS]
    for x_unit, y_unit in [(1, 1), (1e-4, 1e-4), (1e4, 1e4), (1e-4, 1e4), (1e4, 1e-4)]:
        fits = fit(x * x_unit, y * y_unit, LEVELS)
        losses = [loss(x * x_unit, y * y_unit, b, q) for b, q in zip(fits, LEVELS, strict=True)]
        assert_allclose(np.divide(losses, y_unit), least, rtol=1e-8, atol=1e-9)


@pytest.mark.parametrize("case", [fat_tails, ties, mostly_zeros, bad_ticks, one_jump])
def test_long_samples_are_optimal_at_many_levels(case, rng):
    x, y = case(rng, 3000)
    levels = np.r_[np.linspace(0.0005, 0.05, 30), np.linspace(0.1, 0.95, 18)]
    fits = fit(x, y, levels)
    for coefficients, level in zip(fits, levels, strict=True):
        assert_allclose(coefficients, fit(x, y, [level])[0], atol=1e-8)
    for i in (0, 29, 47):
        assert loss(x, y, fits[i], levels[i]) == pytest.approx(least_loss(x, y, levels[i]), 1e-8)


@each_case
@pytest.mark.parametrize(("level", "window"), [(0.05, 100), (0.5, 40), (0.01, 65), (0.25, 4)])
def test_a_warm_sweep_equals_cold_fits(case, level, window, rng):
    x, y = case(rng, 400)
    swept = sweep(x, y, level, window)
    windows = [slice(end - window, end) for end in range(window, len(y) + 1)]
    cold = np.array([fit(x[rows], y[rows], [level])[0] for rows in windows])
    is_used = np.array([independent_columns(x[rows]) for rows in windows])
    assert np.isnan(swept[: window - 1]).all()
    assert_allclose(swept[window - 1 :], cold, rtol=1e-6, atol=1e-8)
    assert not swept[window - 1 :, 1:][~is_used].any()


def with_holes(rng, x, y):
    """Scattered holes, a run that thins the windows out, and one that empties the shorter ones."""
    x, y = x.copy(), y.copy()
    y[rng.random(len(y)) < 0.1] = np.nan
    x[100:125, :1] = np.inf
    y[220:290] = np.nan
    return x, y


@each_case
@pytest.mark.parametrize(
    ("level", "span", "fewest"), [(0.05, 150, 30), (0.5, 64, 20), (0.01, 1000, 65), (0.25, 6, 1)]
)
@pytest.mark.parametrize("share_wanted", [1, 0.1])
def test_windows_that_grow_and_shrink_equal_cold_fits(case, level, span, fewest, share_wanted, rng):
    x, y = with_holes(rng, *case(rng, 400))
    ends = np.flatnonzero(rng.random(len(y)) < share_wanted)
    known = np.flatnonzero(np.isfinite(with_intercept(x)).all(axis=1) & np.isfinite(y))
    cold = np.full((len(ends), x.shape[1] + 1), np.nan)
    for i, end in enumerate(ends):
        rows = known[(end - span < known) & (known <= end)]
        if len(rows) >= fewest:
            cold[i] = fit(x[rows], y[rows], [level])[0]
    assert np.isfinite(cold).mean() > 0.5
    assert_allclose(sweep_known(x, y, level, span, fewest, ends), cold, rtol=1e-6, atol=1e-8)


@each_case
def test_later_rows_do_not_change_a_bit_of_a_growing_window(case, rng):
    x, y = with_holes(rng, *case(rng, 400))
    before = sweep_known(x, y, 0.05, 250, 40, range(400))[:200]
    assert_array_equal(sweep_known(x[:200], y[:200], 0.05, 250, 40, range(200)), before)


def test_no_known_row_or_no_end_gives_no_fit(rng):
    x, y = fat_tails(rng, 30)
    assert np.isnan(sweep_known(x, y * np.nan, 0.05, 20, 10, range(30))).all()
    assert sweep_known(x, y, 0.05, 20, 10, []).shape == (0, 5)


@pytest.mark.parametrize("seed", range(20))
def test_of_several_optima_the_lowest_slopes_win_then_the_lowest_intercept(seed):
    x, y = dummies(np.random.default_rng(seed), 12)
    design = with_intercept(x)
    bases = [list(rows) for rows in combinations(range(12), 3)]
    vertices = [
        np.linalg.solve(design[rows], y[rows])
        for rows in bases
        if abs(np.linalg.det(design[rows])) > 0.5
    ]
    best = min(vertices, key=lambda b: tuple(np.round([loss(x, y, b, 0.5), b[1], b[2], b[0]], 9)))
    assert_allclose(fit(x, y, [0.5])[0], best, atol=1e-12)


def test_without_regressors_the_fit_is_exactly_an_order_statistic(rng):
    x, y = no_regressors(rng, 100)
    assert_array_equal(fit(x, y, [0.05, 0.051, 0.5])[:, 0], np.sort(y)[[4, 5, 49]])


def test_a_fit_through_zeros_is_exactly_zero(rng):
    assert not fit(*one_jump(rng, 100), [0.01, 0.05, 0.5]).any()


def test_earlier_columns_win_and_the_others_get_zero(rng):
    x, y = redundant_columns(rng, 100)
    is_used = independent_columns(x)
    assert is_used.tolist() == [False, True, False, False, True, False]
    assert_array_equal(fit(x, y, [0.05])[0, 1:] != 0, is_used)


def test_rounding_error_is_not_a_regressor(rng):
    a, b = rng.normal(size=(2, 100))
    assert independent_columns(np.column_stack([1e10 + a, a])).tolist() == [True, False]
    assert not independent_columns(np.where(b < 0, 0.3, 0.1 + 0.2)[:, None]).any()


def test_windows_with_a_gap_are_nan_and_the_rest_are_unaffected(rng):
    x, y = fat_tails(rng, 200)
    expected = sweep(x, y, 0.05, 30)
    x[50, 2], y[60], y[140] = np.nan, np.nan, np.inf
    expected[50:90] = expected[140:170] = np.nan
    assert_allclose(sweep(x, y, 0.05, 30), expected, atol=1e-10)


def test_a_window_longer_than_the_data_gives_only_nan(rng):
    assert np.isnan(sweep(*fat_tails(rng, 30), 0.05, 250)).all()


@each_case
def test_later_rows_do_not_change_a_bit(case, rng):
    x, y = case(rng, 400)
    before = sweep(x, y, 0.05, 60)[:300]
    assert_array_equal(sweep(x[:300], y[:300], 0.05, 60), before)
    x[300:], y[300:] = 1e6 * rng.normal(size=x[300:].shape), -1e6
    assert_array_equal(sweep(x, y, 0.05, 60)[:300], before)


def test_any_array_layout_shares_one_compiled_solver(rng):
    x, y = ties(rng, 50)
    expected = fit(x, y, [0.3])
    y.flags.writeable = False
    assert_array_equal(fit(np.asfortranarray(x, dtype=np.int32), y, [0.3]), expected)
    fit(x[:, :0], y, [0.3])
    sweep(x, y, 0.3, np.int32(20))
    sweep_known(x[:, :1], y, 0.3, 20, 10, np.arange(50, dtype=np.int32)[::2])
    fit(x[::2, :1], y[::2], [0.3])
    assert len(simplex.fit_windows.signatures) == 1


def test_an_unproven_optimum_is_an_error(rng):
    x, y = fat_tails(rng, 50)
    with pytest.raises(NoOptimumError, match="rows 0 to 49"):
        fit(x, y, [1e-300])  # too small to tell the loss from a flat one


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: fit([[1.0], [2.0]], [1.0, np.nan], [0.5]), "no NaN"),
        (lambda: fit(np.empty((0, 1)), [], [0.5]), "at least one row"),
        (lambda: fit([[1.0], [2.0]], [1.0], [0.5]), "must be"),
        (lambda: fit([[1.0]], [1.0], [1.0]), "between 0 and 1"),
        (lambda: sweep([[1.0]], [1.0], 0.5, 0), "at least one row"),
        (lambda: sweep_known([[1.0]], [1.0], 0.5, 5, 6, [0]), "at most 5"),
        (lambda: sweep_known([[1.0]], [1.0], 0.5, 5, 1, [1]), "rows 0 to 0"),
        (lambda: sweep_known([[1.0], [2.0]], [1.0, 2.0], 0.5, 5, 1, [1, 0]), "ascending"),
    ],
)
def test_bad_arguments_are_refused(call, message):
    with pytest.raises(ValueError, match=message):
        call()


def test_tick_loss_weighs_shortfalls_by_one_minus_the_level():
    assert_allclose(tick_loss([-2.0, 0.0, 2.0, np.nan], 0.05), [1.9, 0.0, 0.1, np.nan])
