"""Gaussian quasi-maximum likelihood for GJR-GARCH and DCC, by Newton steps within linear limits.

A GARCH point is (μ, ω, α, α + γ, β), for one row of returns of variance 1. A DCC point is (a, b),
for two rows of standardised returns. The loss is the negative log-likelihood, less constants.
"""

import numpy as np
from numba import njit

from tailhouse_models.core.arrays import Flags, Floats

HIGHEST_CORRELATION = 0.999
MOST_STEPS = 200
SAME_MINIMUM = 1e-4
# Those of h that are not 0, as places in a point.
SECOND_DERIVATIVES = ((0, 0), (2, 0), (3, 0), (4, 0), (4, 1), (4, 2), (4, 3), (4, 4))
NO_GAIN = 1e-11  # that a step promises, in log-likelihood: the optimum is then known to about 1e-9

kernel = njit(cache=True, nogil=True, error_model="numpy", fastmath={"contract"})
summing = njit(cache=True, nogil=True, fastmath={"contract", "reassoc"})


@kernel
def minimise(data: Floats, starts: Floats, limits: Floats) -> Floats:
    """The least of the local minima with limits @ (point, 1) ≥ 0; NaN if none is found.

    If the first two starts lead to the same one, the rest are not tried.
    """
    best, least = starts[0] * np.nan, np.inf
    for number, start in enumerate(starts):
        point, found = _descend(data, start, limits, best)
        if number == 1 and (point == best).all():
            break
        if found < least - 1e-9:
            best, least = point, found
    return best


@kernel
def _descend(data: Floats, start: Floats, limits: Floats, known: Floats) -> tuple[Floats, float]:
    """A local minimum and its loss. That is NaN if there is none, or if it is the known one."""
    normals, offsets, size = limits[:, :-1].copy(), limits[:, -1], len(start)
    point, here = start.copy(), loss(data, start)
    slope, hessian, fisher = np.empty(size), np.empty((size, size)), np.empty((size, size))
    for _ in range(MOST_STEPS):
        if len(data) == 1:
            _garch_derivatives(data[0], point, slope, hessian, fisher)
        else:
            _dcc_derivatives(data[0], data[1], point, slope, hessian, fisher)
        room = _times(normals, point) + offsets
        is_tight = room < 1e-12
        inverse = _inverse_curvature(hessian, fisher, normals[is_tight])
        step = _step_within(slope, inverse, normals, room, is_tight)
        if (np.abs(point + step - known) < SAME_MINIMUM).all():
            return known, np.nan
        promise = -(slope * step).sum()
        if not promise > NO_GAIN:
            return point + step, here if np.isfinite(promise) else np.nan
        share, there = 1.0, loss(data, point + step)
        while not there <= here - 1e-4 * share * promise + NO_GAIN and share > 1e-10:
            share /= 3
            there = loss(data, point + share * step)
        if not there <= here + NO_GAIN:
            break
        point, here = point + share * step, there
    return point, np.nan


@kernel
def loss(data: Floats, point: Floats) -> float:
    return _garch_loss(data[0], point) if len(data) == 1 else _dcc_loss(data[0], data[1], point)


# The step


@kernel
def _inverse_curvature(hessian: Floats, fisher: Floats, tight: Floats) -> Floats:
    """Of the Hessian if that curves upwards along the limits that bind, or else of Fisher's."""
    ridge = np.diag(1e-10 * np.diag(fisher) + 1e-8)
    stiffness = np.zeros_like(hessian)
    for normal in tight:
        stiffness += np.outer(normal, normal) * (np.abs(normal) * np.diag(fisher)).max()
    for curvature in (hessian, hessian + 100 * stiffness, (3 * hessian + fisher) / 4):
        inverse = _inverse(curvature + ridge)
        if np.isfinite(inverse[0, 0]):
            return inverse
    return _inverse(fisher + ridge)


@kernel
def _step_within(
    slope: Floats, inverse: Floats, normals: Floats, room: Floats, is_tight: Flags
) -> Floats:
    """The least of the quadratic model within the limits, by the active-set method."""
    step, free = np.zeros(len(slope)), -_times(inverse, slope)
    for _ in range(4 * len(room)):
        held = np.flatnonzero(is_tight)
        pushes = _product(normals[held], inverse)
        coupling = _inverse(_product(pushes, normals[held].T))
        forces = _times(coupling, -room[held] - _times(normals[held], free))
        move = free + _times(pushes.T, forces) - step

        share, blocker = 1.0, -1
        left, closing = room + _times(normals, step), -_times(normals, move)
        for i in range(len(room)):
            if not is_tight[i] and closing[i] > 1e-14 and left[i] < share * closing[i]:
                share, blocker = max(left[i], 0.0) / closing[i], i
        step += share * move
        if blocker >= 0:
            is_tight[blocker] = True
        elif len(held) and forces.min() < 0:
            is_tight[held[forces.argmin()]] = False
        else:
            break
    return step


