"""Decode delimited text to a sheet."""

import csv
import re
from collections import Counter
from collections.abc import Collection, Iterator
from itertools import islice
from typing import NamedTuple

import pyarrow as pa
import pyarrow.csv as arrow_csv

from tailhouse.errors import InputError
from tailhouse.settings.files import FileSettings
from tailhouse.study.readers import limits
from tailhouse.study.readers.date_forms import looks_like_date
from tailhouse.study.readers.encoding import decode_text
from tailhouse.study.readers.sheet import (
    HEAD_ROWS,
    Body,
    Sheet,
    columns_of,
    has_content,
    padded,
    tidy,
)
from tailhouse.study.readers.vocabulary import is_date_name

# Names and numbers may well hold a comma, but hardly a tab: so the earlier of these is preferred.
_SEPARATORS = {"\t": "tab", ";": "semicolon", "|": "bar", ",": "comma"}
_QUOTED = re.compile(r'"[^"]*"')
_DECLARED = re.compile(r'"?sep=(.)"?[ \t,;]*(?=[\r\n])', re.IGNORECASE)
_WEB_PAGE = re.compile(r"\s*<(!doctype|!--|\?xml|html|head|body|div|script|h1|table|p>)", re.I)
_LINE = re.compile(r"[^\r\n]*(?:\r\n|\r|\n)|[^\r\n]+")
_FILLED_LINE = re.compile(r"\S[^\r\n]*")
_BLOCK_BYTES = 1 << 21


class _Record(NamedTuple):
    line: int
    offset: int
    cells: list[str]


def text_sheets(data: bytes, file: str, options: FileSettings) -> list[Sheet]:
    text, encoding = decode_text(data, file, options.encoding)
    if _WEB_PAGE.match(text):
        raise InputError(
            f"{file}, line 1: this is a web page (HTML), not a table.\nDownload the data again."
        )
    declared = _DECLARED.match(text)
    text = text[declared.end() :] if declared else text
    delimited = _Delimited(text, data, declared[1] if declared else _separator(text), file)
    if _lacks_corner(delimited):
        text = f'""{delimited.separator}{text}'
        delimited = _Delimited(text, text.encode(), delimited.separator, file)
    kind = (_SEPARATORS | {" ": "space"}).get(delimited.separator, repr(delimited.separator))
    return [
        Sheet(
            file,
            form=f"{kind}-separated, {encoding}",
            head=padded([record.cells for record in delimited.head], delimited.width),
            body=delimited.body,
            locate=lambda row: f"line {next(islice(delimited.records(), row, None)).line}",
            options=options,
            points_are_decimal=delimited.separator == ",",
        )
    ]


def _separator(text: str) -> str:
    """The first separator that splits nearly as many lines alike as any does."""
    lines = (match[0] for match in _LINE.finditer(text) if match[0].strip())
    sample = [_QUOTED.sub("_", line) for line in islice(lines, HEAD_ROWS)]
    alike = {}
    for separator in _SEPARATORS:
        counts = Counter(line.count(separator) for line in sample if separator in line)
        alike[separator] = max(counts.values(), default=0)
    most = max(alike.values())
    if most:
        return next(s for s, lines in alike.items() if lines >= 0.6 * most)
    # Names and dates hold spaces too, so these separate only if all the lines agree.
    widths = [len(line.split()) for line in sample]
    is_regular = len(set(widths[1:])) == 1 and widths[1] > 1
    return " " if is_regular and (widths[0] == widths[1] or text.startswith('"')) else ","


def _lacks_corner(delimited: "_Delimited") -> bool:
    """R's write.table quotes the names of columns and rows, and puts no cell above the latter."""
    if len(delimited.head) < 2 or not all(delimited.text[r.offset] == '"' for r in delimited.head):
        return False
    header, *rows = (record.cells for record in delimited.head)
    is_aligned = is_date_name(header[0]) and looks_like_date(rows[0][0])
    is_short = all(len(row) == len(header) + 1 and row[-1].strip() for row in rows)
    return is_short and bool(header[0]) and not is_aligned


class _Delimited:
    """Arrow reads regular text fast. Python's reader takes the rest, and knows the line numbers."""

    def __init__(self, text: str, data: bytes, separator: str, file: str) -> None:
        # Plain ASCII, with nothing trimmed, is its own UTF-8: a large file is not copied again.
        self.utf8 = data if text.isascii() and len(data) == len(text) else text.encode()
        self.text, self.separator, self.file = text, separator, file
        self.head: list[_Record] = []
        for record in islice(self.records(), HEAD_ROWS):
            limits.refuse_above(limits.COLUMNS, len(record.cells), file, "columns")
            self.head.append(record)
        self.width = max((len(record.cells) for record in self.head), default=0)
        if (text.count("\n") + text.count("\r") + 1) * self.width > limits.CELLS:
            rows = sum(1 for _ in _FILLED_LINE.finditer(text))
            limits.refuse_above(limits.CELLS, rows * self.width, file, "cells")

    def records(self) -> Iterator[_Record]:
        """Each row that is not blank."""
        read_to = 0

        def lines() -> Iterator[str]:
            nonlocal read_to
            for match in _LINE.finditer(self.text):
                read_to = match.end()
                yield match[0]

        line, offset = 1, 0
        try:
            reader = csv.reader(
                lines(), delimiter=self.separator, skipinitialspace=True, strict=True
            )
            for cells in reader:
                if any(cell.strip() for cell in cells):
                    yield _Record(line, offset, cells)
                line, offset = reader.line_num + 1, read_to
        except (csv.Error, ValueError) as error:
            raise InputError(
                f"{self.file}, line {line}: the quotes are out of place ({error}).\n"
                'Close each quote at the end of its cell, and write a quote inside one as "".'
            ) from None

    def body(self, start: int, numeric: Collection[int]) -> Body:
        # Arrow would take a run of spaces for empty cells.
        if start < len(self.head) and self.separator != " ":
            for as_numbers in [numeric, ()] if numeric else [()]:
                if columns := self._read_regular(self.head[start], as_numbers):
                    return Body(columns)
        rows = []
        for record in islice(self.records(), start, None):
            if any(cell.strip() for cell in record.cells[self.width :]):
                raise InputError(
                    f"{self.file}, line {record.line}: the row has {len(record.cells)} cells, but "
                    f"the header has {self.width}.\nQuote any cell that holds a separator."
                )
            rows.append(record.cells)
        return Body(columns_of(rows, self.width), [len(row) for row in rows])

    def _read_regular(self, first: _Record, numeric: Collection[int]) -> list[pa.Array] | None:
        text, start = self.text, first.offset
        has_quotes = text.find('"', start) >= 0
        if has_quotes and text.find(f'{self.separator} "', start) >= 0:
            return None
        types = {str(i): pa.float64() if i in numeric else pa.string() for i in range(self.width)}
        try:
            table = arrow_csv.read_csv(
                pa.BufferReader(memoryview(self.utf8)[len(text[:start].encode()) :]),
                arrow_csv.ReadOptions(column_names=list(types), block_size=_BLOCK_BYTES),
                arrow_csv.ParseOptions(delimiter=self.separator, newlines_in_values=has_quotes),
                arrow_csv.ConvertOptions(column_types=types),
            )
        except (pa.ArrowException, ValueError):
            return None
        # A quote left open swallows the lines after it, and Arrow does not mind.
        if has_quotes and (
            text.count('"', start) % 2 or table.num_rows < len(text[start:].splitlines())
        ):
            return None
        columns = [tidy(column) for column in table.columns]
        filled = has_content(columns)
        return [column.filter(filled) for column in columns] if filled.false_count else columns
