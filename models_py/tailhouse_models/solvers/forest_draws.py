"""The bootstrap samples that scikit-learn draws for a seed, at a tenth of its cost.

It seeds a Mersenne Twister (Matsumoto and Nishimura, 1998) for each tree, masks each number to the
bits that the last row needs, and rejects those beyond that row. NumPy has frozen that stream.
"""

import numpy as np
from numba import uint32
from numpy.typing import NDArray

from tailhouse_models.core.arrays import Ints
from tailhouse_models.solvers.compiling import entry_point, inlined

WORDS, MIDDLE = 624, 397


def bootstrap(rows: int, trees: int, seed: int) -> Ints:
    """(trees, rows): how often each tree draws each row."""
    seeds = np.random.RandomState(seed).randint(np.iinfo(np.int32).max, size=trees)
    draws, mask = np.empty((trees, rows), np.int64), 2 ** (rows - 1).bit_length() - 1
    room = np.empty(WORDS + 1, np.uint32), np.empty(WORDS, np.uint32), np.empty(mask + 1, np.uint32)
    _count_draws(seeds.astype(np.uint32), mask, draws, *room)
    return draws


@inlined
def _twisted(word: int, following: int, far: int) -> np.uint32:
    joined = uint32(word & 0x80000000 | following & 0x7FFFFFFF)
    return uint32(far ^ joined >> 1 ^ (joined & 1) * 0x9908B0DF)


@entry_point
def _count_draws(
    seeds: NDArray[np.uint32],
    mask: int,
    draws: Ints,
    state: NDArray[np.uint32],
    numbers: NDArray[np.uint32],
    counts: NDArray[np.uint32],
) -> None:
    rows = draws.shape[1]
    for tree in range(len(seeds)):
        word = seeds[tree]
        for i in range(WORDS):
            state[i], word = word, uint32(1812433253 * (word ^ word >> 30) + i + 1)
        for i in range(len(counts)):
            counts[i] = 0
        drawn = 0
        while drawn < rows:
            for i in range(WORDS - MIDDLE):
                state[i] = _twisted(state[i], state[i + 1], state[i + MIDDLE])
            state[WORDS] = state[0]
            for i in range(MIDDLE):
                at = i + (WORDS - MIDDLE)
                state[at] = _twisted(state[at], state[at + 1], state[i])
            for i in range(WORDS):
                number = uint32(state[i] ^ state[i] >> 11)
                number = uint32(number ^ number << 7 & 0x9D2C5680)
                number = uint32(number ^ number << 15 & 0xEFC60000)
                numbers[i] = (number ^ number >> 18) & mask
            # A rejected number is counted beyond the rows, which saves a branch.
            for i in range(WORDS):
                counts[numbers[i]] += 1
                drawn += numbers[i] < rows
                if drawn == rows:
                    break
        for i in range(rows):
            draws[tree, i] = counts[i]
