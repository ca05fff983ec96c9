"""Empirical quantiles and tail means of a long window that grows, and may have holes."""

import numpy as np

from tailhouse_models.core.arrays import Floats, Ints
from tailhouse_models.solvers.compiling import entry_point, inlined, kernel


def moving_tails(
    values: Floats, levels: Floats, span: int, fewest: int, ends: Ints
) -> tuple[Floats, Floats]:
    """The interpolated quantiles, and the means at or below them, each (len(levels), len(ends)).

    For each t of `ends`, which must ascend, they are of the finite values among t − span + 1 to t,
    and NaN if those are fewer than `fewest`. The window is kept in order, not sorted each time.
    """
    quantiles, means = np.full((2, len(levels), len(ends)), np.nan)
    _slide(values, levels, fewest, ends, np.empty(span), quantiles, means)
    return quantiles, means


@entry_point
def _slide(
    values: Floats,
    levels: Floats,
    fewest: int,
    ends: Ints,
    ordered: Floats,
    quantiles: Floats,
    means: Floats,
) -> None:
    span, size, reached = len(ordered), 0, 0
    for w, end in enumerate(ends):
        for period in range(reached, end + 1):
            if period >= span and np.isfinite(values[period - span]):
                _remove(ordered[:size], values[period - span])
                size -= 1
            if np.isfinite(values[period]):
                size += 1
                _insert(ordered[:size], values[period])
        reached = end + 1
        if size >= fewest:
            for i, level in enumerate(levels):
                quantiles[i, w], means[i, w] = _tail(ordered[:size], level)


@inlined
def _place_of(value: float, ordered: Floats) -> int:
    """As `np.searchsorted`, which is slow to compile."""
    low, high = 0, len(ordered)
    while low < high:
        middle = (low + high) >> 1
        low, high = (middle + 1, high) if ordered[middle] < value else (low, middle)
    return low


@kernel
def _remove(ordered: Floats, value: float) -> None:
    """Close the value's place up, which leaves the last place spare."""
    rest = ordered[_place_of(value, ordered) :]
    for i in range(len(rest) - 1):
        rest[i] = rest[i + 1]


@kernel
def _insert(ordered: Floats, value: float) -> None:
    """Put the value in its place, given that the last place is spare."""
    rest = ordered[_place_of(value, ordered[:-1]) :]
    for i in range(len(rest) - 1, 0, -1):
        rest[np.uint64(i)] = rest[np.uint64(i - 1)]  # unsigned, to spare a test for negatives
    rest[0] = value


@kernel
def _tail(ordered: Floats, level: float) -> tuple[float, float]:
    position = round((len(ordered) - 1) * level, 9)
    below, above = ordered[int(position)], ordered[min(int(position) + 1, len(ordered) - 1)]
    quantile = below + (position % 1) * (above - below)
    excess, count = 0.0, 0
    for value in ordered:
        if value > quantile:
            break
        excess += value - quantile
        count += 1
    return quantile, quantile + excess / count
