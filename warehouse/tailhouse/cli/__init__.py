"""The commands. They print, and decide nothing."""

from tailhouse.cli.commands import main

__all__ = ["main"]
