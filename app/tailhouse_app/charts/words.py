"""The words that a chart shows for the warehouse's own codes."""

import json
from collections.abc import Iterable
from typing import Any

from tailhouse.registry import METHODS, NETWORKS

TITLES = {method.method: method.title for method in reversed(METHODS)}
_WORDS = {"method": TITLES, "network": {name: own.title for name, own in NETWORKS.items()}}


def words_for(field: str, names: Iterable[Any]) -> dict[Any, str]:
    return {name: _WORDS.get(field, {}).get(name, str(name)) for name in names}


def label_of(field: str, names: Iterable[Any]) -> str:
    """A Vega expression. Only the registry's words enter it, and never a user's."""
    known = {name: words for name, words in _WORDS.get(field, {}).items() if name in set(names)}
    return f"({json.dumps(known)}[datum.label] || datum.label)" if known else "datum.label"
