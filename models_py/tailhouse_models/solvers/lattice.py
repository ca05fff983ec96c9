"""Points at which to take a costly function of a moving value, and then interpolate it."""

import numpy as np

from tailhouse_models.core.arrays import Floats


def around(values: Floats, step: float) -> Floats:
    """The multiples of `step` next to each value. So no value's result depends on the others."""
    below = np.floor(values / step)
    return np.union1d(below, below + 1) * step
