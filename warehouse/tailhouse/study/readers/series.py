"""Read an input of series, wide or long and from any number of files, into one long table."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import groupby

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from tailhouse.errors import InputError
from tailhouse.settings.files import setting_line
from tailhouse.study.readers.date_evidence import unswapped
from tailhouse.study.readers.dates import read_dates
from tailhouse.study.readers.framing import NoTableError, dated_frame
from tailhouse.study.readers.grid import Grid, first_true
from tailhouse.study.readers.layouts import Layout, layouts
from tailhouse.study.readers.reshaping import with_date_column
from tailhouse.study.readers.schemas import SERIES, FileSummary, Finding, Reading
from tailhouse.study.readers.sheet import Sheet, plain_id
from tailhouse.study.readers.units import read_in_unit
from tailhouse.study.readers.vocabulary import names_a, plain_name
from tailhouse.text.hints import listed, quoted

_CRSP_RETURNS = ("ret", "retx")
# What vendors write for a missing return. In percent, all but the last five could be real.
_RETURN_CODES = (-44, -55, -66, -77, -88, -99, -99.9, -99.99, -999, -999.99, -9999)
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

    def keeping(self, is_kept: NDArray[np.bool_]) -> "_Quotes":
        if is_kept.all():
            return self
        detail = f"{(~is_kept).sum():,} value(s) are given again, alike, and count once."
        self.grid.findings.append(Finding("repeated_values", detail, self.grid.file))
        kept = {name: getattr(self, name)[is_kept] for name in ("id_index", "days", "values")}
        return replace(self, **kept)


def read_series(sheets: Sequence[Sheet], name: str, *, simple_returns: bool = False) -> Reading:
    """Missing values leave no row. Zeros and negative values are kept."""
    found, findings = _all_layouts(sheets, name)
    files = [_read_quotes(layout, name, simple_returns) for layout in found]
    if simple_returns:
        for quotes in files:
            _refuse_losses_beyond_total(quotes)
    files = _without_repeats(files)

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
    for _, grouped in groupby(sheets, key=lambda sheet: sheet.path):
        frames, refusals = [], {}
        for sheet in grouped:
            try:
                frames.append(dated_frame(with_date_column(sheet)))
            except NoTableError as error:
                refusals[sheet.file] = error
        if not frames:
            raise next(iter(refusals.values()))
        for frame in frames:
            # A lone table is named after its file, and not "Sheet1".
            title = frame.sheet.name if len(frames) > 1 else None
            found += layouts(frame, name, title or frame.sheet.stem)
        findings += [Finding("unused_file", "The sheet has no dated rows.", f) for f in refusals]
    return found, findings


def _read_quotes(layout: Layout, input_name: str, simple_returns: bool) -> _Quotes:
    grid = layout.grid
    days = unswapped(grid, read_dates(grid, layout.date)).cast(pa.int32()).to_numpy()
    values = _values(layout, input_name, simple_returns)
    present = ~np.isnan(values)
    if layout.id is not None:
        ids = grid.text(layout.id).dictionary_encode()
        if (row := first_true(ids.is_null())) is not None:
            raise grid.refusal(row, layout.id, "stands where an id is needed", "Fill it in.")
        names = pa.array(map(plain_id, ids.dictionary.to_pylist()), pa.string()).dictionary_encode()
        [rows], id_index = present, names.indices.take(ids.indices).to_numpy()
        names = names.dictionary.to_pylist()
        return _Quotes(grid, "long", names, id_index[rows], days[rows], values[present], present)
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


def _values(layout: Layout, input_name: str, simple_returns: bool) -> NDArray[np.float64]:
    """(columns, rows), in the input's own unit."""
    grid, is_crsp = layout.grid, plain_name(layout.id or "") == "permno"
    if is_crsp and layout.field.lower() in _CRSP_RETURNS:
        text = grid.text(layout.values[0])
        is_code = pc.match_substring_regex(text, _CRSP_NO_RETURN)
        grid.columns[layout.values[0]] = pc.if_else(is_code, None, text)
    further = [header for others in layout.others.values() for _, header in others]
    read = read_in_unit(grid, [*layout.values, *further], input_name, layout.field)
    values = _without_stand_ins(grid, read[: len(layout.values)])
    if input_name == "returns":
        values = _returns(grid, values, simple_returns)
    if names_a("midpoints", layout.field) or (is_crsp and input_name == "prices"):
        values = _midpoints(grid, values)
    columns = dict(zip(further, read[len(layout.values) :], strict=True))
    for name, others in layout.others.items():
        own = values[layout.values.index(name)]
        for part, header in others:
            other = np.where(columns[header] > 0, columns[header], np.nan)
            if part == "ask":
                own[:] = (own + other) / 2
            else:
                own *= other if part == "multiplier" else 1 / other
    return values


