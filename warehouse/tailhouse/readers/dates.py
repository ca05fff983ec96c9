"""Read a grid's column as dates."""

from datetime import date

import pyarrow as pa
import pyarrow.compute as pc

from tailhouse.readers.grid import Grid, first_true

ISO_DATE = r"^\d{4}-\d\d-\d\d([T ]\d\d:\d\d(:\d\d(\.\d+)?)? ?(Z|UTC|[+-]\d\d(:?\d\d)?)?)?$"

# Beyond these a date is a typing slip or a vendor's stand-in for "none".
_EARLIEST, _LATEST = date(1700, 1, 1), date(2199, 12, 31)
_REMEDY = "Write each date as YYYY-MM-DD, such as 2008-09-15."


def read_dates(grid: Grid, header: str, *, required: bool = True) -> pa.Array:
    """A date32 column. A time of day is dropped, and the local date kept."""
    cells = grid.columns[header]
    if required and (row := first_true(cells.is_null())) is not None:
        raise grid.refusal(row, header, "stands where a date is needed", "Fill or remove the row.")

    if pa.types.is_timestamp(cells.type):
        dates = pc.local_timestamp(cells).cast(pa.date32(), safe=False)
    elif pa.types.is_date(cells.type):
        dates = cells.cast(pa.date32(), safe=False)
    else:
        dates = _from_text(grid, header)

    row = first_true(pc.or_(pc.less(dates, _EARLIEST), pc.greater(dates, _LATEST)))
    if row is not None:
        years = f"Use a year from {_EARLIEST.year} to {_LATEST.year}."
        raise grid.refusal(row, header, "is not a likely date", years)
    return dates


def _from_text(grid: Grid, header: str) -> pa.Array:
    text = grid.text(header)
    row = first_true(pc.invert(pc.match_substring_regex(text, ISO_DATE)))
    if row is not None:
        raise grid.refusal(row, header, "is not an ISO date", _REMEDY)
    days = pc.utf8_slice_codeunits(text, 0, len("YYYY-MM-DD"))
    try:
        return days.cast(pa.date32())
    except pa.ArrowInvalid:
        row = next(row for row, day in enumerate(days.to_pylist()) if day and not _exists(day))
        raise grid.refusal(row, header, "is not a day of the calendar", _REMEDY) from None


def _exists(day: str) -> bool:
    try:
        date.fromisoformat(day)
    except ValueError:
        return False
    return True