@kernel
def _inverse(matrix: Floats) -> Floats:
    """Of a symmetric matrix, by sweeping; NaN unless it is positive definite."""
    swept = matrix.copy()
    for k in range(len(swept)):
        pivot = swept[k, k]
        if not pivot > 1e-14 * abs(matrix[k, k]):
            return swept * np.nan
        swept[k, k] = 1.0
        for j in range(len(swept)):
            swept[k, j] /= pivot
        for i in range(len(swept)):
            if i != k:
                factor, swept[i, k] = swept[i, k], 0.0
                for j in range(len(swept)):
                    swept[i, j] -= factor * swept[k, j]
    return swept


@kernel
def _times(matrix: Floats, vector: Floats) -> Floats:
    """A call to BLAS would take longer than these few products."""
    out = np.zeros(len(matrix))
    for i in range(len(matrix)):
        for j in range(len(vector)):
            out[i] += matrix[i, j] * vector[j]
    return out


@kernel
def _product(left: Floats, right: Floats) -> Floats:
    out = np.zeros((len(left), right.shape[1]))
    for i in range(len(left)):
        for k in range(len(right)):
            for j in range(right.shape[1]):
                out[i, j] += left[i, k] * right[k, j]
    return out


# GJR-GARCH: h = ω + (α + γ·[ε < 0])·ε² + β·h, and before the first period ε² = h = 1.


@kernel
def _garch_loss(returns: Floats, point: Floats) -> float:
    mu, omega, up, down, beta = point
    h, total, product = omega + (up + down) / 2 + beta, 0.0, 1.0
    for t in range(len(returns)):
        e = returns[t] - mu
        total += e * e / h
        product *= h
        if t % 16 == 15:  # one logarithm serves many periods
            total, product = total + np.log(product), 1.0
        h = omega + (down if e < 0 else up) * e * e + beta * h
    return float(total + np.log(product)) / 2


@kernel
def _garch_derivatives(
    returns: Floats, point: Floats, slope: Floats, hessian: Floats, fisher: Floats
) -> None:
    """Only the recursions go a period at a time. The sums over periods are then vectorised."""
    mu, omega, up, down, beta = point
    errors = returns - mu
    h, by, twice = _variance_derivatives(errors, omega, up, down, beta)
    precision = 1 / h
    pull, information = precision * (1 - errors**2 * precision) / 2, precision**2 / 2
    bend, cross = information * (2 * errors**2 * precision - 1), 2 * errors * information
    for i in range(5):
        slope[i] = _sum_of_products(pull, by[i])
        for j in range(i + 1):
            fisher[i, j], hessian[i, j] = _weighted_sums(information, bend, by[i], by[j])
        hessian[i, 0] += _sum_of_products(cross, by[i]) * (2 if i == 0 else 1)
    for k, (i, j) in enumerate(SECOND_DERIVATIVES):
        hessian[i, j] += _sum_of_products(pull, twice[k])
    slope[0] -= _sum_of_products(errors, precision)
    of_the_mean = _sum_of_products(h, information) * 2
    for curvature in (hessian, fisher):
        curvature[0, 0] += of_the_mean
        for i in range(5):
            for j in range(i):
                curvature[j, i] = curvature[i, j]


@kernel
def _variance_derivatives(
    errors: Floats, omega: float, up: float, down: float, beta: float
) -> tuple[Floats, Floats, Floats]:
    """h, its derivatives by the five parameters, and its SECOND_DERIVATIVES."""
    n = len(errors)
    variances, by, twice = np.empty(n), np.empty((5, n)), np.empty((8, n))
    h, m, w, u, d, b = omega + (up + down) / 2 + beta, 0.0, 1.0, 0.5, 0.5, 1.0
    mm = um = dm = bm = bw = bu = bd = bb = 0.0
    for t in range(n):
        variances[t], by[0, t], by[1, t], by[2, t], by[3, t], by[4, t] = h, m, w, u, d, b
        twice[0, t], twice[1, t], twice[2, t], twice[3, t] = mm, um, dm, bm
        twice[4, t], twice[5, t], twice[6, t], twice[7, t] = bw, bu, bd, bb
        rise, fall = max(errors[t], 0.0), min(errors[t], 0.0)
        mm = 2 * (down if fall else up) + beta * mm
        um, dm = beta * um - 2 * rise, beta * dm - 2 * fall
        bm, bw, bu, bd = m + beta * bm, w + beta * bw, u + beta * bu, d + beta * bd
        bb = 2 * b + beta * bb
        m, w = beta * m - 2 * (up * rise + down * fall), 1 + beta * w
        u, d, b = rise * rise + beta * u, fall * fall + beta * d, h + beta * b
        h = omega + up * rise * rise + down * fall * fall + beta * h
    return variances, by, twice


