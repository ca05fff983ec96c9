"""Read the inputs that have named columns: entities, events, balance sheets and edges."""

from collections.abc import Callable, Sequence

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from tailhouse.errors import InputError
from tailhouse.registry import NETWORKS
from tailhouse.study.readers.dates import read_dates
from tailhouse.study.readers.framing import record_grid
from tailhouse.study.readers.grid import Grid, first_true
from tailhouse.study.readers.numbers import is_word, read_numbers
from tailhouse.study.readers.schemas import COVARIATES, INPUT_SCHEMAS, FileSummary, Finding, Reading
from tailhouse.study.readers.sheet import Sheet
from tailhouse.study.readers.vocabulary import plain_name
from tailhouse.text.hints import did_you_mean, listed, nearest, quoted

ENTITY_KINDS = ("institution", "system", "sovereign")


class _Fields:
    """Hands out a grid's columns by name and type, and knows which were never asked for."""

    def __init__(self, grid: Grid, schema: pa.Schema) -> None:
        self.grid = grid
        self._schema = schema
        self._unused = list(grid.columns)

    def header(self, name: str) -> str:
        header = self.grid.find(name)
        if header is None:
            close = nearest(name, self._unused)
            remedy = f"Rename {quoted(close)}, if that is it." if close else "Add it."
            raise InputError(
                f"{self.grid.file}: the column {quoted(name)} is missing; the header has "
                f"{listed(map(quoted, self.grid.columns))}.\n{remedy}"
            )
        if header in self._unused:
            self._unused.remove(header)
        return header

    def text(self, name: str, *, required: bool = True) -> pa.Array:
        if not required and self.grid.find(name) is None:
            return pa.nulls(self.grid.rows, pa.string())
        cells = self.grid.text(self.header(name))
        if required:
            self.refuse(name, cells.is_null(), "stands where a name is needed", "Fill it in.")
        return cells

    def dates(self, name: str, *, required: bool = True) -> pa.Array:
        if not required and self.grid.find(name) is None:
            return pa.nulls(self.grid.rows, pa.date32())
        others = [self.grid.find(other) for other in ("start_date", "end_date") if other != name]
        beside = [header for header in others if header]
        return read_dates(self.grid, self.header(name), required=required, beside=beside)

    def numbers(self, *names: str) -> list[pa.Array]:
        values = read_numbers(self.grid, [self.header(name) for name in names])
        return [pa.array(column, from_pandas=True) for column in values]

    def covariates(self) -> pa.Array:
        """Each row's values in the numeric columns that are left, so ask for this last."""
        headers = [name for name in self._unused if name and not self._words(name).true_count]
        self._unused = [name for name in self._unused if name not in headers]
        rows = read_numbers(self.grid, headers).T
        present = ~np.isnan(rows)
        offsets = np.concatenate([[0], present.sum(axis=1).cumsum()])
        keys = pa.array(headers, pa.string()).take(np.nonzero(present)[1])
        return pa.MapArray.from_arrays(offsets, keys, pa.array(rows[present]), COVARIATES)

    def refuse(self, name: str, bad: pa.Array, cause: str, remedy: str) -> None:
        if (row := first_true(bad)) is not None:
            raise self.grid.refusal(row, self.header(name), cause, remedy)

    def unused(self) -> list[Finding]:
        absent = [name for name in self._schema.names if self.grid.find(name) is None]
        absent = [name for name in absent if name not in ("file", "covariates")]
        findings = []
        for header in self._unused:
            detail = f"The column {quoted(header)} is not used."
            row = first_true(self._words(header))
            if "covariates" in self._schema.names and row is not None:
                cell = quoted(self.grid.text(header)[row].as_py())
                detail += f" A covariate holds numbers, but {self.grid.locate(row)} has {cell}."
            detail += did_you_mean(header, absent)
            findings.append(Finding("unused_column", detail, self.grid.file))
        return findings

    def _words(self, header: str) -> pa.Array:
        return is_word(self.grid, header)


Columns = dict[str, pa.Array]


def _entities(fields: _Fields) -> Columns:
    ids = fields.text("entity_id")
    kinds = pc.utf8_lower(fields.text("kind", required=False)).fill_null(ENTITY_KINDS[0])
    unknown = pc.invert(pc.is_in(kinds, pa.array(ENTITY_KINDS)))
    if unknown.true_count:
        hint = did_you_mean(kinds.filter(unknown)[0].as_py(), ENTITY_KINDS)
        remedy = f"Choose from: {listed(ENTITY_KINDS)}.{hint}"
        fields.refuse("kind", unknown, "is not a kind of entity", remedy)
    labels = ("name", "country", "region", "sector")
    return {
        "entity_id": ids,
        "kind": kinds,
        **{label: fields.text(label, required=False) for label in labels},
        "covariates": fields.covariates(),
    }


