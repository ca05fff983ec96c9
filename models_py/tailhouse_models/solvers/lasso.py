"""What the two lasso paths share: the design that they read, and the knots that they write."""

from typing import NamedTuple

import numpy as np

from tailhouse_models.core.arrays import Floats, Ints
from tailhouse_models.solvers.vectors import LANES

ROUNDING = 1e-11  # of a column's values: a smaller spread counts as none


class Design(NamedTuple):
    """One window's p columns over n rows: ones, the state variables, then the institutions.

    All but the first are centred. Each institution in turn is the target, and the rest predict it.
    """

    by_row: Floats  # (n, p padded)
    by_column: Floats  # (p, n padded)
    spread: Floats  # (p,), root mean squares
    first_institution: int


class Knots(NamedTuple):
    """The knots of one path, from the highest penalty down."""

    penalty: Floats
    gacv: Floats
    size: Ints  # how much of each row of the next two is in use
    columns: Ints  # (knots, width)
    coefficients: Floats  # (knots, width)


class Fits(NamedTuple):
    """The knot of least GACV for each column of a design; NaN if unfitted, or not proven."""

    penalty: Floats  # (p,)
    gacv: Floats  # (p,)
    coefficients: Floats  # (p, p), a row for each target; 0 where there is no fit


def new_design(states: Floats, returns: Floats) -> Design:
    """From (n, k) state variables and the (n, N) returns of the institutions."""
    values = np.column_stack([np.ones(len(returns)), centred(np.hstack([states, returns]))])
    n, p = values.shape
    by_row, by_column = padded_zeros(n, p), padded_zeros(p, n)
    by_row[:, :p], by_column[:, :n] = values, values.T
    return Design(by_row, by_column, np.sqrt((values**2).mean(axis=0)), 1 + states.shape[1])


def new_knots(most: int, width: int) -> Knots:
    return Knots(
        penalty=np.empty(most),
        gacv=np.empty(most),
        size=np.empty(most, np.int64),
        columns=np.empty((most, width), np.int64),
        coefficients=np.empty((most, width)),
    )


def new_fits(design: Design) -> Fits:
    p = len(design.by_column)
    return Fits(np.full(p, np.nan), np.full(p, np.nan), np.zeros((p, p)))


def centred(columns: Floats) -> Floats:
    """Each column less its mean. One that is constant but for rounding becomes exactly 0."""
    varies = np.ptp(columns, axis=0) > ROUNDING * np.abs(columns[0])
    return np.where(varies, columns - columns.mean(axis=0), 0.0)


def padded_zeros(rows: int, columns: int) -> Floats:
    """Padded rows that start on a cache line, so that no vector load straddles two."""
    width = -(-columns // LANES) * LANES
    memory = np.zeros(rows * width + 8)
    start = -memory.ctypes.data % 64 // 8
    return memory[start : start + rows * width].reshape(rows, width)
