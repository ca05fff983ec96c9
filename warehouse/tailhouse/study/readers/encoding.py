"""From a file to its bytes, and from bytes to text."""

import codecs
import re
from pathlib import Path
from unicodedata import normalize

from tailhouse.errors import InputError
from tailhouse.settings.files import setting_line
from tailhouse.study.readers import limits
from tailhouse.study.readers.vocabulary import is_date_name, is_field
from tailhouse.text.hints import quoted

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
_LATIN = ["cp1252", "cp1250"]
# Korean, Chinese (simplified and traditional), Japanese and Cyrillic come first.
_RIVALS = ["cp949", "gbk", "big5", "cp932", "cp1251", *_LATIN]
_SAMPLE_BYTES = 1 << 16
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x19\x1b-\x1f]")
# Kana and the common kanji. An accent inside a Latin word is not one of these pairs.
_SHIFT_JIS = re.compile(rb"(?<![A-Za-z])(?:[\x81-\x83\x88-\x9f][\x40-\xfc])+")
_CYRILLIC_WORD = re.compile(
    rb"[\xc0-\xff][\xe0-\xff]{2,}|(?<![\x80-\xff])[\xc0-\xdf]{3,}(?![\x80-\xff])"
)
# Damaged UTF-8, or Chinese or Korean: a Latin code page would turn these into nonsense.
_NOT_LATIN = re.compile(rb"[\xc2\xc3][\x80-\xbf]|[\x80-\xff]{4}|[\xa1-\xbf]{2}")
_HIGH_BYTE = re.compile(rb"[\x80-\xff]")


def read_bytes(path: Path, file: str, limit: int = limits.FILE_BYTES) -> bytes:
    """The content of `path`, which messages call `file`."""
    try:
        limits.refuse_above(limit, path.stat().st_size, file, "bytes")
        if not path.is_file():
            raise InputError(f"{file}: this is not an ordinary file.\nReplace it with one.")
        return path.read_bytes()
    except OSError as error:
        raise InputError(
            f"{file}: cannot be read: {error.strerror}.\nCheck that it exists and you may open it."
        ) from None


def decode_text(data: bytes, file: str, encoding: str | None = None) -> tuple[str, str]:
    """The text without its byte-order mark, and the encoding that it was read in."""
    for candidate in [encoding] if encoding else _likely_encodings(data):
        try:
            text = data.decode(candidate)
        except UnicodeError:
            continue
        if "\0" not in text and not _CONTROL.search(text, 0, _SAMPLE_BYTES):
            # A Mac writes é as two characters, and that id must match another file's.
            return normalize("NFC", text.lstrip("\ufeff").rstrip("\x1a")), candidate
        if candidate == "utf-8":
            _refuse_stray_control(text, file)
    lines = [
        f"  {setting_line(file, 'encoding', name)}   # {quoted(words[0])}"
        for name in _RIVALS
        if name != encoding and (words := _foreign_words(data, name))
    ]
    choices = ", or add the line to study.yml whose example reads right:" if lines else "."
    raise InputError(
        f"{file}: this is not text in {encoding or 'a known encoding'}, or it is damaged.\n"
        + "\n".join([f"Save it again as UTF-8 (in Excel, as 'CSV UTF-8'){choices}", *lines])
    )


def _refuse_stray_control(text: str, file: str) -> None:
    """A few of them in sound text are no fault of its encoding."""
    sample = text[:_SAMPLE_BYTES]
    if len(_CONTROL.findall(sample)) <= len(sample) / 10 and (found := _CONTROL.search(text)):
        line = len(text[: found.end()].splitlines())
        raise InputError(
            f"{file}, line {line}: there is a control character, U+{ord(found[0]):04X}.\n"
            "Remove it. If the file is damaged, download it again."
        )


def _foreign_words(data: bytes, encoding: str) -> list[str]:
    """Its first cells that are not ASCII, if it can be read so at all."""
    try:
        text = codecs.getincrementaldecoder(encoding)().decode(data[:_SAMPLE_BYTES])
    except UnicodeError:
        return []
    cells = [] if _CONTROL.search(text) else re.split(r'[\r\n,;\t|"]+', text)
    return [cell for cell in cells if not cell.isascii()][:50]


def _by_headers(data: bytes) -> list[str]:
    """The encodings in which it has a header that we know."""
    return [
        name
        for name in _RIVALS
        if any(is_date_name(word) or is_field(word) for word in _foreign_words(data, name))
    ]


def _likely_encodings(data: bytes) -> list[str]:
    if marked := [encoding for mark, encoding in _MARKS.items() if data.startswith(mark)]:
        return marked[:1]
    sample = data[:_SAMPLE_BYTES]
    # In UTF-16 every digit and separator has a zero byte. A stray one is damage.
    if sample.count(0) > len(sample) / 10:
        return ["utf-16-le" if sample[1::2].count(0) > sample[::2].count(0) else "utf-16-be"]

    def mostly(pattern: re.Pattern[bytes]) -> bool:
        matched = b"".join(pattern.findall(sample))
        return len(_HIGH_BYTE.findall(matched)) > 0.6 * len(_HIGH_BYTE.findall(sample))

    guesses = [
        name for name, sign in [("cp932", _SHIFT_JIS), ("cp1251", _CYRILLIC_WORD)] if mostly(sign)
    ]
    if not sample.isascii():
        guesses = [name for name in _by_headers(sample) if name not in _LATIN] + guesses
    return ["utf-8", *guesses, *([] if _NOT_LATIN.search(sample) else _LATIN)]