def _events(fields: _Fields) -> Columns:
    names, starts, ends = fields.text("name"), fields.dates("start_date"), fields.dates("end_date")
    fields.refuse("end_date", pc.less(ends, starts), "is before start_date", "Swap the dates.")
    return {"name": names, "start_date": starts, "end_date": ends}


def _balance_sheets(fields: _Fields) -> Columns:
    ids, dates = fields.text("entity_id"), fields.dates("date")
    assets, equity = fields.numbers("assets", "equity")
    return {"entity_id": ids, "date": dates, "assets": assets, "equity": equity}


def _edges(fields: _Fields) -> Columns:
    names = {name: fields.text(name) for name in ("network", "source_id", "target_id")}
    # The methods' networks share `network_edges` with the user's.
    is_taken = pc.is_in(names["network"], pa.array(NETWORKS))
    fields.refuse("network", is_taken, "is the name of a method's own network", "Rename it.")
    (weights,) = fields.numbers("weight")
    fields.refuse("weight", weights.is_null(), "is not a number", "Give one, or remove the edge.")
    dates = fields.dates("date", required=False)
    return {**names, "date": dates, "weight": weights, "covariates": fields.covariates()}


# For each input: how to read a file, and the columns that tell its rows apart.
_RECORDS: dict[str, tuple[Callable[[_Fields], Columns], tuple[str, ...]]] = {
    "entities": (_entities, ("entity_id",)),
    "events": (_events, ("name",)),
    "balance_sheets": (_balance_sheets, ("entity_id", "date")),
    "edges": (_edges, ("network", "date", "source_id", "target_id")),
}


def read_records(name: str, sheets: Sequence[Sheet]) -> Reading:
    """The input `name`, with a row for each row of its files."""
    read_columns, key = _RECORDS[name]
    schema = INPUT_SCHEMAS[name]
    grids, findings = _grids(sheets, schema.names)
    tables, summaries = [], []
    for grid in grids:
        fields = _Fields(grid, schema)
        columns = {**read_columns(fields), "file": pa.repeat(grid.file, grid.rows)}
        tables.append(pa.table([columns[column] for column in schema.names], schema=schema))
        summaries.append(_summary(grid, tables[-1], key[0]))
        findings += grid.findings + fields.unused()
    table = pa.concat_tables(tables)
    if table.group_by(key).aggregate([]).num_rows < table.num_rows:
        _refuse_repeat(grids, tables, key)
    return Reading(table, summaries, findings)


def _grids(sheets: Sequence[Sheet], names: Sequence[str]) -> tuple[list[Grid], list[Finding]]:
    """Beside a sheet with the right header, those without one are notes."""

    def has_header(sheet: Sheet) -> bool:
        return any(plain_name(cell or "") == names[0] for row in sheet.head for cell in row)

    notes = [s for s in sheets if s.name and not has_header(s) and any(map(has_header, sheets))]
    detail = f"The sheet has no column {names[0]}."
    grids = [record_grid(sheet, names) for sheet in sheets if all(sheet is not s for s in notes)]
    return grids, [Finding("unused_file", detail, sheet.file) for sheet in notes]


def _refuse_repeat(grids: Sequence[Grid], tables: Sequence[pa.Table], key: Sequence[str]) -> None:
    seen: dict[tuple[object, ...], tuple[Grid, int]] = {}
    for grid, table in zip(grids, tables, strict=True):
        for row, record in enumerate(table.select(key).to_pylist()):
            values = tuple(record.values())
            if values in seen:
                first_grid, first_row = seen[values]
                what = listed(f"{name} {quoted(value)}" for name, value in record.items() if value)
                raise InputError(
                    f"{grid.place(row)}: {what} is given twice; "
                    f"the other is in {first_grid.place(first_row)}.\nKeep one of the two rows."
                )
            seen[values] = grid, row


def _summary(grid: Grid, table: pa.Table, label: str) -> FileSummary:
    date_columns = [column for column in table.columns if column.type == pa.date32()]
    dates = [day for column in date_columns for day in pc.min_max(column).as_py().values() if day]
    return FileSummary(
        grid.file,
        grid.sheet.form,
        layout="records",
        rows=grid.rows,
        series=tuple(table[label].unique().to_pylist()),
        first_date=min(dates, default=None),
        last_date=max(dates, default=None),
        detected=tuple(grid.detected),
    )
