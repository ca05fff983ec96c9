"""Points at which to take a costly function of a moving value, and then interpolate it."""

import numpy as np

from tailhouse_models.core.arrays import Floats


def around(values: Floats, step: float) -> Floats:
    """The multiples of `step` next to each value. So no value's result depends on the others."""
    below = np.floor(values / step).astype(np.int64)
    least = below.min()
    is_needed = np.zeros(below.max() - least + 2, bool)
    is_needed[below - least] = is_needed[below - (least - 1)] = True
    return (least + is_needed.nonzero()[0]) * step
