"""The commands. They print, and decide nothing."""

import gc
import sys

from tailhouse.dbt.running import start_ahead
from tailhouse.text.streams import print_anything


def main() -> None:
    print_anything()
    if sys.argv[1:2] in (["build"], ["demo"]):
        start_ahead()
    # Imports make a million objects that all stay, and each collection would visit them again.
    gc.set_threshold(100_000)
    # A thread that reads a pipe or feeds DuckDB waits this long for the GIL, each time.
    sys.setswitchinterval(0.001)
    from tailhouse.cli import commands

    try:
        commands.main()
    finally:
        gc.freeze()
