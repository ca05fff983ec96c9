"""Static `qr` contributions, refitted on resamples by Politis and Romano's stationary bootstrap."""

from collections.abc import Iterator
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from tailhouse_models.core.arrays import Floats, Ints, Rows
from tailhouse_models.core.jobs import Job, Task
from tailhouse_models.core.options import Options
from tailhouse_models.core.panel import MEDIAN, Panel
from tailhouse_models.core.seeds import generator_for
from tailhouse_models.core.windows import has_enough_dates
from tailhouse_models.solvers import quantile_regression


def mean_block_length(periods: int) -> float:
    """√T. The textbook ∛T cuts through spells of high volatility, and understates the error."""
    return float(np.sqrt(periods))


def resamples(periods: int, draws: int, seed: int) -> Iterator[Ints]:
    """Each draw's periods: runs of geometric length from uniform starts, which wrap around.

    They depend on the arguments alone, so separate tasks resample their firms together.
    """
    generator = generator_for(seed, "bootstrap")
    places, chance_of_break = np.arange(periods), 1 / mean_block_length(periods)
    for _ in range(draws):
        # A break at each place by independent chance, without a random number for each.
        count = generator.binomial(periods - 1, chance_of_break)
        breaks = np.sort(generator.choice(periods - 1, count, replace=False)) + 1
        lengths = np.diff(breaks, prepend=0, append=periods)
        shifts = generator.integers(periods, size=len(lengths))
        yield (places + np.repeat(shifts, lengths)) % periods


@lru_cache(maxsize=1)
def _remembered_resamples(periods: int, draws: int, seed: int) -> list[NDArray[np.int32]]:
    """Every firm's task asks for the same ones."""
    return [draw.astype(np.int32) for draw in resamples(periods, draws, seed)]


def resampled_contributions(panel: Panel, options: Options, plan: None) -> list[Rows]:
    """ΔCoVaR of the second entity given the first, in each draw that leaves them enough dates."""
    source, target = panel.returns
    is_common = np.isfinite(source) & np.isfinite(target)
    if not has_enough_dates(int(is_common.sum()), regressors=1):
        return []
    levels = np.array(options.levels)
    source_levels = np.array([options.source_level_of(level) for level in options.levels])
    draws, figures = [], []
    every = _remembered_resamples(len(source), options.bootstrap.draws, options.seed)
    for draw, periods in enumerate(every):
        own = periods[is_common[periods]]
        if has_enough_dates(len(own), regressors=1):
            draws.append(draw)
            figures.append(_delta_covar(source[own], target[own], source_levels, levels))
    return [
        {
            "entity_id": panel.ids[0],
            "level": np.tile(levels, len(draws)),
            "draw": np.repeat(np.array(draws, np.int64), len(levels)),
            "delta_covar": np.ravel(figures),
        }
    ]


def _delta_covar(source: Floats, target: Floats, source_levels: Floats, levels: Floats) -> Floats:
    slopes = quantile_regression.fit(source[:, None], target, levels)[:, 1]
    # As `np.quantile` does, which takes longer than the regression.
    places = np.append(source_levels, MEDIAN) * (len(source) - 1)
    quantiles = np.interp(places, np.arange(len(source)), np.sort(source))
    return slopes * (quantiles[:-1] - quantiles[-1])


def _each_institution(panel: Panel, options: Options) -> list[Task[None]]:
    if panel.system is None or options.bootstrap.draws == 0:
        return []
    return [Task((i, panel.system), panel.whole, None) for i in panel.institutions]


CONTRIBUTIONS = Job(
    _each_institution,
    resampled_contributions,
    ("levels", "source_level", "seed", "bootstrap.draws"),
)
