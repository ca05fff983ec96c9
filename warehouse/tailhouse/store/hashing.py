"""A short digest of plain data, by which a warehouse knows what it was built from."""

from collections.abc import Iterator, Mapping
from dataclasses import is_dataclass
from datetime import date
from hashlib import sha256
from types import SimpleNamespace
from typing import Any

import numpy as np


def fingerprint(value: Any) -> int:
    """64 bits that differ if any number, text, shape or order within the value does."""
    digest = sha256()
    for piece in _pieces(value):
        digest.update(piece)
    return int.from_bytes(digest.digest()[:8])


def _pieces(value: Any) -> Iterator[bytes]:
    if isinstance(value, np.ndarray) and value.dtype != object:
        yield f"{value.dtype.str}{value.shape}".encode()
        yield value.tobytes()
    elif value is None or isinstance(value, str | int | float | np.generic | date | range | slice):
        yield f"{value!r},".encode()
    elif isinstance(value, list | tuple | np.ndarray):
        yield f"[{len(value)}:".encode()
        for item in value:
            yield from _pieces(item)
    elif isinstance(value, Mapping):
        yield from _pieces(list(value.items()))
    elif is_dataclass(value) or isinstance(value, SimpleNamespace):
        yield from _pieces(vars(value))
    else:
        raise TypeError(f"A fit's input must be plain data, not {type(value).__name__}.")
