"""Points at which to take a costly function of a moving value, and then interpolate it."""

from typing import NamedTuple

import numpy as np

from tailhouse_models.core.arrays import Floats, Ints


class Lattice(NamedTuple):
    """The multiples of a step next to each value. So no value's result depends on the others."""

    multiples: Ints
    points: Floats
    below: Ints  # each value's place among the points
    beyond: Floats  # and its share of the way to the next

    @classmethod
    def around(cls, values: Floats, step: float) -> "Lattice":
        steps = values / step
        whole = np.floor(steps)
        least = int(whole.min())
        offsets = whole.astype(np.int64) - least
        is_needed = np.zeros(offsets.max() + 2, bool)
        is_needed[offsets] = is_needed[offsets + 1] = True
        needed = is_needed.nonzero()[0]
        multiples = needed + least
        points = multiples.astype(np.float64) * step
        return cls(multiples, points, needed.searchsorted(offsets), steps - whole)

    def read(self, at_points: Floats) -> Floats:
        """(..., values) from (..., points)."""
        rises = at_points[..., 1:] - at_points[..., :-1]
        return at_points.take(self.below, -1) + rises.take(self.below, -1) * self.beyond
