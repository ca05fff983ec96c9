"""A file's cells as they stand, titles and notes included, whatever format they came from."""

import re
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass, field
from functools import reduce
from pathlib import PurePosixPath
from typing import NamedTuple

import pyarrow as pa
import pyarrow.compute as pc

from tailhouse.settings.files import FileSettings

# Titles, headers and enough data to tell what each column holds.
HEAD_ROWS = 120

Row = list[str | None]

_SPACES = str.maketrans("\u00a0\u202f\u2007\u2009\u3000", " " * 5, "\u200b\ufeff")
_INNER_SUFFIX = re.compile(r"\.(csv|tsv|txt|parquet|dta|xls[xm]?)$", re.IGNORECASE)
_NO_TEXT = pa.scalar(None, pa.string())


class Body(NamedTuple):
    columns: list[pa.Array]
    widths: Sequence[int] | None = None  # the cells that each row has, if that varies


@dataclass(frozen=True)
class Sheet:
    """Text is trimmed, a blank cell is None, and blank rows are not counted."""

    path: str  # of its file, within the study
    form: str
    head: list[Row]  # the first rows, all of one length
    body: Callable[[int, Collection[int]], Body]
    """All rows from a given one on. The columns that are named may come as numbers, for speed."""
    locate: Callable[[int], str]
    """Where a row is in the file, such as "line 7". It may be slow: only messages need it."""
    options: FileSettings = field(default_factory=FileSettings)
    name: str | None = None  # in its workbook
    points_are_decimal: bool = True
    """Whether 1.234 is a fraction when nothing else in the file says."""
    is_hidden: bool = False

    @property
    def stem(self) -> str:
        return stem_of(self.path)

    @property
    def file(self) -> str:
        """What messages and findings call it."""
        return self.path if self.name is None else f"{self.path} [{self.name}]"


def stem_of(file: str) -> str:
    """ALPHA for prices/ALPHA.csv, and for ALPHA.csv.gz."""
    name = PurePosixPath(file)
    is_packed = name.suffix.lower() in (".gz", ".zip") and _INNER_SUFFIX.search(name.stem)
    return PurePosixPath(name.stem).stem if is_packed else name.stem


def tidy(column: pa.ChunkedArray | pa.Array) -> pa.Array:
    """A column in one piece, with its text trimmed and its blanks null."""
    cells = column.combine_chunks() if isinstance(column, pa.ChunkedArray) else column
    if not pa.types.is_string(cells.type):
        return cells
    cells = pc.utf8_trim_whitespace(cells)
    return pc.if_else(pc.equal(cells, ""), _NO_TEXT, cells)


def plain_id(name: str) -> str:
    """An id is the same with a no-break space, and 10107 is also '10107 and 10107.0."""
    return re.sub(r"^'?(\d+)(\.0)?$", r"\1", name.translate(_SPACES).strip())


def has_content(columns: Sequence[pa.Array]) -> pa.Array:
    """For each row, whether any of its cells is filled."""
    return reduce(pc.or_, (column.is_valid() for column in columns))


def padded(rows: Sequence[Sequence[str]], width: int) -> list[Row]:
    return [[cell.strip() or None for cell in row] + [None] * (width - len(row)) for row in rows]


def columns_of(rows: Sequence[Sequence[str]], width: int) -> list[pa.Array]:
    """Rows of at most `width` cells, as that many columns."""
    filled = ([*row[:width], *[""] * (width - len(row))] for row in rows)
    columns = list(zip(*filled, strict=True)) or [()] * width
    return [tidy(pa.array(column, pa.string())) for column in columns]