@summing
def _sum_of_products(one: Floats, other: Floats) -> float:
    total = 0.0
    for t in range(len(one)):
        total += one[t] * other[t]
    return total


@summing
def _weighted_sums(first: Floats, second: Floats, x: Floats, y: Floats) -> tuple[float, float]:
    by_first = by_second = 0.0
    for t in range(len(x)):
        by_first += first[t] * (x[t] * y[t])
        by_second += second[t] * (x[t] * y[t])
    return by_first, by_second


# DCC: Q = S + a·(zz′ − S) + b·(Q − S), which starts at the long-run correlations S.


@kernel
def long_run_correlation(x: Floats, y: Floats) -> float:
    return float((x * y).sum() / np.sqrt((x * x).sum() * (y * y).sum()))


@kernel
def _dcc_loss(x: Floats, y: Floats, point: Floats) -> float:
    (a, b), long_run = point, long_run_correlation(x, y)
    xx, yy, xy, rest, total, product = 1.0, 1.0, long_run, 1 - a - b, 0.0, 1.0
    for t in range(len(x)):
        rho = min(max(xy / np.sqrt(xx * yy), -HIGHEST_CORRELATION), HIGHEST_CORRELATION)
        total += (x[t] * x[t] - 2 * rho * x[t] * y[t] + y[t] * y[t]) / (1 - rho * rho)
        product *= 1 - rho * rho
        if t % 16 == 15:
            total, product = total + np.log(product), 1.0
        xx, yy = rest + a * x[t] * x[t] + b * xx, rest + a * y[t] * y[t] + b * yy
        xy = rest * long_run + a * x[t] * y[t] + b * xy
    return float(total + np.log(product)) / 2


@kernel
def _dcc_derivatives(
    x: Floats, y: Floats, point: Floats, slope: Floats, hessian: Floats, fisher: Floats
) -> None:
    """Each element of Q is S + a·u, where u sums past surprises; v and w are u′ and u″ by b."""
    (a, b), long_run = point, long_run_correlation(x, y)
    u, v, w = np.zeros(3), np.zeros(3), np.zeros(3)  # of xx, yy and xy
    slope[:], hessian[:], fisher[:] = 0.0, 0.0, 0.0
    for t in range(len(x)):
        per_xx, per_yy = 1 / (1 + a * u[0]), 1 / (1 + a * u[1])
        scale = np.sqrt(per_xx * per_yy)
        rho = (long_run + a * u[2]) * scale
        if abs(rho) < HIGHEST_CORRELATION:
            # The derivatives of the logarithms of xx and yy, then of ρ, then of the loss by ρ.
            xa, xb, ya, yb = u[0] * per_xx, a * v[0] * per_xx, u[1] * per_yy, a * v[1] * per_yy
            la, lb = (xa + ya) / 2, (xb + yb) / 2
            laa = -(xa * xa + ya * ya) / 2
            lab = (v[0] * per_xx + v[1] * per_yy - xa * xb - ya * yb) / 2
            lbb = (a * (w[0] * per_xx + w[1] * per_yy) - xb * xb - yb * yb) / 2
            ra, rb = scale * u[2] - rho * la, scale * a * v[2] - rho * lb
            raa = -(scale * u[2] + ra) * la - rho * laa
            rab = scale * (v[2] - u[2] * lb) - rb * la - rho * lab
            rbb = scale * a * (w[2] - v[2] * lb) - rb * lb - rho * lbb
            per_free, cross = 1 / (1 - rho * rho), x[t] * y[t]
            distance = (x[t] * x[t] - 2 * rho * cross + y[t] * y[t]) * per_free
            pull = (rho * (distance - 1) - cross) * per_free
            bend = (distance - 1 + 2 * rho * (2 * pull + rho * per_free)) * per_free
            information = (1 + rho * rho) * per_free * per_free
            slope[0] += pull * ra
            slope[1] += pull * rb
            for i, j, both, curve in (
                (0, 0, ra * ra, raa),
                (1, 0, ra * rb, rab),
                (1, 1, rb * rb, rbb),
            ):
                hessian[i, j] += bend * both + pull * curve
                fisher[i, j] += information * both
        surprises = (x[t] * x[t] - 1, y[t] * y[t] - 1, x[t] * y[t] - long_run)
        for i in range(3):
            u[i], v[i], w[i] = surprises[i] + b * u[i], u[i] + b * v[i], 2 * v[i] + b * w[i]
    hessian[0, 1], fisher[0, 1] = hessian[1, 0], fisher[1, 0]
