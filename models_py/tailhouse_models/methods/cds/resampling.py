"""How large a rank correlation gets by chance, found by shuffling one of the two series."""

from datetime import date
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from tailhouse_models.core.arrays import Floats, Ints, Rows
from tailhouse_models.core.seeds import generator_for

RESAMPLES = 10_000
TAILS = (0.025, 0.975)


class RankWindows(NamedTuple):
    network: str
    date: date
    ids: list[str]
    ranks: list[list[float]]  # centred, one window for each id


def independence_limits(windows: RankWindows, seed: int) -> list[Rows]:
    """The 2.5th and 97.5th percentiles of each pair's ρ under independence.

    They depend only on how each series ties, so series that tie alike share their resamples.
    """
    patterns, pattern_of = np.unique(np.sort(windows.ranks), axis=0, return_inverse=True)
    patterns /= np.linalg.norm(patterns, axis=1, keepdims=True)
    shuffles = _shuffles(patterns.shape[1], seed)
    limits = np.empty((len(patterns), len(patterns), len(TAILS)))
    for i, pattern in enumerate(patterns):
        correlations: Floats = patterns[i:] @ pattern[shuffles]
        limits[i, i:] = limits[i:, i] = np.quantile(correlations, TAILS, axis=1).T

    ids = np.array(windows.ids)
    sources, targets = np.triu_indices(len(ids), 1)
    low, high = limits[pattern_of[sources], pattern_of[targets]].T
    key = {"network": windows.network, "date": windows.date}
    return [{**key, "source_id": ids[sources], "target_id": ids[targets], "low": low, "high": high}]


@lru_cache(maxsize=1)
def _shuffles(length: int, seed: int) -> Ints:
    """(length, RESAMPLES): a permutation in each column."""
    positions = np.tile(np.arange(length)[:, None], RESAMPLES)
    return generator_for(seed, "resample").permuted(positions, axis=0)
