"""Minimise a GARCH's or a DCC's loss, by Newton steps within linear limits.

A limit is a row (normal, offset), and holds where normal·point + offset ≥ 0. The algebra is on a
few small matrices, in loops: array expressions would take numba four times as long to compile.
"""

import numpy as np

from tailhouse_models.core.arrays import Flags, Floats, Ints
from tailhouse_models.solvers.compiling import entry_point, kernel
from tailhouse_models.solvers.garch_likelihood import PATHS, derivatives, loss

MOST_STEPS = 200
SAME_MINIMUM = 1e-4
NO_GAIN = 1e-11  # that a step promises, in log-likelihood: the optimum is then known to about 1e-9
KNOWN = np.inf  # in place of the loss of a minimum that was found before


def minimise(data: Floats, starts: Floats, limits: Floats) -> Floats:
    """The least of the local minima; NaN if none is found.

    If the first two starts lead to the same one, the rest are not tried.
    """
    side = max(limits.shape) + 1  # a matrix's last row is spare
    room = (
        np.empty((PATHS, data.shape[1])),
        np.empty((7, side)),
        np.empty((5, side, side)),
        np.empty(side, np.int64),
        np.empty(side, bool),
    )
    best, least = starts[0] * np.nan, np.inf
    for number, point in enumerate(starts.copy()):
        found = _descend(data, point, limits, best, *room)
        if number == 1 and found == KNOWN:
            break
        if found < least - 1e-9:
            best, least = point, found
    return best


@entry_point
def _descend(
    data: Floats,
    point: Floats,
    limits: Floats,
    known: Floats,
    paths: Floats,
    vectors: Floats,
    matrices: Floats,
    held: Ints,
    is_tight: Flags,
) -> float:
    """Move the point to a local minimum, and return its loss: NaN if there is none, or KNOWN."""
    size = len(point)
    slope, step, room, trial = vectors[0], vectors[1], vectors[2], vectors[3][:size]
    hessian, fisher, inverse = matrices[0], matrices[1], matrices[2]
    here = loss(data, point, paths)
    for _ in range(MOST_STEPS):
        derivatives(data, point, paths, slope, hessian, fisher)
        for k in range(len(limits)):
            room[k] = _inner(limits[k], point, size) + limits[k, size]
            is_tight[k] = room[k] < 1e-12
        _invert_curvature(hessian, fisher, limits, is_tight, inverse)
        _step_within(slope, inverse, limits, room, is_tight, step, vectors[4:], matrices[3:], held)
        near = 0
        for i in range(size):
            near += abs(point[i] + step[i] - known[i]) < SAME_MINIMUM
        if near == size:
            return KNOWN
        promise, share = -_inner(slope, step, size), 1.0
        while True:
            for i in range(size):
                trial[i] = point[i] + share * step[i]
            there = loss(data, trial, paths) if promise > NO_GAIN else here
            if there <= here - 1e-4 * share * promise + NO_GAIN or share <= 1e-10:
                break
            share /= 3
        if not (there <= here + NO_GAIN and np.isfinite(promise)):
            break
        for i in range(size):
            point[i] = trial[i]
        here = there
        if promise <= NO_GAIN:
            return here
    return np.nan


@kernel
def _invert_curvature(
    hessian: Floats, fisher: Floats, limits: Floats, is_tight: Flags, inverse: Floats
) -> None:
    """The Hessian if that curves upwards along the limits that bind, or else Fisher's."""
    size = limits.shape[1] - 1
    for attempt in range(4):
        share = 1.0 if attempt < 2 else 0.75 if attempt == 2 else 0.0
        for i in range(size):
            for j in range(size):
                inverse[i, j] = (1 - share) * fisher[i, j] + (share * hessian[i, j] if share else 0)
            inverse[i, i] += 1e-10 * fisher[i, i] + 1e-8
        for k in range(len(limits)):
            if attempt == 1 and is_tight[k]:
                stiffness = 0.0
                for i in range(size):
                    stiffness = max(stiffness, 100 * abs(limits[k, i]) * fisher[i, i])
                for i in range(size):
                    for j in range(size):
                        inverse[i, j] += stiffness * limits[k, i] * limits[k, j]
        if _invert(inverse, size, inverse[-1]):
            return


@kernel
def _step_within(
    slope: Floats,
    inverse: Floats,
    limits: Floats,
    room: Floats,
    is_tight: Flags,
    step: Floats,
    vectors: Floats,
    matrices: Floats,
    held: Ints,
) -> None:
    """The least of the quadratic model within the limits, by the active-set method."""
    size, free, move, gaps = limits.shape[1] - 1, vectors[0], vectors[1], vectors[2]
    pushes, coupling = matrices[0], matrices[1]
    for i in range(size):
        step[i], free[i] = 0.0, -_inner(inverse[i], slope, size)
    for _ in range(4 * len(limits)):
        count = 0
        for k in range(len(limits)):
            held[count] = k
            count += is_tight[k]
        for h in range(count):
            for i in range(size):
                pushes[h, i] = _inner(limits[held[h]], inverse[i], size)
            for g in range(count):
                coupling[h, g] = _inner(pushes[h], limits[held[g]], size)
            gaps[h] = -room[held[h]] - _inner(limits[held[h]], free, size)
        _invert(coupling, count, coupling[-1])
        for i in range(size):
            move[i] = free[i] - step[i]
        weakest, least = -1, 0.0
        for h in range(count):
            force = _inner(coupling[h], gaps, count)
            for i in range(size):
                move[i] += force * pushes[h, i]
            if force < least:
                weakest, least = held[h], force

        share, blocker = 1.0, -1
        for k in range(len(limits)):
            left, closing = room[k] + _inner(limits[k], step, size), -_inner(limits[k], move, size)
            if not is_tight[k] and closing > 1e-14 and left < share * closing:
                share, blocker = max(left, 0.0) / closing, k
        for i in range(size):
            step[i] += share * move[i]
        if blocker >= 0:
            is_tight[blocker] = True
        elif weakest >= 0:
            is_tight[weakest] = False
        else:
            break


@kernel
def _invert(matrix: Floats, size: int, diagonal: Floats) -> bool:
    """A symmetric top left corner, in place, by sweeping; NaN unless it is positive definite."""
    is_definite = True
    for k in range(size):
        diagonal[k] = abs(matrix[k, k])
    for k in range(size):
        is_definite = is_definite and matrix[k, k] > 1e-14 * diagonal[k]
        pivot, matrix[k, k] = matrix[k, k] if is_definite else np.nan, 1.0
        for j in range(size):
            matrix[k, j] /= pivot
        for i in range(size):
            if i != k:
                factor, matrix[i, k] = matrix[i, k], 0.0
                for j in range(size):
                    matrix[i, j] -= factor * matrix[k, j]
    return is_definite


@kernel
def _inner(one: Floats, other: Floats, size: int) -> float:
    total = 0.0
    for i in range(size):
        total += one[i] * other[i]
    return total
