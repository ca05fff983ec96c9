"""Which institutions are fitted together, on which periods, and which periods each fit serves."""

from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np

from tailhouse_models.core.arrays import Flags, Floats, Ints
from tailhouse_models.core.jobs import Planned, Task
from tailhouse_models.core.notes import Note, note
from tailhouse_models.core.options import Options
from tailhouse_models.core.panel import Panel, complete_rows
from tailhouse_models.core.windows import FEWEST_DATES, trailing_count

# How many periods before the one that it speaks of a sample's window ends.
LAG = {"rolling": 0, "forecast": 1}


@dataclass(frozen=True)
class Fit:
    """One ensemble for each of the institutions, on the returns of the rest."""

    level: float
    institutions: tuple[int, ...]
    training: Ints
    serves: dict[str, Ints] = field(default_factory=dict)  # periods, by sample
    keeps_effects: bool = False  # as a network's edges, which outnumber all the other rows

    @property
    def is_full(self) -> bool:
        return "full" in self.serves


def schedule(panel: Panel, options: Options) -> list[Fit]:
    fits = []
    for level in options.levels:
        if "full" in options.samples:
            fits += _full_fits(panel, options, level)
        fits += _window_fits(panel, options, level)
    return fits


def tasks(panel: Panel, options: Options) -> Planned[Fit]:
    fits = schedule(panel, options)
    yield from _left_out(panel, options, fits)
    has_windows = not all(fit.is_full for fit in fits)
    for fit in fits:
        spans = (fit.training, *fit.serves.values())
        start, last = min(span[0] for span in spans), max(span[-1] for span in spans)
        serves = {sample: periods - start for sample, periods in fit.serves.items()}
        is_network = fit.level == options.levels[0] and not (fit.is_full and has_windows)
        own = tuple(range(len(fit.institutions)))
        plan = Fit(fit.level, own, fit.training - start, serves, is_network)
        yield Task(fit.institutions, slice(start, last + 1), plan, tuple(serves))


def _left_out(panel: Panel, options: Options, fits: list[Fit]) -> Iterator[Note]:
    for sample in options.samples:
        is_served = np.full(panel.returns.shape, False)
        for fit in (fit for fit in fits if sample in fit.serves):
            is_served[np.ix_(np.array(fit.institutions), fit.serves[sample])] = True
        if not is_served.any():
            yield note("no_neural_sample", sample=sample)
            continue
        is_dropped = _candidates(panel, options, options.levels[0], sample) & ~is_served
        for entity_id, dates in zip(panel.ids, is_dropped.sum(axis=1), strict=True):
            if dates:
                yield note("not_in_neural_fit", entity_id=entity_id, sample=sample, dates=dates)


def has_traded_window(returns: Floats, window: int) -> Flags:
    """(N, T) by a window's last period: whether it is whole, and at most half of it is 0.

    A frozen price has almost no spread, and effects per unit of its return would be enormous.
    """
    is_whole = trailing_count(np.isfinite(returns), window) == window
    return is_whole & (2 * trailing_count(returns == 0, window) <= window)


def _candidates(panel: Panel, options: Options, level: float, sample: str) -> Flags:
    """(N, T): the largest institutions, where they have a VaR to be held at."""
    is_candidate = np.full(panel.returns.shape, False)
    for i in panel.institutions:
        has_var = np.isfinite(panel.distress_points(i, level, sample))
        is_candidate[i] = has_var & panel.is_among_largest(i, options.pairwise_limit)
    return is_candidate


def _window_fits(panel: Panel, options: Options, level: float) -> list[Fit]:
    """A fit every `refit_every` periods from the first window, and when anyone joins or leaves."""
    window, periods = options.window, len(panel.dates)
    is_traded = has_traded_window(panel.returns, window)
    fits: dict[tuple[int, tuple[int, ...]], Fit] = {}
    for sample in options.window_samples:
        lag = LAG[sample]
        ends = np.arange(window - 1, periods - lag)
        takes_part = is_traded[:, ends] & _candidates(panel, options, level, sample)[:, ends + lag]
        is_refit = np.arange(len(ends)) % options.nnqr.refit_every == 0
        is_refit[1:] |= (takes_part[:, 1:] != takes_part[:, :-1]).any(axis=0)
        starts = np.flatnonzero(is_refit)
        for start, block in zip(starts, np.split(ends, starts)[1:], strict=True):
            end, institutions = block[0], tuple(np.flatnonzero(takes_part[:, start]).tolist())
            if len(institutions) > 1:
                fit = Fit(level, institutions, np.arange(end + 1 - window, end + 1))
                fits.setdefault((end, institutions), fit).serves[sample] = block + lag
    return list(fits.values())


def _full_fits(panel: Panel, options: Options, level: float) -> list[Fit]:
    """A fit for each set of institutions that ever stand together, on all their common dates."""
    if not panel.institutions:
        return []
    returns = panel.returns[:, panel.whole]
    history = np.isfinite(returns).sum(axis=1)
    fewest = max(FEWEST_DATES, min(options.window, history[list(panel.institutions)].max() // 2))
    is_traded = 2 * (returns == 0).sum(axis=1) <= history
    takes_part = _candidates(panel, options, level, "full")[:, panel.whole] & is_traded[:, None]
    line_ups, line_up_of = np.unique(takes_part, axis=1, return_inverse=True)
    fits = []
    for number, line_up in enumerate(line_ups.T):
        institutions = np.flatnonzero(line_up).tolist()
        while len(institutions) > 1:
            training = complete_rows(*returns[institutions])
            if len(training) >= fewest:
                serves = {"full": np.flatnonzero(line_up_of == number)}
                fits.append(Fit(level, tuple(institutions), training, serves))
                break
            institutions.remove(min(institutions, key=lambda i: history[i]))
    return fits
