"""Decode a workbook to its sheets."""

import re
import zipfile
from datetime import date
from decimal import Decimal
from io import BytesIO
from typing import Any
from unicodedata import normalize

from python_calamine import CalamineWorkbook, SheetVisibleEnum

from tailhouse.errors import InputError
from tailhouse.settings.files import FileSettings
from tailhouse.study.readers import limits
from tailhouse.study.readers.cell_traits import CellTraits, cell_traits, column_number
from tailhouse.study.readers.date_forms import looks_like_date
from tailhouse.study.readers.sheet import HEAD_ROWS, Body, Sheet, columns_of, padded
from tailhouse.text.hints import listed, quoted

_FILLED_CELL = re.compile(
    rb"""<(?:\w+:)?c\s[^<>]*?\br=["']([A-Z]{1,7})(\d{1,12})["'][^<>]*(?<!/)>"""
)
_THREE_DECIMALS = re.compile(r"-?\d+\.\d{3}")
_SUMMARY = re.compile(r"(total|sum|average|mean|median|min|max|st\w*\W*dev\w*|count)s?\b", re.I)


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
        traits = {name: cell_traits(data, name) for name in cells}
        hidden = [
            own.name for own in book.sheets_metadata if own.visible != SheetVisibleEnum.Visible
        ]
    except (InputError, KeyboardInterrupt):
        raise
    except BaseException as error:  # A panic in calamine's Rust is no Exception.
        if isinstance(error, MemoryError) or "limit exceeded" in str(error):
            raise InputError(f"{file}: a sheet has too many cells.\nSave it as CSV.") from None
        cause = "the workbook is cut short, damaged or encrypted" if data else "the file is empty"
        raise InputError(f"{file}: {cause}.\nSave or download it again, as .xlsx.") from None
    sheets = [
        _sheet(rows, traits[name], file, name, name in hidden, options)
        for name, rows in cells.items()
    ]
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
            columns = max((column_number(own.decode()) for own in letters), default=0)
            limit = min(limits.CELLS, limits.WORKBOOK_CELLS)
            limits.refuse_above(limit, rows * columns, file, "cells")


def _sheet(
    cells: list[list[Any]],
    traits: CellTraits,
    file: str,
    name: str,
    is_hidden: bool,
    options: FileSettings,
) -> Sheet:
    texts = [[*map(_text, row)] for row in cells]
    width = len(cells[0]) if cells else 0
    for (row, column), power in traits.percent.items():
        if row < len(cells) and column < width and type(cells[row][column]) in (int, float):
            shown = Decimal(repr(cells[row][column])).scaleb(power)
            texts[row][column] = stored_number(f"{shown:f}") + "%"
    filled = {number: row for number, row in enumerate(texts, start=1) if "".join(row).strip()}
    numbers, rows = list(filled), list(filled.values())

    def refuse_unworked() -> None:
        for row, column in traits.unworked:
            if not _is_summary(filled.get(row + 1, [])):
                raise InputError(
                    f"{file} [{name}], row {row + 1}, column {column + 1}: the formula has no "
                    "stored value.\nLet a spreadsheet calculate the workbook, and save it."
                )

    def body(start: int, _: object) -> Body:
        refuse_unworked()
        return Body(columns_of(rows[start:], width))

    # Without its formulas, a sheet may not even look like a table.
    if not is_hidden:
        refuse_unworked()
    return Sheet(
        file,
        form="workbook",
        head=padded(rows[:HEAD_ROWS], width),
        body=body,
        locate=lambda row: f"row {numbers[row]}",
        options=options,
        name=name,
        is_hidden=is_hidden,
    )


def _is_summary(row: list[str]) -> bool:
    return bool(_SUMMARY.match("".join(row))) and not any(map(looks_like_date, row))


def _text(cell: Any) -> str:
    if isinstance(cell, float):
        return stored_number(
            str(int(cell)) if cell.is_integer() and abs(cell) < 1e15 else repr(cell)
        )
    return cell.isoformat() if isinstance(cell, date) else normalize("NFC", str(cell))


def stored_number(text: str) -> str:
    """A stored number is never in doubt: 1.2340 cannot be taken for 1,234."""
    return text + "0" if _THREE_DECIMALS.fullmatch(text) else text
