"""Baruník and Křehlík's (2018) split of the variance shares by how long a shock's cycles are."""

import numpy as np

from tailhouse_models.core.arrays import Floats
from tailhouse_models.methods.spillover.diebold_yilmaz import in_own_units, least_squares

TERMS = 100
# |ω|, in turns: from π/5, from π/20, and below that.
_TURNS = np.minimum(np.arange(TERMS), TERMS - np.arange(TERMS)) / TERMS
BANDS = {
    "short_run": _TURNS >= 1 / 10,
    "medium_run": (_TURNS >= 1 / 40) & (_TURNS < 1 / 10),
    "long_run": _TURNS < 1 / 40,
}


def shares_by_band(window: Floats, lags: int) -> dict[str, Floats]:
    """They add up to the plain shares at a horizon of TERMS."""
    var = least_squares(in_own_units(window), lags)
    with np.errstate(over="ignore", invalid="ignore"):
        power = np.abs(np.fft.fft(var.responses(TERMS), axis=0)) ** 2
        shares = var.as_shares(np.array([power[band].sum(axis=0) for band in BANDS.values()]))
    return dict(zip(BANDS, shares, strict=True))
