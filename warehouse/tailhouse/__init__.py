"""Tailhouse: a systemic-risk warehouse. These names are the whole public Python interface."""

from tailhouse.building import build
from tailhouse.errors import BuildError, InputError, TailhouseError
from tailhouse.warehouse import connect

__all__ = ["BuildError", "InputError", "TailhouseError", "build", "connect"]
