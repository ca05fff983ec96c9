"""Decode the tables of a web page, or of Excel's XML of 2003, that a vendor has named .xls."""

import re
from html.parser import HTMLParser

from tailhouse.settings.files import FileSettings
from tailhouse.study.readers import limits
from tailhouse.study.readers.encoding import decode_text
from tailhouse.study.readers.sheet import HEAD_ROWS, Body, Sheet, columns_of, padded
from tailhouse.study.readers.workbook import stored_number

Rows = list[list[str]]
_TABLE = re.compile(r"\A\s*<.*?<(ss:)?(tr|row)\b", re.IGNORECASE | re.DOTALL)


def markup_sheets(data: bytes, file: str, options: FileSettings) -> list[Sheet]:
    """None of them if the file is no such markup."""
    text, encoding = decode_text(data, file, options.encoding)
    if not _TABLE.match(text):
        return []
    parser = _Tables(file)
    parser.feed(text)
    parser.close()
    tables = [kept for rows in parser.tables if (kept := [r for r in rows if "".join(r).strip()])]
    names = [f"table {number}" if len(tables) > 1 else None for number in range(1, len(tables) + 1)]
    sheets = [_sheet(*own, file, encoding, options) for own in zip(tables, names, strict=True)]
    return [sheet for sheet in sheets if options.sheet == sheet.name] or sheets


def _sheet(rows: Rows, name: str | None, file: str, encoding: str, options: FileSettings) -> Sheet:
    width = max(map(len, rows))
    limits.refuse_above(limits.CELLS, len(rows) * width, file, "cells")
    return Sheet(
        file,
        form=f"a table in markup, {encoding}",
        head=padded(rows[:HEAD_ROWS], width),
        body=lambda start, _: Body(columns_of(rows[start:], width)),
        locate=lambda row: f"row {row + 1}",
        options=options,
        name=name,
        points_are_decimal=False,
    )


class _Tables(HTMLParser):
    def __init__(self, file: str) -> None:
        super().__init__()
        self.tables: list[Rows] = []
        self._file, self._cells = file, 0
        self._open: list[Rows] = []
        self._place: int | None = None  # of the cell that is being read, in the last row
        self._is_number = False
        self._spanned: dict[int, int] = {}  # by column, the further rows that a cell covers

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        tag, named = tag.removeprefix("ss:"), {k.removeprefix("ss:"): v or "" for k, v in attrs}
        counts = {name: int(value[:6]) for name, value in named.items() if value.isdecimal()}
        if tag == "table":
            self._open.append([])
            self.tables.append(self._open[-1])
            self._place, self._spanned = None, {}
        elif tag in ("tr", "row") and self._open:
            self._open[-1].append([])
            self._place, self._spanned = None, {i: n - 1 for i, n in self._spanned.items() if n}
        elif tag in ("td", "th", "cell") and self._open and self._open[-1]:
            self._add_cell(self._open[-1][-1], counts)
        elif tag == "data":
            self._is_number = named.get("type") == "Number"
        elif tag == "br":
            self.handle_data(" ")

    def _add_cell(self, row: list[str], counts: dict[str, int]) -> None:
        place = max(len(row), counts.get("index", 1) - 1)
        while place in self._spanned:
            place += 1
        end = place + max(counts.get("colspan", 1), 1) + counts.get("mergeacross", 0)
        self._cells += end - len(row)
        limits.refuse_above(limits.COLUMNS, end, self._file, "columns")
        limits.refuse_above(limits.CELLS, self._cells, self._file, "cells")
        row += [""] * (end - len(row))
        if further := max(counts.get("rowspan", 1), 1) - 1 + counts.get("mergedown", 0):
            self._spanned |= dict.fromkeys(range(place, end), further)
        self._place, self._is_number = place, False

    def handle_endtag(self, tag: str) -> None:
        if (tag := tag.removeprefix("ss:")) in ("td", "th", "cell", "table"):
            self._place = None
        if tag == "table" and self._open:
            self._open.pop()

    def handle_data(self, data: str) -> None:
        if self._place is not None and self.cdata_elem is None:
            text = stored_number(data) if self._is_number else re.sub(r"[\r\n\t ]+", " ", data)
            self._open[-1][-1][self._place] += text
