"""Tell how a grid lays out its series: which column has the dates, the ids and the values."""

import re
from dataclasses import dataclass
from pathlib import PurePosixPath

import pyarrow as pa
import pyarrow.compute as pc

from tailhouse.errors import InputError
from tailhouse.hints import listed, quoted
from tailhouse.readers.dates import ISO_DATE
from tailhouse.readers.grid import Grid, plain_name
from tailhouse.readers.numbers import is_word

_ID_NAME = re.compile(r"id|(entity|series)(_id)?|variable|name|ticker|symbol|isin|cusip|permno")
_VALUE_NAME = re.compile(r"value|price|(adj_)?close|(period_)?return|ret|market_cap|spread(_bp)?")
# OPEN and LOW are tickers too, so neither marks a vendor's download.
_VENDOR_HEADERS = {"close", "adj_close", "close/last", "px_last", "high", "volume", "vol."}
_LAYOUTS = "a date column and then one column for each series, or the three columns date, id, value"


@dataclass(frozen=True)
class Wide:
    """One column for each series. `series` maps its header to its id."""

    date: str
    series: dict[str, str]


@dataclass(frozen=True)
class Long:
    """One row for each series and date."""

    date: str
    id: str
    value: str


def detect_layout(grid: Grid) -> Wide | Long:
    date = _date_header(grid)
    others = [header for header in grid.columns if header != date]
    if not others:
        raise InputError(
            f"{grid.file}: there is only one column, {quoted(date)}.\n"
            f"Give it {_LAYOUTS}, separated by commas, tabs or semicolons."
        )
    if "" in others:
        raise InputError(
            f"{grid.file}: the first column has values, but no name.\n"
            "Name it, or remove it if it only numbers the rows."
        )
    if len(others) == 2:
        for id_header, value_header in (others, others[::-1]):
            if _holds_ids(grid, id_header, value_header, date):
                return Long(date, id_header, value_header)
    if len(others) > 1:
        _refuse_several_fields(grid, others)
    elif "/" in grid.file and _is_value_header(others[0]):
        return Wide(date, {others[0]: PurePosixPath(grid.file).stem})
    return Wide(date, {header: header for header in others})


def _date_header(grid: Grid) -> str:
    """The column named date, else the first that starts with a date, else the first."""
    for header in grid.columns:
        if re.match(ISO_DATE, header):
            raise InputError(
                f"{grid.file}: the first line holds a date, {quoted(header)}, and so is no header."
                f"\nName the columns on the first line: {_LAYOUTS}."
            )
    dated = (header for header in grid.columns if _starts_with_date(grid.columns[header]))
    return grid.find("date") or next(dated, next(iter(grid.columns)))


def _starts_with_date(cells: pa.Array) -> bool:
    return bool(re.match(ISO_DATE, str(cells[:1].cast(pa.string())[0].as_py())))


def _is_id_header(header: str) -> bool:
    # In capitals, ID may be Indonesia's column in a wide file.
    return header != "ID" and bool(_ID_NAME.fullmatch(plain_name(header)))


def _is_value_header(header: str) -> bool:
    return bool(_VALUE_NAME.fullmatch(plain_name(header)))


def _holds_ids(grid: Grid, header: str, value_header: str, date_header: str) -> bool:
    """Ids can be numbers, so the headers speak first, and the cells only when those do not."""
    if _is_id_header(header):
        return True
    if _is_id_header(value_header) or _is_value_header(header):
        return False
    starts_with_letter = pc.match_substring_regex(grid.text(header), r"^\^?\pL")
    # Any one of these can happen in a wide file of two series.
    signs = (
        header == "ID",
        _is_value_header(value_header),
        len(grid.columns[date_header].unique()) <= 0.75 * grid.rows,
        pc.and_(is_word(grid, header), starts_with_letter).true_count > grid.rows / 2,
    )
    return sum(signs) >= 2


def _refuse_several_fields(grid: Grid, headers: list[str]) -> None:
    """Read as wide, a download's open, close and volume would pass for three institutions."""
    names = {plain_name(header) for header in headers}
    if names & _VENDOR_HEADERS or {"open", "price"} <= names or any(map(_is_id_header, headers)):
        raise InputError(
            f"{grid.file}: the columns {listed(headers)} look like fields of a quote, "
            f"and not like one series each.\nKeep one field, such as the adjusted close, "
            f"in {_LAYOUTS}."
        )
