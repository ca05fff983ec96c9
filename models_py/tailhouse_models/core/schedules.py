"""Tasks for a method that has a fit of its own for each period, and one on the whole sample."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from tailhouse_models.core.arrays import Flags
from tailhouse_models.core.jobs import Task
from tailhouse_models.core.panel import Panel


@dataclass(frozen=True)
class Serving:
    """The rows that a task gives: either `full` ones, or those of the window samples."""

    samples: tuple[str, ...]
    wanted: Flags  # by period

    @property
    def is_full(self) -> bool:
        return "full" in self.samples


def serving(
    panel: Panel, entities: Sequence[int], wanted: Flags, samples: Sequence[str], window: int
) -> Iterator[Task[Serving]]:
    """A task for the whole sample, and one for each block that has a wanted period."""
    if "full" in samples and wanted[panel.whole].any():
        yield Task(entities, panel.whole, Serving(("full",), wanted[panel.whole]), ("full",))
    by_window = tuple(sample for sample in samples if sample != "full")
    for block in panel.blocks() if by_window else ():
        served = block.start + np.flatnonzero(wanted[block.start : block.stop])
        if len(served) and served[-1] >= window - 1:
            periods = slice(max(served[0] - window, 0), served[-1] + 1)
            is_served = np.zeros(periods.stop - periods.start, bool)
            is_served[served - periods.start] = True
            yield Task(entities, periods, Serving(by_window, is_served), by_window)
