"""The exact path of the quantile lasso, Σ ρ(y − x′b) + λ‖b‖₁, by the parametric simplex.

At a knot the plane passes through as many rows, the *elbow*, as it has active columns. The dual θ
is q on rows above the plane and q − 1 below it; on the elbow it makes each active column's
*correlation* x′θ equal λ·sign(b), and 0 for the intercept. The knot is optimal while every θ is in
[q − 1, q] and every correlation in [−λ, λ]. So the path alternates between two moves:

1. lower λ until a row must leave the elbow, or a column must enter;
2. follow the edge that this opens until a residual or a coefficient reaches zero.

The inverse of the elbow's square matrix is updated from knot to knot. A speck of jitter in y parts
ties, and a move no longer than that speck is no step, so tied data keep their own knots.

All kernels live in this file, because numba's cache misses an edit to a callee in another one.
"""

from typing import NamedTuple

import numpy as np

from tailhouse_models.core.arrays import Floats, Ints
from tailhouse_models.solvers.compiling import entry_point, inlined, kernel
from tailhouse_models.solvers.lasso import Design, Fits, Knots, new_fits, new_knots, padded_zeros
from tailhouse_models.solvers.vectors import add_multiple, add_rows, argmax, dot, fill, padded

JITTER = 1e-11  # of y's spread
NO_GAIN = 1e-9  # of the first knot's loss: a move that gains less is no step
NO_SLOPE = 1e-8  # of y's spread: a term that explains less is the jitter's doing
NO_PENALTY = 1e-11  # of the highest penalty
PARALLEL = 1e-9  # a correlation that nears its bound more slowly belongs to a redundant column
DUAL_NOISE = 1e-11
EDGE_NOISE = 1e-10  # of an edge's length: a smaller component counts as 0
PROOF = 1e-7  # the relative error that the optimality check allows
TINY = 1e-200  # the gap of a value that rounding has put on the wrong side of zero
PIVOTS_PER_ROW = 50  # the allowance for moves among ties
NONE = -1


class Workspace(NamedTuple):
    """All the memory of one solver, which serves each target of a design in turn."""

    knots: Knots
    duals: Floats  # (knots, n): θ at each knot
    # By row.
    rows: Ints  # 0, 1, 2, ...
    jitter: Floats
    residual: Floats
    side: Floats  # +1 above the plane, -1 below; 0 on the elbow, and for padding
    dual: Floats
    rise: Floats  # of the plane, along the open edge
    nearness: Floats
    # By column.
    correlation: Floats
    correlation_rate: Floats  # per unit of λ
    is_free: Floats  # 1 if it may enter
    entry_penalty: Floats
    # By place in the basis. The intercept comes first.
    active: Ints
    elbow: Ints
    inverse: Floats  # (active, elbow)
    sign: Floats
    coefficient: Floats
    direction: Floats
    dual_rate: Floats  # per unit of λ
    constraint: Floats  # the one that closes an edge, in terms of the present elbow


def fit(design: Design, targets: Ints, level: float, max_steps: int) -> Fits:
    """Each target column's knot of least GACV."""
    fits = new_fits(design)
    _fit_targets(design, _new_workspace(design, max_steps), targets, level, fits)
    return fits


def path(design: Design, target: int, level: float, max_steps: int) -> Knots:
    """Every knot of one target column; none if the path could not be followed."""
    work = _new_workspace(design, max_steps)
    count = _fit_targets(design, work, np.array([target]), level, new_fits(design))
    return Knots._make(field[:count] for field in work.knots)


def _new_workspace(design: Design, max_steps: int) -> Workspace:
    n, p = len(design.by_row), len(design.by_column)
    width = min(n, p) + 1
    knots = min(max_steps, PIVOTS_PER_ROW * n) + 1
    residual, side, dual, rise, nearness = padded_zeros(5, n)
    correlation, correlation_rate, is_free, entry_penalty = padded_zeros(4, p)
    sign, coefficient, direction, dual_rate, constraint = padded_zeros(5, width)
    return Workspace(
        knots=new_knots(knots, width),
        duals=padded_zeros(knots, n),
        rows=np.arange(n),
        jitter=_jitter(n),
        residual=residual,
        side=side,
        dual=dual,
        rise=rise,
        nearness=nearness,
        correlation=correlation,
        correlation_rate=correlation_rate,
        is_free=is_free,
        entry_penalty=entry_penalty,
        active=np.zeros(width, np.int64),
        elbow=np.zeros(width, np.int64),
        inverse=padded_zeros(width, width),
        sign=sign,
        coefficient=coefficient,
        direction=direction,
        dual_rate=dual_rate,
        constraint=constraint,
    )


