"""Find the table in a sheet: where its header ends, and where the notes below it begin."""

import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from tailhouse.errors import InputError
from tailhouse.study.readers.date_forms import looks_like_date
from tailhouse.study.readers.grid import Grid, repeated_header
from tailhouse.study.readers.numbers import digits_of, is_missing, looks_like_number
from tailhouse.study.readers.schemas import Finding
from tailhouse.study.readers.sheet import Body, Row, Sheet
from tailhouse.study.readers.vocabulary import id_rank, is_date_name, names_a, plain_name
from tailhouse.text.hints import quoted

# With more columns than this, parsing numbers straight from the text is worth a try.
_MANY_COLUMNS = 30
_PLAIN_NUMBER = re.compile(r"[\d]+([.,]\d+)?")
_FRACTION = re.compile(r"[+-]?\d+[.,]\d+")
_YEAR = re.compile(r"(19|20)\d\d")
_EVENT = r"(?i)^\S+ ?(cash )?(dividend[eo]?s?|(stock )?splits?|capital gains?|分配金|配当)$|^分割"
_NOTE = re.compile(r"[#*©`]|.*(: |\S+ \S+ \S+ )|.*:$")


class NoTableError(InputError):
    """A sheet holds no dated rows at all."""


@dataclass(frozen=True)
class Frame:
    """A sheet's dated rows, and all the rows above them."""

    sheet: Sheet
    above: list[Row]
    columns: list[pa.Array]
    date_column: int
    findings: list[Finding]
    rows: Sequence[int]  # their numbers in the sheet

    def header(self, column: int) -> str:
        """The column's cell in the row that names the dates, or else the lowest that it has."""
        named = [row for row in self.above if is_date_name(row[self.date_column])][-1:]
        return next((row[column] for row in [*named, *self.above[::-1]] if row[column]), None) or ""

    def keeping(self, is_kept: pa.Array, why: str | None = None) -> "Frame":
        """`why` says what the other rows are, if a finding should."""
        if not is_kept.false_count:
            return self
        rows = [self.rows[row] for row in pc.indices_nonzero(is_kept).to_pylist()]
        first = self.sheet.locate(self.rows[pc.index(is_kept, False).as_py()])
        detail = f"Not read: {is_kept.false_count:,} row(s) {why}, from {first}."
        said = [Finding("skipped_rows", detail, self.sheet.file)] if why else []
        columns = [cells.filter(is_kept) for cells in self.columns]
        return replace(self, columns=columns, rows=rows, findings=self.findings + said)


def dated_frame(sheet: Sheet) -> Frame:
    _refuse_empty(sheet)
    date_column, start = _first_date(sheet)
    above = sheet.head[:start]
    has_ids = any(id_rank(cell) is not None for row in above for cell in row)
    is_plain = len(above[0]) > _MANY_COLUMNS and sheet.points_are_decimal and not has_ids
    is_plain &= sheet.options.decimal is None
    body = sheet.body(start, set(range(len(above[0]))) - {date_column} if is_plain else ())

    end = _end_of_data(body, above, date_column)
    named = max(i for row in above for i, cell in enumerate(row) if cell) + 1
    columns = [column[:end] for column in body.columns]
    is_event = _are_events(columns, date_column)
    if body.widths:
        is_note = is_event.to_pylist() + [False] * (len(body.widths) - end)
        body = body._replace(
            widths=[named if n else w for w, n in zip(body.widths, is_note, strict=True)]
        )
    findings = _short_rows(sheet, body, start, end, named) + _notes(sheet, body, start, end)
    frame = Frame(sheet, above, columns, date_column, findings, range(start, start + end))
    return frame.keeping(pc.invert(is_event), "that note a dividend or a split")


def _are_events(columns: list[pa.Array], date_column: int) -> pa.Array:
    """Rows with such a note beside their date, and nothing after that."""
    cells, *rest = columns[date_column + 1 :] or [pa.nulls(len(columns[0]))]
    if not pa.types.is_string(cells.type):
        return pa.repeat(False, len(cells))
    is_event = pc.match_substring_regex(cells, _EVENT).fill_null(False)
    for later in rest if is_event.true_count else ():
        is_event = pc.and_(is_event, pc.or_kleene(later.is_null(), pc.equal(later, cells)))
    return is_event


def record_grid(sheet: Sheet, names: Collection[str]) -> Grid:
    """The table under the row that has the most of these column names."""
    _refuse_empty(sheet)
    scores = [
        (len({plain_name(cell) for cell in row if cell} & set(names)), -number)
        for number, row in enumerate(sheet.head)
    ]
    header_row = scores.index(max(scores))
    headers, start = sheet.head[header_row], header_row + 1
    body = sheet.body(start, ())
    if len(body.columns[0]) > 1 and _are_units(row_of(body, 0)):
        start, body = start + 1, Body([cells[1:] for cells in body.columns])
    end = len(body.columns[0])
    while end and _is_note(row_of(body, end - 1)):
        end -= 1
    if not end:
        raise _no_data(sheet)

    columns: dict[str, pa.Array] = {}
    for number, (header, cells) in enumerate(zip(headers, body.columns, strict=True)):
        if header in columns:
            raise repeated_header(f"{sheet.file}, {sheet.locate(header_row)}", header)
        if header:
            columns[header] = cells[:end]
        elif columns and cells[:end].null_count < end:
            raise unnamed_column(sheet, number, cells, start)
    return Grid(sheet, columns, range(start, start + end), findings=_notes(sheet, body, start, end))


