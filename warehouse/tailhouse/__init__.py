"""Tailhouse: a systemic-risk warehouse. These names are the whole public Python interface."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from tailhouse.errors import BuildError, InputError, TailhouseError

if TYPE_CHECKING:
    from tailhouse.pipeline.building import build
    from tailhouse.store.opening import connect

__all__ = ["BuildError", "InputError", "TailhouseError", "build", "connect"]

# Their imports take a second, which a command that needs neither should not wait for.
_HOMES = {"build": "tailhouse.pipeline.building", "connect": "tailhouse.store.opening"}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'tailhouse' has no attribute {name!r}")
    return getattr(import_module(_HOMES[name]), name)


def __dir__() -> list[str]:
    return sorted([*globals(), *_HOMES])