def _jitter(n: int) -> Floats:
    """Irregular specks, the same in every window, and far enough apart to survive rounding."""
    scatter = np.sin(np.arange(1, n + 1) ** 2)
    return np.asarray(JITTER * (np.argsort(scatter) + scatter / 4) / n)


@entry_point
def _fit_targets(d: Design, w: Workspace, targets: Ints, level: float, fits: Fits) -> int:
    """Fill in the fits that are proven optimal. Return the last target's number of knots."""
    count = 0
    for target in targets:
        count = _follow_path(d, w, target, level)
        best = 0
        for knot in range(count):
            if w.knots.gacv[knot] < w.knots.gacv[best]:
                best = knot
        if count and _is_optimal(d, w, target, level, best):
            fits.penalty[target], fits.gacv[target] = w.knots.penalty[best], w.knots.gacv[best]
            for a in range(w.knots.size[best]):
                column, value = w.knots.columns[best, a], w.knots.coefficients[best, a]
                if abs(value) * d.spread[column] > NO_SLOPE * d.spread[target]:
                    fits.coefficients[target, column] = value
    return count


@inlined
def _follow_path(d: Design, w: Workspace, target: int, level: float) -> int:
    """Record the knots, and return their number: 0 if rounding has derailed the path."""
    n = len(d.by_row)
    penalty = highest = _start(d, w, target, level)
    loss = dot(w.dual, w.residual)
    no_gain = NO_GAIN * loss
    size, knot, df = 1, 0, 0
    for _ in range(PIVOTS_PER_ROW * n):
        _find_rates(d, w, size)
        lower, column, place = _next_event(w, size, level, penalty)
        _lower_penalty(w, size, penalty - lower)
        penalty = lower
        if loss <= no_gain:  # an exact fit, which no lower penalty improves
            fill(w.dual, 0.0)
        if loss <= no_gain or penalty <= NO_PENALTY * highest:
            _record(w, knot, size, 0.0, max(loss, 0.0) / (n - df))
            return knot + 1
        _record(w, knot, size, penalty, loss / (n - df))

        if column != NONE:
            way = _admit_column(d, w, size, column)
            place, size = size, size + 1
        else:
            way = _release_row(w, place, level)
        slopes_on_edge = size - 1
        size = _follow_edge(d, w, size, place, way)
        if size == NONE or size > n:
            break
        before, loss = loss, dot(w.dual, w.residual)
        if before - loss > no_gain:
            knot, df = knot + 1, slopes_on_edge
            if knot == len(w.duals):
                return knot
    return 0


@inlined
def _start(d: Design, w: Workspace, target: int, level: float) -> float:
    """Lay a level plane through the (⌊nq⌋ + 1)-th smallest y. Return the highest penalty."""
    n = len(d.by_row)
    for i in range(n):
        w.residual[i] = d.by_column[target, i] + w.jitter[i] * d.spread[target]
    below = min(int(n * level + 1e-9), n - 1)
    row = _row_of_rank(w.residual[:n], below)
    height = w.residual[row]
    for i in range(n):
        w.residual[i] -= height
        w.side[i] = -1.0 if w.residual[i] < 0 else 1.0
        w.dual[i] = level - (w.residual[i] < 0)
    w.side[row], w.dual[row] = 0.0, below - (n - 1) * level
    w.active[0], w.elbow[0], w.coefficient[0], w.inverse[0, 0] = 0, row, height, 1.0

    fill(w.correlation, 0.0)
    add_rows(w.correlation, d.by_row, w.rows, w.dual, n)
    for j in range(len(d.by_column)):
        w.is_free[j] = j != 0 and j != target
        w.entry_penalty[j] = w.is_free[j] * abs(w.correlation[j])
    return float(w.entry_penalty[argmax(w.entry_penalty)])