def unnamed_column(sheet: Sheet, number: int, cells: pa.Array, start: int) -> InputError:
    row = cells.is_valid().to_pylist().index(True)
    return InputError(
        f"{sheet.file}, {sheet.locate(start + row)}: column {number + 1} has a value, "
        f"{quoted(cells[row].as_py())}, but no name.\n"
        "Name it in the header, or put quotes around a cell that holds a separator."
    )


def hidden_sheet(sheet: Sheet) -> Finding:
    return Finding("unused_file", "Not read: the sheet is hidden. To use it, show it.", sheet.file)


def _refuse_empty(sheet: Sheet) -> None:
    if not sheet.head:
        raise NoTableError(
            f"{sheet.file}: the file is empty.\nAdd a header and rows, or remove it."
        )


def _no_data(sheet: Sheet) -> InputError:
    return NoTableError(
        f"{sheet.file}, {sheet.locate(len(sheet.head) - 1)}: there is a header, but no data.\n"
        "Add rows, or remove the file."
    )


def _first_date(sheet: Sheet) -> tuple[int, int]:
    """The column of the dates, and the row of the first."""
    head = sheet.head
    column = _date_column(sheet)
    header = next((i for i, row in enumerate(head) if is_date_name(row[column])), 0)
    dated = [i for i in range(header, len(head)) if looks_like_date(head[i][column])]
    # A date alone on its line may be a title; one with values beside it is not.
    first = next((i for i in dated if sum(map(bool, head[i])) > 1), len(head))
    named = [i for i in range(first) if is_date_name(head[i][column])]
    if named:
        # Under the header, a row of numbers is data, even if its date is mistyped.
        is_data = (i for i in range(named[-1] + 1, first) if _has_data(head[i], column))
        first = next(is_data, first)
    while first > 1 and (first - 1 in dated or _is_undated_data(head[first - 1], column)):
        first -= 1
    if first == len(head):
        raise _no_data(sheet)
    if first == 0:
        raise InputError(
            f"{sheet.file}, {sheet.locate(0)}: the first line holds a date, and so is no header.\n"
            "Name the columns above it, such as date,ALPHA,BETA."
        )
    return column, first


def _has_data(row: Row, date_column: int) -> bool:
    return looks_like_date(row[date_column]) or any(
        cell and _PLAIN_NUMBER.fullmatch(cell.lstrip("+-")) for cell in row
    )


def _is_undated_data(row: Row, date_column: int) -> bool:
    """Whole numbers can be ids or metadata, but not fractions, or any beside a garbled date."""
    cells = [cell for i, cell in enumerate(row) if i != date_column and not is_missing(cell)]
    is_header = is_date_name(row[date_column]) or id_rank(row[date_column]) is not None
    is_garbled = looks_like_number(row[date_column]) and all(map(looks_like_number, cells))
    are_fractions = all(_FRACTION.fullmatch(cell or "") for cell in cells)
    return bool(cells) and not is_header and (is_garbled or are_fractions)


def _date_column(sheet: Sheet) -> int:
    """By name, else by its cells. Unnamed numbers come last, and only in the first column."""
    scores: dict[int, tuple[bool, bool, int]] = {}
    filled = [(i, cells) for i, cells in enumerate(zip(*sheet.head, strict=True)) if any(cells)]
    for i, cells in filled[:_MANY_COLUMNS] + filled[_MANY_COLUMNS:][-1:]:
        is_named = any(is_date_name(c) for c in cells[:40] if c and not c[0].isdigit())
        takes_numbers = is_named or i == filled[0][0]
        tried = [c for c in cells if c and (takes_numbers or not _PLAIN_NUMBER.fullmatch(c))]
        dates = [cell for cell in tried if looks_like_date(cell)]
        written = [cell for cell in dates if not _PLAIN_NUMBER.fullmatch(cell)]
        _, first_is_written, first_count = scores.get(filled[0][0], (False, False, 0))
        if first_is_written and first_count >= len(dates):
            is_named &= bool(written)  # DAY is a ticker too, and its prices can pass for serials.
        if not is_named and i != filled[0][0]:
            dates = written
        if dates or is_named:
            scores[i] = (is_named, 2 * len(written) > len(dates), len(dates))
    if not scores:
        if len(sheet.head) == 1:
            raise _no_data(sheet)
        raise NoTableError(
            f"{sheet.file}, {sheet.locate(1)}: no column holds dates.\n"
            "Give it a date column, then one for each series, separated by commas or tabs."
        )
    most = max(count for *_, count in scores.values())
    likely = [i for i in scores if scores[i][2] >= most / 2]
    named, spelled_out = [i for i in likely if scores[i][0]], [i for i in likely if scores[i][1]]
    return (named or spelled_out or likely)[0]