def _returns(grid: Grid, values: NDArray[np.float64], are_simple: bool) -> NDArray[np.float64]:
    """Without the codes for a missing one, and net if they were gross."""
    in_percent = "unit: percent" in grid.detected
    if (values <= -0.9).any():
        codes = np.array(_RETURN_CODES[-5:] if in_percent else _RETURN_CODES)
        is_code = np.isin(values, codes * 0.01 if in_percent else codes)
        if is_code.any():
            found = listed(
                f"{code:g}" for code in np.unique(values[is_code]) * (100 if in_percent else 1)
            )
            first = grid.locate(int(is_code.any(axis=0).argmax()))
            detail = f"{is_code.sum():,} return(s) of {found} count as missing, from {first}."
            grid.findings.append(Finding("missing_code", detail, grid.file))
            values = np.where(is_code, np.nan, values)
    if grid.sheet.options.unit != "gross":
        return values
    return values - 1 if are_simple else np.log(np.where(values > 0, values, np.nan))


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


def _without_repeats(files: list[_Quotes]) -> list[_Quotes]:
    """A value that is given twice counts once. Two that differ are refused."""
    ids = [name for quotes in files for name in quotes.ids]
    if len(set(ids)) == len(ids) and not any(quotes.may_repeat for quotes in files):
        return files
    codes: dict[str, int] = {}
    keys_by_file = []
    for quotes in files:
        file_codes = np.array([codes.setdefault(name, len(codes)) for name in quotes.ids], np.int64)
        keys_by_file.append((file_codes[quotes.id_index] << 32) + quotes.days)
    keys = np.concatenate(keys_by_file)
    if (keys[1:] > keys[:-1]).all():
        return files
    order = np.argsort(keys, kind="stable")
    is_repeat = keys[order[1:]] == keys[order[:-1]]
    earlier, later = order[:-1][is_repeat], order[1:][is_repeat]
    values, starts = (
        np.concatenate([q.values for q in files]),
        np.cumsum([0, *map(len, keys_by_file)]),
    )

    def describe(index: int) -> tuple[str, str, np.datetime64]:
        file = int(starts.searchsorted(index, "right")) - 1
        return files[file].describe(index - starts[file])

    if (differing := np.flatnonzero(values[earlier] != values[later])).size:
        (first, series, day), (second, _, _) = (
            describe(own[differing[0]]) for own in (earlier, later)
        )
        raise InputError(
            f"{second}: {series} has two values for {day}; the other is in {first}.\n"
            "Keep one. If the file is long, name its id column id; to read one sheet of a "
            "workbook, see the setting files."
        )
    is_kept = np.ones(len(keys), bool)
    is_kept[later] = False
    return [q.keeping(own) for q, own in zip(files, np.split(is_kept, starts[1:-1]), strict=True)]


def _refuse_losses_beyond_total(quotes: _Quotes) -> None:
    if (impossible := np.flatnonzero(quotes.values < -1)).size:
        index = int(impossible[0])
        place, series, day = quotes.describe(index)
        raise InputError(
            f"{place}: {series} has a simple return of {quotes.values[index]:g} on {day}, "
            "a loss of more than everything.\n"
            "If they are log returns, set return_type: log. If they are in percent, add:\n"
            f"  {setting_line(quotes.grid.sheet.path, 'unit', 'percent')}"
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
