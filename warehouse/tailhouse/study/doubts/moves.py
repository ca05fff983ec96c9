"""Describe a move by its size and by the trading around it. All moves are in logs."""

from typing import NamedTuple

import numpy as np

from tailhouse.study.quotes import Series
from tailhouse_models.core.arrays import Floats

LONGEST_EXCURSION = 5
MOVES_BEFORE, MOVES_AFTER = 20, 10
# No real move is as large as this, in either direction, so it is a change of unit.
UNIT_MOVE = np.log(50)
# The mean size of a daily move: trading is heavy above the second, and may be above the first.
QUIET_MOVE, WILD_MOVE = 0.025, 0.045
HEAVY_TIMES = 2.5


class Trading(NamedTuple):
    """The mean size of the moves on each side of a jump, and how many there are."""

    before: float
    after: float
    count_before: int
    count_after: int

    @property
    def noise(self) -> float:
        """Infinite where there are too few moves to tell."""
        is_known = self.count_before + self.count_after >= MOVES_AFTER
        return max(self.before, self.after) if is_known else np.inf

    def is_calm(self, days_apart: float) -> bool:
        """A real crash comes in wild trading, or is followed by far more than went before."""
        scale = np.sqrt(max(1, days_apart * 5 / 7))
        allowed = HEAVY_TIMES * np.sqrt(MOVES_AFTER / max(self.count_after, 1)) * self.before
        is_heavier = self.count_before and self.after > max(allowed, QUIET_MOVE * scale)
        return self.noise < WILD_MOVE * scale and not is_heavier


def trading_around(moves: Floats, first: int, last: int) -> Trading:
    """Around the moves from `first` to `last`, less any that undo the first, and any of 0."""

    def sizes(side: Floats, count: int) -> Floats:
        side = side[: 10 * count]
        is_undoing = np.abs(side + moves[first]) < abs(moves[first]) / 8
        return np.abs(side[(side != 0) & ~is_undoing][:count])

    before, after = sizes(moves[:first][::-1], MOVES_BEFORE), sizes(moves[last + 1 :], MOVES_AFTER)
    means = (float(side.mean()) if len(side) else 0.0 for side in (before, after))
    return Trading(next(means), next(means), len(before), len(after))


def excursion(moves: Floats, first: int) -> tuple[int, float] | None:
    """If the values come back in one step, soon: the move that does it, and how far they were."""
    levels = np.cumsum(moves[first : first + LONGEST_EXCURSION + 1]) * np.sign(moves[first])
    back = np.flatnonzero(np.abs(levels) < min(levels[0] / 3, 0.5))
    if not len(back):
        return None
    last = first + int(back[0])
    return last, float(min(levels[: back[0]].min(), abs(moves[last])))


def power_of_ten(move: float, tolerance: float) -> float | None:
    power = round(move / np.log(10))
    return 10.0**power if power and abs(move - power * np.log(10)) < tolerance else None


def days_apart(series: Series) -> float:
    return float(np.median(np.diff(series.days[-200:]))) if len(series.days) > 1 else 1.0


def log_levels(series: Series, are_returns: bool, are_simple: bool) -> Floats:
    """The log of a price, or of the price that returns imply. A total loss is a finite fall."""
    if not are_returns:
        return np.log(series.values)
    return np.cumsum(np.log(np.maximum(1 + series.values, 1e-9)) if are_simple else series.values)
