"""Download prices from Yahoo and state variables from FRED, into a study's plain files."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

import pandas as pd

from tailhouse.errors import InputError
from tailhouse.study.fetch import fred, yahoo
from tailhouse.study.fetch.folder import FetchedFolder
from tailhouse.study.fetch.order import US_BANKS, USUAL_TRANSFORMS, Order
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

    caps, notes = _comparable_caps(quotes, order)
    series = {"prices": {t: q.prices for t, q in quotes.items()}, "market_caps": caps}
    series["state_variables"] = states
    tables = {name: pd.DataFrame(columns) for name, columns in series.items() if columns}
    files = {f"{name}.csv": _as_csv(table) for name, table in tables.items()}
    if quotes and folder.may_write("entities"):
        files["entities.csv"] = _entities(quotes, order)
    transforms = {name: USUAL_TRANSFORMS.get(name, "level") for name in states}
    notes += folder.write(files, order, transforms)
    return [*(_described(name, table) for name, table in tables.items()), *notes]


def _completed(asked: Order, last: Order | None) -> Order:
    """What is not asked for is as in the last fetch. A first fetch of nothing is the ready list."""
    base = last or (Order() if asked.tickers or asked.fred else US_BANKS)
    order = replace(base, **{name: value for name, value in vars(asked).items() if value})
    if order.system and not order.tickers:
        raise InputError("A system index needs institutions. Name their tickers too.")
    return order


def _comparable_caps(
    quotes: dict[str, yahoo.Quotes], order: Order
) -> tuple[dict[str, pd.Series], list[str]]:
    firms = {ticker: own for ticker, own in quotes.items() if ticker != order.system}
    if len(currencies := sorted({own.currency for own in firms.values()})) > 1:
        return {}, [f"No market caps: they would mix the currencies {listed(currencies)}."]
    caps = {ticker: own.market_caps for ticker, own in firms.items() if len(own.market_caps)}
    lacking = [ticker for ticker in firms if ticker not in caps]
    return caps, [
        f"No market cap for {listed(lacking)}: Yahoo counts no shares."
    ] if lacking else []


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
