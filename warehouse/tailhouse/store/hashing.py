"""A short digest of plain data, by which a warehouse knows what it was built from."""

from collections.abc import Callable, Mapping
from dataclasses import is_dataclass
from datetime import date
from functools import cache
from hashlib import sha256
from types import NoneType, SimpleNamespace
from typing import Any

import numpy as np

PLAIN = (str, int, float, NoneType, np.generic, date, range, slice)
Update = Callable[[bytes], None]


def fingerprint(value: Any) -> int:
    """64 bits that differ if any number, text, shape or order within the value does."""
    parts: list[bytes] = []
    _feeder(value.__class__)(value, parts.append)
    return int.from_bytes(sha256(b"".join(parts)).digest()[:8])


@cache
def _feeder(kind: type) -> Callable[[Any, Update], None]:
    """A build digests millions of values, of a few types."""
    if issubclass(kind, PLAIN):
        return lambda value, update: update(f"{value!r},".encode())
    if issubclass(kind, np.ndarray):
        return _feed_array
    if issubclass(kind, list | tuple):
        return _feed_items
    if issubclass(kind, Mapping):
        return _feed_mapping
    if is_dataclass(kind) or issubclass(kind, SimpleNamespace):
        return lambda value, update: _feed_mapping(vars(value), update)
    raise TypeError(f"A fit's input must be plain data, not {kind.__name__}.")


def _feed_array(array: Any, update: Update) -> None:
    if array.dtype.kind == "O":
        return _feed_items(array, update)
    update(f"{array.dtype.str}{array.shape}".encode())
    update(array.tobytes())


def _feed_items(items: Any, update: Update) -> None:
    update(b"[%d:" % len(items))
    for item in items:
        _feeder(item.__class__)(item, update)


def _feed_mapping(mapping: Mapping[Any, Any], update: Update) -> None:
    update(b"[%d:" % len(mapping))
    for key, item in mapping.items():
        update(f"[2:{key!r},".encode())
        _feeder(item.__class__)(item, update)
