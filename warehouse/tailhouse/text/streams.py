"""Let any text be printed, whatever the console's code page."""

import codecs
import io
import sys

# A letter for a letter, so that columns stay in line.
_SPELT = {"Δ": "d", "β": "b", "×": "x", "−": "-", "…": "...", "≤": "<=", "≥": ">="}


def _spell_out(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    lacking = error.object[error.start : error.end]
    return "".join(_SPELT.get(sign) or ascii(sign)[1:-1] for sign in lacking), error.end


def print_anything() -> None:
    codecs.register_error("spell out", _spell_out)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="spell out")


def print_data() -> None:
    """What another program will read is UTF-8 everywhere, and loses no letter."""
    if isinstance(sys.stdout, io.TextIOWrapper) and not sys.stdout.isatty():
        sys.stdout.reconfigure(encoding="utf-8", newline="\n")
