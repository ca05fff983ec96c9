"""Read an input of series, wide or long and from any number of files, into one long table."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby
from pathlib import PurePosixPath

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from tailhouse.errors import InputError
from tailhouse.study.readers.dates import read_dates
from tailhouse.study.readers.framing import NoTableError, dated_frame
from tailhouse.study.readers.grid import Grid, first_true
from tailhouse.study.readers.layouts import Layout, layouts
from tailhouse.study.readers.numbers import read_numbers
from tailhouse.study.readers.schemas import SERIES, FileSummary, Finding, Reading
from tailhouse.study.readers.sheet import Sheet
from tailhouse.text.hints import quoted

_CRSP_PRICES, _CRSP_RETURNS = ("prc", "dlyprc", "mthprc"), ("ret", "retx")
_CRSP_NO_RETURN = r"^([A-E]|-(44|55|66|77|88|99)(\.0*)?)$"
_STAND_IN = re.compile(r"-99+(?:\.9+)?(?!\.?\d)")


@dataclass(frozen=True)
class _Quotes:
    """The values of one file. The arrays have an element for each value that is not missing."""

    grid: Grid
    layout: str
    ids: list[str]
    id_index: NDArray[np.integer]
    days: NDArray[np.int32]
    values: NDArray[np.float64]
    is_present: NDArray[np.bool_]  # (columns, rows) of the grid
    may_repeat: bool = True

    def describe(self, index: int) -> tuple[str, str, np.datetime64]:
        """The place, the series and the date of one value."""
        return (
            self.grid.place(int(np.nonzero(self.is_present)[1][index])),
            quoted(self.ids[self.id_index[index]]),
            np.datetime64(int(self.days[index]), "D"),
        )


def read_series(sheets: Sequence[Sheet], name: str, *, simple_returns: bool = False) -> Reading:
    """Missing values leave no row. Zeros and negative values are kept."""
    found, findings = _all_layouts(sheets, name)
    files = [_read_quotes(layout) for layout in found]
    _refuse_repeats(files)
    if simple_returns:
        for quotes in files:
            _refuse_losses_beyond_total(quotes)

    summaries = [_summary(quotes) for quotes in files]
    valued = {series for summary in summaries for series in summary.series}
    findings += [finding for quotes in files for finding in quotes.grid.findings]
    findings += [
        Finding("empty_series", "The series has no value.", quotes.grid.file, series)
        for quotes in files
        for series in quotes.ids
        if series not in valued
    ]
    if not valued:
        raise InputError(f"{sheets[0].file}: there are dates, but no values.\nFill or remove it.")
    return Reading(pa.concat_tables(map(_table, files)).unify_dictionaries(), summaries, findings)


def _all_layouts(sheets: Sequence[Sheet], name: str) -> tuple[list[Layout], list[Finding]]:
    """A workbook may have sheets of notes beside its data; any other file must hold a table."""
    found, findings = [], []
    for path, grouped in groupby(sheets, key=lambda sheet: sheet.path):
        frames, refusals = [], {}
        for sheet in grouped:
            try:
                frames.append(dated_frame(sheet))
            except NoTableError as error:
                refusals[sheet.file] = error
        if not frames:
            raise next(iter(refusals.values()))
        for frame in frames:
            # A lone table is named after its file, and not "Sheet1".
            title = frame.sheet.name if len(frames) > 1 else None
            found += layouts(frame, name, title or PurePosixPath(path).stem)
        findings += [Finding("unused_file", "The sheet has no dated rows.", f) for f in refusals]
    return found, findings


def _read_quotes(layout: Layout) -> _Quotes:
    grid = layout.grid
    days = read_dates(grid, layout.date).cast(pa.int32()).to_numpy()
    if layout.id is not None:
        ids = grid.text(layout.id).dictionary_encode()
        if (row := first_true(ids.is_null())) is not None:
            raise grid.refusal(row, layout.id, "stands where an id is needed", "Fill it in.")
        values = _long_values(grid, layout.values[0])
        rows = ~np.isnan(values)
        names, id_index = ids.dictionary.to_pylist(), ids.indices.to_numpy()[rows]
        return _Quotes(grid, "long", names, id_index, days[rows], values[rows], rows[None, :])

    values = _without_stand_ins(grid, read_numbers(grid, layout.values))
    if layout.field.lower() in _CRSP_PRICES:
        values = _midpoints(grid, values)
    present = ~np.isnan(values)
    return _Quotes(
        grid,
        "wide",
        layout.values,
        id_index=np.repeat(np.arange(len(values), dtype=np.int32), present.sum(axis=1)),
        days=np.broadcast_to(days, values.shape)[present],
        values=values.ravel() if present.all() else values[present],
        is_present=present,
        may_repeat=len(np.unique(days)) < len(days),
    )


def _long_values(grid: Grid, header: str) -> NDArray[np.float64]:
    if header.lower() in _CRSP_RETURNS and grid.find("permno"):
        text = grid.text(header)
        grid.columns[header] = pc.if_else(
            pc.match_substring_regex(text, _CRSP_NO_RETURN), None, text
        )
    (values,) = _without_stand_ins(grid, read_numbers(grid, [header]))
    return _midpoints(grid, values) if header.lower() in _CRSP_PRICES else values


def _without_stand_ins(grid: Grid, values: NDArray[np.float64]) -> NDArray[np.float64]:
    """A title may say that a number such as -99.99 stands for a missing value."""
    above = grid.sheet.head[: grid.sheet_rows[0]] if grid.rows else []
    titles = (" ".join(filter(None, row)) for row in above)
    marks = [mark for t in titles if "missing" in t.lower() for mark in _STAND_IN.findall(t)]
    if not marks:
        return values
    grid.detected.append(f"{' and '.join(marks)} read as missing")
    return np.where(np.isin(values, [*map(float, marks)]), np.nan, values)


def _midpoints(grid: Grid, prices: NDArray[np.float64]) -> NDArray[np.float64]:
    """CRSP marks the bid-ask midpoint of a day without a trade by a minus sign, and none by 0."""
    if count := int((prices < 0).sum()):
        grid.detected.append(f"{count:,} negative prices read as bid-ask midpoints")
    return np.where(prices == 0, np.nan, np.abs(prices))


def _refuse_repeats(files: Sequence[_Quotes]) -> None:
    ids = [name for quotes in files for name in quotes.ids]
    if len(set(ids)) == len(ids) and not any(quotes.may_repeat for quotes in files):
        return
    codes: dict[str, int] = {}
    keys_by_file = []
    for quotes in files:
        file_codes = np.array([codes.setdefault(name, len(codes)) for name in quotes.ids], np.int64)
        keys_by_file.append((file_codes[quotes.id_index] << 32) + quotes.days)
    keys = np.concatenate(keys_by_file)
    if (keys[1:] > keys[:-1]).all():
        return
    ordered = np.sort(keys)
    repeated = ordered[1:][ordered[1:] == ordered[:-1]]
    if not repeated.size:
        return
    (first, series, day), (second, _, _) = [
        quotes.describe(index)
        for quotes, file_keys in zip(files, keys_by_file, strict=True)
        for index in np.flatnonzero(file_keys == repeated[0])[:2].tolist()
    ][:2]
    raise InputError(
        f"{second}: {series} has two values for {day}; the other is in {first}.\n"
        "Keep one. If the file is long, name its id column id; to read one sheet of a workbook, "
        "see the setting files."
    )


def _refuse_losses_beyond_total(quotes: _Quotes) -> None:
    if (impossible := np.flatnonzero(quotes.values < -1)).size:
        index = int(impossible[0])
        place, series, day = quotes.describe(index)
        raise InputError(
            f"{place}: {series} has a simple return of {quotes.values[index]:g} on {day}, "
            "a loss of more than everything.\n"
            "Write returns as decimals (-0.02 for -2%), or set return_type: log."
        )


def _table(quotes: _Quotes) -> pa.Table:
    columns = [
        pa.DictionaryArray.from_arrays(quotes.id_index, quotes.ids, safe=False),
        pa.array(quotes.days).cast(pa.date32()),
        pa.array(quotes.values),
        pa.DictionaryArray.from_arrays(
            np.zeros_like(quotes.id_index), [quotes.grid.file], safe=False
        ),
    ]
    return pa.table(columns, schema=SERIES)


def _summary(quotes: _Quotes) -> FileSummary:
    series = tuple(quotes.ids[i] for i in sorted(pc.unique(quotes.id_index).to_pylist()))
    span = pc.min_max(pa.array(quotes.days).cast(pa.date32())).as_py()
    grid = quotes.grid
    return FileSummary(
        grid.file,
        grid.sheet.form,
        quotes.layout,
        grid.rows,
        series,
        span["min"],
        span["max"],
        tuple(grid.detected),
    )
