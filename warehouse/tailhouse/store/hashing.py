"""A short digest of plain data, by which a warehouse knows what it was built from."""

from collections.abc import Callable, Mapping
from dataclasses import is_dataclass
from datetime import date
from hashlib import sha256
from types import NoneType, SimpleNamespace
from typing import Any

import numpy as np

PLAIN = (str, int, float, NoneType, np.generic, date, range, slice)


def fingerprint(value: Any) -> int:
    """64 bits that differ if any number, text, shape or order within the value does."""
    digest = sha256()
    _feed(value, digest.update)
    return int.from_bytes(digest.digest()[:8])


def _feed(value: Any, update: Callable[[bytes], None]) -> None:
    if isinstance(value, PLAIN):
        update(f"{value!r},".encode())
    elif isinstance(value, np.ndarray) and value.dtype.kind != "O":
        update(f"{value.dtype.str}{value.shape}".encode())
        update(value.tobytes())
    elif isinstance(value, (list, tuple, np.ndarray)):
        update(b"[%d:" % len(value))
        for item in value:
            _feed(item, update)
    elif isinstance(value, (dict, Mapping)):
        _feed(list(value.items()), update)
    elif is_dataclass(value) or isinstance(value, SimpleNamespace):
        _feed(list(vars(value).items()), update)
    else:
        raise TypeError(f"A fit's input must be plain data, not {type(value).__name__}.")