@kernel
def _row_of_rank(values: Floats, rank: int) -> int:
    """The row that has `rank` smaller values. Each count narrows the range that it can lie in."""
    low, high = -np.inf, np.inf
    for row in range(len(values)):
        value = values[row]
        if low < value < high:
            smaller = 0
            for i in range(len(values)):
                smaller += values[i] < value
            if smaller == rank:
                return row
            low, high = (value, high) if smaller < rank else (low, value)
    return 0


# Lowering the penalty


@inlined
def _find_rates(d: Design, w: Workspace, size: int) -> None:
    """How θ on the elbow, and each correlation, change with λ."""
    _times_inverse(w, size, w.sign, w.dual_rate)
    fill(w.correlation_rate, 0.0)
    add_rows(w.correlation_rate, d.by_row, w.elbow, w.dual_rate, size)


@inlined
def _next_event(w: Workspace, size: int, level: float, penalty: float) -> tuple[float, int, int]:
    """The least λ at which the knot is optimal; and the column, or else the place, that says so."""
    for j in range(len(w.correlation)):
        at_zero = w.correlation[j] - penalty * w.correlation_rate[j]
        closing = 1 - np.copysign(1.0, at_zero) * w.correlation_rate[j]
        entry = w.is_free[j] * abs(at_zero) / closing
        w.entry_penalty[j] = entry if closing > PARALLEL else 0.0
    column, place = argmax(w.entry_penalty), NONE
    lower = w.entry_penalty[column]
    for e in range(size):
        at_zero = w.dual[w.elbow[e]] - penalty * w.dual_rate[e]
        excess = max(at_zero - level, level - 1 - at_zero) - DUAL_NOISE
        if excess > lower * abs(w.dual_rate[e]):
            lower, column, place = (excess + DUAL_NOISE) / abs(w.dual_rate[e]), NONE, e
    return min(lower, penalty), column, place


@inlined
def _lower_penalty(w: Workspace, size: int, drop: float) -> None:
    add_multiple(w.correlation, -drop, w.correlation_rate)
    for e in range(size):
        w.dual[w.elbow[e]] -= drop * w.dual_rate[e]


# Moving to the next knot


@inlined
def _admit_column(d: Design, w: Workspace, size: int, column: int) -> float:
    """Border the basis with a column, and a constraint that holds it at 0. Return its sign."""
    for e in range(size):
        w.constraint[e] = d.by_column[column, w.elbow[e]]
    for a in range(size):
        offset = 0.0
        for e in range(size):
            offset -= w.inverse[a, e] * w.constraint[e]
        w.inverse[a, size], w.inverse[size, a] = offset, 0.0
    sign = 1.0 if w.correlation[column] > 0 else -1.0
    w.active[size], w.sign[size], w.coefficient[size] = column, sign, 0.0
    w.inverse[size, size], w.is_free[column] = 1.0, 0.0
    return sign


@inlined
def _release_row(w: Workspace, place: int, level: float) -> float:
    """Take a row off the elbow. Return +1 if the plane is to rise above it, else -1."""
    row, is_below = w.elbow[place], w.dual_rate[place] > 0
    w.side[row], w.dual[row], w.residual[row] = 1 - 2 * is_below, level - is_below, 0.0
    return 1.0 if is_below else -1.0


@inlined
def _follow_edge(d: Design, w: Workspace, size: int, place: int, way: float) -> int:
    """Move until a residual or a coefficient is 0. Return the basis' size, or NONE if none is."""
    noise = 0.0
    for a in range(size):
        w.direction[a] = way * w.inverse[a, place]
        noise += EDGE_NOISE * abs(w.direction[a]) * d.spread[w.active[a]]
    fill(w.rise, 0.0)
    add_rows(w.rise, d.by_column, w.active, w.direction, size)
    for i in range(len(w.rise)):
        rate, gap = w.side[i] * w.rise[i], max(w.side[i] * w.residual[i], TINY)
        w.nearness[i] = rate / gap if rate > noise else 0.0
    row, leaving = argmax(w.nearness), NONE
    nearest = w.nearness[row]
    for a in range(1, size):
        rate, gap = -w.sign[a] * w.direction[a], max(w.sign[a] * w.coefficient[a], TINY)
        if rate > nearest * gap and rate * d.spread[w.active[a]] > noise:
            nearest, leaving = rate / gap, a
    if not nearest > 0:
        return NONE

    step = 1 / nearest
    add_multiple(w.residual, -step, w.rise)
    for a in range(size):
        w.coefficient[a] += step * w.direction[a]
    if leaving == NONE:
        _catch_row(d, w, size, place, row)
        return size
    _drop_column(w, size, place, leaving)
    return size - 1


