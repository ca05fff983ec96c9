"""Tailhouse: a systemic-risk warehouse. These names are the whole public Python interface."""

from tailhouse.errors import BuildError, InputError, TailhouseError
from tailhouse.pipeline.building import build
from tailhouse.store.opening import connect

__all__ = ["BuildError", "InputError", "TailhouseError", "build", "connect"]
