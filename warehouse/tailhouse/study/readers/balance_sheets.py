"""Read balance sheets under our own headers, ordinary words, Compustat's or Bloomberg's."""

from collections.abc import Collection
from dataclasses import replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from tailhouse.study.readers.grid import Grid
from tailhouse.study.readers.numbers import without_missing
from tailhouse.study.readers.record_fields import Columns, Fields
from tailhouse.study.readers.schemas import FURTHER_AMOUNTS
from tailhouse.study.readers.units import (
    OWN_UNITS,
    SEVERAL_CURRENCIES,
    amount_of,
    has_currencies,
    read_in_unit,
)
from tailhouse.study.readers.vocabulary import id_rank, plain_name
from tailhouse.text.hints import quoted
from tailhouse_models.core.arrays import Floats

# For each of our headers, the others that it goes by, best first.
_ALIASES = {
    "date": """date datadate period_end period_end_date period_ending end_date end
        fiscal_date_ending as_of_date quarter_end quarter period accper report_date repdte
        報告期 报告期 決算期""",
    "assets": """assets total_assets totalassets atq at bs_tot_asset asset
        総資産 资产总计 总资产 자산총계""",
    "equity": """equity total_equity book_equity total_shareholders_equity total_stockholders_equity
        shareholders_equity stockholders_equity stockholdersequity totalequity
        totalshareholderequity teqq teq seqq seq ceqq ceq tot_common_eqy common_equity
        純資産 所有者权益合计 股东权益合计 자본총계""",
    "liabilities": """liabilities total_liabilities totalliabilities ltq lt bs_tot_liab2
        負債合計 负债合计 부채총계""",
    "separate_accounts": "separate_accounts separate_account_assets separateaccountassets saaq saa",
    "interbank_assets": "interbank_assets interbank_loans loans_to_banks",
    "interbank_liabilities": "interbank_liabilities deposits_from_banks due_to_banks",
    "filed": "filed known_on filing_date filingdate date_filed rdq published ann_date",
    "unit": "unit units scale",
}
HEADERS = {"entity_id", "ticker", *" ".join(_ALIASES.values()).split()}
_FIGURES = {
    alias
    for name in ("assets", "equity", "liabilities", *FURTHER_AMOUNTS)
    for alias in _ALIASES[name].split()
}
_VALUES = ("value", "val", "amount")
BY_ITEM = "a row for each item"


def is_figure(header: str) -> bool:
    return header in _ALIASES["assets"].split()


def with_our_headers(grid: Grid, known_ids: Collection[str]) -> Grid:
    """Of several ids, the one that the quotes use. A firm's own file in a folder needs none."""
    grid = _with_items_as_columns(grid)
    plain = {plain_name(header): header for header in reversed(grid.columns)}
    renamed = {}
    for name, aliases in _ALIASES.items():
        found = [plain[alias] for alias in aliases.split() if alias in plain]
        filled = [header for header in found if grid.columns[header].null_count < grid.rows]
        if found and grid.find(name) is None:
            renamed[(filled or found)[0]] = name

    def doubts(header: str) -> tuple[int, int | None]:
        return -len(set(grid.text(header).unique().to_pylist()) & set(known_ids)), id_rank(header)

    columns = dict(grid.columns)
    if grid.find("entity_id") is None:
        if ids := [header for header in columns if id_rank(header) is not None]:
            renamed[min(ids, key=doubts)] = "entity_id"
        elif (own := grid.sheet.options.id or grid.sheet.stem) in known_ids:
            columns["entity_id"] = pa.repeat(own, grid.rows)
    grid.detected.extend(f"{name} from {quoted(header)}" for header, name in renamed.items())
    if any(has_currencies(header, cells) for header, cells in columns.items()):
        grid.detected.append(SEVERAL_CURRENCIES)
    return replace(grid, columns={renamed.get(h, h): cells for h, cells in columns.items()})


