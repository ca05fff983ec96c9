"""Give a sheet one column of dates, if they run across it, or are split into year and month."""

import re
from collections.abc import Collection
from dataclasses import replace
from itertools import pairwise

import pyarrow as pa

from tailhouse.study.readers import limits
from tailhouse.study.readers.date_forms import looks_like_date
from tailhouse.study.readers.sheet import HEAD_ROWS, Body, Row, Sheet
from tailhouse.study.readers.vocabulary import id_rank, is_date_name, plain_name

_PARTS = {
    "year": "year|yr|yyyy|jahr|annee|ano|anno|年|년|연도",
    "month": "month|mon|mm|monat|mois|mes|mese|月|월",
    "quarter": "quarter|qtr",
    "day": "day|dd|tag|jour|dia|giorno|日|일",
}
_YEAR = re.compile(r"(1[7-9]|2[01])\d\d(\.0)?")
_TITLE_ROWS, _FEWEST_DATES, _TRIED = 30, 3, 12


def with_date_column(sheet: Sheet) -> Sheet:
    for number, row in enumerate(sheet.head[: min(_TITLE_ROWS, len(sheet.head) - 1)]):
        below = sheet.head[number + 1 :]
        if _are_dates_across(row, below):
            return _transposed(sheet, number)
        if parts := _date_parts(row, below):
            return _joined(sheet, number, parts)
    return sheet


def _is_written_date(cell: str | None) -> bool:
    """Or one of eight digits. Shorter numbers are more likely prices."""
    is_short = bool(re.fullmatch(r"[\d.,]{1,7}|\d+[.,]\d+|\d{9,}", cell or ""))
    return not is_short and looks_like_date(cell)


def _are_dates_across(row: Row, below: list[Row]) -> bool:
    last = [cell for cell in row if cell][-_TRIED:]
    dates = {cell for cell in last if _is_written_date(cell)} or _serials(row, below)
    if len(dates) < max(_FEWEST_DATES, 0.6 * len(last)) or looks_like_date(row[0]):
        return False
    # Above a table of the usual kind, such a row gives each series' first or last date.
    return id_rank(row[0]) is not None or not any(
        2 * sum(map(looks_like_date if i == 0 else _is_written_date, cells)) > len(cells)
        for i, cells in enumerate(list(zip(*below[-_TRIED:], strict=True))[:3])
    )


def _serials(row: Row, below: list[Row]) -> set[str]:
    """Day numbers in steps of at most a month, beside an id's header and above no dates."""
    last = [cell for cell in row if cell][-_TRIED:]
    if id_rank(row[0]) is None or not all(re.fullmatch(r"[1-7]\d{4}", cell) for cell in last[1:]):
        return set()
    steps = [abs(int(later) - int(earlier)) for earlier, later in pairwise(last[1:])]
    has_dates_below = looks_like_date(below[-1][0])
    return set(last[1:]) if steps and max(steps) <= 31 and not has_dates_below else set()


def _transposed(sheet: Sheet, header_row: int) -> Sheet:
    header, body = sheet.head[header_row], sheet.body(header_row + 1, ())
    limits.refuse_above(limits.COLUMNS, len(body.columns[0]), sheet.file, "series")
    lines = [
        (number, [label, *cells.cast(pa.string()).to_pylist()])
        for number, (label, cells) in enumerate(zip(header, body.columns, strict=True), 1)
        if label or cells.null_count < len(cells)
    ]
    rows = [row for _, row in lines]

    def from_row(start: int, _: Collection[int]) -> Body:
        return Body([pa.array(cells, pa.string()) for cells in zip(*rows[start:], strict=True)])

    return replace(
        sheet,
        form=f"{sheet.form}, dates across",
        head=rows[:HEAD_ROWS],
        body=from_row,
        locate=lambda row: f"column {lines[row][0]}",
    )


def _date_parts(row: Row, below: list[Row]) -> dict[str, int]:
    """Their columns, if the rows have no whole date."""
    names = [plain_name(cell or "") for cell in row[:_TRIED]]
    parts = {p: i for p, own in _PARTS.items() for i, n in enumerate(names) if re.fullmatch(own, n)}
    if "year" not in parts or not parts.keys() & {"month", "quarter"}:
        return {}
    first = next((own for own in below[:3] if _YEAR.fullmatch(own[parts["year"]] or "")), None)
    if first is None:
        return {}
    if "day" in parts and not re.fullmatch(r"\d\d?(\.0)?", first[parts["day"]] or ""):
        del parts["day"]  # a weekday, or the ticker DAY
    has_date = any(
        _is_written_date(cell) or (is_date_name(name) and looks_like_date(cell))
        for name, cell in zip(row, first, strict=True)
    )
    return {} if has_date else parts


def _joined(sheet: Sheet, header_row: int, parts: dict[str, int]) -> Sheet:
    used = [parts[p] for p in ("year", "month", "day") if p in parts]
    used, between = (used, "-") if "month" in parts else ([parts["year"], parts["quarter"]], "Q")
    others = [i for i in range(len(sheet.head[0])) if i not in parts.values()]

    def date_of(cells: Row) -> str | None:
        written = (cell.removesuffix(".0").removeprefix("Q") for cell in cells if cell)
        return between.join(written) or None

    def from_row(start: int, _: Collection[int]) -> Body:
        body = sheet.body(start, ())
        pieces = zip(*(body.columns[i].cast(pa.string()).to_pylist() for i in used), strict=True)
        dates = pa.array([date_of(list(cells)) for cells in pieces], pa.string())
        widths = body.widths and [max(width + 1 - len(parts), 1) for width in body.widths]
        return Body([dates, *(body.columns[i] for i in others)], widths)

    head = [[date_of([row[i] for i in used]), *(row[i] for i in others)] for row in sheet.head]
    head[header_row][0] = "date"
    return replace(sheet, head=head, body=from_row)
