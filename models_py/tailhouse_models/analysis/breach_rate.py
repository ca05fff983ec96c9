"""How often several series are breached together, how sure that rate is, and the verdict on it."""

from math import isqrt
from typing import NamedTuple

import numpy as np
import scipy  # It loads `special` on first use, so commands that fit nothing start quickly.

from tailhouse_models.core.arrays import Floats, Ints, Rows

TAIL = 0.05  # on each side of a 90% interval
TOLERANCE = 2  # a figure passes only if it is surely within this factor of its aim


class BreachRate(NamedTuple):
    """A 90% interval for the rate, and the two-sided p-value of its being the level."""

    low: float
    high: float
    p_value: float

    @property
    def columns(self) -> Rows:
        return {"hit_rate_low": self.low, "hit_rate_high": self.high}


def breach_rate(breaches: Ints, tries: Ints, level: float) -> BreachRate:
    """From each date's count of breaches and of forecasts. There must be a forecast.

    It is Clopper and Pearson's interval, with both counts divided by the size of a cluster of
    breaches. Its upper end allows for one more cluster, of every series at once, since the worst
    date may be yet to come. Copies of one series give just that series' interval.
    """
    first, last = np.flatnonzero(tries)[[0, -1]]
    breaches, tries = breaches[first : last + 1], tries[first : last + 1]
    k, n = int(breaches.sum()), int(tries.sum())
    run = _across_dates(breaches - tries * k / n)
    cluster = _across_series(breaches, tries, level) * run

    low, high, too_many, too_few = 0.0, 1.0, 1.0, 1.0
    if k > 0:
        shape = k / cluster, (n - k) / cluster + 1
        low, too_many = scipy.special.betaincinv(*shape, TAIL), scipy.special.betainc(*shape, level)
    if k < n:
        unseen = int(tries.max()) * run
        cluster = (k * cluster + unseen**2) / (k + unseen)
        shape = (k + unseen) / cluster, (n - k) / cluster
        high, too_few = (
            scipy.special.betaincinv(*shape, 1 - TAIL),
            1 - scipy.special.betainc(*shape, level),
        )
    return BreachRate(float(low), float(high), float(min(2 * too_many, 2 * too_few, 1)))


def is_near(low: float, high: float, aim: float) -> bool:
    """Does the interval lie within half to twice the aim?"""
    return bool(aim / TOLERANCE <= low and high <= aim * TOLERANCE)


def is_far(low: float, high: float, aim: float) -> bool:
    """Does it lie wholly outside that range?"""
    return bool(high < aim / TOLERANCE or aim * TOLERANCE < low)


def verdict(is_rejected: bool, has_evidence: bool) -> bool | None:
    """False needs a rejection, and True needs evidence. None is too early to tell."""
    return False if is_rejected else True if has_evidence else None


def _across_series(breaches: Ints, tries: Ints, level: float) -> float:
    """The squared surprises of whole dates over those of single forecasts, and at least 1."""
    apart = breaches.sum() * (1 - level) ** 2 + (tries - breaches).sum() * level**2
    return max(float(((breaches - level * tries) ** 2).sum() / apart), 1.0)


def _across_dates(surprises: Floats) -> float:
    """The long-run variance over the variance, with √T Bartlett lags, and at least 1."""
    width = isqrt(len(surprises))
    # Squared moving sums give Bartlett's weights in one pass.
    totals = np.cumsum(np.concatenate([np.zeros(width), surprises, np.zeros(width)]))
    runs, squares = totals[width:] - totals[:-width], surprises @ surprises
    return max(float(runs @ runs / width / squares), 1.0) if squares > 0 else 1.0
