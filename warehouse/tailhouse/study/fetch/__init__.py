"""Download from Yahoo, FRED and the SEC, into a study's plain files."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

import pandas as pd

from tailhouse.errors import InputError
from tailhouse.study.fetch import fred, yahoo
from tailhouse.study.fetch.folder import FetchedFolder
from tailhouse.study.fetch.history import continued_levels, continued_prices
from tailhouse.study.fetch.order import USUAL_TRANSFORMS, Order, ready_list
from tailhouse.study.fetch.sec import Sec
from tailhouse.study.fetch.services import Services
from tailhouse.text.hints import listed


def fetch_study(
    study: Path, asked: Order, services: Services, progress: Callable[[str], None]
) -> list[str]:
    """Write the files only once everything has arrived, and return what to tell the user."""
    folder = FetchedFolder(study)
    order = _completed(asked, folder.last_order)
    folder.refuse_to_overwrite(order.inputs)

    quotes, states = {}, {}
    for ticker in order.symbols:
        progress(f"Yahoo: {ticker}")
        quotes[ticker] = yahoo.quotes_of(ticker, order.first_day, ticker != order.system, services)
    for name in order.fred:
        progress(f"FRED: {name}")
        states[name] = fred.series_of(name, order.first_day, services)

    caps, notes = _comparable_caps(quotes, order, folder.stored("market_caps"))
    stored = folder.stored("prices")
    prices = {t: continued_prices(stored.get(t), own.prices) for t, own in quotes.items()}
    series = {"prices": prices, "market_caps": caps, "state_variables": states}
    tables = {name: pd.DataFrame(columns) for name, columns in series.items() if columns}
    files = {f"{name}.csv": _as_csv(table) for name, table in tables.items()}
    if order.contact and order.tickers:
        sheets, said = _balance_sheets(order, services, progress)
        files |= {"balance_sheets.csv": sheets.to_csv(index=False)} if len(sheets) else {}
        notes = said + notes
    if quotes and folder.may_write("entities"):
        files["entities.csv"] = _entities(quotes, order)
    transforms = {name: USUAL_TRANSFORMS.get(name, "level") for name in states}
    notes += folder.write(files, order, transforms)
    return [*(_described(name, table) for name, table in tables.items()), *notes]


def _completed(asked: Order, last: Order | None) -> Order:
    """What is not asked for is as in the last fetch. A first fetch of nothing is the ready list."""
    base = last or (Order() if asked.tickers or asked.fred else ready_list("us"))
    order = replace(base, **{name: value for name, value in vars(asked).items() if value})
    if order.system and not order.tickers:
        raise InputError("A system index needs institutions. Name their tickers too.")
    return order


def _comparable_caps(
    quotes: dict[str, yahoo.Quotes], order: Order, stored: pd.DataFrame
) -> tuple[dict[str, pd.Series], list[str]]:
    firms = {ticker: own for ticker, own in quotes.items() if ticker != order.system}
    if len(currencies := sorted({own.currency or "none" for own in firms.values()})) > 1:
        return {}, [f"No market caps: they would mix the currencies {listed(currencies)}."]
    caps, notes = {}, []
    for ticker, own in firms.items():
        if len(own.market_caps):
            caps[ticker] = continued_levels(stored.get(ticker), own.market_caps)
        elif own.trouble and ticker in stored:
            caps[ticker] = stored[ticker].dropna()
            notes.append(f"No new market cap for {ticker}. Yahoo counts shares, but {own.trouble}.")
        else:
            why = (
                f"Yahoo was asked for shares, but {own.trouble}"
                if own.trouble
                else "Yahoo counts no shares"
            )
            notes.append(f"No market cap for {ticker}: {why}.")
    return caps, notes


def _balance_sheets(
    order: Order, services: Services, progress: Callable[[str], None]
) -> tuple[pd.DataFrame, list[str]]:
    sec, found = Sec(str(order.contact), services), {}
    for ticker in order.tickers:
        progress(f"SEC: {ticker}")
        found[ticker] = sec.sheets_of(ticker)
    lacking = [ticker for ticker, own in found.items() if own.empty]
    sheets = pd.concat([own for own in found.values() if len(own)] or [pd.DataFrame()])
    notes = [f"Wrote balance_sheets.csv: {len(found) - len(lacking)} firms."] * bool(len(sheets))
    notes += [f"The SEC has no balance sheets of {listed(lacking)}."] * bool(lacking)
    return sheets, notes


def _as_csv(table: pd.DataFrame) -> str:
    return str(table.sort_index().to_csv(index_label="date", float_format="%.10g"))


def _entities(quotes: dict[str, yahoo.Quotes], order: Order) -> str:
    rows = [
        (ticker, own.name.lstrip("=+-@\t\r"), "system" if ticker == order.system else "institution")
        for ticker, own in quotes.items()
    ]
    return str(pd.DataFrame(rows, columns=["entity_id", "name", "kind"]).to_csv(index=False))


def _described(name: str, table: pd.DataFrame) -> str:
    span = f"{table.index.min():%Y-%m-%d} to {table.index.max():%Y-%m-%d}"
    return f"Wrote {name}.csv: {len(table.columns)} series, {span}."