@inlined
def _catch_row(d: Design, w: Workspace, size: int, place: int, row: int) -> None:
    for a in range(size):
        w.direction[a] = d.by_row[row, w.active[a]]
    _times_inverse(w, size, w.direction, w.constraint)
    _exchange(w, size, place)
    w.elbow[place], w.side[row], w.residual[row] = row, 0.0, 0.0


@inlined
def _drop_column(w: Workspace, size: int, place: int, leaving: int) -> None:
    """Hold a coefficient at 0, then strike out both it and that constraint."""
    for e in range(size):
        w.constraint[e] = w.inverse[leaving, e]
    _exchange(w, size, place)
    last = size - 1
    w.is_free[w.active[leaving]] = 1.0
    for e in range(size):
        w.inverse[leaving, e] = w.inverse[last, e]
    for a in range(last):
        w.inverse[a, place] = w.inverse[a, last]
    w.active[leaving], w.sign[leaving] = w.active[last], w.sign[last]
    w.coefficient[leaving], w.elbow[place] = w.coefficient[last], w.elbow[last]


@inlined
def _exchange(w: Workspace, size: int, place: int) -> None:
    """Update the inverse for `constraint` taking a place in the elbow."""
    reciprocal, constraint = 1 / w.constraint[place], w.constraint[: padded(size)]
    fill(constraint[size:], 0.0)
    for a in range(size):
        share = w.inverse[a, place] * reciprocal
        add_multiple(w.inverse[a, : padded(size)], -share, constraint)
        w.inverse[a, place] = share


@inlined
def _times_inverse(w: Workspace, size: int, values: Floats, out: Floats) -> None:
    fill(out[: padded(size)], 0.0)
    add_rows(out[: padded(size)], w.inverse, w.rows, values, size)


# Recording and proving


@inlined
def _record(w: Workspace, knot: int, size: int, penalty: float, gacv: float) -> None:
    w.knots.penalty[knot], w.knots.gacv[knot], w.knots.size[knot] = penalty, gacv, size
    for a in range(size):
        w.knots.columns[knot, a], w.knots.coefficients[knot, a] = w.active[a], w.coefficient[a]
    for i in range(len(w.dual)):
        w.duals[knot, i] = w.dual[i]


@inlined
def _is_optimal(d: Design, w: Workspace, target: int, level: float, knot: int) -> bool:
    """From the data afresh: the knot's θ is feasible, and leaves no duality gap."""
    n, y, dual = len(d.by_row), d.by_column[target], w.duals[knot]
    penalty, size, coefficients = w.knots.penalty[knot], w.knots.size[knot], w.knots.coefficients
    fill(w.correlation, 0.0)
    add_rows(w.correlation, d.by_row, w.rows, dual, n)
    holds = abs(w.correlation[0]) <= PROOF
    for j in range(1, len(d.by_column)):
        holds &= j == target or abs(w.correlation[j]) <= penalty + PROOF * d.spread[j]

    fill(w.rise, 0.0)
    add_rows(w.rise, d.by_column, w.knots.columns[knot], coefficients[knot], size)
    gap = 0.0
    for i in range(n):
        residual = y[i] - w.rise[i]
        gap += residual * (level - (residual < 0)) - dual[i] * y[i]
        holds &= level - 1 - PROOF <= dual[i] <= level + PROOF
    for a in range(1, size):
        gap += penalty * abs(coefficients[knot, a])
    return bool(holds and gap <= PROOF * d.spread[target])
