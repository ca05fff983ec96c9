"""Which periods have enough history for a fit, and tasks for a method that refits on each."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from tailhouse_models.core.arrays import Flags, Ints
from tailhouse_models.core.jobs import Task
from tailhouse_models.core.options import Options
from tailhouse_models.core.panel import Panel

FEWEST_DATES = 10


@dataclass(frozen=True)
class Wanted:
    """The rows that a task gives: either `full` ones, or those of the window samples."""

    samples: tuple[str, ...]
    periods: Flags
    ends: Flags  # the periods on which a window ends that can be fitted; none for `full` rows

    @property
    def is_full(self) -> bool:
        return "full" in self.samples


def has_enough_dates(dates: int, regressors: int) -> bool:
    """Whether a whole-sample fit says more than that it can pass through its own points."""
    return dates >= max(FEWEST_DATES, 2 * (regressors + 1))


def fewest_in(window: int) -> int:
    """A window may lack a tenth of its dates, as exchanges have their own holidays."""
    return window - window // 10


def trailing_count(flags: Flags, window: int) -> Ints:
    """How many are true in the window that ends on each period, along the last axis."""
    counts = flags.astype(np.int64).cumsum(axis=-1)
    counts[..., window:] = counts[..., window:] - counts[..., :-window]
    return counts


def served_by(window_ends: Flags, sample: str) -> Flags:
    """The periods that the windows which end on the flagged ones speak of."""
    return np.append(False, window_ends[:-1]) if sample == "forecast" else window_ends


def whole_windows(
    panel: Panel, entities: Sequence[int], wanted: Flags, options: Options
) -> Iterator[Task[Wanted]]:
    """A task for the whole sample, and one for each block in which a wanted period has a window."""
    window, whole = options.window, panel.whole
    regressors = len(panel.state_names) + len(entities) - 1
    is_usable = np.isfinite(panel.returns[list(entities)].sum(axis=0) + panel.states.sum(axis=1))
    is_long_enough = has_enough_dates(int(is_usable[whole].sum()), regressors)
    if "full" in options.samples and is_long_enough and wanted[whole].any():
        yield Task(entities, whole, Wanted(("full",), wanted[whole], np.zeros(0, bool)), ("full",))

    ends = trailing_count(is_usable, window) >= max(fewest_in(window), regressors + 2)
    # It may have holes, but neither begins before the first usable period nor ends on one to come.
    ends[: is_usable.argmax() + window - 1] = False
    ends[-1:] &= is_usable[-1:]
    can_serve = {sample: wanted & served_by(ends, sample) for sample in options.window_samples}
    for block in panel.blocks():
        span = slice(block.start, block.stop)
        if samples := tuple(sample for sample, flags in can_serve.items() if flags[span].any()):
            served = block.start + np.flatnonzero(wanted[span])
            periods = slice(max(served[0] - window, 0), served[-1] + 1)
            is_served = np.zeros(periods.stop - periods.start, bool)
            is_served[served - periods.start] = True
            is_whole = np.arange(len(is_served)) >= window - 1
            yield Task(
                entities, periods, Wanted(samples, is_served, ends[periods] & is_whole), samples
            )
