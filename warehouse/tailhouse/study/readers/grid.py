"""A table's named columns, once titles, notes and unwanted columns are set aside."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import pyarrow as pa
import pyarrow.compute as pc

from tailhouse.errors import InputError
from tailhouse.settings.files import setting_line
from tailhouse.study.readers.schemas import Finding
from tailhouse.study.readers.sheet import Row, Sheet
from tailhouse.study.readers.vocabulary import plain_name
from tailhouse.text.hints import quoted


@dataclass(frozen=True)
class Grid:
    """Columns of equal length, which are the given rows of a sheet."""

    sheet: Sheet
    columns: dict[str, pa.Array]
    sheet_rows: Sequence[int]
    detected: list[str] = field(default_factory=list)
    """What was decided in reading it, for `check` to show."""
    findings: list[Finding] = field(default_factory=list)
    siblings: Sequence[pa.Array] = ()
    """A quote's other known fields, such as its open, which are written as its values are."""

    @property
    def file(self) -> str:
        return self.sheet.file

    @property
    def rows(self) -> int:
        return len(self.sheet_rows)

    @property
    def above(self) -> list[Row]:
        """The titles and headers."""
        return self.sheet.head[: self.sheet_rows[0]] if self.rows else []

    def find(self, name: str) -> str | None:
        """The header that spells `name`, in any case and with spaces or underscores."""
        matches = [header for header in self.columns if plain_name(header) == name]
        if len(matches) > 1:
            raise repeated_header(self.file, matches[1])
        return matches[0] if matches else None

    def text(self, header: str) -> pa.Array:
        """A column as text, whatever type the file gave it."""
        return self.columns[header].cast(pa.string())

    def locate(self, row: int) -> str:
        return self.sheet.locate(self.sheet_rows[row])

    def place(self, row: int) -> str:
        return f"{self.file}, {self.locate(row)}"

    def refusal(self, row: int, header: str, cause: str, remedy: str) -> InputError:
        """The error for one bad cell. `cause` goes on from the cell's text: "is not a date"."""
        cell = self.text(header)[row].as_py()
        subject = "an empty cell" if cell is None else quoted(cell)
        column = f", column {quoted(header)}" if header else ""
        return InputError(f"{self.place(row)}{column}: {subject} {cause}.\n{remedy}")

    def ambiguity(
        self, row: int, header: str, setting: str, readings: dict[str, str]
    ) -> InputError:
        """The error for a cell with several readings, each under the value that chooses it."""
        path = self.sheet.path
        lines = [f"  {setting_line(path, setting, v)}   # {r}" for v, r in readings.items()]
        cause = f"is ambiguous: it can be {' or '.join(readings.values())}"
        return self.refusal(row, header, cause, "\n".join(["Add one line to study.yml:", *lines]))


def first_true(mask: pa.Array) -> int | None:
    """The first row on which `mask` holds."""
    row = pc.index(mask, True).as_py()
    return None if row < 0 else row


def repeated_header(place: str, header: str) -> InputError:
    return InputError(
        f"{place}: the header has two columns named {quoted(header)}.\nRename or remove one."
    )
