"""Tell how a sheet lays out its series: which columns have the dates, the ids and the values."""

import dataclasses
import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from tailhouse.errors import InputError
from tailhouse.study.readers.date_forms import looks_like_date
from tailhouse.study.readers.fields import Choice, choose, wanted_rows
from tailhouse.study.readers.framing import Frame, unnamed_column
from tailhouse.study.readers.grid import Grid, repeated_header
from tailhouse.study.readers.headers import headings
from tailhouse.study.readers.joined_headers import Heading
from tailhouse.study.readers.numbers import is_missing, is_text, without_missing
from tailhouse.study.readers.schemas import Finding
from tailhouse.study.readers.sheet import has_content, plain_id
from tailhouse.study.readers.stacking import one_table
from tailhouse.study.readers.units import SEVERAL_CURRENCIES, has_currencies
from tailhouse.study.readers.vocabulary import (
    NAME_RANK,
    WEAK_ID_RANK,
    field_rank,
    id_rank,
    is_close,
    is_date_name,
    is_field,
    may_be_ticker,
    names_a,
    plain_name,
    without_repeat_mark,
)
from tailhouse.text.hints import listed, quoted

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
    field: str = ""  # the one taken, where a file has several
    # For a value column, each further one with its part in `fields.Choice`.
    others: Mapping[str, list[tuple[str, str]]] = dataclasses.field(default_factory=dict)

    def series_at(self, column: int, row: int) -> str:
        return str(self.grid.text(self.id)[row]) if self.id else self.values[column]


def layouts(frame: Frame, input_name: str, own_name: str) -> list[Layout]:
    """One layout, or several where each series stands beside dates of its own.

    `own_name` is the id of a series whose headers name only its fields, such as Close.
    """
    frame, selectors = wanted_rows(one_table(frame, input_name), input_name)
    columns = [i for i in range(len(frame.columns)) if _holds_values(frame, i)]
    columns = [i for i in columns if i not in selectors]
    last = max(columns, default=0)
    is_overfull = not frame.header(last) and not frame.columns[last].null_count
    if is_overfull and any(is_close(frame.header(i)) for i in columns):
        # A separator within a cell may have moved every field on by one.
        raise unnamed_column(frame.sheet, last, frame.columns[last], frame.rows[0])
    if long := _long(frame, columns, input_name, own_name):
        return [long]
    return [_wide(*block, input_name, own_name) for block in _blocks(frame, columns)]


def _holds_values(frame: Frame, column: int) -> bool:
    cells, header = frame.columns[column], frame.header(column)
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


def _long(frame: Frame, columns: list[int], input_name: str, own_name: str) -> Layout | None:
    headers = {i: frame.header(i) for i in columns}
    id_column = _id_column(frame, headers, input_name, plain_name(own_name) == input_name)
    if id_column is None:
        return None
    others = [i for i in columns if i != id_column and not _holds_dates(frame.columns[i])]
    named = [i for i in others if field_rank(headers[i], input_name) is not None]
    numeric = [i for i in others if id_rank(headers[i]) is None and not is_text(frame.columns[i])]
    choice = choose(
        frame, {i: headers[i] for i in sorted({*named, *numeric} or others)}, input_name
    )
    ids = (headers[id_column], Choice(id_column))
    layout = _layout(frame, [ids, (headers[choice.column], choice)], f"ids from {quoted(ids[0])}, ")
    return replace(layout, id=layout.values[0], values=layout.values[1:])


def _id_column(
    frame: Frame, headers: dict[int, str], input_name: str, is_nameless: bool
) -> int | None:
    """Ids can be numbers, so the headers speak first, and the cells only when those do not."""
    if len(headers) < 2:
        return None
    dates = frame.columns[frame.date_column]
    repeats = len(dates.unique()) <= 0.75 * len(dates)
    has_field = any(field_rank(header, input_name) is not None for header in headers.values())
    ranks = {}
    for i, header in headers.items():
        rank, cells = id_rank(header), frame.columns[i]
        if rank is None:
            continue
        # A name that is a number is the vendor's own key.
        is_weak = rank >= WEAK_ID_RANK or (rank == NAME_RANK and str(cells[0]).isdecimal())
        if is_weak and not is_nameless and len(cells.unique()) == 1:
            continue
        # In capitals, ID or TIC may be one series among others in a wide file.
        if not may_be_ticker(header) or repeats or has_field or is_text(cells):
            ranks[i] = rank
    if ranks or not repeats:
        return min(ranks, key=ranks.__getitem__, default=None)
    unnamed = [i for i in headers if not is_field(headers[i]) and not frame.columns[i].null_count]
    words = [i for i in unnamed if is_text(frame.columns[i])]
    if len(words) > 1:
        # A dataset's name or frequency is a word too, but does not tell one date's rows apart.
        words.sort(key=lambda i: names_a("trait", headers[i]))
        return next((i for i in words if _are_unique(dates, frame.columns[i])), words[0])
    telling = (i for i in unnamed if has_field and _are_unique(dates, frame.columns[i]))
    numbers = [i for i in telling if len(frame.columns[i].unique()) <= len(dates) / 2]
    return next(iter(words or unnamed[: has_field and len(headers) == 2] or numbers), None)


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
        own = replace(frame, above=above, columns=cells, date_column=date_column, findings=findings)
        yield own, its_columns
        findings = []


