"""Random numbers that depend on the study's seed and a fit's own key, and on nothing else."""

import hashlib

import numpy as np


def seed_for(seed: int, *key: str | float | None) -> int:
    """A 32-bit seed. Python's own `hash` would differ from one process to the next."""
    digest = hashlib.sha256("\0".join(map(str, (seed, *key))).encode()).digest()
    return int.from_bytes(digest[:4], "little")


def generator_for(seed: int, *key: str | float | None) -> np.random.Generator:
    return np.random.default_rng(seed_for(seed, *key))
