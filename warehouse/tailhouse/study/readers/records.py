"""Read the inputs that have named columns: entities, events, balance sheets, edges, scenarios."""

from collections.abc import Callable, Collection, Sequence
from dataclasses import replace

import pyarrow as pa
import pyarrow.compute as pc

from tailhouse.errors import InputError
from tailhouse.registry import NETWORKS
from tailhouse.study.readers import balance_sheets
from tailhouse.study.readers.framing import hidden_sheet, record_grid
from tailhouse.study.readers.grid import Grid
from tailhouse.study.readers.record_fields import Columns, Fields
from tailhouse.study.readers.schemas import INPUT_SCHEMAS, FileSummary, Finding, Reading
from tailhouse.study.readers.sheet import Sheet
from tailhouse.study.readers.vocabulary import plain_name
from tailhouse.text.hints import did_you_mean, listed, quoted

ENTITY_KINDS = ("institution", "system", "sovereign")
AS_EXPOSURES = "exposures, from borrower to lender"
_AMOUNTS = ("weight", "amount", "exposure", "value")


def _entities(fields: Fields) -> Columns:
    ids = fields.text("entity_id")
    kinds = pc.utf8_lower(fields.text("kind", required=False))
    unknown = pc.invert(pc.is_in(kinds, pa.array([*ENTITY_KINDS, None])))
    if unknown.true_count:
        hint = did_you_mean(kinds.filter(unknown)[0].as_py(), ENTITY_KINDS)
        remedy = f"Choose from: {listed(ENTITY_KINDS)}.{hint}"
        fields.refuse("kind", unknown, "is not a kind of entity", remedy)
    labels = ("name", "country", "region", "sector", "currency")
    return {
        "entity_id": ids,
        "kind": kinds,
        **{label: fields.text(label, required=False) for label in labels},
        "covariates": fields.covariates(),
        "capital_ratio": _capital_ratios(fields),
    }


def _capital_ratios(fields: Fields) -> pa.Array:
    if fields.grid.find("capital_ratio") is None:
        return pa.nulls(fields.grid.rows, pa.float64())
    (ratios,) = fields.numbers("capital_ratio")
    is_odd = pc.or_(pc.less_equal(ratios, 0), pc.greater_equal(ratios, 1))
    fields.refuse("capital_ratio", is_odd, "is no share of assets", "Write 8% or 0.08.")
    return ratios


def _events(fields: Fields) -> Columns:
    names, starts, ends = fields.text("name"), fields.dates("start_date"), fields.dates("end_date")
    fields.refuse("end_date", pc.less(ends, starts), "is before start_date", "Swap the dates.")
    return {"name": names, "start_date": starts, "end_date": ends}


def _edges(fields: Fields) -> Columns:
    names = {name: fields.text(name) for name in ("network", "source_id", "target_id")}
    # The methods' networks share `network_edges` with the user's.
    is_taken = pc.is_in(names["network"], pa.array(NETWORKS))
    fields.refuse("network", is_taken, "is the name of a method's own network", "Rename it.")
    (weights,) = fields.numbers("weight")
    fields.refuse("weight", weights.is_null(), "is not a number", "Give one, or remove the edge.")
    dates = fields.dates("date", required=False)
    return {**names, "date": dates, "weight": weights, "covariates": fields.covariates()}


def _as_edges(grid: Grid) -> Grid:
    """Exposures under headers that say which way they run, and so need no network's name."""
    ends = {"borrower": "source_id", "lender": "target_id"}
    if grid.find("source_id") or grid.find("target_id") or not all(map(grid.find, ends)):
        return grid
    amount = next(filter(grid.find, _AMOUNTS), "weight")
    renamed = {grid.find(theirs): ours for theirs, ours in (ends | {amount: "weight"}).items()}
    columns = {renamed.get(header, header): cells for header, cells in grid.columns.items()}
    if grid.find("network") is None:
        columns["network"] = pa.repeat("exposures", grid.rows)
    grid.detected.append(AS_EXPOSURES)
    return replace(grid, columns=columns)


def _scenarios(fields: Fields) -> Columns:
    names = {name: fields.text(name) for name in ("scenario", "entity_id")}
    if fields.grid.find("loss") is None and len(fields.grid.columns) == len(names):
        return names | {"loss": pa.repeat(1.0, fields.grid.rows)}
    (losses,) = fields.numbers("loss")
    is_odd = pc.or_(pc.less(losses, 0), pc.greater(losses, 1))
    remedy = "Write 0.3 or 30% for three tenths of it, and 1 or nothing for the bank's failure."
    # Only an empty cell asks for a failure: #DIV/0! or NaN is a sum that went wrong.
    is_written = fields.grid.text(fields.header("loss")).is_valid()
    fields.refuse("loss", pc.coalesce(is_odd, is_written), "is no share of equity", remedy)
    return names | {"loss": losses.fill_null(1)}