def _columns_by_dates(frame: Frame, columns: list[int]) -> dict[int, list[int]]:
    """The frame's own dates need not be the first: a short history may stand to their left."""
    main, name = frame.date_column, frame.header(frame.date_column)
    blocks: dict[int, list[int]] = {main: []}
    current = main
    for i in sorted([main, *columns]):
        header = frame.header(i)
        if i == main:
            current = main
        elif not (
            (without_repeat_mark(header) == name and is_date_name(name))
            or _holds_dates(frame.columns[i])
        ):
            blocks[current].append(i)
        elif blocks[current] if i > main else is_date_name(header) or not is_date_name(name):
            current, blocks[i] = i, []
    return {i: blocks[i] for i in sorted(blocks) if blocks[i]}


def _wide(frame: Frame, columns: list[int], input_name: str, own_name: str) -> Layout:
    sheet = frame.sheet
    read = headings(frame.above, frame.date_column, columns, input_name, own_name)
    found = dict(zip(columns, read, strict=True))
    if any(heading.field for heading in found.values()):
        by_series: dict[str, dict[int, str]] = {}
        for i, (series, field) in found.items():
            by_series.setdefault(series or own_name, {})[i] = field or ""
        chosen = [(name, choose(frame, fields, input_name)) for name, fields in by_series.items()]
        unused = _doubtful_fields(frame, found, chosen)
    else:
        chosen, unused = _named_columns(frame, found, input_name)
    if not chosen:
        raise InputError(f"{sheet.file}: there are dates, but no values.\nFill or remove it.")
    if sheet.options.id and len(chosen) == 1:
        chosen = [(sheet.options.id, chosen[0][1])]
    layout = _layout(frame, chosen)
    layout.grid.findings.extend(unused)
    return layout


def _named_columns(
    frame: Frame, found: dict[int, Heading], input_name: str
) -> tuple[list[tuple[str, Choice]], list[Finding]]:
    sheet, chosen, words, sizes = frame.sheet, [], [], []
    for i, (name, _) in found.items():
        cells = frame.columns[i]
        if is_text(cells):
            words.append((name or f"number {i + 1}", Choice(i)))
        elif name and _DATE_PART.fullmatch(name):
            continue
        elif name and name != "#ERROR":
            chosen.append((name, Choice(i)))
        elif not name and any(
            cell and cell[0] not in "$#" for cell in cells.cast(pa.string()).to_pylist()
        ):
            raise unnamed_column(sheet, i, cells, frame.rows[0])
    if sheet.options.column:
        i = choose(frame, {choice.column: name for name, choice in chosen}, input_name).column
        return [(found[i].series or "", Choice(i))], []
    if input_name != "state_variables":
        sizes = [name for name, _ in chosen if names_a("size", name) and not may_be_ticker(name)]
        chosen = [(name, choice) for name, choice in chosen if name not in sizes]
    unread = {
        "Columns with text and no numbers are not read": [name for name, _ in words if chosen],
        "These name fields, not institutions, and are not read": sizes,
    }
    details = (f"{why}: {listed(names)}." for why, names in unread.items() if names)
    return chosen or words, [Finding("unused_column", detail, sheet.file) for detail in details]


def _doubtful_fields(
    frame: Frame, found: dict[int, Heading], chosen: list[tuple[str, Choice]]
) -> list[Finding]:
    """Beside a lone Close, the other columns may well be series in their own right."""
    taken = chosen[0][1]
    others = {i: field for i, (_, field) in found.items() if i != taken.column and field}
    if len(chosen) > 1 or frame.sheet.options.column or any(map(is_field, others.values())):
        return []
    names = [field for i, field in others.items() if not is_text(frame.columns[i])]
    remedy = f"If these are series too, rename the column {quoted(taken.field)}."
    detail = f"Not read: {listed(names)}. {remedy}"
    return [Finding("unused_column", detail, frame.sheet.file)] if names else []


def _layout(frame: Frame, chosen: Sequence[tuple[str, Choice]], said: str = "") -> Layout:
    """The dates and the chosen columns, without the rows that are blank in all of them."""
    sheet, date = frame.sheet, frame.header(frame.date_column)
    date = date if is_date_name(date) and date not in dict(chosen) else ""
    columns = {date: frame.columns[frame.date_column]}
    for name, choice in chosen:
        if (name := plain_id(name) or f"column {choice.column + 1}") in columns:
            raise repeated_header(f"{sheet.file}, {sheet.locate(frame.rows[0] - 1)}", name)
        columns[name] = frame.columns[choice.column]
    values, others, rows = list(columns)[1:], defaultdict(list), frame.rows
    filled = has_content(list(columns.values())) if columns[date].null_count else None
    for name, (_, choice) in zip(values, chosen, strict=True):
        for part, i in choice.others:
            header = (
                frame.header(i) if frame.header(i) not in columns else f"{frame.header(i)}, {name}"
            )
            columns[header] = frame.columns[i]
            others[name].append((part, header))
    if filled is not None:
        columns = {name: cells.filter(filled) for name, cells in columns.items()}
        rows = [rows[row] for row in pc.indices_nonzero(filled).to_pylist()]

    detected = [f"{len(frame.above)} rows of titles and headers"] * (len(frame.above) > 1)
    if taken := dict.fromkeys(quoted(choice.field) for _, choice in chosen if choice.field):
        factors = {
            frame.header(i)
            for _, own in chosen
            for part, i in own.others
            if part in ("divisor", "multiplier")
        }
        adjusted = f", adjusted by {listed(sorted(factors))}" if factors else ""
        detected.append(f"{said}values from {listed(taken)}{adjusted}")
    if any(has_currencies(frame.header(i), cells) for i, cells in enumerate(frame.columns[:40])):
        detected.append(SEVERAL_CURRENCIES)
    siblings = [cells for i, cells in enumerate(frame.columns[:40]) if is_field(frame.header(i))]
    grid = Grid(sheet, columns, rows, detected, list(frame.findings), siblings)
    return Layout(grid, date, values, field=chosen[-1][1].field, others=others)
