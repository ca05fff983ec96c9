"""Tell how a sheet lays out its series: which columns have the dates, the ids and the values."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from tailhouse.errors import InputError
from tailhouse.settings.files import setting_line
from tailhouse.study.readers.date_forms import looks_like_date
from tailhouse.study.readers.framing import Frame, unnamed_column
from tailhouse.study.readers.grid import Grid, repeated_header
from tailhouse.study.readers.headers import Heading, headings
from tailhouse.study.readers.numbers import is_missing, is_text, without_missing
from tailhouse.study.readers.schemas import Finding
from tailhouse.study.readers.sheet import has_content
from tailhouse.study.readers.vocabulary import (
    field_rank,
    id_rank,
    is_date_name,
    is_field,
    plain_name,
)
from tailhouse.text.hints import did_you_mean, listed, quoted

_TIME_OF_DAY = re.compile(r"\d\d?:\d\d(:\d\d)?( ?[AP]M)?")
# Not in capitals, where DAY is a ticker.
_DATE_PART = re.compile("[Yy]ear|[Qq]uarter|[Mm]onth|[Ww]eek|[Dd]ay")
_ROW_NUMBER_NAMES = ("", "index", "row", "no", "nr", "n", "obs", "unnamed_0", "x")


@dataclass(frozen=True)
class Layout:
    """The columns of a grid. In a wide one, each value column's header is its series' id."""

    grid: Grid
    date: str
    values: list[str]
    id: str | None = None
    field: str = ""  # the one taken, where a wide file has several


def layouts(frame: Frame, input_name: str, own_name: str) -> list[Layout]:
    """One layout, or several where each series stands beside dates of its own.

    `own_name` is the id of a series whose headers name only its fields, such as Close.
    """
    columns = [i for i in range(len(frame.columns)) if _holds_values(frame, i)]
    if long := _long(frame, columns, input_name):
        return [long]
    return [_wide(*block, input_name, own_name) for block in _blocks(frame, columns)]


def _header(frame: Frame, column: int) -> str:
    """The column's cell in the row that names the dates, or else the lowest that it has."""
    rows = [row for row in frame.above if is_date_name(row[frame.date_column])][-1:]
    return next((row[column] for row in [*rows, *reversed(frame.above)] if row[column]), None) or ""


def _holds_values(frame: Frame, column: int) -> bool:
    cells, header = frame.columns[column], _header(frame, column)
    if column == frame.date_column or (not header and cells.null_count == len(cells)):
        return False
    if is_date_name(header) and _TIME_OF_DAY.fullmatch(str(cells[0].as_py())):
        return False
    if column > frame.date_column:
        return True
    counts = [str(cell).removesuffix(".0") for cell in cells[:50].to_pylist()]
    if not all(count.isdecimal() and len(count) < 10 for count in counts):
        return True
    counts_up = len(counts) > 2 and (np.diff([*map(int, counts)]) == 1).all() and int(counts[0]) < 2
    return not (counts_up or plain_name(header) in _ROW_NUMBER_NAMES)


def _holds_dates(cells: pa.Array) -> bool:
    if not pa.types.is_string(cells.type):
        return pa.types.is_temporal(cells.type)
    first = [cell for cell in cells[:3].to_pylist() if not is_missing(cell)]
    return bool(first) and all(looks_like_date(c) and not c[:5].isdigit() for c in first)


def _long(frame: Frame, columns: list[int], input_name: str) -> Layout | None:
    headers = {i: _header(frame, i) for i in columns}
    id_column = _id_column(frame, headers, input_name)
    if id_column is None:
        return None
    others = [i for i in columns if i != id_column and not _holds_dates(frame.columns[i])]
    named = [i for i in others if field_rank(headers[i], input_name) is not None]
    numeric = [i for i in others if id_rank(headers[i]) is None and not is_text(frame.columns[i])]
    fields = {i: headers[i] for i in {*named, *numeric} or others}
    value = _choose_field(frame, dict(sorted(fields.items())), input_name)
    grid = _grid(frame, [(headers[i], i) for i in (id_column, value)])
    grid.detected.append(
        f"ids from {quoted(headers[id_column])}, values from {quoted(headers[value])}"
    )
    date, id_header, value_header = grid.columns
    return Layout(grid, date, [value_header], id_header)


