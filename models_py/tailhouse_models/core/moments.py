"""Windows of returns that may lack a few dates, for methods that need a whole matrix."""

import numpy as np

from tailhouse_models.core.arrays import Flags, Floats

PERIODS_A_YEAR = {"daily": 252, "weekly": 52, "monthly": 12}
ROUNDING = 1e-12


def centred(window: Floats) -> tuple[Floats, Floats, Flags]:
    """Each row less its mean, with 0 for a missing date; the means; and which rows can be used.

    Those have nine tenths of their dates, and vary.
    """
    is_known = np.isfinite(window)
    counts, length = is_known.sum(axis=1), window.shape[1]
    means = np.where(is_known, window, 0).sum(axis=1) / np.maximum(counts, 1)
    rest = np.where(is_known, window - means[:, None], 0)
    return rest, means, (counts >= length - length // 10) & (np.abs(rest).max(axis=1) > ROUNDING)
