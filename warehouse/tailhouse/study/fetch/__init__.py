"""Download from Yahoo, FRED and the SEC, and merge the replies into a study's plain files."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

import pandas as pd

from tailhouse.errors import InputError
from tailhouse.study.fetch.folder import REPLACED, FetchedFolder
from tailhouse.study.fetch.fred import is_daily
from tailhouse.study.fetch.order import USUAL_TRANSFORMS, Order, ready_list
from tailhouse.study.fetch.services import Services
from tailhouse.study.fetch.update import Columns, Update


def fetch_study(
    study: Path, asked: Order, services: Services, progress: Callable[[str], None]
) -> list[str]:
    """Write the files only once every service has been asked, and return what to tell the user."""
    folder = FetchedFolder(study)
    order = _completed(asked, folder.last_order)
    folder.refuse_to_overwrite(order.inputs)

    update = Update(folder, order, services, progress)
    quotes = update.quotes()
    series = {
        "prices": update.prices,
        "market_caps": update.market_caps(quotes),
        "state_variables": update.state_variables(),
    }
    sheets = update.balance_sheets()

    tables = {name: pd.DataFrame(columns) for name, columns in series.items() if columns}
    files = {f"{name}.csv": _as_csv(table) for name, table in tables.items()}
    notes = [_described(name, table) for name, table in tables.items()]
    if len(sheets):
        files["balance_sheets.csv"] = sheets.to_csv(index=False)
        notes.append(f"Wrote balance_sheets.csv: {sheets.entity_id.nunique()} firms.")
    settings = {}
    if update.prices and folder.may_write("entities"):
        entities = _entities(folder.stored("entities"), update.prices, update.names, order)
        files["entities.csv"] = entities.to_csv(index=False)
        if order.system and (entities.kind == "system").sum() > 1:
            settings["system"] = f' "{order.system}"'
    if order.fred:
        used = [name for name in order.fred if is_daily(series["state_variables"][name])]
        lines = (f'\n  "{name}": {USUAL_TRANSFORMS.get(name, "level")}' for name in used)
        settings["state_variables"] = "".join(lines) or " {}"
    replaced = [line for name in tables for line in _replaced(name, folder, series[name])]
    if replaced:
        notes.append(f"Yahoo corrected {len(replaced):,} value(s). The old ones are in {REPLACED}.")
    return [*notes, *update.notes, *folder.write(files, order, settings, replaced)]


def _completed(asked: Order, last: Order | None) -> Order:
    """What is not asked for is as in the last fetch. A first fetch of nothing is the ready list."""
    base = last or (Order() if asked.tickers or asked.fred else ready_list("us"))
    order = replace(base, **{name: value for name, value in vars(asked).items() if value})
    if order.system and not order.tickers:
        raise InputError("A system index needs institutions. Name their tickers too.")
    return order


def _as_csv(table: pd.DataFrame) -> str:
    return str(table.sort_index().to_csv(index_label="date", float_format="%.10g"))


def _replaced(name: str, folder: FetchedFolder, merged: Columns) -> list[str]:
    return [
        f"{name},{column},{day:%Y-%m-%d},{value:.10g}\n"
        for column, stored in folder.stored_series(name).items()
        for day, value in stored[stored != merged[column][stored.index]].items()
    ]


def _entities(
    stored: pd.DataFrame, prices: Columns, names: dict[str, str], order: Order
) -> pd.DataFrame:
    rows = {row["entity_id"]: row for row in stored.to_dict("records")}
    for ticker in prices:
        row = rows.setdefault(ticker, {"entity_id": ticker, "name": ticker, "kind": "institution"})
        row["name"] = names.get(ticker, row["name"]).lstrip("=+-@\t\r")
        if ticker in order.symbols:
            row["kind"] = "system" if ticker == order.system else "institution"
    return pd.DataFrame(rows.values())


def _described(name: str, table: pd.DataFrame) -> str:
    span = f"{table.index.min():%Y-%m-%d} to {table.index.max():%Y-%m-%d}"
    return f"Wrote {name}.csv: {len(table.columns)} series, {span}."