def _with_items_as_columns(grid: Grid) -> Grid:
    """Where one column names the item and another has its value. Each stays in its own row."""
    values = [header for header in grid.columns if plain_name(header) in _VALUES]
    if len(values) != 1 or any(plain_name(header) in _FIGURES for header in grid.columns):
        return grid
    cells = grid.columns[values[0]]
    has_value = without_missing(cells).is_valid()
    items = {}
    for header in grid.columns.keys() - values:
        names = grid.text(header).filter(has_value).drop_null().unique().to_pylist()
        known = [name for name in names if plain_name(name) in _FIGURES]
        # AT and LT are tickers and countries too.
        if id_rank(header) is None and len(known) > 1:
            items[header] = known
    if len(items) != 1:
        return grid
    [(header, names)] = items.items()
    labels = grid.text(header)
    is_kept = pc.and_(pc.is_in(labels, pa.array(names)), has_value)
    columns = {h: own for h, own in grid.columns.items() if h not in (header, *values)}
    for name in names:
        # Two spellings of an item share a column, so that neither is lost.
        own = [other for other in names if plain_name(other) == plain_name(name)]
        columns[own[0]] = pc.if_else(pc.is_in(labels, pa.array(own)), cells, None)
    grid.detected.append(BY_ITEM)
    return replace(
        grid,
        columns={h: own.filter(is_kept) for h, own in columns.items()},
        sheet_rows=[grid.sheet_rows[row] for row in pc.indices_nonzero(is_kept).to_pylist()],
    )


def columns_of(fields: Fields) -> Columns:
    """Where assets or equity has no column, it follows from the other and the liabilities."""
    grid, ids, dates = fields.grid, fields.text("entity_id"), fields.dates("date")
    names = ["assets", "equity"]
    lacking = [name for name in names if grid.find(name) is None]
    if len(lacking) == 1 and grid.find("liabilities"):
        names[names.index(lacking[0])] = "liabilities"
    elif grid.find("liabilities"):
        fields.header("liabilities")  # known, though not needed, and no slip for the interbank ones
    further = [name for name in FURTHER_AMOUNTS if grid.find(name)]
    headers = [*map(fields.header, names + further)]
    read = read_in_unit(grid, headers, "balance_sheets")

    units = fields.text("unit", required=False).to_pylist()
    amounts = np.array([amount_of(unit) if unit else 1 for unit in units], float)
    remedy = "Write ones, thousands, millions or billions. A currency belongs in entities."
    fields.refuse("unit", pa.array(np.isnan(amounts)), "is no unit of amounts", remedy)
    if grid.sheet.options.unit:
        amounts[:] = 1
    elif all(units):
        grid.detected.extend({OWN_UNITS} - {*grid.detected})
    filed = fields.dates("filed", required=False)
    is_early = pc.less(filed, dates)
    fields.refuse(
        "filed", is_early, "is before the date that it reports on", "Correct one of them."
    )
    assets, equity, *others = _completed(read * amounts, ids, dates)
    assets = assets + equity if names[0] == "liabilities" else assets
    equity = assets - equity if names[1] == "liabilities" else equity
    figures = {"assets": assets, "equity": equity}
    figures |= dict.fromkeys(FURTHER_AMOUNTS, np.full(grid.rows, np.nan))
    figures |= dict(zip(further, others, strict=True))
    known = {name: pa.array(values, from_pandas=True) for name, values in figures.items()}
    return {"entity_id": ids, "date": dates, **known, "known_on": filed}


def _completed(figures: Floats, ids: pa.Array, dates: pa.Array) -> Floats:
    """A blank takes the figure of another row for that firm and date. Two that differ stay."""
    firms = ids.dictionary_encode().indices.to_numpy().astype(np.int64)
    keys, sheets = np.unique((firms << 32) + dates.cast(pa.int32()).to_numpy(), return_inverse=True)
    for values in figures:
        given, is_blank = np.full(len(keys), np.nan), np.isnan(values)
        given[sheets[~is_blank]] = values[~is_blank]
        values[is_blank] = given[sheets[is_blank]]
    return figures