def row_of(body: Body, number: int) -> Row:
    cells = (column[number].as_py() for column in body.columns)
    return [None if cell is None else str(cell) for cell in cells]


def _end_of_data(body: Body, above: list[Row], date_column: int) -> int:
    named = {i for row in above for i, cell in enumerate(row) if is_date_name(cell)}

    def is_year(number: int) -> bool:
        return bool(_YEAR.fullmatch(str(body.columns[date_column][number].as_py())))

    def before_notes(end: int) -> int:
        while end > 1 and is_below_the_data(row_of(body, end - 1), date_column, named):
            end -= 1
        return end

    end = years = before_notes(len(body.columns[0]))
    while years > 1 and is_year(years - 1):
        years -= 1
    # Yearly figures under a heading of their own are a summary. Without one they are a slip.
    return before_notes(years) if before_notes(years) < years else end


def is_below_the_data(row: Row, date_column: int, named_dates: set[int]) -> bool:
    """A note or a total. Numbers beside a mistyped date are neither, and are refused later."""
    label = row[date_column] or ""
    others = row[:date_column] + row[date_column + 1 :]
    is_mistyped = len(re.findall(r"\d", label)) >= 4 and any(map(looks_like_number, others))
    has_date = any(c and not _PLAIN_NUMBER.fullmatch(c) and looks_like_date(c) for c in others)
    has_date |= any(looks_like_date(row[i]) for i in named_dates)
    is_data = looks_like_date(label) or (is_mistyped and not _NOTE.match(label))
    return not is_data and not (has_date and is_missing(label))


def _is_note(row: Row) -> bool:
    filled = [cell for cell in row if cell]
    is_total = bool(filled) and filled[0].casefold() in ("total", "totals", "sum") and None in row
    is_total &= all(map(looks_like_number, filled[1:])) and len(filled) > 1
    return is_total or (len(row) > 1 and len(filled) == 1 and bool(_NOTE.match(filled[0][:200])))


def _are_units(row: Row) -> bool:
    return not row[0] and all(is_missing(cell) or names_a("trait's value", cell) for cell in row)


def _notes(sheet: Sheet, body: Body, start: int, end: int) -> list[Finding]:
    skipped = len(body.columns[0]) - end
    if not skipped:
        return []
    text = " ".join(cell for cell in row_of(body, end) if cell)
    detail = f"{skipped} row(s) below the data, from {sheet.locate(start + end)}: {quoted(text)}."
    return [Finding("skipped_rows", f"Not read: {detail}", sheet.file)]


def _short_rows(sheet: Sheet, body: Body, start: int, end: int, width: int) -> list[Finding]:
    """Some programs leave out every row's empty last cells. One short row is more likely damage."""
    widths = (body.widths or [])[:end]
    short = [row for row, cells in enumerate(widths) if 1 < cells < width]
    if not short:
        if width > 1 and widths[-1:] == [1] and widths.count(1) == 1:
            detail = f"{sheet.locate(start + end - 1)} holds only a date. Is the file cut short?"
            return [Finding("short_rows", f"The last row is short: {detail}", sheet.file)]
        return []
    place = f"{sheet.locate(start + short[0])}: the row has {widths[short[0]]} cells"
    if len(short) == 1:
        raise InputError(
            f"{sheet.file}, {place}, but the header has {width}.\n"
            "Give it one cell for each column; an empty one will do. Is the file cut short?"
        )
    if (row := _shifted_row(body, widths, short, width)) is not None:
        raise InputError(
            f"{sheet.file}, {sheet.locate(start + row)}: the row is short, and its last value "
            "continues a later column.\nGive it one cell for each column; an empty one will do."
        )
    detail = f"{len(short)} rows are short, and their last cells count as empty. At {place}."
    return [Finding("short_rows", detail, sheet.file)]


def _shifted_row(body: Body, widths: Sequence[int], short: list[int], width: int) -> int | None:
    """A short row that lacks a cell in its middle, as the two full rows beside it show."""
    for row in short:
        for step in (-1, 1):
            beside = [row + step, row + 2 * step]
            if all(0 <= own < len(widths) and widths[own] >= width for own in beside):
                last, near, far = (
                    digits_of(pa.array(row_of(body, own)[widths[row] - 1 : width], pa.string()))
                    for own in (row, *beside)
                )
                is_smooth = np.isclose(near, far, rtol=0.1) & (near > 1)
                is_astray = is_smooth[0] and abs(last[0] - near[0]) > 0.2 * near[0]
                if is_astray and (is_smooth & np.isclose(last[0], near, rtol=0.1))[1:].any():
                    return row
    return None