def _id_column(frame: Frame, headers: dict[int, str], input_name: str) -> int | None:
    """Ids can be numbers, so the headers speak first, and the cells only when those do not."""
    if len(headers) < 2:
        return None
    dates = frame.columns[frame.date_column]
    repeats = len(dates.unique()) <= 0.75 * len(dates)
    has_field = any(field_rank(header, input_name) is not None for header in headers.values())
    ranks = {}
    for i, header in headers.items():
        rank = id_rank(header)
        # In capitals, ID or TIC may be one series among others in a wide file.
        may_be_series = header.isupper() and len(header) <= 4
        if rank is not None and (
            not may_be_series or repeats or has_field or is_text(frame.columns[i])
        ):
            ranks[i] = rank
    if ranks or not repeats:
        return min(ranks, key=ranks.__getitem__, default=None)
    unnamed = [i for i in headers if not is_field(headers[i]) and not frame.columns[i].null_count]
    words = [i for i in unnamed if is_text(frame.columns[i])]
    if len(words) > 1:
        # A dataset's name or frequency is a word too, but does not tell one date's rows apart.
        return next((i for i in words if _are_unique(dates, frame.columns[i])), words[0])
    return next(iter(words or unnamed[: has_field and len(headers) == 2]), None)


def _are_unique(dates: pa.Array, ids: pa.Array) -> bool:
    pairs = pa.table({"date": dates, "id": ids})
    return pairs.group_by(["date", "id"]).aggregate([]).num_rows == len(dates)


def _blocks(frame: Frame, columns: list[int]) -> Iterator[tuple[Frame, list[int]]]:
    """Each date column, with the value columns up to the next."""
    blocks = _columns_by_dates(frame, columns)
    if not blocks:
        raise InputError(
            f"{frame.sheet.file}: there is only one column, of dates.\nAdd one for each series, "
            "separated by commas, semicolons or tabs."
        )
    findings = frame.findings
    for date_column, its_columns in blocks.items():
        above, cells = frame.above, list(frame.columns)
        if len(blocks) > 1:
            # A shorter history may be padded with #N/A.
            for i in (date_column, *its_columns):
                cells[i] = without_missing(cells[i])
            above = [list(row) for row in above]
            for row in above[:-1]:
                if row[date_column] and not row[its_columns[0]]:
                    row[date_column], row[its_columns[0]] = None, row[date_column]
        yield Frame(frame.sheet, above, cells, date_column, findings), its_columns
        findings = []


def _columns_by_dates(frame: Frame, columns: list[int]) -> dict[int, list[int]]:
    """The frame's own dates need not be the first: a short history may stand to their left."""
    main, name = frame.date_column, _header(frame, frame.date_column)
    blocks: dict[int, list[int]] = {main: []}
    current = main
    for i in sorted([main, *columns]):
        header = _header(frame, i)
        if i == main:
            current = main
        elif not ((header == name and is_date_name(name)) or _holds_dates(frame.columns[i])):
            blocks[current].append(i)
        elif blocks[current] if i > main else is_date_name(header) or not is_date_name(name):
            current, blocks[i] = i, []
    return {i: blocks[i] for i in sorted(blocks) if blocks[i]}


def _wide(frame: Frame, columns: list[int], input_name: str, own_name: str) -> Layout:
    sheet = frame.sheet
    found = dict(
        zip(columns, headings(frame.above, frame.date_column, columns, input_name), strict=True)
    )
    if any(heading.field for heading in found.values()):
        chosen, detected = _one_field_each(frame, found, input_name, own_name)
        unused = _doubtful_fields(frame, found, chosen)
    else:
        chosen, unused = _named_columns(frame, found)
        detected = []
    if not chosen:
        raise InputError(f"{sheet.file}: there are dates, but no values.\nFill or remove it.")
    if sheet.options.id and len(chosen) == 1:
        chosen = [(sheet.options.id, chosen[0][1])]
    grid = _grid(frame, chosen)
    grid.detected.extend(detected)
    grid.findings.extend(unused)
    date, *values = grid.columns
    return Layout(grid, date, values, field=found[chosen[0][1]].field or "")


