"""Plain, slow twins of the two lasso paths, which solve afresh at each knot; and HiGHS.

x has no intercept. A knot is (penalty, gacv, coefficients), and those start with the intercept.
"""

import numpy as np
from scipy.optimize import brentq, linprog


def with_intercept(x):
    return np.column_stack([np.ones(len(x)), x])


def tick_loss(residuals, level):
    return np.sum(residuals * (level - (residuals < 0)))


def quantile_lasso_minimum(x, y, level, penalty):
    n, p = x.shape
    costs = np.r_[0, 0, np.full(2 * p, penalty), np.full(n, level), np.full(n, 1 - level)]
    equations = np.column_stack([np.ones(n), -np.ones(n), x, -x, np.eye(n), -np.eye(n)])
    tight = {"primal_feasibility_tolerance": 1e-10, "dual_feasibility_tolerance": 1e-10}
    return linprog(costs, A_eq=equations, b_eq=y, method="highs", options=tight).fun


def quantile_knots(x, y, level, max_steps):
    """For data without ties."""
    z, n = with_intercept(x), len(y)
    elbow, signs = [np.argsort(y)[int(n * level)]], {0: 0.0}
    knots, df = [], 0
    while True:
        active, b = list(signs), np.zeros(z.shape[1])
        b[active] = np.linalg.solve(z[np.ix_(elbow, active)], y[elbow])
        residuals = y - z @ b
        penalty, kind, which, sign = _quantile_bound(z, residuals, level, elbow, signs)
        knots.append((penalty, tick_loss(residuals, level) / (n - df), b))
        if kind == "end" or len(knots) > max_steps:
            return knots

        direction, square = np.zeros_like(b), z[np.ix_(elbow, active)]
        if kind == "column":
            direction[active] = np.linalg.solve(square, -sign * z[elbow, which])
            direction[which] = signs[which] = sign
        else:
            direction[active] = np.linalg.solve(square, -sign * (np.array(elbow) == which))
        df, rise = len(signs) - 1, z @ direction
        steps = [(residuals[i] / rise[i], "row", i) for i in range(n) if i not in elbow]
        steps += [(-b[j] / direction[j], "column", j) for j in active[1:]]
        if kind == "row":
            elbow.remove(which)
        _, kind, which = min(step for step in steps if step[0] > 0)
        if kind == "row":
            elbow.append(which)
        else:
            del signs[which]


def _quantile_bound(z, residuals, level, elbow, signs):
    """The dual is base + λ·rate. Each of its limits that tightens as λ falls bounds λ below."""
    active, base, rate = list(signs), level - (residuals < 0), np.zeros(len(z))
    base[elbow] = 0
    square = z[np.ix_(elbow, active)].T
    base[elbow] = np.linalg.solve(square, -z[:, active].T @ base)
    rate[elbow] = np.linalg.solve(square, list(signs.values()))
    bounds = [(1e-12, "end", 0, 0), *_entries(z.T @ base, z.T @ rate, active)]
    for i in elbow:
        if rate[i] != 0:
            limit = level if rate[i] < 0 else level - 1
            bounds.append(((limit - base[i]) / rate[i], "row", i, -np.sign(rate[i])))
    return max(bounds)


def _entries(base, rate, active):
    return [
        (sign * base[j] / (1 - sign * rate[j]), "column", j, sign)
        for j in range(len(base))
        for sign in (1, -1)
        if j not in active and sign * rate[j] < 1
    ]


def expectile_knots(x, y, level, limits, unpenalised):
    """For data without ties. The first `unpenalised` columns of x are always active."""
    z, n = with_intercept(x), len(y)
    signs, side = dict.fromkeys(range(unpenalised + 1), 0.0), np.ones(n)
    for _ in range(100):
        side = np.sign(y - z @ _weighted_line(z, y, level, side, signs)[0])
    knots = []
    while True:
        base, rate = _weighted_line(z, y, level, side, signs)
        weighted = 2 * z.T * np.where(side > 0, level, 1 - level)
        residuals, fall = y - z @ base, z @ rate
        events = [(1e-14, "end", 0, 0), *_entries(weighted @ residuals, -weighted @ fall, signs)]
        events += [(residuals[i] / fall[i], "row", i, 0) for i in range(n) if side[i] * fall[i] < 0]
        events += [(-base[j] / rate[j], "exit", j, 0) for j in signs if signs[j] * rate[j] > 0]
        penalty, kind, which, sign = max(events)

        b = base + penalty * rate
        if kind == "exit":
            b[which] = 0
            del signs[which]
        loss = np.sum(np.abs(level - (y <= z @ b)) * (y - z @ b) ** 2)
        knots.append((penalty, loss / (n - np.count_nonzero(b[1:])), b))
        max_steps, max_predictors = limits
        is_full = kind == "column" and len(signs) - 1 - unpenalised == max_predictors
        if kind == "end" or len(knots) > max_steps or is_full:
            return knots
        if kind == "column":
            signs[which] = sign
        elif kind == "row":
            side[which] *= -1


def _weighted_line(z, y, level, side, signs):
    """The coefficients are base + λ·rate."""
    active, (base, rate) = list(signs), np.zeros((2, z.shape[1]))
    weighted = 2 * z[:, active].T * np.where(side > 0, level, 1 - level)
    base[active] = np.linalg.solve(weighted @ z[:, active], weighted @ y)
    rate[active] = -np.linalg.solve(weighted @ z[:, active], list(signs.values()))
    return base, rate


def least_gacv(knots):
    return min(knots, key=lambda knot: knot[1])


def expectile(values, level):
    def imbalance(e):
        return np.sum(np.abs(level - (values <= e)) * (values - e))

    return brentq(imbalance, values.min(), values.max(), xtol=1e-15)
