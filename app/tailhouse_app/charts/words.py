"""The words that a chart shows for the warehouse's own codes."""

import json
from collections.abc import Iterable, Iterator
from typing import Any

from tailhouse.registry import METHODS, NETWORKS

TITLES = {method.method: method.title for method in reversed(METHODS)}
_WORDS = {"method": TITLES, "network": {name: own.title for name, own in NETWORKS.items()}}
_HEADINGS = {"entity_id": "Name", "index_name": "Index", "spec": "Model"}


def words_for(field: str, names: Iterable[Any]) -> dict[Any, str]:
    return {name: _WORDS.get(field, {}).get(name, str(name)) for name in names}


def heading_of(field: str) -> str:
    return _HEADINGS.get(field, field.removesuffix("_id").replace("_", " ").capitalize())


def label_of(field: str, names: Iterable[Any], code: str = "datum.label") -> str:
    """A Vega expression. Only the registry's words enter it, and never a user's."""
    known = {name: words for name, words in _WORDS.get(field, {}).items() if name in set(names)}
    return f"({json.dumps(known)}[{code}] || {code})" if known else code


def words_on(chart: Any) -> Iterator[str]:
    """The titles of its axes, and the names in its legends and along its rows."""
    for layer in getattr(chart, "layer", [chart]):
        for name in ("x", "y", "color"):
            channel: Any = getattr(layer.encoding, name, None)
            if hasattr(channel, "shorthand"):
                own = channel.to_dict(validate=False)
                title, scale = own.get("title") or [], own.get("scale") or {}
                yield title if isinstance(title, str) else " ".join(title)
                yield from words_for(own["field"], scale.get("domain", [])).values()