# For each input: how to read a file, and the columns that tell its rows apart.
_RECORDS: dict[str, tuple[Callable[[Fields], Columns], tuple[str, ...]]] = {
    "entities": (_entities, ("entity_id",)),
    "events": (_events, ("name",)),
    "balance_sheets": (balance_sheets.columns_of, ("entity_id", "date")),
    "edges": (_edges, ("network", "date", "source_id", "target_id")),
    "scenarios": (_scenarios, ("scenario", "entity_id")),
}


def read_records(name: str, sheets: Sequence[Sheet], known_ids: Collection[str]) -> Reading:
    """The input `name`, with a row for each row of its files. The ids are those of the quotes."""
    read_columns, key = _RECORDS[name]
    schema = INPUT_SCHEMAS[name]
    if name == "balance_sheets":
        grids, findings = _grids(sheets, balance_sheets.HEADERS, balance_sheets.is_figure)
        grids = [balance_sheets.with_our_headers(grid, known_ids) for grid in grids]
    elif name == "edges":
        headers = [*schema.names, "borrower", "lender", *_AMOUNTS]
        grids, findings = _grids(sheets, headers, ("network", "borrower").__contains__)
        grids = list(map(_as_edges, grids))
    else:
        grids, findings = _grids(sheets, schema.names, schema.names[0].__eq__)
    tables, summaries = [], []
    for grid in grids:
        fields = Fields(grid, schema)
        columns = {**read_columns(fields), "file": pa.repeat(grid.file, grid.rows)}
        tables.append(pa.table([columns[column] for column in schema.names], schema=schema))
        summaries.append(_summary(grid, tables[-1], key[0]))
        findings += grid.findings + fields.unused()
    table = pa.concat_tables(tables)
    if table.group_by(key).aggregate([]).num_rows < table.num_rows:
        table = table.take(_first_of_each(grids, tables, key))
        if not all(balance_sheets.BY_ITEM in grid.detected for grid in grids):
            detail = f"Some rows of {name} are given again, alike."
            findings.append(Finding("repeated_values", detail))
    return Reading(table, summaries, findings)


def _grids(
    sheets: Sequence[Sheet], names: Collection[str], is_telling: Callable[[str], bool]
) -> tuple[list[Grid], list[Finding]]:
    """Beside a sheet with the right header, those without one are notes."""

    def has_header(sheet: Sheet) -> bool:
        return any(is_telling(plain_name(cell or "")) for row in sheet.head for cell in row)

    shown = {s.path for s in sheets if not s.is_hidden and has_header(s)}
    hidden = [hidden_sheet(s) for s in sheets if s.is_hidden and s.path in shown]
    sheets = [s for s in sheets if not (s.is_hidden and s.path in shown)]
    notes = [s for s in sheets if s.name and not has_header(s) and any(map(has_header, sheets))]
    detail = "The sheet lacks this input's columns."
    grids = [record_grid(sheet, names) for sheet in sheets if all(sheet is not s for s in notes)]
    return grids, hidden + [Finding("unused_file", detail, sheet.file) for sheet in notes]


def _first_of_each(
    grids: Sequence[Grid], tables: Sequence[pa.Table], key: Sequence[str]
) -> list[int]:
    """Rows of all the tables together. Two with one key are refused, unless they are alike."""
    seen: dict[tuple[object, ...], tuple[int, Grid, int, dict[str, object]]] = {}
    rows = (
        (grid, *own)
        for grid, table in zip(grids, tables, strict=True)
        for own in enumerate(table.to_pylist())
    )
    for number, (grid, row, record) in enumerate(rows):
        record.pop("file", None)
        values = tuple(record[name] for name in key)
        _, first_grid, first_row, first = seen.setdefault(values, (number, grid, row, record))
        if record != first:
            what = listed(f"{name} {quoted(record[name])}" for name in key if record[name])
            raise InputError(
                f"{grid.place(row)}: {what} is given twice; "
                f"the other is in {first_grid.place(first_row)}.\nKeep one of the two rows."
            )
    return [number for number, *_ in seen.values()]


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
