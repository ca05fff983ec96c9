"""Which series of a window cannot be used, and why. A window is (series, periods)."""

from enum import StrEnum

import numpy as np
from numpy.typing import NDArray

from tailhouse_models.core.arrays import Flags, Floats

SAME_RETURN = 1e-12
# A share of variance below this is rounding, so whatever explains the rest does so exactly.
NEGLIGIBLE = 1e-10


class Reason(StrEnum):
    """Why a series, or a whole window, has no result."""

    INCOMPLETE = "incomplete_series"
    FROZEN = "frozen_series"
    PREDICTABLE = "predictable_series"
    COPY = "copy_series"
    ALONE = "lone_series"
    SHORT = "short_window"
    SINGULAR = "singular_window"
    EXPLOSIVE = "explosive_window"


class UnfitWindowError(ValueError):
    def __init__(self, reason: Reason) -> None:
        super().__init__(reason)
        self.reason = reason


def screen(window: Floats, *, for_regression: bool) -> NDArray[np.object_]:
    """Each series' Reason, or None if it can be used. Of several copies, the first is kept."""
    checks = {Reason.INCOMPLETE: _is_incomplete, Reason.FROZEN: _is_frozen}
    if for_regression:
        checks |= {Reason.PREDICTABLE: _is_predictable, Reason.COPY: _is_copy}
    reasons = np.full(len(window), None, object)
    left = np.arange(len(window))
    for reason, check in checks.items():
        fails = check(window[left])
        reasons[left[fails]] = reason.value
        left = left[~fails]
    return reasons


def unit_rows(series: Floats) -> Floats:
    """Each row centred and of length 1, so that products of rows are correlations."""
    centred = series - series.mean(axis=1, keepdims=True)
    return centred / np.linalg.norm(centred, axis=1, keepdims=True)


def _is_incomplete(window: Floats) -> Flags:
    return np.asarray(~np.isfinite(window).all(axis=1))


def _is_frozen(window: Floats) -> Flags:
    """A return that fills more than half of the window is also its median."""
    is_usual = np.abs(window - np.median(window, axis=1, keepdims=True)) <= SAME_RETURN
    return is_usual.mean(axis=1) > 0.5


def _is_predictable(window: Floats) -> Flags:
    autocorrelations = (unit_rows(window[:, 1:]) * unit_rows(window[:, :-1])).sum(axis=1)
    return 1 - autocorrelations**2 < NEGLIGIBLE


def _is_copy(window: Floats) -> Flags:
    lagged = unit_rows(window[:, :-1])
    return np.asarray(np.tril(1 - (lagged @ lagged.T) ** 2 < NEGLIGIBLE, -1).any(axis=1))
