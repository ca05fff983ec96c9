"""Which periods each dated forest is trained on, and which it speaks of."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from tailhouse_models.arrays import Flags, Floats, Ints
from tailhouse_models.options import Options
from tailhouse_models.panel import complete_rows
from tailhouse_models.qr_fits import has_enough_dates

LONGEST_TRAINING = 1000


@dataclass(frozen=True)
class Fit:
    training: Ints
    serves: dict[str, Ints]  # periods by sample

    @property
    def is_full(self) -> bool:
        return "full" in self.serves


def schedule(x: Floats, y: Floats, wanted: Flags, options: Options) -> Iterator[Fit]:
    """The forests of y on x that serve a wanted period.

    Refits count from the first period that has `window` usable ones, so later data never move
    them. A forest serves `rolling` rows from its last training period on, and forecasts a period
    later.
    """
    usable = complete_rows(x, y)
    if "full" in options.samples and has_enough_dates(len(usable), x.shape[1]):
        yield Fit(usable, {"full": usable[wanted[usable]]})
    if len(usable) < options.window:
        return
    step, longest = options.qrf.refit_every, max(LONGEST_TRAINING, options.window)
    for end in range(usable[options.window - 1], len(y), step):
        serves = {}
        for sample in options.window_samples:
            start = end + (sample == "forecast")
            periods = start + np.flatnonzero(wanted[start : start + step])
            if len(periods):
                serves[sample] = periods
        if serves:
            yield Fit(usable[usable <= end][-longest:], serves)
