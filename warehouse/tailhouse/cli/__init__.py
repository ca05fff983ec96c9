"""The commands. They print, and decide nothing."""

import gc
import sys

from tailhouse.pipeline.receipts import answer_on_receipt
from tailhouse.text.streams import print_anything


def main() -> None:
    print_anything()
    if answer := answer_on_receipt(sys.argv[1:]):
        print(answer)
        return
    # Imports make a million objects that all stay, and each collection would visit them again.
    gc.set_threshold(100_000)
    # A thread that reads a pipe or feeds DuckDB waits this long for the GIL, each time.
    sys.setswitchinterval(0.001)
    from tailhouse.cli import commands

    try:
        commands.main()
    finally:
        gc.freeze()
