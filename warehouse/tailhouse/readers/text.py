"""Decode delimited text to a grid."""

import csv
import re
from collections.abc import Iterator
from itertools import islice

import pyarrow as pa
import pyarrow.csv as arrow_csv

from tailhouse.errors import InputError
from tailhouse.readers.encoding import decode_text
from tailhouse.readers.grid import Grid, has_content, name_columns, tidy

# A name may well hold a comma, but hardly a tab: the first of these in the header separates.
_SEPARATORS = {"\t": "tab", ";": "semicolon", ",": "comma"}
_LINE = re.compile(r"[^\r\n]*(?:\r\n|\r|\n)|[^\r\n]+")
_BLOCK_BYTES = 1 << 24


def text_grid(data: bytes, file: str) -> Grid:
    """The first line that is not blank is the header."""
    text = decode_text(data, file)
    separator = _separator(text, file)
    _, headers = next(_records(text, separator, file), (0, []))
    if not headers:
        raise InputError(f"{file}: the file is empty.\nAdd a header and rows, or remove the file.")

    columns = _parse(text, separator, len(headers), file)
    filled = has_content(columns)
    if filled.false_count:
        columns = [column.filter(filled) for column in columns]

    def locate(row: int) -> str:
        line, _ = next(islice(_records(text, separator, file), row + 1, None))
        return f"line {line}"

    return Grid(
        file,
        form=f"{_SEPARATORS[separator]}-separated",
        columns=name_columns(file, headers, [column[1:] for column in columns]),
        locate=locate,
        points_may_group=separator == ";",
    )


def _separator(text: str, file: str) -> str:
    header = next((match[0] for match in _LINE.finditer(text) if match[0].strip()), "")
    if header.lstrip().lower().startswith(("<!doctype", "<html", "<?xml")):
        raise InputError(f"{file}: this is a web page, not a table.\nDownload the data again.")
    unquoted = re.sub(r'"[^"]*"', "", header)
    return next((separator for separator in _SEPARATORS if separator in unquoted), ",")


def _parse(text: str, separator: str, width: int, file: str) -> list[pa.Array]:
    """Every line as text, the header too. Arrow is fast; the slow scan says what went wrong."""
    names = [str(number) for number in range(width)]
    try:
        table = arrow_csv.read_csv(
            pa.BufferReader(text.encode() + b"\n"),
            arrow_csv.ReadOptions(column_names=names, block_size=_BLOCK_BYTES, use_threads=False),
            arrow_csv.ParseOptions(
                delimiter=separator,
                newlines_in_values=True,
                invalid_row_handler=lambda row: _skip_if_blank(row.text, separator),
            ),
            arrow_csv.ConvertOptions(column_types=dict.fromkeys(names, pa.string())),
        )
    except pa.ArrowInvalid as error:
        _refuse_malformed_rows(text, separator, width, file)
        raise InputError(f"{file}: cannot be read as a table: {error}") from None
    # A quote left open swallows the lines after it, and Arrow does not mind.
    if '"' in text and table.num_rows < _count_lines(text):
        _refuse_malformed_rows(text, separator, width, file)
    return [tidy(column) for column in table.columns]


def _count_lines(text: str) -> int:
    return max(text.count("\n"), text.count("\r")) + (not text.endswith(("\n", "\r")))


def _skip_if_blank(line: str, separator: str) -> str:
    return "error" if line.replace(separator, "").strip() else "skip"


def _records(text: str, separator: str, file: str) -> Iterator[tuple[int, list[str]]]:
    """Each row that is not blank, with the number of its first line."""
    lines = (match[0] for match in _LINE.finditer(text))
    reader = csv.reader(lines, delimiter=separator, strict=True)
    line = 1
    try:
        for cells in reader:
            if any(cell.strip() for cell in cells):
                yield line, cells
            line = reader.line_num + 1
    except csv.Error as error:
        raise InputError(
            f"{file}, line {line}: the quotes are out of place ({error}).\n"
            'Close each quote at the end of its cell, and write a quote inside one as "".'
        ) from None


def _refuse_malformed_rows(text: str, separator: str, width: int, file: str) -> None:
    for line, cells in _records(text, separator, file):
        if len(cells) != width:
            raise InputError(
                f"{file}, line {line}: the row has {len(cells)} cells, but the header has {width}."
                f"\nGive each row one cell for each column, with a {_SEPARATORS[separator]} "
                "between. Remove any title above the header, and any notes below the data."
            )
