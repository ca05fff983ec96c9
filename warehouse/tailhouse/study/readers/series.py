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
from tailhouse.study.readers.factors import adjusted
from tailhouse.study.readers.framing import Frame, NoTableError, dated_frame, hidden_sheet
from tailhouse.study.readers.grid import Grid, first_true
from tailhouse.study.readers.layouts import Layout, layouts
from tailhouse.study.readers.reshaping import with_date_column
from tailhouse.study.readers.returns import are_crsps, as_study_returns
from tailhouse.study.readers.schemas import SERIES, FileSummary, Finding, Reading
from tailhouse.study.readers.sheet import Sheet, plain_id
from tailhouse.study.readers.units import read_in_unit
from tailhouse.study.readers.vocabulary import names_a, plain_name
from tailhouse.text.hints import quoted
from tailhouse_models.core.arrays import Floats

_CRSP_NO_RETURN = "^[A-E]$"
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
        frames: list[Frame] = []
        refusals = {}
        for sheet in sorted(grouped, key=lambda sheet: sheet.is_hidden):
            if sheet.is_hidden and frames and not frames[0].sheet.is_hidden:
                findings.append(hidden_sheet(sheet))
                continue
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
    values = _values(layout, days, input_name, simple_returns)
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


def _values(
    layout: Layout, days: NDArray[np.int32], input_name: str, simple_returns: bool
) -> NDArray[np.float64]:
    """(columns, rows), in the input's own unit."""
    grid, is_crsp = layout.grid, plain_name(layout.id or "") == "permno"
    if input_name == "returns" and len(layout.values) == 1 and are_crsps(grid, layout.field):
        text = grid.text(layout.values[0])
        is_code = pc.match_substring_regex(text, _CRSP_NO_RETURN)
        grid.columns[layout.values[0]] = pc.if_else(is_code, None, text)
    further = [header for others in layout.others.values() for _, header in others]
    read = read_in_unit(grid, [*layout.values, *further], input_name, layout.field)
    values = _without_stand_ins(grid, read[: len(layout.values)])
    if input_name == "returns":
        values = as_study_returns(grid, values, layout.series_at, layout.field, simple_returns)
    if names_a("midpoints", layout.field) or (is_crsp and input_name == "prices"):
        values = _midpoints(grid, values)
    columns = dict(zip(further, read[len(layout.values) :], strict=True))
    for name, others in layout.others.items():
        own = values[layout.values.index(name)]
        for part, header in others:
            other = np.where(columns[header] > 0, columns[header], np.nan)
            if part == "ask":
                own[:] = (own + other) / 2
            elif part == "factor":
                _adjust(layout, own, other, days, header)
            else:
                own *= other if part == "multiplier" else 1 / other
    return values


def _adjust(
    layout: Layout, prices: Floats, factors: Floats, days: NDArray[np.int32], header: str
) -> None:
    """Adjust each series of a column of prices, in place."""
    grid, count = layout.grid, 0
    ids = grid.text(layout.id) if layout.id else pa.repeat("", grid.rows)
    codes = ids.fill_null("").dictionary_encode().indices.to_numpy()
    order = np.argsort(codes, kind="stable")
    for rows in np.split(order, np.flatnonzero(np.diff(codes[order])) + 1):
        if (mended := adjusted(prices[rows], factors[rows], days[rows])) is not None:
            prices[rows], count = mended, count + 1
    if count:
        line = setting_line(grid.sheet.path, "column", layout.field)
        detail = (
            f"{count:,} series jump where {quoted(header)} changes, and are adjusted by it. "
            f"To take them as they stand, write {line}"
        )
        grid.findings.append(Finding("adjusted", detail, grid.file))
    else:
        detail = f"No price jumps where {quoted(header)} changes, so it is not applied."
        grid.findings.append(Finding("unused_factor", detail, grid.file))


def _without_stand_ins(grid: Grid, values: NDArray[np.float64]) -> NDArray[np.float64]:
    """A title may say that a number such as -99.99 stands for a missing value."""
    titles = (" ".join(filter(None, row)) for row in grid.above)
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