def _named_columns(
    frame: Frame, found: dict[int, Heading]
) -> tuple[list[tuple[str, int]], list[Finding]]:
    sheet, chosen, words = frame.sheet, [], []
    for i, (name, _) in found.items():
        cells = frame.columns[i]
        if is_text(cells):
            words.append((name or f"number {i + 1}", i))
        elif name and _DATE_PART.fullmatch(name):
            continue
        elif name and name != "#ERROR":
            chosen.append((name, i))
        elif not name and any(
            cell and cell[0] not in "$#" for cell in cells.cast(pa.string()).to_pylist()
        ):
            raise unnamed_column(sheet, i, cells, len(frame.above))
    if sheet.options.column:
        i = _choose_field(frame, {i: name for name, i in chosen}, "prices")
        return [(found[i].series or "", i)], []
    if not (chosen and words):
        return chosen or words, []
    detail = f"Columns with text and no numbers are not read: {listed(name for name, _ in words)}."
    return chosen, [Finding("unused_column", detail, sheet.file)]


def _doubtful_fields(
    frame: Frame, found: dict[int, Heading], chosen: list[tuple[str, int]]
) -> list[Finding]:
    """Beside a lone Close, the other columns may well be series in their own right."""
    others = {i: field for i, (_, field) in found.items() if i != chosen[0][1] and field}
    if len(chosen) > 1 or frame.sheet.options.column or any(map(is_field, others.values())):
        return []
    names = [field for i, field in others.items() if not is_text(frame.columns[i])]
    taken = quoted(found[chosen[0][1]].field)
    detail = f"Not read: {listed(names)}. If these are series too, rename the column {taken}."
    return [Finding("unused_column", detail, frame.sheet.file)] if names else []


def _one_field_each(
    frame: Frame, found: dict[int, Heading], input_name: str, own_name: str
) -> tuple[list[tuple[str, int]], list[str]]:
    by_series: dict[str, dict[int, str]] = {}
    for i, (series, field) in found.items():
        by_series.setdefault(series or own_name, {})[i] = field or ""
    chosen = [
        (name, _choose_field(frame, fields, input_name)) for name, fields in by_series.items()
    ]
    taken = dict.fromkeys(quoted(found[i].field) for _, i in chosen)
    return chosen, [f"values from {listed(taken)}"]


def _choose_field(frame: Frame, fields: dict[int, str], input_name: str) -> int:
    """The column that the settings name, else the only one, else the best that has values."""
    sheet = frame.sheet
    place = f"{sheet.file}, {sheet.locate(len(frame.above) - 1)}"
    if wanted := sheet.options.column:
        best = [i for i, field in fields.items() if field.casefold() == wanted.casefold()]
        if not best:
            raise InputError(
                f"{place}: there is no column {quoted(wanted)}."
                f"{did_you_mean(wanted, fields.values())}\nChoose from: {listed(fields.values())}."
            )
    else:
        filled = {
            i: f for i, f in fields.items() if frame.columns[i].null_count < len(frame.columns[i])
        }
        ranks = {i: field_rank(field, input_name) for i, field in (filled or fields).items()}
        least = min((rank for rank in ranks.values() if rank is not None), default=None)
        best = [i for i, rank in ranks.items() if rank == least]
    if len(best) == 1:
        return best[0]
    names = [fields[i] for i in best]
    if not names:
        raise InputError(f"{place}: there is no column of values.\nAdd one.")
    if len(set(names)) == 1:
        raise repeated_header(place, names[0])
    raise InputError(
        f"{place}: it is ambiguous which column holds the {input_name.replace('_', ' ')}: "
        f"{listed(names)}.\nName it in study.yml, as in:\n"
        f"  {setting_line(sheet.path, 'column', names[-1])}"
    )


def _grid(frame: Frame, chosen: Sequence[tuple[str, int]]) -> Grid:
    """The dates and the chosen columns, without the rows that are blank in all of them."""
    sheet, start = frame.sheet, len(frame.above)
    date = _header(frame, frame.date_column)
    names = {name for name, _ in chosen}
    columns = {
        date if is_date_name(date) and date not in names else "": frame.columns[frame.date_column]
    }
    for name, i in chosen:
        if (name := name or f"column {i + 1}") in columns:
            raise repeated_header(f"{sheet.file}, {sheet.locate(start - 1)}", name)
        columns[name] = frame.columns[i]
    rows: Sequence[int] = range(start, start + len(frame.columns[0]))
    if frame.columns[frame.date_column].null_count:
        filled = has_content(list(columns.values()))
        columns = {name: cells.filter(filled) for name, cells in columns.items()}
        rows = [start + row for row in pc.indices_nonzero(filled).to_pylist()]
    above = [f"{start} rows of titles and headers"] if start > 1 else []
    return Grid(sheet, columns, rows, above, list(frame.findings))
