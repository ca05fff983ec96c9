"""Which periods each dated forest is trained on, and which it speaks of."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from tailhouse_models.core.arrays import Flags, Ints
from tailhouse_models.core.jobs import Task
from tailhouse_models.core.options import Options
from tailhouse_models.core.panel import Panel, complete_rows
from tailhouse_models.core.windows import has_enough_dates

LONGEST_TRAINING = 1000


@dataclass(frozen=True)
class Fit:
    training: Ints
    serves: dict[str, Ints]  # periods by sample

    @property
    def is_full(self) -> bool:
        return "full" in self.serves


def is_by_library(options: Options) -> bool:
    return bool(options.qrf.engine == "library")


def schedule(
    panel: Panel, entities: Sequence[int], wanted: Flags, options: Options
) -> Iterator[Task[Fit]]:
    """The forests of the last entity, on M and any other, that serve a wanted period.

    Refits count from the first period that has `window` usable ones, so later data never move
    them. A forest serves `rolling` rows from its last training period on, and forecasts a period
    later.
    """
    usable = complete_rows(panel.states, *panel.returns[list(entities)])
    settled = usable[usable < panel.whole.stop]
    features = len(panel.state_names) + len(entities) - 1
    has_full_rows = has_enough_dates(len(settled), features) and wanted[settled].any()
    if "full" in options.samples and has_full_rows:
        yield _task(entities, settled, {"full": settled[wanted[settled]]})
    if len(usable) < options.window:
        return
    step, longest = options.qrf.refit_every, max(LONGEST_TRAINING, options.window)
    for end in range(usable[options.window - 1], len(panel.dates), step):
        serves = {}
        for sample in options.window_samples:
            start = end + (sample == "forecast")
            periods = start + np.flatnonzero(wanted[start : start + step])
            if len(periods):
                serves[sample] = periods
        if serves:
            yield _task(entities, usable[usable <= end][-longest:], serves)


def _task(entities: Sequence[int], training: Ints, serves: dict[str, Ints]) -> Task[Fit]:
    start, last = training[0], max(periods[-1] for periods in (training, *serves.values()))
    fit = Fit(training - start, {sample: periods - start for sample, periods in serves.items()})
    return Task(entities, slice(start, last + 1), fit, tuple(serves))
