"""From a file to its bytes, and from bytes to text."""

import codecs
from pathlib import Path

from tailhouse.errors import InputError

_SAVE_AS_UTF8 = "Save it as UTF-8 text (in Excel, as 'CSV UTF-8')."


def read_bytes(path: Path, file: str) -> bytes:
    """The content of `path`, which messages call `file`."""
    try:
        return path.read_bytes()
    except OSError as error:
        raise InputError(
            f"{file}: cannot be read: {error.strerror}.\nCheck that it exists and you may open it."
        ) from None


def decode_text(data: bytes, file: str) -> str:
    """UTF-8 text, without its byte-order mark."""
    if b"\0" in data:
        raise InputError(f"{file}: this is UTF-16, or not text at all.\n{_SAVE_AS_UTF8}")
    data = data.removeprefix(codecs.BOM_UTF8)
    try:
        return data.decode()
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise InputError(f"{file}, line {line}: the text is not UTF-8.\n{_SAVE_AS_UTF8}") from None
