"""Decode a workbook to its sheets."""

import re
import zipfile
from datetime import date
from io import BytesIO
from typing import Any
from unicodedata import normalize

from python_calamine import CalamineWorkbook

from tailhouse.errors import InputError
from tailhouse.settings.files import FileSettings
from tailhouse.study.readers import limits
from tailhouse.study.readers.sheet import HEAD_ROWS, Body, Sheet, columns_of, padded
from tailhouse.text.hints import listed, quoted

_FILLED_CELL = re.compile(
    rb"""<(?:\w+:)?c\s[^<>]*?\br=["']([A-Z]{1,7})(\d{1,12})["'][^<>]*(?<!/)>"""
)
_THREE_DECIMALS = re.compile(r"-?\d+\.\d{3}")


def workbook_sheets(data: bytes, file: str, options: FileSettings) -> list[Sheet]:
    """The sheets that are not blank, or the one that the settings name."""
    try:
        _refuse_oversized(data, file)
        book = CalamineWorkbook.from_filelike(BytesIO(data))
        if options.sheet not in (None, *book.sheet_names):
            raise InputError(
                f"{file}: there is no sheet {quoted(options.sheet)}.\n"
                f"Choose from: {listed(book.sheet_names)}."
            )
        cells = {
            name: book.get_sheet_by_name(name).to_python(skip_empty_area=False)
            for name in book.sheet_names
            if options.sheet in (None, name)
        }
    except (InputError, KeyboardInterrupt):
        raise
    except BaseException:  # A panic in calamine's Rust is no Exception.
        cause = "the workbook is cut short, damaged or encrypted" if data else "the file is empty"
        raise InputError(f"{file}: {cause}.\nSave or download it again, as .xlsx.") from None
    sheets = [_sheet(rows, file, name, options) for name, rows in cells.items()]
    return [sheet for sheet in sheets if sheet.head] or sheets[:1]


def _refuse_oversized(data: bytes, file: str) -> None:
    """A sheet is read as a full rectangle, so one far-off cell can cost more than its bytes."""
    if not data.startswith(b"PK"):
        return
    with zipfile.ZipFile(BytesIO(data)) as archive:
        unpacked = sum(member.file_size for member in archive.infolist())
        limits.refuse_above(limits.UNPACKED_BYTES, unpacked, file, "unpacked bytes")
        for member in archive.namelist():
            rows, letters = 0, set()
            for cell in _FILLED_CELL.finditer(archive.read(member)):
                rows = max(rows, int(cell[2]))
                letters.add(cell[1])
            columns = max(map(_column_number, letters), default=0)
            limits.refuse_above(limits.CELLS, rows * columns, file, "cells")


def _column_number(letters: bytes) -> int:
    return sum((letter - ord("A") + 1) * 26**place for place, letter in enumerate(letters[::-1]))


def _sheet(cells: list[list[Any]], file: str, name: str, options: FileSettings) -> Sheet:
    texts = ((number, [*map(_text, row)]) for number, row in enumerate(cells, start=1))
    filled = {number: row for number, row in texts if "".join(row).strip()}
    numbers, rows, width = list(filled), list(filled.values()), len(cells[0]) if cells else 0
    return Sheet(
        file,
        form="workbook",
        head=padded(rows[:HEAD_ROWS], width),
        body=lambda start, _: Body(columns_of(rows[start:], width)),
        locate=lambda row: f"row {numbers[row]}",
        options=options,
        name=name,
    )


def _text(cell: Any) -> str:
    if isinstance(cell, float):
        return stored_number(
            str(int(cell)) if cell.is_integer() and abs(cell) < 1e15 else repr(cell)
        )
    return cell.isoformat() if isinstance(cell, date) else normalize("NFC", str(cell))


def stored_number(text: str) -> str:
    """A stored number is never in doubt: 1.2340 cannot be taken for 1,234."""
    return text + "0" if _THREE_DECIMALS.fullmatch(text) else text
