"""A file's cells under their header, whatever format they came from."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import reduce

import pyarrow as pa
import pyarrow.compute as pc

from tailhouse.errors import InputError
from tailhouse.hints import quoted

_NO_TEXT = pa.scalar(None, pa.string())


@dataclass(frozen=True)
class Grid:
    """Named columns of equal length. Text is trimmed, a blank cell is null, no row is blank."""

    file: str
    form: str
    columns: dict[str, pa.Array]
    locate: Callable[[int], str]
    """Where a row is in the file, such as "line 7". It may be slow: only messages need it."""
    points_may_group: bool = False
    """Whether the file's form hints at a locale in which 1.234 means 1234."""

    @property
    def rows(self) -> int:
        return len(next(iter(self.columns.values())))

    def find(self, name: str) -> str | None:
        """The header that spells `name`, in any case and with spaces or underscores."""
        matches = [header for header in self.columns if plain_name(header) == name]
        if len(matches) > 1:
            raise _repeated_header(self.file, matches[1])
        return matches[0] if matches else None

    def text(self, header: str) -> pa.Array:
        """A column as text, whatever type the file gave it."""
        return self.columns[header].cast(pa.string())

    def place(self, row: int) -> str:
        return f"{self.file}, {self.locate(row)}"

    def refusal(self, row: int, header: str, cause: str, remedy: str) -> InputError:
        """The error for one bad cell. `cause` goes on from the cell's text: "is not a date"."""
        cell = self.text(header)[row].as_py()
        subject = "an empty cell" if cell is None else quoted(cell)
        column = f", column {quoted(header)}" if header else ""
        return InputError(f"{self.place(row)}{column}: {subject} {cause}.\n{remedy}")


def plain_name(header: str) -> str:
    """'Entity ID' as 'entity_id'."""
    return re.sub(r"[\s_-]+", "_", header.casefold())


def first_true(mask: pa.Array) -> int | None:
    """The first row on which `mask` holds."""
    row = pc.index(mask, True).as_py()
    return None if row < 0 else row


def tidy(column: pa.ChunkedArray) -> pa.Array:
    """A column in one piece, with its text trimmed and its blanks null."""
    cells = column.combine_chunks()
    if not pa.types.is_string(cells.type):
        return cells
    cells = pc.utf8_trim_whitespace(cells)
    return pc.if_else(pc.equal(cells, ""), _NO_TEXT, cells)


def has_content(columns: Sequence[pa.Array]) -> pa.Array:
    """For each row, whether any of its cells is filled."""
    return reduce(pc.or_, (column.is_valid() for column in columns))


def name_columns(
    file: str, headers: Sequence[str], columns: Sequence[pa.Array]
) -> dict[str, pa.Array]:
    """Pair headers with columns. Only the first filled column may lack a name, as an index does."""
    if not columns or not len(columns[0]):
        raise InputError(f"{file}: there is a header, but no data.\nAdd rows, or remove the file.")
    named: dict[str, pa.Array] = {}
    for number, (header, column) in enumerate(zip(headers, columns, strict=True), start=1):
        header = header.strip()
        if not header and column.null_count == len(column):
            continue
        if not header and named:
            raise InputError(
                f"{file}: column {number} has values, but no name.\n"
                "The first line must name every column. Remove any title above it."
            )
        if header in named:
            raise _repeated_header(file, header)
        named[header] = column
    return named


def _repeated_header(file: str, header: str) -> InputError:
    return InputError(
        f"{file}: the header has two columns named {quoted(header)}.\nRename or remove one."
    )
